use super::Driver;

fn columns(driver: &Driver) -> Vec<String> {
    driver
        .app
        .compared()
        .into_iter()
        .map(|it| it.name)
        .collect()
}

#[test]
fn named_designs_are_there_from_the_start_and_four_is_the_most() {
    let mut driver = Driver::open("four-zones");
    assert_eq!(
        columns(driver.press("3")),
        ["centre", "outskirts", "unrestricted"]
    );
    assert_eq!(
        columns(driver.press("1 3")),
        ["centre", "outskirts", "unrestricted", "centre*"]
    );
    driver
        .press("1sone\rxstwo\r3j ")
        .shows("Four designs are the most");
    assert_eq!(
        columns(driver.press("j k ")),
        ["centre", "one", "two", "outskirts"]
    );
}

#[test]
fn a_kept_design_keeps_its_parameters() {
    let mut driver = Driver::open("four-zones");
    driver
        .press("e↓↓700\rsfewer\ru3")
        .shows("A.size")
        .shows("700");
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
