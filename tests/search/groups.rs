//! Limits on coverage and tidy areas, checked against all the areas of a small town.

use taxiscope::{Design, Scenario, Solution};

use crate::area;
use crate::common::{assert_near, assert_says, number, run_line};
use crate::town::{PERIODS, ROADS, Town, areas, ids, is_of_whole_groups};

fn edge(area: &[usize]) -> f64 {
    let is_parted = |(a, b): &&(usize, usize)| area.contains(a) != area.contains(b);
    ROADS.iter().filter(is_parted).count() as f64
}

fn south(solved: &Solution) -> f64 {
    solved.group_coverage("South").expect("a group")
}

fn south_at_worst(solved: &Solution) -> f64 {
    let periods = PERIODS.map(|name| south(&solved.period(name).expect("a period")));
    periods.into_iter().fold(1.0, f64::min)
}

/// The area with the highest rank, among those that have one.
fn best(
    all: &[(Vec<usize>, Solution)],
    rank: impl Fn(&[usize], &Solution) -> Option<f64>,
) -> &(Vec<usize>, Solution) {
    let ranked = (all.iter()).filter_map(|each| Some((rank(&each.0, &each.1)?, each)));
    ranked
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .expect("an area")
        .1
}

fn solve_all(town: &Town) -> Vec<(Vec<usize>, Solution)> {
    areas()
        .into_iter()
        .zip(town.solve_each(&areas(), &[]))
        .collect()
}

#[test]
fn each_objective_and_limit_gives_the_best_area_by_zone_and_by_group() {
    let town = Town::new();
    let all = solve_all(&town);
    let richest = &best(&all, |_, solved| Some(solved.welfare())).1;
    let halfway = |read: fn(&Solution) -> f64| {
        read(richest).midpoint(read(&best(&all, |_, it| Some(read(it))).1))
    };
    let (by_day, at_worst) = (halfway(south), halfway(south_at_worst));
    type Rank<'a> = &'a dyn Fn(&[usize], &Solution) -> Option<f64>;
    let cases: [(String, Rank); 5] = [
        (String::new(), &|_, it| Some(it.welfare())),
        ("--objective coverage".into(), &|_, it| Some(it.coverage())),
        ("--border-cost 4".into(), &|area, it| {
            Some(it.welfare() - 4.0 * edge(area))
        }),
        (format!("--min-coverage south={by_day}"), &|_, it| {
            (south(it) >= by_day).then(|| it.welfare())
        }),
        (
            format!("--min-coverage South={at_worst} --every-period"),
            &|_, it| (south_at_worst(it) >= at_worst).then(|| it.welfare()),
        ),
    ];
    for (flags, rank) in &cases {
        for by in ["zone", "group", "group --method enumerate"] {
            let is_allowed = |area: &[usize]| by == "zone" || is_of_whole_groups(area);
            let (zones, solved) =
                best(&all, |area, it| rank(area, it).filter(|_| is_allowed(area)));
            let found = town.json("search", &format!("{flags} --by {by}"));
            assert_eq!(area(&found, "local"), ids(zones), "{flags} {by}");
            assert_eq!(number(&found["welfare"]), solved.welfare());
            assert_eq!(number(&found["search"]["edge_length"]), edge(zones));
            assert_eq!(found["search"]["proven"], true);
        }
    }
}

#[test]
fn a_tidy_area_says_what_it_gives_up_and_which_groups_are_in_pieces() {
    let town = Town::new();
    let all = solve_all(&town);
    let without_market = |area: &[usize], it: &Solution| (!area.contains(&1)).then(|| it.welfare());
    let richest = best(&all, without_market).1.welfare();
    let found = town.json("search", "--border-cost 1000 --forbid 1");
    let given_up = richest - number(&found["welfare"]);
    assert!(given_up > 0.0);
    assert_near(number(&found["search"]["welfare_given_up"]), given_up, 1e-9);
    let found = town.json("search", "--by group --no-comparison");
    let whole = areas().into_iter().filter(|area| is_of_whole_groups(area));
    assert_eq!(found["search"]["evaluations"], whole.count());
    let run = town.run("search", "--by group").ok();
    assert_says(&run.stderr, "group Shore is in 2 pieces");
    assert_says(&run.stdout, "The answer is proven");
    assert_says(&run.stdout, "The tidy design gives up");
}

