use std::sync::Arc;

use itertools::Itertools;

use super::Driver;
use crate::explorer::state::Pick;
use crate::explorer::worker::{Queue, Steps};
use crate::search::{Event, Phase};

fn event(driver: &Driver) -> &Event {
    driver.app.searches.run.as_ref().unwrap().event().unwrap()
}

#[test]
fn n_starts_the_greedy_from_any_view() {
    for view in ["1", "2", "3", "4"] {
        Driver::open("four-zones")
            .press(view)
            .press("n")
            .shows("greedy")
            .shows("Step 1 ");
    }
}

#[test]
fn p_stops_at_the_end_of_each_phase() {
    let mut driver = Driver::open("four-zones");
    for phase in [Phase::Initialization, Phase::Expansion, Phase::LocalSearch] {
        let last = event(driver.press("p"));
        assert!(last.phase == phase && last.ends_phase);
    }
}

#[test]
fn stepping_back_and_on_shows_the_same_screens() {
    let mut driver = Driver::open("four-zones");
    let body = |driver: &Driver| driver.screen().lines().take(22).collect::<String>();
    let fifth = body(driver.press("nnnnn"));
    assert_eq!(body(driver.press("nnbb")), fifth);
    assert_eq!(
        body(driver.press("bbbbbb").shows("first step").press("nnnn")),
        fifth
    );
}

#[test]
fn keys_that_outrun_the_engine_add_up() {
    let mut driver = Driver::open("four-zones");
    "nnnnb".chars().for_each(|key| driver.press_only(key));
    driver.settle();
    assert_eq!(event(&driver).number, 3);
}

#[test]
fn phases_asked_for_early_add_up_until_a_pause() {
    for (keys, phase) in [("pp", Phase::Expansion), ("pprp", Phase::Initialization)] {
        let mut driver = Driver::open("four-zones");
        keys.chars().for_each(|key| driver.press_only(key));
        driver.settle();
        let last = event(&driver);
        assert!(last.phase == phase && last.ends_phase, "{keys}");
    }
}

#[test]
fn a_pause_holds_the_screen_although_steps_are_on_their_way() {
    let mut driver = Driver::open("four-zones");
    driver.press("n");
    "rr".chars().for_each(|key| driver.press_only(key));
    driver.settle();
    assert_eq!(event(&driver).number, 1);
    driver.shows("paused").press("r").shows("finished");
}

#[test]
fn any_design_of_a_step_can_be_edited_or_kept() {
    let mut driver = Driver::open("four-zones");
    assert_eq!(driver.press("nnn\r").design(), "A: zone 3");
    driver.press("rs\r3").shows("[x] greedy");
    assert_eq!(driver.press("2\r").design(), "A: all 4 zones");
}

#[test]
fn objective_and_constraints_come_from_the_form_and_curves_are_overlaid() {
    let mut driver = Driver::open("four-zones").sized(120, 40);
    assert_eq!(driver.press("ra←↓→\r\r").design(), "A: zones 3, 4");
    driver.press("2").shows("● greedy  ▲ enumerate-equity");
    let forbidding = format!("a↓←{}Valley, 4\r\r", "↓".repeat(12));
    assert_eq!(driver.press(&forbidding).design(), "A: zones 1, 2");
    driver
        .press("a")
        .go_to("longest wait, min")
        .press("0.001\r")
        .shows("No design meets the limits");
}

#[test]
fn a_search_that_cannot_start_says_why_in_its_form() {
    let contradiction = format!("a{}1↑1\r", "↓".repeat(13));
    let mut driver = Driver::open("four-zones");
    driver
        .press(&contradiction)
        .shows("New search")
        .shows("both required and forbidden");
}

