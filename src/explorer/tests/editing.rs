use std::sync::Arc;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::Driver;
use crate::equilibrium::Solver;
use crate::explorer::worker::Queue;
use crate::formats::ScenarioSource;
use crate::report::number;

#[test]
fn on_every_scenario_the_first_space_adds_a_zone() {
    for source in ScenarioSource::bundled() {
        let mut driver = Driver::unsolved(source.key());
        let before = driver.app.edited_area().unwrap().len();
        driver.press_only(' ');
        assert_eq!(driver.app.edited_area().unwrap().len(), before + 1);
    }
}

#[test]
fn the_welfare_shown_is_that_of_a_fresh_solve_and_the_difference_is_from_the_baseline() {
    let mut driver = Driver::open("four-zones");
    let solver = Solver::new(driver.app.scenario());
    let welfare = |driver: &Driver| solver.solve(&driver.app.case().design).measures.welfare;
    let opened = welfare(&driver);
    let edited = welfare(driver.press(" "));
    driver
        .shows(&number::whole(edited))
        .shows(&number::signed_money(edited - opened, "$"));
    driver.press("B").shows("This is the baseline");
    driver
        .press("u")
        .shows("against pinned")
        .shows(&number::signed_money(opened - edited, "$"));
}

#[test]
fn an_edit_that_would_split_the_area_says_so_beforehand() {
    let mut driver = Driver::open("grid-4x4");
    driver
        .press("/16\r")
        .shows("Space adds zone 16, apart from the area");
    driver
        .press("/6\r")
        .shows("Space removes zone 6, which splits the area");
    driver
        .press(" ")
        .shows("in 3 pieces: C joins them through zone 6");
}

#[test]
fn a_fleet_leaves_and_enters_the_market_with_its_taxis() {
    let mut driver = Driver::open("four-zones");
    driver.press("x").shows("2,310 taxis (-890)");
    driver
        .press("h")
        .shows("Space starts fleet A in Centre, and adds 890 taxis");
    assert_eq!(
        driver.press(" ").shows("adds 890 taxis").design(),
        "A: zone 1"
    );
    driver.press(" ").shows("The area of A is empty");
    assert_eq!(driver.press("x").design(), "no restricted fleet");
}

#[test]
fn undo_and_redo_retrace_edits_and_parameters_without_solving_again() {
    let mut driver = Driver::open("four-zones");
    driver.press(" e1.2\r").shows("demand_scale=1.2");
    "uu".chars().for_each(|key| driver.press_only(key));
    assert!(!driver.waits_for_a_solve());
    assert_eq!(
        (&*driver.design(), driver.app.scenario().demand_scale),
        ("A: zones 1, 2", 1.0)
    );
    driver.press("u").shows("Nothing to undo").press("\x12\x12");
    assert_eq!(
        (&*driver.design(), driver.app.scenario().demand_scale),
        ("A: zones 1, 2, 4", 1.2)
    );
    assert!(
        driver
            .press("e1\r")
            .app
            .case()
            .variant
            .settings()
            .is_empty()
    );
}

#[test]
fn a_late_result_is_never_shown_as_that_of_a_newer_edit() {
    let mut driver = Driver::open("four-zones");
    " j ".chars().for_each(|key| driver.press_only(key));
    driver.waiting.retain(|job| job.queue == Queue::Edit);
    assert_eq!(driver.waiting.len(), 4, "an estimate and a solve of each");
    driver.run_one_job();
    driver.run_one_job();
    driver.shows("solving…").settle();
    assert_eq!(
        driver.app.subject().solved.unwrap().design,
        driver.app.case().design
    );
}

#[test]
fn a_bad_parameter_stays_in_the_form_with_the_reason() {
    let mut driver = Driver::open("four-zones");
    let variant = Arc::clone(&driver.app.case().variant);
    driver.press("e1,5\r").shows("\"1,5\" is not a number");
    driver
        .press("\x1be↓-5\r")
        .shows("Parameters")
        .shows("! fleets.normal.size: ");
    assert!(driver.app.case().variant == variant);
}

#[test]
fn find_goes_by_name_or_id_and_esc_goes_back() {
    let mut driver = Driver::unsolved("chicago");
    let mut after = |keys: &str| {
        keys.chars().for_each(|key| driver.press_only(key));
        driver
            .app
            .scenario()
            .city
            .zone(driver.app.explore.cursor)
            .name
            .clone()
    };
    assert_eq!(after("/HYDE\r"), "Hyde Park");
    assert_eq!(after("/loop\x1b"), "Hyde Park");
    assert_eq!(after("/nowhere\r"), "Hyde Park");
    assert_eq!(after("/3\r"), "Uptown");
    assert_eq!(after("/garfield↓\r"), "West Garfield Park");
}

#[test]
fn the_table_sorts_both_ways() {
    let mut driver = Driver::open("four-zones");
    let mut order = |keys| -> Vec<usize> {
        let zones = driver.press(keys).app.table_order();
        zones.iter().map(|zone| zone.index() + 1).collect()
    };
    assert_eq!(order("ooo"), [1, 2, 4, 3]);
    assert_eq!(order("O"), [3, 4, 2, 1]);
    driver.shows("by name, backwards");
}

#[test]
fn what_if_ends_with_the_gain_that_the_edit_then_shows() {
    let mut driver = Driver::open("grid-4x4");
    let app = &driver.press("M").app;
    let gain = app.what_if.as_ref().unwrap().gain(app.explore.cursor);
    let gain = gain.filter(|gain| !gain.is_estimate).unwrap().welfare;
    driver.press(" ").shows(&number::signed_money(gain, "$"));
}

#[test]
fn another_scenario_opens_in_place_and_a_bad_path_costs_nothing() {
    let mut driver = Driver::open("four-zones");
    driver
        .press(" canother\rnowhere.yaml\r")
        .shows("Not opened")
        .shows("centre*");
    driver
        .press("cgrid-4\r")
        .shows("grid-4x4")
        .shows("published");
}

#[test]
fn key_releases_do_nothing() {
    let mut driver = Driver::open("four-zones");
    let space = KeyCode::Char(' ');
    let release = KeyEvent::new_with_kind(space, KeyModifiers::NONE, KeyEventKind::Release);
    driver.app.handle(&Event::Key(release));
    assert_eq!(driver.design(), "A: zones 1, 2");
}
