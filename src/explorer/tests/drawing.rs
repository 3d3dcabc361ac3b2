use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::Driver;
use crate::explorer::layout::map_parts;
use crate::explorer::map;

use crate::formats::ScenarioSource;

/// The selected fleet's zones after the keys, having checked that one undo takes them all back.
fn in_one_step(driver: &mut Driver, keys: &str) -> String {
    let before = driver.area();
    let after = driver.press(keys).area();
    assert_eq!(driver.press("\x1bu").area(), before, "{keys}");
    assert_eq!(driver.press("\x12").area(), after, "{keys}");
    after
}

#[test]
fn the_pen_paints_and_the_eraser_erases_as_the_cursor_moves() {
    let mut driver = Driver::town();
    assert_eq!(in_one_step(&mut driver, "/4\rd↑→→"), "1-4, 7-9");
    assert_eq!(in_one_step(&mut driver, "D←←"), "4, 7-9");
    assert_eq!(
        driver.press("d").shows("Painting").press("d→").area(),
        "1, 4, 7-9"
    );
}

#[test]
fn rings_groups_matches_and_clearing_are_one_step_each() {
    let mut driver = Driver::town();
    for (keys, area) in [
        (">", "4-9"),
        ("<", "7-9"),
        ("/2\rg", "1-3, 7-9"),
        ("g", "7-9"),
        ("Gmid\r", "4-9"),
        ("/west*", "1, 4-9"),
        ("*", "5, 6, 8, 9"),
        ("X", ""),
        ("A", "1-9"),
    ] {
        assert_eq!(in_one_step(&mut driver, keys), area, "{keys}");
    }
}

#[test]
fn a_draft_in_pieces_is_not_solved_or_kept_until_it_is_joined_by_the_shortest_way() {
    let mut driver = Driver::town();
    "/3\r ".chars().for_each(|key| driver.press_only(key));
    assert!(!driver.waits_for_a_solve());
    driver
        .shows("in 2 pieces: C joins them through Middle East")
        .shows("apart")
        .shows_in_words("A draft is not solved");
    for key in ["s", "w", "W", "B", "S"] {
        assert!(driver.press(key).app.dialog.is_none() && driver.app.baseline.name == "south");
    }
    assert_eq!(driver.press("3").app.compared().cases.len(), 2);
    assert_eq!(in_one_step(driver.press("1"), "C"), "3, 6-9");
    assert_eq!(
        driver.app.subject().solved.unwrap().design,
        driver.app.case().design
    );
}

#[test]
fn joining_makes_any_scatter_of_zones_whole() {
    for name in ["grid-6x6", "chicago", "hong-kong", "new-york"] {
        let scenario = ScenarioSource::open(name)
            .unwrap()
            .load(&[])
            .unwrap()
            .scenario;
        let city = &scenario.city;
        let mut area = crate::scenario::Area::of(city, city.zone_ids().step_by(11));
        let joining = crate::explorer::edit::joining_zones(&area, city).unwrap();
        assert!(joining.len() < city.zones().len() / 2, "{name}");
        joining.into_iter().for_each(|zone| area.insert(zone));
        assert!(area.is_one_piece(city), "{name}");
    }
}

#[test]
fn dragging_paints_every_zone_on_the_way_and_the_right_button_erases() {
    let mut driver = Driver::town();
    let drag = |driver: &mut Driver, button, ends: [&str; 2]| {
        let (app, city) = (&driver.app, &driver.app.scenario().city);
        let picture = map_parts(app.explore_panels().map).0;
        let [from, to] = ends.map(|id| {
            let is_in = |at: &_| {
                map::zone_at(city, &app.geometry, app.explore.viewport, picture, *at)
                    == city.find(id)
            };
            let cells: Vec<_> = picture.positions().filter(is_in).collect();
            cells[cells.len() / 2]
        });
        use MouseEventKind::{Down, Drag, Up};
        for (kind, at) in [(Down(button), from), (Drag(button), to), (Up(button), to)] {
            let (column, row, modifiers) = (at.x, at.y, KeyModifiers::NONE);
            driver.app.handle(&Event::Mouse(MouseEvent {
                kind,
                column,
                row,
                modifiers,
            }));
        }
    };
    drag(&mut driver, MouseButton::Left, ["4", "6"]);
    assert_eq!(driver.area(), "4-9");
    drag(&mut driver, MouseButton::Right, ["7", "9"]);
    assert_eq!(driver.press("↑").area(), "4-6");
    assert_eq!(driver.press("u").area(), "4-9");
    assert_eq!(driver.press("u").area(), "7-9");
}

#[test]
fn an_esc_that_was_the_start_of_a_sequence_is_taken_back() {
    for keys in ["smine", "d", "3", "/east", "t", ":pen", "a/"] {
        let mut driver = Driver::town();
        let screen = driver.press(keys).screen();
        let before = driver.app.escape();
        assert_ne!(driver.screen(), screen, "{keys}");
        driver.app.undo_escape(before);
        assert_eq!(driver.screen(), screen, "{keys}");
    }
}

#[test]
fn fleets_are_added_renamed_and_removed_with_their_areas_and_saved() {
    let mut driver = Driver::town();
    driver
        .press("F\rcabs\r")
        .shows("there is a fleet cabs already");
    driver.press("\x1bF\rnorth↓6\r/2\rg");
    assert_eq!(driver.design(), "local: zones 7-9; north: zones 1-3");
    assert_eq!(
        driver.press(":rename\rblue\r").design(),
        "local: zones 7-9; blue: zones 1-3"
    );
    assert_eq!(
        driver.press("f:remove a fleet\r\r").design(),
        "blue: zones 1-3"
    );
    driver.press("3").shows("[x] south*").press("1");
    let folder = driver.path("saved");
    driver
        .press(&format!("S{folder}\r"))
        .shows("Saved the scenario");
    let mut again = Driver::open(&folder);
    assert_eq!(again.design(), "blue: zones 1-3");
    let [saved, edited] =
        [&again, &driver].map(|it| it.app.subject().solved.unwrap().measures.welfare);
    assert!((saved / edited - 1.0).abs() < 1e-9, "{saved} {edited}");
    again.shows("blue");
    assert_eq!(driver.press("uuuu").design(), "local: zones 7-9");
    assert_eq!(driver.app.scenario().fleets.len(), 2);
}
