//! Version 0.1.0.

pub mod library;
mod written;

#[test]
fn every_command_flag_and_json_field_still_works() {
    let checked = crate::commands::assert_all_work(include_str!("commands.txt"), &["inputs"]);
    assert!(checked > 500);
}
