//! The public functions, as another program would call them.

use serde_json::Value;
use taxiscope::{Design, Method, Scenario, SearchOptions};

use crate::common::{assert_says, run_line, timeless};

#[test]
fn a_solution_is_what_the_command_prints() -> Result<(), taxiscope::Error> {
    let scenario = Scenario::load_with("grid-4x4", &["demand_scale=1.1"])?;
    let solution = scenario.solve(&scenario.design("published")?)?;
    let printed = run_line("solve grid-4x4 --set demand_scale=1.1 --json").json();
    assert_eq!(printed["welfare"], solution.welfare());
    assert_eq!(printed["wait_gap_h"], solution.wait_gap_h());
    assert_eq!(
        printed["zones_without_taxis"],
        solution.zones_without_taxis()
    );
    let json: Value = serde_json::from_str(&solution.to_json()).expect("valid JSON");
    assert_eq!(timeless(json), timeless(printed));
    assert!(solution.design().fleets().eq(["A", "B"]));
    assert_eq!(solution.customer_wait_h("no such zone"), None);
    Ok(())
}

#[test]
fn bad_input_is_an_error_that_names_the_cause() -> Result<(), taxiscope::Error> {
    let grid = Scenario::load("grid-6x6")?;
    let solve = |fleet: &str, zones: &[u32]| grid.solve(&Design::default().with_area(fleet, zones));
    let mut enumerate = SearchOptions::default();
    enumerate.method = Method::Enumerate;
    for (error, cause) in [
        (Scenario::load("chicgo").err(), "chicago"),
        (
            Scenario::load_with("chicago", &["matching"]).err(),
            "KEY=VALUE",
        ),
        (solve("A", &[1, 36]).err(), "2 pieces"),
        (solve("A", &[99]).err(), "99"),
        (solve("C", &[1]).err(), "`C`"),
        (grid.search(&enumerate).err(), "too many"),
    ] {
        assert_says(&error.expect("an error").to_string(), cause);
    }
    Ok(())
}

#[test]
fn estimates_of_one_zone_changes_are_near_the_solves() -> Result<(), taxiscope::Error> {
    let chicago = Scenario::load("chicago")?;
    let design = chicago.design("south-side")?;
    let (base, mut errors) = (chicago.solve(&design)?, Vec::new());
    let area = design.area("neighbourhood").expect("an area");
    for zone in chicago
        .zones()
        .filter(|zone| !area.iter().any(|id| id == zone))
    {
        let zones = area.iter().map(String::as_str).chain([zone]);
        let larger = Design::default().with_area("neighbourhood", zones);
        if let Ok(solved) = chicago.solve(&larger) {
            let estimate = base.estimate_welfare(&larger)?.expect("it settles");
            errors.push((estimate / solved.welfare() - 1.0).abs());
        }
    }
    errors.sort_by(f64::total_cmp);
    assert!(
        errors.len() > 10 && errors[errors.len() / 2] < 1e-4,
        "{errors:?}"
    );
    Ok(())
}
