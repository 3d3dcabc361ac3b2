//! `search` and `plan`.

#[path = "../common/mod.rs"]
mod common;

mod constraints;
mod groups;
#[cfg(unix)]
mod interrupt;
mod methods;
mod plan;
mod town;

use serde_json::Value;

/// A fleet's zones in a result or a row, such as `1,2`.
fn area(result: &Value, fleet: &str) -> String {
    let ids = result["design"][fleet].as_array().into_iter().flatten();
    Vec::from_iter(ids.filter_map(Value::as_str)).join(",")
}

fn json(line: &str) -> Value {
    common::run_line(&format!("{line} --json")).json()
}
