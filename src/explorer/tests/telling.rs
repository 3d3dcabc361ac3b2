//! What the first minute tells someone who has read no manual.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};

use super::{Driver, town};
use crate::explorer::state::Dialog;
use crate::report::{measures, number};

/// The town, where the local fleet does not exist today.
fn observed_town() -> Driver {
    let (folder, path) = town::written(&(town::scenario() + "observed: {design: today}\n"));
    let mut driver = Driver::open(path.to_str().unwrap());
    driver.folder = Some(folder);
    driver
}

/// The height of each column of the sparkline under the line that has `title`, in eighths of a cell.
fn sparkline(driver: &Driver, title: &str) -> Vec<usize> {
    let screen = driver.screen();
    let mut lines = screen.lines().skip_while(|it| !it.contains(title));
    let top = lines.next().expect(&screen);
    let left = top[..top.find(title).unwrap()].chars().count();
    let mut heights = vec![0; driver.app.size.width.into()];
    for line in lines.take_while(|it| it.chars().nth(left - 2) != Some('╰')) {
        for (height, glyph) in heights.iter_mut().zip(line.chars().skip(left)) {
            *height += "▁▂▃▄▅▆▇█"
                .chars()
                .position(|it| it == glyph)
                .map_or(0, |it| it + 1);
        }
    }
    heights.into_iter().filter(|&it| it > 0).collect()
}

#[test]
fn the_first_screen_has_the_question_and_the_change_from_today_but_no_total() {
    let mut driver = observed_town();
    let [opened, today] = [driver.app.case(), &driver.app.today.case]
        .map(|it| driver.app.solutions.get(it).unwrap().measures.clone());
    driver
        .shows("Where should fleet local's 4 taxis be allowed to pick up?")
        .shows("Imagined, and not so today: adds 4 local taxis in South.");
    driver
        .shows("against today")
        .shows(&number::signed_money(opened.welfare - today.welfare, "$"));
    let total = measures::WELFARE.show(&opened);
    assert!(!driver.screen().contains(&total) && !driver.screen().contains("gap"));
    assert!(!driver.press("3").screen().contains(&total));
    driver
        .press("I")
        .shows(&total)
        .shows("Wait gap")
        .shows("Relative errors");
}

#[test]
fn at_120_by_36_the_table_has_twelve_zones_and_the_worst_comes_first() {
    for scenario in ["grid-4x4", "chicago"] {
        let driver = Driver::open(scenario).sized(120, 36);
        assert!(
            driver.app.explore_panels().table_rows().height >= 12,
            "{scenario}"
        );
        let zones = &driver.app.subject().solved.unwrap().zones;
        let waits = driver
            .app
            .table_order()
            .into_iter()
            .map(|it| zones[it.index()].mean_wait_h.unwrap_or(f64::INFINITY));
        assert!(waits.is_sorted_by(|a, b| *a >= 0.999 * b), "{scenario}");
    }
    for scenario in crate::formats::ScenarioSource::bundled()
        .iter()
        .filter(|it| it.key() != "four-zones")
    {
        let driver = Driver::unsolved(scenario.key()).sized(120, 36);
        assert!(
            driver.app.explore_panels().table_rows().height >= 12,
            "{}",
            scenario.key()
        );
    }
}

#[test]
fn the_sparkline_fills_its_panel_and_follows_each_edit_and_each_step() {
    let mut driver = Driver::open("four-zones").sized(120, 36);
    assert!(sparkline(&driver, "Result").len() >= 48);
    // The first edit loses, and the second gains.
    let heights = sparkline(driver.press(" u/3\r "), "Result");
    let (first, lowest) = (heights[0], heights.iter().position(|&it| it == 1).unwrap());
    assert!(
        first > 1 && lowest < heights.len() / 2 && heights.last() == heights.iter().max(),
        "{heights:?}"
    );
    let mut before = sparkline(driver.press("n"), "Welfare of each step");
    for _ in 0..6 {
        let after = sparkline(driver.press("n"), "Welfare of each step");
        assert!(after != before && after.len() >= 44);
        before = after;
    }
}

