//! The library's studies give what the commands give.

use serde_json::Value;
use taxiscope::{
    CalibrationOptions, CoverageLimit, DrawOptions, Error, PlanOptions, Scenario, SearchOptions,
    SweepOptions,
};

use crate::common::{assert_near, assert_says, number, timeless};
use crate::town::{DAY, Folder};
use crate::{items, json};

fn parsed(text: &str) -> Value {
    timeless(serde_json::from_str(text).expect("valid JSON"))
}

#[test]
fn a_day_is_compared_by_period_and_group() -> Result<(), Error> {
    let folder = Folder::fitted();
    let town = Scenario::load(folder.path("fitted"))?;
    assert!(town.periods().eq(["day", "night"]) && town.groups().eq(["North", "South"]));
    let solutions = town.compare(&[town.design("today")?, town.design("south")?])?;
    let printed = &folder.json("compare fitted today south")["designs"][1];
    assert_eq!(printed["coverage"], solutions[1].coverage());
    assert_eq!(
        printed["groups"][1]["coverage"].as_f64(),
        solutions[1].group_coverage("South")
    );
    let night = solutions[1].period("night").expect("a period");
    assert_eq!(
        night.welfare(),
        town.period("night")?.solve(&night.design())?.welfare()
    );
    assert!(solutions[0].period("noon").is_none() && solutions[0].notes().is_empty());
    let changed = town.with(&["matching=0.2"])?.solve(&night.design())?;
    assert_says(&changed.notes()[0], "calibrate again");
    Ok(())
}

#[test]
fn a_sweep_gives_the_rows_of_the_command() -> Result<(), Error> {
    let rows =
        Scenario::load("four-zones")?.sweep(&["split.A=700,890"], &SweepOptions::default())?;
    let printed = json("sweep four-zones --vary split.A=700,890 --objective welfare");
    let printed = Vec::from_iter(
        items(&printed["rows"])
            .iter()
            .filter(|row| row["kind"] == "welfare"),
    );
    assert_eq!(rows.len(), 2);
    for (row, printed) in rows.iter().zip(printed) {
        assert_eq!(printed["welfare"], row.solution.welfare());
        assert_eq!(
            printed["welfare_vs_benchmark"].as_f64(),
            row.welfare_vs_benchmark
        );
    }
    Ok(())
}

#[test]
fn a_fit_is_that_of_the_command_and_can_be_saved() -> Result<(), Error> {
    let folder = Folder::new();
    let town = Scenario::load(folder.path("town"))?;
    let fit = town.calibrate(&CalibrationOptions::default())?;
    assert_eq!(
        parsed(&fit.to_json()),
        timeless(folder.json("calibrate town"))
    );
    assert!(fit.misplaced < 0.005 && fit.misplaced_before > 0.05);
    fit.scenario.save(folder.path("saved"))?;
    let welfare = fit.scenario.solve(&town.design("south")?)?.welfare();
    assert_near(
        number(&folder.json("solve saved")["welfare"]),
        welfare,
        1e-5,
    );
    assert!(fit.scenario.save(folder.path("saved")).is_err());
    Ok(())
}

#[test]
fn the_papers_market_is_fitted_to_pickups_given_in_place() -> Result<(), Error> {
    let mut options = CalibrationOptions::default();
    let truth = json("solve four-zones --set matching=3");
    options.pickups = Vec::from_iter(
        ["1", "2", "3", "4"].map(|id| (id.to_owned(), crate::town::pickups(&truth, id))),
    );
    let fit = Scenario::load("four-zones")?.calibrate(&options)?;
    assert!(fit.misplaced < fit.misplaced_before / 5.0, "{fit:?}");
    Ok(())
}

#[test]
fn sensitivity_and_plans_are_those_of_the_commands() -> Result<(), Error> {
    let folder = Folder::fitted();
    let town = Scenario::load(folder.path("fitted"))?.period("day")?;
    let mut draws = DrawOptions::default();
    draws.count = 4;
    let ranges = town.sensitivity(&[town.design("today")?, town.design("south")?], &draws)?;
    let printed = folder.json("sensitivity fitted today south --period day --draws 4");
    assert_eq!(parsed(&ranges.to_json()), printed);
    assert_eq!(
        printed["designs"][1]["welfare_change"]["max"],
        *ranges.designs[1].welfare_change.end()
    );

    let share = town
        .solve(&town.design("south")?)?
        .group_coverage("South")
        .expect("a group")
        - 1e-6;
    let mut options = PlanOptions::default();
    options
        .search
        .min_coverage
        .push(CoverageLimit::group("South", share));
    options.search.by_group = true;
    let plan = town.plan("local", &options)?;
    let printed = folder.json(&format!(
        "plan fitted --period day --fleet local --by group --min-coverage South={share}"
    ));
    assert!(plan.meets_limits && (1..=12).contains(&plan.size));
    assert_eq!(parsed(&plan.to_json())["plan"], timeless(printed)["plan"]);
    Ok(())
}

#[test]
fn bad_requests_are_errors_that_name_the_cause() -> Result<(), Error> {
    let folder = Folder::new();
    let town = Scenario::load(folder.path("town"))?;
    let search = |change: &dyn Fn(&mut SearchOptions)| {
        let mut options = SearchOptions::default();
        options.by_group = true;
        change(&mut options);
        town.search(&options).err()
    };
    let limited =
        |limit: CoverageLimit| search(&|options| options.min_coverage = vec![limit.clone()]);
    let fit = |town: &Scenario, id: &str, count| {
        let mut options = CalibrationOptions::default();
        options.pickups = vec![(id.to_owned(), count)];
        town.calibrate(&options).err()
    };
    let day = town.period("day")?;
    for (error, cause) in [
        (
            search(&|options| options.seconds = Some(f64::NAN)),
            "not a number",
        ),
        (
            limited(CoverageLimit::group("Suoth", 0.5)),
            "did you mean `South`?",
        ),
        (limited(CoverageLimit::city(f64::NAN)), "share"),
        (limited(CoverageLimit::city(1.0)), "no design found meets"),
        (town.period("nihgt").err(), "night"),
        (
            town.sweep(&["matching=1,-1"], &SweepOptions::default())
                .err(),
            "at matching=-1",
        ),
        (
            town.sweep(&[], &SweepOptions::default()).err(),
            "a key to vary",
        ),
        (
            town.sensitivity(&[], &DrawOptions::default()).err(),
            "two designs",
        ),
        (
            town.plan("local", &PlanOptions::default()).err(),
            "a limit on coverage",
        ),
        (
            town.plan("lokal", &PlanOptions::default()).err(),
            "did you mean `local`?",
        ),
        (fit(&town, "1", DAY[0]), "one period"),
        (fit(&day, "9", DAY[0]), "no zone `9`"),
        (fit(&day, "1", f64::NAN), "zero or more"),
    ] {
        assert_says(&error.expect(cause).to_string(), cause);
    }
    Ok(())
}
