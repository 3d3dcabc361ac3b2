//! Each public item, at the type that it had. Most of this test is that it compiles.

use std::fmt::Debug;
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::process::ExitCode;

use taxiscope::{Design, Error, Method, Objective, Scenario, SearchOptions, Solution};

use crate::common::assert_near;

pub fn is_shared<T: Debug + Send + Sync + Unpin + 'static>() {}
pub fn is_plain<T: Clone + Default + Debug + Send + Sync + UnwindSafe + RefUnwindSafe>() {}
fn is_choice<T: Copy + Eq + Default + Debug + Send + Sync>() {}
fn is_key<T: Hash>() {}
fn is_error<T: std::error::Error + Clone + Send + Sync + 'static>() {}

#[test]
fn every_call_compiles_and_gives_what_it_gave() -> Result<(), Error> {
    is_shared::<(Scenario, Solution)>();
    is_plain::<(Design, SearchOptions)>();
    is_choice::<(Method, Objective)>();
    is_key::<Objective>();
    is_error::<Error>();
    let _: fn() -> ExitCode = taxiscope::run_command_line;

    let scenario: Scenario = Scenario::load_with("four-zones", &["demand_scale=1.2"])?.clone();
    let notes: &[String] = scenario.notes();
    let zones: Vec<&str> = scenario.zones().collect();
    assert_eq!((notes.len(), zones), (0, vec!["1", "2", "3", "4"]));
    assert!(Scenario::load(PathBuf::from("no-such-city")).is_err());

    let centre: Design = scenario.design("centre")?;
    let area: Option<&[String]> = centre.area("A");
    assert_eq!(area.unwrap_or_default(), ["1", "2"]);
    assert_eq!(centre.fleets().collect::<Vec<&str>>(), ["A"]);

    let solution: Solution = scenario.solve(&Design::default().with_area("A", [1, 2]))?;
    let welfare: f64 = solution.welfare();
    assert_near(welfare, -304_404.555_9, 1e-6);
    let figures: (bool, usize, &[String]) = (
        solution.converged(),
        solution.zones_without_taxis(),
        solution.notes(),
    );
    assert_eq!(figures, (true, 0, &[][..]));
    assert_near(solution.wait_gap_h(), 0.017622, 1e-5);
    let waits: [Option<f64>; 2] = ["1", "9"].map(|zone| solution.customer_wait_h(zone));
    assert_eq!(waits.map(|wait| wait.is_some()), [true, false]);
    let text: String = solution.to_json();
    assert!(text.contains("\"consumer_surplus\""));
    let estimate: Option<f64> = solution.estimate_welfare(&centre.with_area("A", ["1", "2"]))?;
    assert_near(estimate.unwrap_or_default(), welfare, 1e-4);

    let mut options = SearchOptions::default();
    (options.seconds, options.evaluations, options.seed) = (Some(600.0_f64), Some(200_u64), 1_u64);
    options.start = Design::default();
    assert_eq!(
        (options.method, options.objective),
        (Method::Best, Objective::Welfare)
    );
    for (method, found) in [
        (Method::Best, welfare),
        (Method::Greedy, -319_783.041_6),
        (Method::Genetic, -307_732.973_7),
        (Method::Enumerate, welfare),
    ] {
        options.method = method;
        assert!(
            scenario.search(&options)?.welfare() >= found - 1.0,
            "{method:?}"
        );
    }
    options.objective = Objective::Equity;
    let fairest: Design = scenario.search(&options)?.design();
    assert!(scenario.solve(&fairest)?.wait_gap_h() <= solution.wait_gap_h());
    Ok(())
}
