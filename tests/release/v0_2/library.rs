//! Each public item that this version added, at the type that it had.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use taxiscope::{
    Calibration, CalibrationOptions, CoverageLimit, Design, DrawOptions, Error, Objective, Plan,
    PlanOptions, Scenario, SearchOptions, Sensitivity, SensitivityRow, Solution, SweepOptions,
    SweepRow,
};

use super::written::{WELFARE_OF_PLAN, WELFARE_TODAY};
use crate::common::{assert_near, assert_says};
use crate::v0_1::library::{is_plain, is_shared};

fn is_cloned<T: Clone>() {}
fn is_compared<T: PartialEq + Debug>() {}

fn city() -> Result<Scenario, Error> {
    Scenario::load(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/release/v0_2/written/city"
    ))
}

fn draws() -> DrawOptions {
    let mut draws = DrawOptions::default();
    assert_eq!((draws.count, draws.seed), (200_usize, 0_u64));
    (draws.count, draws.vary) = (2, vec![String::from("matching=0.11..0.13")]);
    draws
}

#[test]
fn a_day_is_solved_compared_and_saved() -> Result<(), Error> {
    is_shared::<(
        Calibration,
        Plan,
        Sensitivity,
        SensitivityRow,
        SweepRow,
        CoverageLimit,
    )>();
    is_plain::<(CalibrationOptions, DrawOptions, PlanOptions, SweepOptions)>();
    is_cloned::<(Calibration, Sensitivity, SensitivityRow, CoverageLimit)>();
    is_compared::<CoverageLimit>();

    let city = city()?;
    assert_eq!(city.groups().collect::<Vec<&str>>(), ["South", "North"]);
    assert_eq!(city.periods().collect::<Vec<&str>>(), ["am", "pm"]);
    let compared: Vec<Solution> = city.compare(&[Design::default(), city.design("outskirts")?])?;
    let coverage: (f64, Option<f64>) =
        (compared[0].coverage(), compared[0].group_coverage("North"));
    assert_near(coverage.0, 0.623_785_816, 1e-6);
    assert_near(coverage.1.unwrap_or_default(), 0.439_431_448, 1e-6);
    let evening: Option<Solution> = compared[1].period("pm");
    assert_near(
        evening.map_or(0.0, |it| it.welfare()),
        -14_046.972_138,
        1e-7,
    );
    let evening: Scenario = city.period("pm")?;
    assert_near(
        evening.solve(&city.design("outskirts")?)?.welfare(),
        -14_046.972_138,
        1e-7,
    );

    let larger: Scenario = city.with(&["fleets.local.size=74"])?;
    let folder = tempfile::tempdir().expect("a scratch folder can be made");
    let () = larger.save(folder.path().join("copy"))?;
    let north = Design::default().with_area("local", [4, 5, 6]);
    let copy = Scenario::load(folder.path().join("copy"))?;
    assert_near(copy.solve(&north)?.welfare(), WELFARE_OF_PLAN, 1e-7);
    Ok(())
}

#[test]
fn a_search_and_a_plan_take_limits() -> Result<(), Error> {
    let mut search = SearchOptions::default();
    search.min_coverage = vec![CoverageLimit::city(0.1), CoverageLimit::group("South", 0.1)];
    (search.every_period, search.by_group, search.border_cost) = (true, true, 0.0_f64);
    search.objective = Objective::Coverage;
    assert!(city()?.search(&search)?.coverage() > 0.623_785);

    let mut options = PlanOptions::default();
    options.search.min_coverage = vec![CoverageLimit::group("North", 0.8)];
    (options.search.by_group, options.max_size) = (true, Some(300_u32));
    let plan: Plan = city()?.plan("local", &options)?;
    assert_eq!((plan.meets_limits, plan.size), (true, 74_u32));
    let (solution, change): (&Solution, f64) = (&plan.solution, plan.welfare_change);
    assert_near(solution.welfare(), WELFARE_OF_PLAN, 1e-7);
    assert_near(change, WELFARE_OF_PLAN - WELFARE_TODAY, 1e-4);
    let texts: [String; 2] = [plan.to_json(), plan.recommendation];
    assert_says(&texts[0], "\"size\":74");
    assert_says(&texts[1], "74 licences");

    (options.confidence, options.draws) = (Some(1.0_f64), draws());
    assert!(city()?.period("am")?.plan("local", &options)?.meets_limits);
    Ok(())
}

#[test]
fn a_sweep_a_fit_and_draws_give_their_figures() -> Result<(), Error> {
    let (city, mut sweep) = (city()?, SweepOptions::default());
    (sweep.search, sweep.design, sweep.refit) = (
        SearchOptions::default(),
        Some(city.design("outskirts")?),
        false,
    );
    let rows: Vec<SweepRow> = city.sweep(&["matching=0.1,0.2"], &sweep)?;
    let (values, meets_limits): (&Vec<String>, bool) = (&rows[1].values, rows[1].meets_limits);
    assert_eq!((values.join(","), meets_limits), ("0.2".into(), true));
    assert_near(rows[1].solution.welfare(), -16_049.141_649, 1e-7);
    let gain: Option<f64> = rows[1].welfare_vs_benchmark;
    assert_near(gain.unwrap_or_default(), -3.687_807, 1e-2);

    let mut options = CalibrationOptions::default();
    options.pickups = (1..=6).map(|zone| (zone.to_string(), 40.0_f64)).collect();
    options.design = Some(Design::default());
    let fit: Calibration = city.period("am")?.calibrate(&options)?;
    let (after, before): (f64, f64) = (fit.misplaced, fit.misplaced_before);
    assert!(after < 0.01 && before > 0.05, "{after} and {before}");
    let (text, fitted): (String, Scenario) = (fit.to_json(), fit.scenario);
    assert_says(&text, "misplaced");
    assert!(fitted.solve(&Design::default())?.converged());

    let designs = [Design::default(), city.design("unrestricted")?];
    let found: Sensitivity = city.period("am")?.sensitivity(&designs, &draws())?;
    let (sentences, failed): (&Vec<String>, usize) = (&found.sentences, found.failed_draws);
    assert_eq!((sentences.len(), failed), (1, 0));
    let rows: &Vec<SensitivityRow> = &found.designs;
    let changes: [&RangeInclusive<f64>; 2] = [&rows[0].welfare_change, &rows[1].coverage_change];
    assert!(*changes[0] == (0.0..=0.0) && *changes[1].start() > 0.0);
    let (shares, regret): (f64, f64) = (
        rows[0].best_share + rows[1].best_share,
        rows[1].largest_regret,
    );
    assert!(shares == 1.0 && regret >= 0.0);
    assert_says(&found.to_json(), "\"draws\"");
    Ok(())
}
