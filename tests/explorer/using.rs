//! A newcomer's first minute, and the command line.

use crate::common::{json, refused, run, run_in};
use crate::{explorer, home};

#[test]
fn chicago_opens_and_the_first_space_changes_the_market() {
    let home = home();
    let mut terminal = explorer(&["chicago"], home.path());
    terminal.shows("chicago").shows("-237,");
    terminal.press(" ").shows("south-side*").shows("Added");
    terminal.until("a verdict", |it| {
        it.text().contains("▲ welfare") || it.text().contains("▼ welfare")
    });
    terminal.press("u").shows("the baseline");
    assert_eq!(terminal.press("q").status(), 0);
}

#[test]
fn a_written_design_solves_to_the_welfare_on_screen() {
    let home = home();
    let mut terminal = explorer(&["four-zones"], home.path());
    terminal
        .press("r")
        .shows("finished")
        .press("\r")
        .shows("Editing greedy");
    terminal
        .shows("● solved")
        .press("w")
        .press("greedy.yaml\r")
        .shows("Wrote");
    let args = ["solve", "four-zones", "--design", "greedy.yaml", "--json"];
    let solved = run_in(home.path(), &args).json();
    let welfare = format!("total {:.0}", solved["welfare"].as_f64().unwrap()).replace(' ', "");
    assert!(terminal.text().replace([',', ' '], "").contains(&welfare));
    assert_eq!(solved["design"]["A"].as_array().unwrap().len(), 4);
}

#[test]
fn export_takes_the_parameters_that_a_design_was_written_with() {
    let home = home();
    explorer(&["four-zones"], home.path())
        .press("e\t\t1234\r")
        .shows("A.size=1234")
        .press("wmine.yaml\r")
        .shows("Wrote");
    let args = [
        "export",
        "four-zones",
        "--design",
        "mine.yaml",
        "--out",
        "mine.html",
    ];
    run_in(home.path(), &args).ok();
    let brief = std::fs::read_to_string(home.path().join("mine.html")).unwrap();
    assert!(brief.contains("1,234") && brief.contains("3,544"));
}

#[test]
fn a_burst_of_keys_longer_than_a_read_is_all_taken() {
    let home = home();
    let mut terminal = explorer(&["grid-4x4"], home.path());
    assert_eq!(terminal.press(&("hjkl".repeat(600) + "q")).status(), 0);
}

#[test]
fn pasted_text_does_not_act_as_keys() {
    let home = home();
    let mut terminal = explorer(&["four-zones"], home.path());
    assert!(terminal.screen().bracketed_paste());
    terminal
        .press("\x1b[200~quit now\x1b[201~/\x1b[200~harb\x1b[201~")
        .shows("Find: harb");
}

#[test]
fn without_a_terminal_it_prints_what_solve_prints_and_says_why() {
    let bare = run(&["four-zones", "--design", "outskirts"]).ok();
    let solve = run(&["solve", "four-zones", "--design", "outskirts"]).ok();
    let untimed = |text: &str| {
        text.lines()
            .filter(|it| !it.contains(" ms"))
            .collect::<String>()
    };
    assert_eq!(untimed(&bare.stdout), untimed(&solve.stdout));
    assert!(bare.stderr.contains("not a terminal"));
    let welfare = |args: &[&str]| json(args)["welfare"].clone();
    assert_eq!(
        welfare(&["four-zones", "--json"]),
        welfare(&["solve", "four-zones", "--json"])
    );
}

#[test]
fn a_mistyped_command_or_scenario_gets_the_nearest_one() {
    assert!(refused(&["slove"]).contains("did you mean the command `solve`"));
    assert!(refused(&["serach", "chicago"]).contains("search"));
    assert!(refused(&["chicgo"]).contains("did you mean `chicago`"));
}

#[test]
fn with_no_scenario_the_explorer_opens_chicago_weekday_and_scripts_get_chicago() {
    explorer(&[], home().path())
        .shows("chicago-weekday")
        .shows("Would a fleet held to the South Side");
    assert_eq!(json(&["--json"])["scenario"], "chicago");
    assert!(!run(&[]).ok().stdout.contains("chicago-weekday"));
    assert!(refused(&["chicago-weekday", "--period", "noon"]).contains("midday"));
}

#[test]
fn a_design_from_a_file_keeps_its_name_and_its_parameters_to_itself() {
    let home = home();
    std::fs::write(
        home.path().join("fewer.yaml"),
        "design: {A: [1, 2]}\nsettings: [fleets.A.size=700]\n",
    )
    .unwrap();
    let mut terminal = explorer(&["four-zones", "--design", "fewer.yaml"], home.path());
    terminal
        .shows("fewer")
        .press("3")
        .shows("[x] fewer")
        .press("jjj")
        .shows("700 A taxis, down from 890");
}
