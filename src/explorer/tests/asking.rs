//! Periods, plans, ranges and the files that hold their answers.

use std::sync::{Mutex, mpsc};

use super::{Driver, town};
use crate::equilibrium::Solver;
use crate::explorer::keys::SECTIONS;
use crate::explorer::state::Dialog;
use crate::explorer::worker::Queue;
use crate::report::{measures, number};
use crate::study::plan::Plan;

const PLAN: &str = "/8\rtP85\r";

fn planned(driver: &Driver) -> &Plan {
    driver.app.plan.as_ref().unwrap().study.answer().unwrap()
}

#[test]
fn t_goes_through_the_periods_and_the_day_without_solving_again() {
    let mut driver = Driver::town();
    let (scenario, design) = (
        driver.app.scenario().clone(),
        driver.app.case().design.clone(),
    );
    for (name, scenario) in [
        ("peak", scenario.only_period(0)),
        ("night", scenario.only_period(1)),
        ("Whole day", scenario),
    ] {
        driver.press_only('t');
        assert!(!driver.waits_for_a_solve());
        let solved = Solver::new(&scenario).solve(&design).measures;
        driver.shows(&format!("▸{name}")).shows(&format!(
            "{}% get a taxi within 10 min",
            measures::COVERAGE.show(&solved)
        ));
        driver.press_only('I');
        driver
            .shows(&number::whole(solved.welfare))
            .press_only('\x1b');
    }
}

#[test]
fn a_search_and_the_what_if_layer_are_for_the_period_on_screen() {
    let mut driver = Driver::town();
    let app = &driver.press("ttM").app;
    let gain = app
        .what_if
        .as_ref()
        .unwrap()
        .gain(app.explore.cursor)
        .unwrap()
        .welfare;
    driver.press(" ").shows(&number::signed_money(gain, "$"));
    let run = driver.press("r").app.searches.run.as_ref().unwrap();
    let best = run.event().unwrap().best.as_ref().unwrap().measures.welfare;
    assert_eq!(
        driver
            .press("\r")
            .app
            .subject()
            .solved
            .unwrap()
            .measures
            .welfare,
        best
    );
}

#[test]
fn a_plan_meets_its_limit_and_opens_with_its_size() {
    let mut driver = Driver::town();
    driver
        .press("P\r")
        .shows("needs a limit on coverage")
        .press("0.5\r")
        .shows("from 1 to 100");
    driver
        .press("\x1b")
        .press(PLAN)
        .shows("limits met")
        .shows("✓ 85%");
    let size = planned(&driver).size;
    assert!(size > 4, "the scenario's own size would do");
    driver.press("\r").shows("✓ 85%");
    assert_eq!(driver.app.scenario().fleets[1].size, f64::from(size));
    driver.press(&format!("e↓↓{}\r", size - 1)).shows("! 85%");
}

#[test]
fn a_plan_that_is_still_running_is_not_mistaken_for_another_design() {
    let mut driver = Driver::town();
    driver.press(PLAN.trim_end()).press_only('\r');
    for key in ['U', 'W', 'w', 's', 'B'] {
        driver.press_only(key);
        driver.shows("still running").shows("[Plan]");
    }
}

#[test]
fn a_parameter_that_is_shown_rounded_is_left_alone() {
    let mut driver = Driver::town();
    driver.press("e").shows("0.166667 ").press("\r");
    assert!(driver.app.case().variant.settings().is_empty());
}

#[test]
fn a_plan_with_a_confidence_takes_more_taxis() {
    let size = |keys: &str| {
        let mut driver = Driver::town();
        driver.press(keys).shows("limits met");
        planned(&driver).size
    };
    assert!(size("/8\rtP85↑↑↑↑90↑→\r") > size(PLAN));
}

#[test]
fn the_ranges_fill_in_and_the_brief_holds_them_with_the_plan() {
    let mut driver = Driver::town().sized(120, 36);
    driver.press(PLAN).press_only('U');
    driver.shows("0 of 200 draws").settle();
    driver
        .shows("✓ 200 of 200 draws")
        .shows("South limit 85%")
        .shows("plan raises coverage");
    let path = driver.path("brief.html");
    driver
        .press("W")
        .shows("A brief of south, plan, with the plan and the ranges");
    driver.press(&format!("{path}\r")).shows("Wrote");
    let brief = std::fs::read_to_string(path).unwrap();
    assert!(brief.contains("fleet local needs") && brief.contains("plan raises coverage"));
}

