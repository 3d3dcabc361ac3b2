//! The reports of `solve` and `compare`.

use crate::common::{assert_says, run_line};
use crate::json;

#[test]
fn compare_gives_the_figures_that_solve_gives() {
    let compared = json("compare chicago today south-side");
    for (index, name) in ["today", "south-side"].into_iter().enumerate() {
        let solved = json(&format!("solve chicago --design {name}"));
        assert_eq!(compared["designs"][index]["welfare"], solved["welfare"]);
    }
}

#[test]
fn reports_show_fleet_totals_and_fit_eighty_columns() {
    let compared = run_line("compare chicago today south-side").ok().stdout;
    for figure in ["-236,033", "900", "1,150"] {
        assert_says(&compared, figure);
    }
    for report in [compared, run_line("solve hong-kong").ok().stdout] {
        assert!(
            report.lines().all(|line| line.chars().count() <= 80),
            "{report}"
        );
    }
}

#[test]
fn a_flag_before_the_command_is_not_ignored() {
    assert_eq!(run_line("--set matching=1 solve chicago").status, 2);
}
