//! Seeded keys, clicks and resizes, with jobs finishing late, on ordinary and awkward scenarios.

use crossterm::event::{Event, KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ratatui::layout::Size;

use super::{Driver, town};
use crate::explorer::theme::Colours;
use crate::explorer::views;
use crate::explorer::worker::Queue;

const KEYS: &str = "12341234hjkl←→↑↓↓   \r\r\r\t\x1b\x1bnnnbprrsuu\x12fmmM/?aevxABoO+++-0HJKL9.,中édDgGCX<>{}*tTiIRV:FPU50";
const RARE_KEYS: [KeyCode; 8] = [
    KeyCode::Home,
    KeyCode::End,
    KeyCode::PageDown,
    KeyCode::Backspace,
    KeyCode::Char('w'),
    KeyCode::Char('W'),
    KeyCode::Char('S'),
    KeyCode::Char('c'),
];

const CLICKS: [MouseEventKind; 5] = [
    MouseEventKind::Down(MouseButton::Right),
    MouseEventKind::Down(MouseButton::Left),
    MouseEventKind::Drag(MouseButton::Left),
    MouseEventKind::Drag(MouseButton::Right),
    MouseEventKind::Up(MouseButton::Left),
];
/// What single keys would seldom spell: forms filled in, and sent.
const PHRASES: [&str; 9] = [
    "F\rnew\r",
    "F\rfree↓↓←\r",
    ":rename\rother\r",
    ":remove a\r\r",
    ":remove a\r←\r",
    "P60\r",
    "v↓1↓↓←\r",
    "/e*",
    "s\r",
];

fn random_size(random: &mut ChaCha8Rng) -> Size {
    match random.random_range(0..8) {
        0 => Size::new(random.random_range(0..66), random.random_range(0..22)),
        1..4 => Size::new(random.random_range(64..82), random.random_range(20..26)),
        _ => Size::new(random.random_range(64..220), random.random_range(20..70)),
    }
}

fn act(driver: &mut Driver, random: &mut ChaCha8Rng, keys: &[char]) {
    let app = &mut driver.app;
    match random.random_range(0..40) {
        0..4 => app.resize(random_size(random)),
        4 => {
            app.theme.ascii = random.random_bool(0.3);
            app.theme.colours = *[Colours::None, Colours::Sixteen, Colours::Many]
                .choose(random)
                .unwrap();
        }
        5 | 14 | 15 => drop(app.handle(&Event::Mouse(MouseEvent {
            kind: *CLICKS.choose(random).unwrap(),
            column: random.random_range(0..=app.size.width),
            row: random.random_range(0..=app.size.height),
            modifiers: KeyModifiers::NONE,
        }))),
        6 | 7 => drop(app.handle(&Event::Key((*RARE_KEYS.choose(random).unwrap()).into()))),
        // Keys would otherwise be spent on typing in long forms.
        8..14 if app.dialog.is_some() => driver.press_only('\x1b'),
        16 if app.dialog.is_none() => PHRASES
            .choose(random)
            .unwrap()
            .chars()
            .for_each(|key| driver.press_only(key)),
        17 => {
            let before = app.escape();
            app.undo_escape(before);
        }
        _ => driver.press_only(*keys.choose(random).unwrap()),
    }
}

/// `runs` says which jobs are cheap enough to run.
fn exercise(scenario: &str, seed: u64, actions: usize, runs: fn(Queue) -> bool) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let (mut driver, keys) = (Driver::unsolved(scenario), Vec::from_iter(KEYS.chars()));
    for _ in 0..actions {
        act(&mut driver, &mut random, &keys);
        driver.waiting.extend(driver.app.take_jobs());
        driver
            .waiting
            .retain(|job| runs(job.queue) && job.queue != Queue::Export);
        if random.random_bool(0.6) {
            driver.run_one_job();
        }
        if driver.app.case().variant.loaded().argument != scenario {
            driver = Driver::unsolved(scenario);
        }
        let (app, frame) = (&driver.app, views::draw(&driver.app));
        assert_eq!(
            app.case().design.check(app.scenario()).is_err(),
            app.draft.is_some(),
            "seed {seed}"
        );
        assert!(
            app.draft.is_none() || app.solutions.get(app.case()).is_none(),
            "seed {seed}"
        );
        if app.dialog.is_none() && !app.theme.ascii {
            driver.cuts_no_number();
        }
        let is_fit = |c: char| !c.is_control() && (c.is_ascii() || !app.theme.ascii);
        assert!(
            frame
                .content
                .iter()
                .all(|cell| cell.symbol().chars().all(is_fit)),
            "seed {seed}"
        );
    }
}

