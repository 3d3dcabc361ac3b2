//! The tour of the manual, pressed key by key as its table gives them.

use crate::{explorer, home};

/// What is in backticks in a cell of the table.
fn quoted(cell: &str) -> Vec<&str> {
    cell.split('`').skip(1).step_by(2).collect()
}

#[test]
fn the_tour_goes_from_opening_to_a_brief_in_under_thirty_keys() {
    let lines = include_str!("../../docs/guide/tour.md").lines();
    let steps = lines.filter(|line| line.starts_with("| `"));
    let home = home();
    let mut terminal = explorer(&[], home.path());
    let mut pressed = 0;
    for step in steps {
        let cells: Vec<_> = step.split('|').collect();
        for key in quoted(cells[1]) {
            terminal.press(match key {
                "Enter" => "\r",

                _ if key.len() == 1 => key,
                _ => panic!("{key} is not one key"),
            });
            pressed += 1;
        }
        terminal.shows(quoted(cells[3])[0]);
    }
    assert!((10..30).contains(&pressed), "{pressed} keys");
    let brief = std::fs::read_to_string(home.path().join("brief.html")).unwrap();
    for words in [
        "fleet neighbourhood needs",
        "Far Southwest",
        "midday",
        "plan raises coverage",
    ] {
        assert!(brief.contains(words), "the brief lacks {words:?}");
    }
    assert_eq!(terminal.press("q").status(), 0);
    explorer(&[], home.path())
        .shows("south-side*")
        .press("3")
        .shows("] plan");
}
