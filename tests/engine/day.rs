//! A day's figures, worked out again from its periods.

use serde_json::Value;

use crate::cases::list;
use crate::common::{assert_near, bundled_table, number, run_line};

#[test]
fn a_day_is_the_mean_of_its_periods_solved_alone() {
    let day = run_line("solve chicago-2024 --json").json();
    let periods = list(&day["periods"]);
    assert_eq!(periods.len(), 5);
    let per_hour = |figure: &dyn Fn(&Value) -> f64| -> f64 {
        (periods.iter())
            .map(|period| number(&period["hours"]) / 24.0 * figure(period))
            .sum()
    };
    for period in periods {
        let name = period["name"].as_str().expect("a name");
        let alone = run_line(&format!("solve chicago-2024 --period {name} --json")).json();
        assert_eq!(alone["welfare"], period["welfare"]);
        assert_eq!(alone["coverage"], period["coverage"]);
    }
    for field in ["/welfare", "/fleets/1/trips", "/fleets/1/working"] {
        let figure = |result: &Value| number(result.pointer(field).expect("a field"));
        assert_near(figure(&day), per_hour(&figure), 1e-12);
    }
    // Coverage is a share of trips, so a quiet night counts for less than its hours.
    let trips = |period: &Value| -> f64 {
        let name = period["name"].as_str().expect("a name");
        let path = bundled_table("chicago-2024", &format!("demand-{name}.csv"));
        let table = std::fs::read_to_string(path).expect("a table");
        let cells = table
            .lines()
            .skip(1)
            .filter_map(|line| line.rsplit(',').next());
        cells.map(|cell| cell.parse::<f64>().expect("trips")).sum()
    };
    let covered = per_hour(&|period| trips(period) * number(&period["coverage"]));
    assert_near(number(&day["coverage"]), covered / per_hour(&trips), 1e-10);
}