#[test]
fn a_million_steps_leave_a_bounded_history() {
    let mut driver = Driver::open("four-zones");
    let sample = event(driver.press("n")).clone();
    driver.press_only('r');
    let job = driver
        .waiting
        .pop_back()
        .filter(|it| it.queue == Queue::Search);
    job.unwrap().run(&|| {});
    let run = driver.app.searches.run.as_mut().unwrap();
    let numbered = |number| Event {
        number,
        evaluations: number,
        is_new_best: true,
        ..sample.clone()
    };
    let slice = run.computed().unwrap().unwrap();
    run.take(Steps {
        events: (2..1_000_002).map(numbered).collect(),
        stop: None,
        ..slice
    });
    assert!(Arc::strong_count(&sample.candidates) < 5_100);
    assert!(driver.app.searches.run.as_ref().unwrap().curve.points.len() <= 512);
    (0..6_000).for_each(|_| driver.press_only('b'));
    driver
        .shows("Step 995,002")
        .shows("Only the last 5,000 steps");
}

#[test]
fn s_keeps_the_best_so_far_of_a_search_that_is_paused_or_running() {
    for pause in ["r", ""] {
        let mut driver = Driver::open("grid-4x4");
        "a\r".chars().for_each(|key| driver.press_only(key));
        let differs = |it: &Event| {
            it.best
                .as_ref()
                .is_some_and(|best| best.design != it.tried.design)
        };
        while !driver
            .app
            .searches
            .run
            .as_ref()
            .unwrap()
            .event()
            .is_some_and(differs)
        {
            driver.run_one_job();
        }
        let best = event(&driver).best.clone().unwrap();
        format!("{pause}s\r")
            .chars()
            .for_each(|key| driver.press_only(key));
        assert_eq!(
            driver
                .app
                .designs
                .get("best")
                .unwrap()
                .case
                .as_ref()
                .unwrap()
                .design,
            best.design
        );
    }
}

#[test]
fn jumps_go_to_each_improvement_and_phase_and_back() {
    let mut driver = Driver::open("grid-4x4");
    let mut numbers = Vec::new();
    for _ in 0..3 {
        assert!(event(driver.press("2>")).is_new_best);
        numbers.push(event(&driver).number);
    }
    assert_eq!(
        [0; 2].map(|_| event(driver.press("<")).number),
        [numbers[1], numbers[0]]
    );
    assert_eq!(
        event(driver.press("<").shows("No earlier improvement").press(">")).number,
        numbers[1]
    );
    let last = event(driver.press("r{"));
    assert!(last.ends_phase && last.phase == Phase::Expansion);
    assert_eq!(event(driver.press("{}")).phase, Phase::Expansion);
}

#[test]
fn the_chart_starts_afresh_at_its_left_edge_when_the_next_fleet_does() {
    let mut driver = Driver::open("four-zones").sized(120, 36);
    let screen = driver
        .press("F\rB↓5000\rr")
        .shows("Best so far · with 2 areas")
        .screen();
    let run = driver.app.searches.run.as_ref().unwrap();
    let rises = |points: &[crate::explorer::state::CurvePoint]| {
        points.is_sorted_by_key(|it| it.measures.welfare)
    };
    assert!(
        !rises(&run.curve.points),
        "the second fleet's 5,000 taxis are a loss"
    );
    assert!((1..=run.latest()).all(|step| rises(run.curve.until(step))));
    assert_eq!(run.pick, Pick::Best);
    let chart = screen
        .lines()
        .skip_while(|it| !it.contains("Best so far"))
        .take_while(|it| !it.contains("designs tried →"));
    let marks = chart.flat_map(|line| line.chars().positions(|it| it == '●'));
    let (first, last) = marks.minmax().into_option().unwrap();
    assert!(last - first > 30, "{screen}");
}

#[test]
fn the_candidates_figures_stand_under_their_headings() {
    for width in [80, 97, 120, 200] {
        let screen = Driver::open("four-zones")
            .sized(width, 40)
            .press("pn")
            .screen();
        let end = |row: &str, text: &str| {
            let line = screen.lines().find(|line| line.contains(row)).unwrap();
            line[..line.rfind(text).expect(&screen)].chars().count() + text.len()
        };
        assert_eq!(
            end("#1 ●", "-267,") + 3,
            end(" area  ", "welfare"),
            "{screen}"
        );
    }
}
