//! `plan`, checked against every area at every size.

use serde_json::Value;
use taxiscope::Solution;

use crate::area;
use crate::common::{assert_near, assert_says, number, run_line, timeless};
use crate::town::{PERIODS, Town, areas, ids, is_of_whole_groups};

const MOST: usize = 24;

/// By size from 0, and then by area.
fn brute_force(town: &Town, areas: &[Vec<usize>], setting: &str) -> Vec<Vec<Solution>> {
    let at = |size| town.solve_each(areas, &[&format!("fleets.local.size={size}"), setting]);
    (0..=MOST).map(at).collect()
}

fn coverage(solved: &Solution, group: &str) -> f64 {
    solved.group_coverage(group).expect("a group")
}

fn profit_per_taxi(solved: &Solution) -> f64 {
    let result: Value = serde_json::from_str(&solved.to_json()).expect("JSON");
    (result["fleets"][1]["profit_per_taxi_hour"].as_f64()).unwrap_or(f64::INFINITY)
}

fn highest(solved: &[Solution], read: impl Fn(&Solution) -> f64) -> f64 {
    solved.iter().map(read).fold(f64::MIN, f64::max)
}

#[track_caller]
fn assert_is_fewest(
    (town, flags): (&Town, &str),
    (areas, table): (&[Vec<usize>], &[Vec<Solution>]),
    meets: &dyn Fn(&Solution) -> bool,
) -> Value {
    let is_allowed = |area: &[usize]| !flags.contains("--by group") || is_of_whole_groups(area);
    let fewest = table.iter().enumerate().find_map(|(size, solved)| {
        let met = (areas.iter().zip(solved)).filter(|(area, it)| is_allowed(area) && meets(it));
        Some((
            size,
            met.max_by(|a, b| a.1.welfare().total_cmp(&b.1.welfare()))?,
        ))
    });
    let run = town.run("plan", &format!("{flags} --max-size {MOST} --json"));
    let found: Value = serde_json::from_str(&run.stdout).expect(&run.stderr);
    let Some((size, (zones, solved))) = fewest else {
        assert_eq!(
            (run.status, &found["plan"]["met"]),
            (3, &false.into()),
            "{flags}"
        );
        return found;
    };
    assert_eq!(
        (run.status, &found["plan"]["size"]),
        (0, &size.into()),
        "{flags}"
    );
    if size > 0 {
        assert_eq!(area(&found, "local"), ids(zones), "{flags}");
        let change = solved.welfare() - table[0][0].welfare();
        assert_near(number(&found["plan"]["welfare_change"]), change, 1e-6);
    }
    found
}

#[test]
fn it_finds_the_fewest_taxis_and_among_their_areas_the_best() {
    let (town, areas) = (Town::new(), areas());
    for rule in ["fleets.local.rule=pickup", "fleets.local.rule=confined"] {
        let table = brute_force(&town, &areas, rule);
        let check = |flags: String, meets: &dyn Fn(&Solution) -> bool| {
            for by in ["zone", "group"] {
                let flags = format!("{flags} --by {by} --set {rule}");
                assert_is_fewest((&town, &flags), (&areas, &table), meets);
            }
        };
        let lowered =
            |size: usize, read: &dyn Fn(&Solution) -> f64| highest(&table[size], read) - 1e-4;
        for (size, group) in [
            (0, "South"),
            (1, "East"),
            (7, "South"),
            (17, "Shore"),
            (MOST, "Centre"),
        ] {
            let share = lowered(size, &|it| coverage(it, group));
            check(format!("--min-coverage {group}={share}"), &|it| {
                coverage(it, group) >= share
            });
        }
        let both = |it: &Solution| coverage(it, "East").min(coverage(it, "Shore"));
        let share = lowered(13, &both);
        check(
            format!("--min-coverage East={share} --min-coverage Shore={share}"),
            &|it| both(it) >= share,
        );
        let worst = |it: &Solution| {
            let each = PERIODS.map(|name| it.period(name).expect("a period").coverage());
            each.into_iter().fold(1.0, f64::min)
        };
        let share = lowered(11, &worst);
        check(format!("--min-coverage {share} --every-period"), &|it| {
            worst(it) >= share
        });

        // Coverage calls for more taxis and profit for fewer, so few sizes meet both.
        let share = lowered(9, &|it| coverage(it, "South"));
        let covering = table[9].iter().filter(|it| coverage(it, "South") >= share);
        let profit = covering.map(profit_per_taxi).fold(f64::MIN, f64::max);
        for least in [profit - 0.01, profit + 0.5] {
            check(
                format!("--min-coverage South={share} --min-profit local={least}"),
                &|it| coverage(it, "South") >= share && profit_per_taxi(it) >= least,
            );
        }
    }
}

#[test]
fn the_curve_gives_the_best_coverage_at_each_size() {
    let (town, areas) = (Town::new(), areas());
    let best_at = |size: f64| {
        let solved = town.solve_each(&areas, &[&format!("fleets.local.size={size}")]);
        highest(&solved, |it| coverage(it, "Shore"))
    };
    let found = town.json(
        "plan",
        &format!("--min-coverage Shore={} --curve", best_at(3.0) - 1e-6),
    );
    let curve = found["plan"]["curve"].as_array().expect("a list");
    assert_eq!((curve.len(), &found["plan"]["size"]), (7, &3.into()));
    for point in curve {
        assert_near(
            number(&point["limits"][0]),
            best_at(number(&point["size"])),
            1e-7,
        );
    }
}

