//! A failure that is not the input's fault gets a report with its causes.

use crate::common::assert_says;
use crate::town::Scratch;

#[test]
#[cfg(target_os = "linux")]
fn the_report_has_the_command_and_each_cause() {
    let full = std::fs::File::options()
        .write(true)
        .open("/dev/full")
        .unwrap();
    let mut command = std::process::Command::new(crate::common::PROGRAM);
    let output = command
        .args(["check", "four-zones"])
        .env("RUST_BACKTRACE", "0")
        .stdout(full)
        .output()
        .unwrap();
    let report = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_says(
        &report,
        "0: could not finish: taxiscope check four-zones (version ",
    );
    assert_says(
        &report,
        "1: cannot write to standard output 2: No space left on device",
    );
    assert!(!report.contains(['\u{1b}', '\u{fffd}']), "{report}");
}

#[test]
fn bad_input_stays_one_line() {
    let message = Scratch::empty()
        .run("check four-zones --set matching=0")
        .refused();
    assert_says(&message, "error: setting matching=0: ");
    assert_eq!(message.lines().count(), 1);
}
