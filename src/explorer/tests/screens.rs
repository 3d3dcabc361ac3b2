//! Snapshots of each view. `cargo insta review` shows what a change does to them.

use super::Driver;
use crate::explorer::theme::Colours;

/// Hides the digits after the third, which move whenever the solver is tuned.
fn blurred(screen: &str) -> String {
    let mut digits = 0;
    let blur = |character: char| {
        match character {
            '0'..='9' => digits += 1,
            ',' => {}
            _ => digits = 0,
        }
        if digits > 3 && character != ',' {
            'x'
        } else {
            character
        }
    };
    let lines = screen.lines().map(untimed);
    lines
        .collect::<Vec<_>>()
        .join("\n")
        .chars()
        .map(blur)
        .collect()
}

/// Less any running time, whose length moves the border beside it.
fn untimed(line: &str) -> String {
    match (line.split_once("● solved"), line.split_once(" tried in ")) {
        (Some((before, _)), _) => format!("{before}● solved"),
        (_, Some((before, _))) => before.replace('─', "") + " tried",
        _ => line.into(),
    }
}

fn open(scenario: &str) -> Driver {
    if scenario == "town" {
        Driver::town()
    } else {
        Driver::open(scenario)
    }
}

macro_rules! snapshots {
    ($($name:ident: $scenario:literal, $width:literal x $height:literal, $keys:literal;)*) => {$(
        #[test]
        fn $name() {
            let screen = open($scenario).sized($width, $height).press($keys).screen();
            insta::with_settings!({prepend_module_to_snapshot => false, omit_expression => true}, {
                insta::assert_snapshot!(stringify!($name), blurred(&screen));
            });
        }
    )*};
}

snapshots! {
    explore_grid: "grid-4x4", 80 x 24, "";
    explore_edited: "four-zones", 120 x 40, " j m";
    explore_what_if: "four-zones", 80 x 24, "M";
    zone_detail: "four-zones", 80 x 24, "h\r";
    search_introduction: "four-zones", 80 x 24, "2";
    search_step: "four-zones", 80 x 24, "pn";
    search_finished: "four-zones", 120 x 40, "r";
    compare: "four-zones", 80 x 24, "3";
    compare_wide: "four-zones", 120 x 40, "e1.3\rs\r3m";
    trade_off: "four-zones", 80 x 24, "a←\r4";
    sweep: "four-zones", 120 x 40, "v↓0.8 1 1.3\r";
    help: "four-zones", 80 x 24, "?";
    search_form: "four-zones", 80 x 24, "a";
    draft_in_pieces: "town", 80 x 24, "/3\r ";
    day: "town", 80 x 24, "/5\r t";
    groups_and_day: "town", 120 x 36, "/5\r m";
    compare_groups: "town", 80 x 24, "3\t";
    palette: "town", 80 x 24, ":fleet";
    plan_form: "town", 80 x 24, "P";
    plan: "town", 80 x 24, "/8\rtP85\r";
    how_sure: "town", 80 x 24, "/8\rtP85\rU";
    too_small: "four-zones", 24 x 5, "";
}

/// The first frame comes before any solve, so these hold no results.
#[test]
fn chicago_before_its_first_solve() {
    let mut driver = Driver::unsolved("chicago");
    driver.app.theme.colours = Colours::Many;
    let blocks = driver.screen();
    driver.app.theme.ascii = true;
    insta::with_settings!({prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!("chicago_blocks", blocks);
        insta::assert_snapshot!("chicago_ascii", driver.screen());
    });
}
