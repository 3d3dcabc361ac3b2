use super::{Driver, town};
use crate::explorer::store::Store;

fn columns(driver: &Driver) -> Vec<String> {
    driver
        .app
        .compared()
        .cases
        .into_iter()
        .map(|it| it.name)
        .collect()
}

#[test]
fn any_number_of_designs_are_compared_and_the_columns_follow_the_cursor() {
    let mut driver = Driver::open("four-zones");
    assert_eq!(
        columns(driver.press("3")),
        ["centre", "outskirts", "unrestricted"]
    );
    assert_eq!(
        columns(driver.press("1 3")),
        ["centre", "outskirts", "unrestricted", "centre*"]
    );
    driver.press("1sone\rxstwo\r sthree\r3").shows("1 more");
    assert_eq!(columns(&driver).len(), 6);
    assert!(!driver.screen().contains("╭ three"));
    driver.press("jjjjj").shows("╭ three").shows("╭ centre");
    assert_eq!(columns(driver.press("A")), ["three"]);
    assert_eq!(columns(driver.press("A")).len(), 6);
}

#[test]
fn the_list_holds_the_scenarios_options_and_today_each_with_its_own_parameters() {
    let more = "options:\n  dearer: {design: south, set: [fleets.local.fare.base=9]}\nobserved: {design: south, set: [fleets.cabs.size=30]}\n";
    let (_folder, path) = town::written(
        &(town::scenario()
            .replace("format: 2", "format: 3")
            .replace("today:", "none:")
            + more),
    );
    let designs = Driver::unsolved(path.to_str().unwrap()).app.designs;
    let own = |name| {
        designs
            .named(name)
            .unwrap()
            .case
            .variant
            .describe_settings()
    };
    assert_eq!(
        ["south", "dearer", "today"].map(own),
        [
            "the original parameters",
            "fleets.local.fare.base=9",
            "fleets.cabs.size=30"
        ]
    );
}

#[test]
fn a_saved_scenario_gives_each_kept_design_its_own_parameters() {
    let mut driver = Driver::town();
    let folder = driver.path("saved");
    driver.press("e↓↓7\rsseven\r/5\r F\rnorth↓6\r/2\rgsboth\ruuue↓↓11\rseleven\r");
    driver.press(&format!("S{folder}\r3")).shows("eleven");
    let mut again = Driver::open(&folder);
    again.press("3A");
    for name in ["seven", "both", "eleven"] {
        let [saved, kept] = [&again, &driver].map(|it| {
            it.app
                .solutions
                .get(&it.app.designs.named(name).unwrap().case)
                .unwrap()
                .measures
                .welfare
        });
        assert!((saved / kept - 1.0).abs() < 1e-9, "{name}: {saved} {kept}");
    }
}

#[test]
fn a_design_that_the_disk_refused_is_saved_once_it_can_be() {
    let mut driver = Driver::open("four-zones");
    let folder = driver.home.path().join("four-zones");
    std::fs::write(&folder, "a file in the folder's place").unwrap();
    driver
        .press(" smine\r")
        .shows("mine is not saved yet")
        .shows("! not saved");
    std::fs::remove_file(&folder).unwrap();
    driver
        .press("j")
        .shows("Saving works again")
        .shows("● solved");
    let (_, found) = Store::open(driver.home.path(), "four-zones");
    assert_eq!(
        (&*found.kept[0].record.saved.name, found.drafts.len()),
        ("mine", 1)
    );
}

#[test]
fn a_kept_design_keeps_its_parameters() {
    let mut driver = Driver::open("four-zones");
    driver
        .press("e↓↓700\rsfewer\ru3")
        .press("jjj")
        .shows("700 A taxis, down from 890")
        .press("kkk");
    assert_eq!(driver.app.scenario().fleets[1].size, 890.0);
    assert_eq!(driver.press("jjj\r").app.scenario().fleets[1].size, 700.0);
}

#[test]
fn a_name_in_use_is_refused_and_only_kept_designs_can_be_deleted() {
    let mut driver = Driver::open("four-zones");
    driver
        .press(" scentre\r")
        .shows("centre is taken")
        .press("\x1bs\r");
    driver.press("3x").shows("Only designs that you kept");
    driver
        .press("jjjx\x1b")
        .shows("[x] centre-2")
        .press("x\r")
        .shows("Deleted centre-2");
    assert!(driver.app.designs.get("centre-2").is_none());
}

#[test]
fn the_front_runs_from_the_best_welfare_to_the_best_equity_and_any_point_opens() {
    let mut driver = Driver::open("four-zones");
    let points = driver.press("a←\r4").app.points();
    let on_front = points.iter().filter(|point| point.on_front).count();
    assert_eq!(points.len(), 15);
    assert_eq!(driver.press("\r").design(), "A: all 4 zones");
    assert_eq!(
        driver
            .press(&format!("4{}\r", "j".repeat(on_front - 1)))
            .design(),
        "A: zones 3, 4"
    );
    assert_eq!(
        driver
            .press(&format!("4{}\r", "j".repeat(20)))
            .design()
            .matches(',')
            .count(),
        0
    );
}

#[test]
fn a_point_of_a_sweep_opens_with_its_parameters() {
    let mut driver = Driver::open("four-zones");
    assert_eq!(driver.press("v↓1 1.3\rj\r").design(), "A: zones 1, 2");
    assert_eq!(driver.app.scenario().demand_scale, 1.3);
    let mut driver = Driver::open("four-zones");
    assert_eq!(driver.press("v→↓700\r\r").design(), "A: zones 1, 2");
    let sizes: Vec<f64> = driver
        .app
        .scenario()
        .fleets
        .iter()
        .map(|it| it.size)
        .collect();
    assert_eq!(sizes, [2500.0, 700.0]);
}
