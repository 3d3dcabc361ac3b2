//! Solves the cases of a reference file, and hands results to the outside scripts that check them.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::common::{bundled, run};

pub fn list(value: &Value) -> &[Value] {
    value.as_array().expect("a list")
}

pub fn texts(value: &Value) -> Vec<&str> {
    list(value).iter().filter_map(Value::as_str).collect()
}

/// The result, whose residuals are all within 1e-8.
pub fn solve(case: &Value) -> Value {
    let (scenario, design) = (case["scenario"].as_str(), case["design"].to_string());
    let mut args = vec![
        "solve",
        scenario.expect("a name"),
        "--json",
        "--design",
        &design,
    ];
    args.extend(texts(&case["set"]).iter().flat_map(|&set| ["--set", set]));
    args.extend(
        case["period"]
            .as_str()
            .iter()
            .flat_map(|&period| ["--period", period]),
    );
    let result = run(&args).json();
    let residuals = result["residuals"].as_object().expect("residuals");
    assert!(
        residuals
            .values()
            .all(|residual| crate::common::number(residual) <= 1e-8),
        "{case}"
    );
    result
}

/// Has a script work the model's equations out again from the case's result.
pub fn assert_equations_hold(script: &str, case: &Value) {
    let name = case["scenario"].as_str().expect("a name");
    let folder = bundled(name).display().to_string();
    let mut args = vec![folder.as_str()];
    args.extend(case["period"].as_str());
    args.extend(texts(&case["set"]));
    run_script(script, &args, &solve(case));
}

/// What a Python script in the folder `TAXISCOPE_CHECKS` prints for a result. It must succeed.
pub fn run_script(script: &str, args: &[&str], result: &Value) -> String {
    let folder = std::env::var_os("TAXISCOPE_CHECKS").expect("TAXISCOPE_CHECKS names a folder");
    let mut python = Command::new("python3")
        .arg("-B")
        .arg(PathBuf::from(folder).join(script))
        .args(args)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("Python starts");
    let mut input = python.stdin.take().expect("a pipe");
    write!(input, "{result}").expect("the script reads");
    drop(input);
    let output = python.wait_with_output().expect("the script ends");
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{args:?}\n{printed}");
    printed
}