#[test]
fn after_an_edit_a_sentence_says_who_gained_and_lost_and_why() {
    let mut driver = observed_town().sized(120, 36);
    let coverage = |driver: &Driver| {
        number::percent(
            driver.app.subject().solved.unwrap().zones[4]
                .coverage
                .unwrap(),
            1.0,
        )
    };
    let (was, is) = (coverage(&driver), coverage(driver.press("/5\r ")));
    driver.shows(&format!("Middle Gate gains most (coverage {was} → {is}): "));
    driver
        .shows_in_words("local taxis move there, some from South")
        .shows_in_words("local taxis leave");
    driver
        .press("x")
        .shows_in_words("local taxis go off the road");
    // Lower fares draw riders, who then wait longer: coverage is not why they gain.
    driver
        .press("e")
        .go_to("fleets.cabs.fare.base")
        .press("0\r")
        .shows("gains most (+");
}

#[test]
fn an_estimate_is_marked_until_the_solve_replaces_it() {
    let mut driver = Driver::town();
    driver.press("/5\r").press_only(' ');
    driver.run_one_job();
    let estimate = driver
        .app
        .estimates
        .of(driver.app.case(), None)
        .unwrap()
        .clone();
    driver
        .shows(&format!(
            "~{}% get a taxi",
            measures::COVERAGE.show(&estimate)
        ))
        .shows("welfare ~")
        .settle();
    assert!(!driver.screen().contains('~'));
    let solved = &driver.app.subject().solved.unwrap().measures;
    assert!((estimate.coverage.city - solved.coverage.city).abs() < 1e-3);
}

#[test]
fn the_form_of_a_plan_opens_on_the_worst_served_group() {
    let mut driver = Driver::town();
    driver.press("/2\rP").shows("▸ cover South");
    driver.press("\x1b/8\re↓↓40\rP").shows("▸ cover Middle");
}

#[test]
fn alt_with_a_key_does_nothing_and_altgr_types() {
    let mut driver = Driver::open("four-zones");
    let alt_gr = KeyModifiers::CONTROL | KeyModifiers::ALT;
    for keys in ["", "wa"] {
        driver.press(keys);
        for (letter, held) in [('x', KeyModifiers::ALT), ('\\', alt_gr), ('ł', alt_gr)] {
            driver
                .app
                .handle(&Event::Key(KeyEvent::new(KeyCode::Char(letter), held)));
        }
    }
    let Some(Dialog::Form(form)) = &driver.app.dialog else {
        panic!("the form has closed")
    };
    assert_eq!(
        (form.fields[0].entry(), &*driver.design()),
        ("a\\ł", "A: zones 1, 2")
    );
}

#[test]
fn a_weak_answer_says_so_under_the_header_of_every_view_and_v_says_why() {
    let facts = "facts: [{name: a surveyed wait, measure: wait_minutes, between: [1, 2]}]\n";
    let (_folder, path) =
        town::written(&(town::scenario().replace("format: 2", "format: 3") + facts));
    let mut driver = Driver::unsolved(path.to_str().unwrap()).sized(120, 36);
    driver.runs_checks = true;
    for view in ["1", "2", "3", "4"] {
        let screen = driver.press(view).screen();
        assert!(
            screen
                .lines()
                .nth(1)
                .unwrap()
                .contains("! Weak: the scenario is fitted to no observed"),
            "{screen}"
        );
    }
    driver
        .press("V")
        .shows("1 known fact fails: a surveyed wait")
        .shows("elasticity to fare");
}

#[test]
fn a_class_of_rider_has_its_own_map_zones_groups_and_limits() {
    let scenario = town::scenario()
        .replace("format: 2", "format: 3")
        .replace("size: 40,", "size: 40, suits: {wheelchair: 0.1},");
    let (_folder, path) = town::written(
        &(scenario + "vacant_search: cruising\nrider_classes: [{name: wheelchair, share: 0.02}]\n"),
    );
    let mut driver = Driver::open(path.to_str().unwrap()).sized(120, 60);
    let north_west = &driver.app.subject().solved.unwrap().zones[0];
    let [all, theirs] = [None, driver.app.scenario().class_ids().next()].map(|it| {
        format!(
            " {} ",
            number::percent(north_west.of_class(it).coverage.unwrap(), 1.0)
        )
    });
    let map = |driver: &Driver| {
        String::from_iter(
            driver
                .screen()
                .lines()
                .take(30)
                .flat_map(|it| it.chars().take(55)),
        )
    };
    assert!(map(driver.press("m")).contains(&all));
    let shown = map(driver
        .press("R")
        .shows("coverage, wheelchair")
        .shows("Zones, wheelchair"));
    assert!(
        shown.contains(&theirs) && !shown.contains(&all),
        "{}",
        driver.screen()
    );
    driver
        .shows("South/wheelchair")
        .press("P")
        .shows("▸ cover Middle/wheelchair");
}