#[test]
fn a_design_with_behaviour_of_its_own_keeps_it_in_every_draw() {
    let mut driver = Driver::town();
    driver
        .press("3j 1e")
        .go_to("travellers.value_of_time")
        .press("25\rU")
        .shows("✓ 200 of 200");
    let designs = &driver
        .app
        .ranges
        .as_ref()
        .unwrap()
        .summary()
        .unwrap()
        .designs;
    assert!(
        designs[1].welfare_change.spread.max < 0.0,
        "time costs more"
    );
    Driver::open("four-zones")
        .press("U")
        .shows("does not say what is uncertain");
}

#[test]
fn a_plan_is_measured_against_today_or_a_pinned_baseline_at_its_own_size() {
    let mut driver = Driver::town();
    let today = driver
        .press("t")
        .app
        .subject()
        .solved
        .unwrap()
        .measures
        .welfare;
    let plan = planned(driver.press("e↓↓9\r/5\r ").press("P85\r"));
    assert_eq!(
        (
            &*plan.baseline.name,
            plan.baseline.equilibrium.measures.welfare
        ),
        ("south", today)
    );
    let pinned = driver
        .press("1B")
        .app
        .subject()
        .solved
        .unwrap()
        .measures
        .welfare;
    let plan = planned(driver.press("P\r"));
    assert_eq!(plan.baseline.scenario().fleets[1].size, 9.0);
    assert_eq!(plan.baseline.equilibrium.measures.welfare, pinned);
}

#[test]
fn a_plan_that_is_stopped_shows_its_best_so_far() {
    let mut driver = Driver::town();
    driver.press("/8\rtP85").press_only('\r');
    let job = driver
        .waiting
        .drain(..)
        .find(|job| job.queue == Queue::Plan)
        .unwrap();
    // The plan waits at each report until the screen has taken it in.
    let ((report, reports), (go_on, waits)) = (mpsc::channel(), mpsc::channel());
    let waits = Mutex::new(waits);
    std::thread::spawn(move || {
        job.run(&|| {
            report.send(()).unwrap();
            waits.lock().unwrap().recv().unwrap()
        })
    });
    for () in reports {
        driver.app.receive();
        let progress = driver.app.plan.as_ref().unwrap().progress.as_ref();
        if progress.is_some_and(|it| it.answer.is_some()) {
            driver.press_only('x');
        }
        go_on.send(()).unwrap();
    }
    driver.shows("stopped: the best so far").shows("✓ 85%");
    let size = planned(&driver).size;
    assert_eq!(
        driver.press("\r").app.scenario().fleets[1].size,
        f64::from(size)
    );
}

#[test]
fn the_ending_of_a_files_name_decides_what_is_written() {
    let mut driver = Driver::town();
    for (name, sign) in [
        ("a.HTML", "<html"),
        ("a.svg", "<svg"),
        ("a.csv", "South East,"),
        ("a.yaml", "design:"),
        ("a.json", "\"design\""),
    ] {
        let path = driver.path(name);
        driver.press(&format!("w{path}\r")).shows("Wrote");
        assert!(
            std::fs::read_to_string(path).unwrap().contains(sign),
            "{name}"
        );
    }
    for (name, why) in [
        ("a.pdf", "end the name with"),
        ("a.geojson", "no zone boundaries"),
        ("town.yaml", "part of the scenario"),
    ] {
        let path = driver.path(name);
        driver
            .press(&format!("w{path}\r"))
            .shows_in_words(why)
            .press("\x1b");
    }
    assert_eq!(
        std::fs::read_to_string(driver.path("town.yaml")).unwrap(),
        town::scenario()
    );
}

#[test]
fn geojson_asks_for_the_boundaries_that_a_scenario_lacks() {
    let mut driver = Driver::town();
    let square = |id: usize| {
        let [x, y] = [(id - 1) % 3, (9 - id) / 3].map(|it| 10.0 + 0.01 * it as f64);
        let ring = [
            [x, y],
            [x + 0.01, y],
            [x + 0.01, y + 0.01],
            [x, y + 0.01],
            [x, y],
        ];
        let geometry = serde_json::json!({"type": "Polygon", "coordinates": [ring]});
        serde_json::json!({"type": "Feature", "properties": {"id": id}, "geometry": geometry})
    };
    let features = Vec::from_iter((1..=9).map(square));
    let [zones, out] = ["zones.geojson", "out.geojson"].map(|it| driver.path(it));
    let text = serde_json::json!({"type": "FeatureCollection", "features": features}).to_string();
    std::fs::write(&zones, text).unwrap();
    driver
        .press(&format!("w{zones}\r\r{zones}\r"))
        .shows_in_words("the file to be written");
    driver
        .press(&format!("\x1bw{out}\r{zones}\r"))
        .shows("Wrote");
    assert!(std::fs::read_to_string(out).unwrap().contains("South East"));
}

