//! Each file in `fixtures/bad` has one fault, and the message that it must give on its first line.

use std::fs;

use crate::common::run_in;
use crate::town::fixture;

#[test]
fn each_bad_scenario_gets_its_message() {
    let folder = fixture("bad");
    let mut count = 0;
    for entry in fs::read_dir(&folder).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let text = fs::read_to_string(folder.join(&name)).unwrap();
        let expected = text.lines().next().unwrap().strip_prefix("# ").unwrap();
        let message = run_in(&folder, &["check", &name]).refused();
        assert_eq!(message.lines().last(), Some(expected), "{name}");
        count += 1;
    }
    assert!(count >= 30);
}