/// One zone and no restricted fleet; and long wide names, a junction, a one-way link, many fleets.
fn awkward_scenarios() -> [String; 2] {
    let market = "format: 1\nmatching: 2\ntravellers: {value_of_time: 100, value_of_waiting: 200, \
        other_cost_per_km: 5, mode_dispersion: 0.03, type_dispersion: 0.06}\n";
    let fleet = |name: &str, rule: &str, size: u32| {
        format!(
            "  - {{name: {name}, rule: {rule}, size: {size}, fare: {{per_km: 6, per_hour: 80}}, \
             cost: {{per_km: 1, per_hour: 60}}, search_dispersion: 0.25}}\n"
        )
    };
    let link = |(from, to)| {
        format!("{{from: {from}, to: {to}, length_km: 3, time_h: 0.06, capacity: 900}}")
    };
    let lone = format!(
        "{market}zones: [{{id: 1, area_km2: 1}}]\nlinks: [{}]\n\
         demand: [{{origin: 1, destination: 1, trips: 900}}]\nfleets:\n{}",
        link(("1", "1")),
        fleet("only", "anywhere", 200),
    );
    let long = "非常に長い名前".repeat(12);
    let links = [("a", "b"), ("b", "a"), ("b", "j"), ("j", "a")]
        .map(link)
        .join(", ");
    let fleets: String = (0..8)
        .map(|nth| fleet(&format!("{long}{nth}"), "confined", 100 * nth))
        .collect();
    let crowded = format!(
        "{market}name: {long}\ncurrency: {long}\nzones: [{{id: a, name: {long}, area_km2: 1}}, \
         {{id: b, name: \"\\e[2J\\n\", area_km2: 1}}, {{id: j, area_km2: 1}}]\nlinks: [{links}]\n\
         demand: [{{origin: a, destination: b, trips: 900}}, {{origin: b, destination: a, trips: 0.01}}]\n\
         fleets:\n{fleets}"
    );
    [lone, crowded]
}

fn exercise_all(seeds: std::ops::Range<u64>, actions: usize) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("awkward.yaml");
    let no_sweeps = |queue| !matches!(queue, Queue::Sweep | Queue::Plan);
    for seed in seeds {
        exercise("four-zones", seed, 3 * actions, |_| true);
        exercise("grid-4x4", seed, actions / 2, no_sweeps);
        exercise("hong-kong-fleets", seed, actions / 2, |queue| {
            queue == Queue::Disk
        });
        std::fs::write(&path, town::scenario()).unwrap();
        exercise(path.to_str().unwrap(), seed, 2 * actions, |queue| {
            !matches!(queue, Queue::Sweep | Queue::Ranges)
        });
        for scenario in awkward_scenarios() {
            std::fs::write(&path, scenario).unwrap();
            exercise(path.to_str().unwrap(), seed, actions, no_sweeps);
        }
    }
}

#[test]
fn random_keys_and_resizes_never_panic() {
    exercise_all(0..1, 500);
}

#[test]
#[ignore = "slow; run with --release"]
fn slow_many_more_random_keys_never_panic() {
    exercise_all(1..9, 1_000);
}
