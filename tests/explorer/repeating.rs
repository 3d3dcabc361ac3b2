//! The command under "To repeat this" in the explorer's brief writes the same brief.

use std::path::Path;

use crate::terminal::PROGRAM;
use crate::{explorer, town};

/// The text of each table cell that holds a figure.
fn figures(brief: &str) -> Vec<String> {
    let (before_the_command, _) = brief.split_once("To repeat this").expect("a command");
    let cells = before_the_command
        .split("<td")
        .skip(1)
        .filter_map(|it| it.split_once("</td>"));
    let text = |(cell, _): (&str, _)| {
        String::from_iter(cell.split('<').filter_map(|it| Some(it.split_once('>')?.1)))
    };
    cells
        .map(text)
        .filter(|it| it.contains(char::is_numeric))
        .collect()
}

fn assert_is_repeated(home: &Path, command_name: &str) {
    let path = home.join("brief.html");
    let brief = std::fs::read_to_string(&path).expect("it is there");
    std::fs::remove_file(&path).expect("it is there");
    let (_, rest) = brief.split_once("To repeat this").expect("it is there");
    let command = &rest[rest.find("taxiscope ").expect("it is there")..];
    let escapes = [
        ("&#39;", "'"),
        ("&#34;", "\""),
        ("&quot;", "\""),
        ("&#x27;", "'"),
    ];
    let command = (escapes.iter()).fold(
        command[..command.find('<').expect("it is there")].to_owned(),
        |text, (from, to)| text.replace(from, to),
    );
    assert!(
        command.starts_with(&format!("taxiscope {command_name} ")),
        "{command}"
    );
    let script = format!("taxiscope() {{ '{PROGRAM}' \"$@\"; }}; set -e; {command}");
    let run = std::process::Command::new("sh")
        .args(["-c", &script])
        .current_dir(home)
        .output()
        .expect("it is there");
    assert!(
        run.status.success(),
        "{command}\n{}",
        String::from_utf8_lossy(&run.stderr)
    );
    let again = std::fs::read_to_string(&path).expect("it is there");
    assert!(figures(&brief).len() > 30);
    assert_eq!(figures(&again), figures(&brief), "{command}");
}

#[test]
fn the_brief_of_a_plan_and_its_ranges() {
    let (home, _) = town::written(&town::scenario());
    let mut terminal = explorer(&["town.yaml"], home.path());
    terminal
        .press("e1.1\r")
        .shows("demand_scale=1.1")
        .shows("● solved");
    terminal.press("tP85\r").shows("limits met");
    terminal
        .press("U")
        .shows("200 of 200")
        .press("W\r")
        .shows("Wrote");
    assert_is_repeated(home.path(), "plan");
}

#[test]
fn the_brief_of_designs_that_each_have_their_own_parameters() {
    let (home, _) = town::written(&town::scenario());
    let mut terminal = explorer(&["town.yaml"], home.path());
    terminal
        .press("e\t\t7\r")
        .shows("local.size=7")
        .press("sseven\r")
        .shows("Kept as");
    terminal.press("/5\r e\t\t11\r").shows("local.size=11");
    terminal.press("3W\r").shows("Wrote");
    assert_is_repeated(home.path(), "export");
}