#[test]
fn where_drivers_stay_home_it_says_when_no_number_of_licences_is_enough() {
    let (town, mut areas) = (Town::new(), areas());
    areas.retain(|area| is_of_whole_groups(area));
    let setting = "fleets.local.drivers=while-it-pays";
    let table = brute_force(&town, &areas, setting);
    let flags = |share: f64| format!("--min-coverage Shore={share} --by group --set {setting}");
    let best_at = |size: usize| highest(&table[size], |it| coverage(it, "Shore"));
    for share in [best_at(2) - 1e-4, best_at(MOST) - 1e-4] {
        let meets = |it: &Solution| coverage(it, "Shore") >= share;
        assert_is_fewest((&town, &flags(share)), (&areas, &table), &meets);
    }
    let run = town.run("plan", &flags(0.97));
    assert_eq!(run.status, 3);
    assert_says(&run.stdout, "No number of licences is enough");
    assert_says(&run.stderr, "coverage of Shore is");
    let paid = town.json("plan", "--min-coverage Shore=0.97 --by group");
    let loss = -number(&paid["fleets"][1]["profit"]);
    assert!(loss > 0.0 && number(&paid["plan"]["subsidy"]) == loss);
}

#[test]
fn a_confident_plan_is_the_fewest_taxis_that_do_in_that_share_of_draws() {
    let (town, mut areas) = (Town::new(), areas());
    areas.retain(|area| is_of_whole_groups(area));
    let draws = "--draws 10 --seed 4";
    let drawn = town.json("sensitivity", &format!("{{}} {{\"local\":[1]}} {draws}"));
    let found = town.json(
        "plan",
        &format!("--min-coverage South=0.7 --by group --confidence 0.8 {draws}"),
    );
    let times_met = |size: f64| {
        let mut times = vec![0; areas.len()];
        for draw in drawn["draws"].as_array().expect("a list") {
            let size = format!("fleets.local.size={size}");
            let drawn = draw["set"]
                .as_array()
                .expect("a list")
                .iter()
                .filter_map(Value::as_str);
            let solved = town.solve_each(&areas, &Vec::from_iter(drawn.chain([size.as_str()])));
            for (times, solved) in times.iter_mut().zip(solved) {
                *times += usize::from(coverage(&solved, "South") >= 0.7);
            }
        }
        times
    };
    let (plan, size) = (&found["plan"], number(&found["plan"]["size"]));
    let chosen = (areas.iter()).position(|zones| ids(zones) == area(&found, "local"));
    let met = times_met(size)[chosen.expect("an area")];
    assert!(met >= 8 && plan["confidence"]["met"] == met);
    assert!(times_met(size - 1.0).iter().all(|&met| met < 8));
    assert!(size > number(&plan["confidence"]["central_size"]));
}

#[test]
fn with_too_many_areas_it_searches_and_repeats_on_any_number_of_threads() {
    let market = "grid-4x4 --set market=street --set matching=60";
    let flags = "--fleet A --from {} --min-coverage 0.7 --evaluations 40 --json";
    let [one, three] = [1, 3].map(|threads| {
        timeless(run_line(&format!("plan {market} {flags} --threads {threads}")).json())
    });
    assert!(one == three && one["plan"]["every_area"] == false);
    let coverage_at = |size: f64| {
        let solve = format!(
            "solve {market} --design {} --set fleets.A.size={size}",
            one["design"]
        );
        number(&crate::json(&solve)["coverage"])
    };
    let size = number(&one["plan"]["size"]);
    assert!(coverage_at(size) >= 0.7 && coverage_at(size - 1.0) < 0.7);
}

#[test]
fn a_fleet_that_works_anywhere_is_only_sized() {
    let town = Town::new();
    let found = town.json("plan", "--fleet city --min-coverage 0.9");
    let coverage_at = |size: f64| {
        number(&town.json("solve", &format!("--set fleets.city.size={size}"))["coverage"])
    };
    let size = number(&found["plan"]["size"]);
    assert!(coverage_at(size) >= 0.9 && coverage_at(size - 1.0) < 0.9);
}

#[test]
fn a_saved_plan_solves_to_the_same_market_and_its_report_fits_the_page() {
    let town = Town::new();
    let flags = "--min-coverage South=80% --by group --every-period --curve";
    let found = town.json("plan", &format!("{flags} --out plan.yaml"));
    assert_eq!(
        town.json("solve", "--design plan.yaml")["welfare"],
        found["welfare"]
    );
    let report = town
        .run("plan", &format!("{flags} --out brief.html --draws 4"))
        .ok()
        .stdout;
    assert!(
        report.lines().all(|line| line.chars().count() <= 80),
        "{report}"
    );
    let licences = format!("needs {} licences", found["plan"]["size"]);
    assert_says(&report, &licences);
    assert_says(
        &std::fs::read_to_string(town.file("brief.html")).expect("a brief"),
        &licences,
    );
}

#[test]
fn a_request_that_means_nothing_is_refused() {
    let town = Town::new();
    for (flags, cause) in [
        ("", "--min-coverage"),
        ("--fleet locl --min-coverage 0.5", "did you mean `local`?"),
        ("--min-coverage Shor=0.5", "did you mean `Shore`?"),
        ("--min-coverage 0.5 --confidence 90", "above 0 and up to 1"),
        ("--min-coverage 0.5 --draws 20", "add --confidence"),
        (
            "--min-coverage 0.5 --out nowhere/plan.yaml",
            "there is no folder",
        ),
    ] {
        assert_says(&town.run("plan", flags).refused(), cause);
    }
    for (line, cause) in [
        ("grid-4x4 --min-coverage 0.5", "say which fleet"),
        ("four-zones --min-coverage 0.5 --by group", "has no groups"),
        (
            "four-zones --min-coverage 0.5 --confidence 0.9",
            "uncertainty",
        ),
    ] {
        assert_says(&run_line(&format!("plan {line}")).refused(), cause);
    }
}