#[test]
fn a_sweep_solves_or_starts_from_the_design_on_screen() {
    let mut driver = Driver::town();
    driver.press("/5\r v↓1 2↓↓←\r").shows("my design");
    assert_eq!(driver.press("j\r").area(), "5, 7-9");
    assert_eq!(driver.app.scenario().demand_scale, 2.0);
    driver.press("v↓1↓↓→\r");
    let swept = driver.app.sweep.as_ref().unwrap().swept.as_ref().unwrap();
    assert_eq!(swept.points[0].task.start, driver.app.case().design);
}

#[test]
fn a_change_of_behaviour_after_a_fit_is_flagged_until_it_is_undone() {
    let mut driver = Driver::unsolved("chicago-weekday");
    let mut change = |key: &str| {
        driver.press_only('e');
        driver.go_to(key);
        "30\r".chars().for_each(|key| driver.press_only(key));
        driver.waiting.retain(|job| job.queue == Queue::Disk);
        while driver
            .waiting
            .front()
            .is_some_and(|job| job.queue == Queue::Disk)
        {
            driver.run_one_job();
        }
        driver.press_only('3');
        driver.screen().contains("! Weak: behaviour")
    };
    assert!(!change("fleets.neighbourhood.size"));
    assert!(change("travellers.value_of_time"));
    driver.press_only('u');
    assert!(!driver.screen().contains("Weak: behaviour"));
}

#[test]
fn the_palette_finds_every_action_by_its_name() {
    let mut driver = Driver::town();
    for binding in SECTIONS
        .iter()
        .flat_map(|it| it.bindings)
        .filter(|it| it.only_action().is_some())
        .skip(1)
    {
        format!("\x1b:{}", binding.help)
            .chars()
            .for_each(|key| driver.press_only(key));
        let Some(Dialog::Pick(picker)) = &driver.app.dialog else {
            panic!("no palette")
        };
        assert_eq!(picker.picked().unwrap().name, binding.help);
    }
    assert_eq!(driver.press("\x1b3:ring grow\r").area(), "4-9");
    driver
        .press(":night\r")
        .shows("▸night")
        .press(":layer cov\r")
        .shows("Map · coverage");
}

#[test]
fn names_can_be_picked_from_a_list() {
    let mut driver = Driver::town();
    driver
        .press("a")
        .go_to("local: must hold")
        .press("/north gate\r/middle west\r")
        .shows("2, 4");
    driver.press("\x1bv/fare_s\r").shows("‹fare_scale›");
    driver.press("\x1bw\tcsv\r").shows("south.csv");
}

#[test]
fn the_help_explains_the_marks_and_every_measure() {
    let mut driver = Driver::town().sized(84, 100);
    driver
        .press("?\t")
        .shows("An estimate")
        .shows("needs your attention");
    for measure in measures::shown(driver.app.scenario()) {
        driver.shows(measure.label).shows_in_words(measure.help);
    }
}

#[test]
fn w_writes_the_chart_in_front_as_svg_or_html() {
    let mut driver = Driver::town();
    for (keys, name, signs) in [
        ("tpp", "search.svg", ["<svg", "Designs tried"]),
        ("4", "front.html", ["<html", "No design beats these"]),
        ("v↓1 2↓↓←\r", "sweep.svg", ["<svg", "emand"]),
        ("P85\r", "plan.svg", ["<svg", "Licences of local"]),
    ] {
        let path = driver.path(name);
        driver
            .press(keys)
            .press(&format!("w{path}\r"))
            .shows("Wrote the chart");
        let text = std::fs::read_to_string(path).unwrap();
        assert!(signs.iter().all(|it| text.contains(it)), "{name}");
    }
}

#[test]
fn the_brief_takes_a_title_and_a_question_and_offers_them_again() {
    let mut driver = Driver::town();
    let path = driver.path("brief.html");
    driver
        .press(&format!("3W{path}↓Cabs & buses↓Keep the local fleet?\r"))
        .shows("Wrote");
    let brief = std::fs::read_to_string(path).unwrap();
    assert!(brief.contains("Keep the local fleet?") && brief.contains(" buses</h1>"));
    driver.press("W").shows("Cabs & buses");
}