#[test]
fn every_method_keeps_to_whole_groups() {
    let town = Town::new();
    // Four fleets have too many designs to list, so `best` has to climb.
    let more = ["b", "c", "d"]
        .map(|name| format!("--set fleets.{name}.like=local"))
        .join(" ");
    for method in ["best", "greedy", "genetic"] {
        let flags = format!("--by group --method {method} --evaluations 200 --no-comparison");
        let found = town.json(
            "search",
            &format!("{flags} {more} --period day --require b=2"),
        );
        assert_eq!(found["search"]["proven"], false);
        for fleet in ["local", "b", "c", "d"] {
            let zones = area(&found, fleet);
            assert!(
                !zones.is_empty() && zones.contains('1') == zones.contains('2'),
                "{method}"
            );
        }
    }
}

#[test]
fn every_method_works_over_a_day_and_best_finds_the_joint_optimum_by_estimates() {
    let (town, areas) = (Town::new(), areas());
    let settings = ["fleets.b.like=local", "fleets.b.rule=confined"];
    let scenario = Scenario::load_with(town.file("scenario.yaml"), &settings).expect("it loads");
    let welfare_of = |design: &Design| scenario.solve(design).expect("it solves").welfare();
    let designs = areas.iter().flat_map(|local| {
        let placed = Design::default().with_area("local", local);
        areas.iter().map(move |b| placed.clone().with_area("b", b))
    });
    let most = (designs.map(|design| welfare_of(&design))).fold(f64::MIN, f64::max);
    let set = settings.map(|setting| format!("--set {setting}")).join(" ");
    for method in ["best", "greedy", "genetic", "enumerate"] {
        let flags = format!("{set} --method {method} --evaluations 400");
        let found = town.json("search", &flags);
        let solved = town.json("solve", &format!("{set} --design {}", found["design"]));
        assert_eq!(found["welfare"], solved["welfare"], "{method}");
        assert_eq!(found["periods"].as_array().map(Vec::len), Some(2));
        if method == "best" {
            assert_near(number(&found["welfare"]), most, 1e-9);
            assert!(number(&found["search"]["solves"]) < 200.0);
        }
    }
}

#[test]
#[ignore = "slow; run with --release"]
fn slow_chicago_has_its_known_midday_design_and_a_proven_one_by_group() {
    let found = crate::json("search chicago-2024 --period midday");
    assert!(number(&found["welfare"]) >= -235_258.5);
    let tidy = crate::json("search chicago-2024 --period midday --by group");
    assert!(tidy["search"]["proven"] == true && tidy["search"]["solves"] == 234);
    assert!(number(&tidy["search"]["welfare_given_up"]) > 0.0);
}

#[test]
fn an_area_is_described_by_its_groups_and_the_exceptions() {
    let words_for = |ids: &str, others: &str| {
        let flags = format!("--period night --require {ids} --forbid {others} --evaluations 1");
        let found = crate::json(&format!("search chicago-2024 {flags}"));
        found["search"]["areas"][0]["description"].clone()
    };
    let south = "34-43,60,69";
    for (ids, others, words) in [
        (
            format!("{south},44-54"),
            "1-33,55-59,61-68,70-77",
            "South and Far Southeast, without Hegewisch",
        ),
        (
            format!("{south},68"),
            "1-33,44-59,61-67,70-77",
            "South, plus Englewood",
        ),
        (
            "1-7,9-31,34-77".to_owned(),
            "8,32,33",
            "the whole city, without Central",
        ),
    ] {
        assert_eq!(words_for(&ids, others), words);
    }
}

#[test]
fn the_street_market_trades_welfare_for_coverage() {
    let town = Town::new();
    let all = solve_all(&town);
    let beats =
        |a: &Solution, b: &Solution| a.welfare() > b.welfare() && a.coverage() > b.coverage();
    let mut front: Vec<_> = (all.iter())
        .filter(|(_, it)| !all.iter().any(|(_, other)| beats(other, it)))
        .collect();
    front.sort_by(|a, b| b.1.welfare().total_cmp(&a.1.welfare()));
    let found = town.json("search", "--front");
    let points = found["front"].as_array().expect("a list").iter();
    assert!(
        points
            .map(|point| area(point, "local"))
            .eq(front.iter().map(|(zones, _)| ids(zones)))
    );
}

#[test]
fn groups_and_shares_that_mean_nothing_are_refused() {
    let town = Town::new();
    for (flags, cause) in [
        (
            "--min-coverage Soth=0.5",
            "no group `Soth`; did you mean `South`?",
        ),
        ("--min-coverage South=50", "from 0 to 1, such as 0.5 or 50%"),
        ("--min-coverage NaN", "from 0 to 1"),
        ("--every-period", "--min-coverage"),
        ("--border-cost -1", "not negative"),
    ] {
        assert_says(&town.run("search", flags).refused(), cause);
    }
    for flags in ["--by group", "--min-coverage South=0.5"] {
        assert_says(
            &run_line(&format!("search four-zones {flags}")).refused(),
            "has no groups",
        );
    }
}
