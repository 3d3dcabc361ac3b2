//! Runs a release's `commands.txt`.

use serde_json::Value;

use crate::{copy_of, run};

/// Whether anything at the path, in which `*` is any item of a list, is as `expected`.
fn has(value: &Value, path: &[&str], expected: &str) -> bool {
    match (path, value) {
        (["*", rest @ ..], Value::Array(items)) => {
            items.iter().any(|item| has(item, rest, expected))
        }
        ([key, rest @ ..], _) => value
            .get(key.replace("~1", "/"))
            .is_some_and(|it| has(it, rest, expected)),
        ([], Value::Number(found)) => match expected.parse::<f64>() {
            Ok(then) => found
                .as_f64()
                .is_some_and(|now| (now / then - 1.0).abs() < 1e-6),
            Err(_) => expected == "number",
        },
        ([], Value::String(_)) => expected == "text",
        ([], Value::Bool(_)) => expected == "bool",
        ([], Value::Array(_)) => expected == "list",
        ([], _) => false,
    }
}

/// Runs them in a copy of `folders`, and returns how many fields were checked.
pub fn assert_all_work(commands: &str, folders: &[&str]) -> usize {
    let folder = copy_of(folders);
    let matrix = include_bytes!("../fixtures/tables/town.omx");
    std::fs::write(folder.path().join("town.omx"), matrix).expect("the test's own files are sound");
    let (mut faults, mut checked) = (Vec::new(), 0);
    for entry in commands.split("\n$ ").skip(1) {
        let (line, fields) = entry
            .split_once('\n')
            .expect("the test's own files are sound");
        if line.contains(".omx") && !cfg!(feature = "omx") {
            continue;
        }
        let run = run(&folder, line);
        if run.status != 0 {
            faults.push(format!("{line}: status {}: {}", run.status, run.stderr));
            continue;
        }
        let printed: Value = serde_json::from_str(&run.stdout).unwrap_or_default();
        for field in fields.split_whitespace() {
            let (path, expected) = field
                .split_once('=')
                .expect("the test's own files are sound");
            if !has(
                &printed,
                &path.split('/').skip(1).collect::<Vec<_>>(),
                expected,
            ) {
                faults.push(format!("{line}: no {field}"));
            }
            checked += 1;
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    checked
}
