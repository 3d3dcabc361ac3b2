//! A dropped line loses nothing.

use std::fs;
use std::path::{Path, PathBuf};

use rustix::process::Signal;

use crate::terminal::{PROGRAM, Terminal, command};
use crate::{USUAL, explorer, home};

fn files(home: &Path, start: &str) -> Vec<PathBuf> {
    let folders = fs::read_dir(home.join("taxiscope"))
        .into_iter()
        .flatten()
        .flatten();
    let files = folders
        .flat_map(|it| fs::read_dir(it.path()))
        .flatten()
        .flatten();
    let is_wanted = |name: &str| name.starts_with(start) && !name.ends_with(".lock");
    let files = files.filter(|file| file.file_name().to_str().is_some_and(is_wanted));
    files.map(|file| file.path()).collect()
}

fn keep(terminal: &mut Terminal, name: &str) {
    terminal
        .press(&format!("s{name}\r"))
        .shows(&format!("Kept as {name}"));
}

/// Waits until `drafts` saved drafts hold the zone.
fn saved(terminal: &mut Terminal, home: &Path, zone: &str, drafts: usize) {
    let holds = |path: &PathBuf| {
        fs::read_to_string(path).is_ok_and(|it| it.contains(&format!("\"{zone}\"")))
    };
    terminal.until("the draft", |_| {
        files(home, "draft").into_iter().filter(holds).count() == drafts
    });
}

#[test]
fn kept_designs_and_the_last_edit_survive_a_kill_and_a_hang_up() {
    for hangs_up in [false, true] {
        let home = home();
        let mut terminal = explorer(&["grid-4x4"], home.path());
        keep(terminal.press("/3\r "), "mine");
        terminal.press("/4\r ").shows("mine*");
        if hangs_up {
            terminal.hang_up();
        } else {
            saved(&mut terminal, home.path(), "4", 1);
            terminal.signal(Signal::KILL);
        }
        terminal.status();
        let mut again = explorer(&["grid-4x4"], home.path());
        again
            .shows("Back where you left off")
            .shows("mine*")
            .shows("against published");
        again
            .press("/4\r")
            .shows("Space removes zone 4")
            .press("3")
            .shows("[x] mine ");
    }
}

#[test]
fn two_explorers_at_once_lose_nothing() {
    let home = home();
    let [mut first, mut second] = [(); 2].map(|()| explorer(&["grid-4x4"], home.path()));
    keep(first.press("/3\r "), "ours");
    keep(second.press("/9\r "), "ours");
    saved(first.press("/4\r "), home.path(), "4", 1);
    saved(second.press("/13\r "), home.path(), "13", 1);
    // A third picks up a draft that is in use, and must leave that file to its owner.
    let mut third = explorer(&["grid-4x4"], home.path());
    saved(third.press("/14\r "), home.path(), "14", 1);
    saved(&mut third, home.path(), "13", 2);
    drop((first, second, third));
    let mut after = explorer(&["grid-4x4"], home.path());
    after
        .press("3")
        .shows("] ours ")
        .shows("] ours-2")
        .shows("] unfinished ")
        .shows("] unfinished-2");
}

#[test]
fn opening_a_named_design_does_not_cost_the_draft() {
    let home = home();
    explorer(&["four-zones"], home.path()).press(" q").status();
    let mut named = explorer(&["four-zones", "--design", "outskirts"], home.path());
    named.shows("outskirts").press("xq").status();
    explorer(&["four-zones"], home.path())
        .press("3")
        .shows("] unfinished");
}

#[test]
fn damaged_and_newer_files_are_set_aside_with_a_message() {
    for (content, message) in [
        ("{\"format\": 1, \"na", "damaged"),
        ("{\"format\": 2}", "upgrade"),
    ] {
        let home = home();
        let mut terminal = explorer(&["four-zones"], home.path());
        keep(terminal.press(" "), "mine");
        terminal.press("q").status();
        (files(home.path(), "").iter()).for_each(|file| fs::write(file, content).unwrap());
        let mut again = explorer(&["four-zones"], home.path());
        again.shows(message).shows("set aside");
        keep(again.press(" "), "mine");
        again.press("q").status();
        let contents = files(home.path(), "")
            .into_iter()
            .flat_map(fs::read_to_string);
        assert_eq!(contents.filter(|found| found == content).count(), 2);
    }
}

#[test]
fn a_home_that_cannot_be_written_does_not_stop_the_program() {
    let home = home();
    // Permissions would not hold back a test that runs as root; a file in the folder's place does.
    fs::write(home.path().join("taxiscope"), "").unwrap();
    let mut terminal = explorer(&["four-zones"], home.path());
    terminal.press(" ").shows("Edits are not saved");
    terminal
        .press("s\r")
        .shows("is not saved yet")
        .press("3")
        .shows("[x] centre-2");
    assert_eq!(terminal.press("q").status(), 0);
    terminal
        .shows("the kept design centre-2 is not saved")
        .shows("taxiscope four-zones --design");
}

#[test]
fn kept_designs_are_solved_again_or_flagged_when_the_scenario_changes() {
    let home = home();
    let scenario = include_str!("../../scenarios/grid-4x4/scenario.yaml");
    let (scenario, _) = scenario.split_once("designs:").unwrap();
    let write = |text: &str| fs::write(home.path().join("town.yaml"), text).unwrap();
    write(scenario);
    let mut terminal = explorer(&["town.yaml"], home.path());
    keep(terminal.press("/16\r "), "corner");
    keep(terminal.press("x/1\r "), "first");
    terminal.press("q").status();
    write(&scenario.replace("rows: 4", "rows: 3"));
    let args = ["solve", "town.yaml", "--design", "{A: [1]}", "--json"];
    let welfare = crate::common::run_in(home.path(), &args).json()["welfare"]
        .as_f64()
        .unwrap();
    let mut again = explorer(&["town.yaml"], home.path());
    again
        .shows("no longer fit it: corner")
        .press("3")
        .shows("[!] corner")
        .press("j\r")
        .shows("`16`")
        .press("j");
    again.until("the new welfare", |it| {
        it.text()
            .replace(',', "")
            .contains(&format!("{welfare:.0}"))
    });
    assert_eq!(files(home.path(), "kept").len(), 2);
}

#[test]
fn state_files_of_format_1_open() {
    let home = home();
    let folder = home.path().join("taxiscope/four-zones");
    fs::create_dir_all(&folder).unwrap();
    fs::write(
        folder.join("kept-1.json"),
        include_str!("format-1/kept.json"),
    )
    .unwrap();
    fs::write(
        folder.join("draft-1.json"),
        include_str!("format-1/draft.json"),
    )
    .unwrap();
    let mut terminal = explorer(&["four-zones"], home.path());
    terminal
        .shows("busy-day*")
        .shows("against outskirts")
        .shows("demand_scale=1.3");
    terminal.press("3").shows("[x] busy-day ");
}

#[test]
fn the_period_and_a_draft_in_pieces_are_back_at_the_next_start() {
    let home = home();
    let mut terminal = explorer(&["chicago-weekday"], home.path());
    terminal
        .press("tt/rogers\r ")
        .shows("in 2 pieces")
        .press("q")
        .status();
    let command = command(PROGRAM, &["chicago-weekday"], home.path());
    let mut again = Terminal::start(command, USUAL);
    again
        .shows("morning")
        .shows("apart")
        .press("C")
        .shows("get a taxi within");
}
