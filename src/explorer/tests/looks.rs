//! What screens must show at every size and in every theme.

use super::{Driver, town};
use crate::explorer::theme::Colours;
use crate::report::measures;

#[test]
fn compare_shows_every_figure_whole_in_every_column() {
    for width in [64, 71, 80, 93, 120] {
        let mut driver = Driver::open("four-zones").sized(width, 24);
        let designs = driver.press("e5\rsbusy\r3").app.compared().cases;
        assert_eq!(designs.len(), 4);
        let solved = designs.iter().map(|it| {
            driver
                .app
                .solutions
                .at(&it.case, None)
                .unwrap()
                .measures
                .clone()
        });
        let solved: Vec<_> = solved.collect();
        for measures in &solved[1..] {
            driver.shows(&measures::WELFARE.show(measures));
            driver.shows(&measures::WELFARE.show_change(measures, &solved[0]));
        }
        driver.cuts_no_number();
    }
}

#[test]
fn compare_keeps_the_id_of_a_zone_that_has_no_name() {
    let mut driver = Driver::open("grid-4x4");
    driver.press("e1.2\rs\r 3").shows("#6 -4,");
    assert!(!driver.screen().contains("zone…"), "{}", driver.screen());
}

#[test]
fn the_areas_edge_and_the_groups_names_show_in_every_theme() {
    for (colours, ascii) in [
        (Colours::Many, false),
        (Colours::Sixteen, false),
        (Colours::None, false),
        (Colours::None, true),
    ] {
        let mut driver = Driver::town();
        (driver.app.theme.colours, driver.app.theme.ascii) = (colours, ascii);
        let screen = driver.press("m").screen();
        let map: String = screen
            .lines()
            .skip(2)
            .take(17)
            .flat_map(|it| it.chars().take(33))
            .collect();
        let edge = if ascii { "-" } else { "━" }.repeat(12);
        assert!(
            map.contains(&edge)
                && ["North", "Middle", "South"]
                    .iter()
                    .all(|it| map.contains(it)),
            "{screen}"
        );
    }
}

#[test]
fn zones_of_one_class_have_one_colour() {
    let mut driver = Driver::unsolved("chicago");
    driver.app.theme.colours = Colours::Many;
    let frame = crate::explorer::views::draw(&driver.app);
    let fills: std::collections::HashSet<_> = frame
        .content
        .iter()
        .filter(|it| it.symbol() == "·")
        .map(|it| it.bg)
        .collect();
    assert!(
        fills.len() <= 3,
        "the terminal's own, the land's and the cursor's: {fills:?}"
    );
}

#[test]
fn an_invented_map_says_so_and_draws_no_junction() {
    let scenario = town::scenario()
        .replace("zones:\n", "zones:\n  - {id: j, area_km2: 1, x: 1, y: 3}\n")
        .replace(
            "links:\n",
            "links:\n  - {from: j, to: 2, length_km: 1, time_h: 0.1, capacity: 9}\n",
        );
    let (_folder, path) = town::written(&scenario);
    let mut driver = Driver::open(path.to_str().unwrap()).sized(120, 60);
    driver.shows("Sketch map").shows("junction");
    let (app, city) = (&driver.app, &driver.app.scenario().city);
    assert_eq!(app.table_order().last().copied(), city.find("j"));
    assert_eq!(
        app.geometry.anchor(city.find("j").unwrap()),
        app.geometry.anchor(city.find("2").unwrap())
    );
    assert!(!Driver::unsolved("chicago").screen().contains("Sketch"));
}

#[test]
fn hong_kongs_names_are_whole() {
    let mut driver = Driver::unsolved("hong-kong-fleets");
    "/sham shui\r"
        .chars()
        .for_each(|key| driver.press_only(key));
    driver
        .shows(" hong-kong-fleets ")
        .shows("new-territories  ");
    assert!(
        !driver
            .screen()
            .lines()
            .take(10)
            .any(|line| line.contains(" (")),
        "{}",
        driver.screen()
    );
}

#[test]
fn a_point_of_the_front_lies_where_its_figures_say() {
    let mut driver = Driver::open("four-zones").sized(120, 40);
    let screen = driver.press("a←\r4").screen();
    let place = |label: &str| {
        let found = screen
            .lines()
            .take(28)
            .enumerate()
            .find_map(|(row, line)| Some((row, line[..line.find(label)?].chars().count())));
        found.expect(&screen)
    };
    let (centre, unrestricted) = (place("B centre"), place("◆ unrestricted"));
    assert_eq!(
        centre.0,
        place(" 0┤").0,
        "the baseline gains nothing:\n{screen}"
    );
    assert!(
        unrestricted.0 <= centre.0 && unrestricted.1 > place("0.4").1 && centre.1 < place("0.2").1,
        "{screen}"
    );
}
