use super::*;
use crate::formats::ScenarioSource;
use crate::scenario::Scenario;

fn load(name: &str, settings: &[Setting]) -> Scenario {
    ScenarioSource::open(name)
        .unwrap()
        .load(settings)
        .unwrap()
        .scenario
}

fn settings(line: &str) -> Vec<Setting> {
    line.split(' ').map(|text| text.parse().unwrap()).collect()
}

fn values(scenario: &Scenario) -> Vec<(String, Value)> {
    (scenario
        .parameters()
        .into_iter()
        .map(|it| (it.key, it.value)))
    .collect()
}

#[test]
fn each_setting_changes_its_own_parameter_alone_in_memory_as_in_loading() {
    let source = ScenarioSource::open("chicago-2024").unwrap();
    let scenario = source.load(&[]).unwrap().scenario;
    for parameter in scenario.parameters().into_iter().skip(2) {
        let value = match (parameter.value, parameter.definition.domain) {
            (Value::Number(number), _) => Value::Number(number * 0.875),
            (now, Domain::Words(words)) => words()
                .into_iter()
                .map(Value::Word)
                .rfind(|&it| it != now)
                .unwrap(),
            _ => unreachable!(),
        };
        let change = [Setting::new(&parameter.key, value)];
        let mut expected = values(&scenario);
        expected
            .iter_mut()
            .filter(|it| it.0 == parameter.key)
            .for_each(|it| it.1 = value);
        let (changed, loaded) = (
            scenario.with_settings(&change).unwrap(),
            source.load(&change).unwrap(),
        );
        assert_eq!(values(&changed), expected, "{change:?}");
        assert_eq!(values(&loaded.scenario), expected, "{change:?}");
        let needs_refit = parameter.definition.role == Role::Behaviour;
        assert_eq!(changed.refit_warning().is_some(), needs_refit, "{change:?}");
        assert_eq!(loaded.scenario.refit_warning(), changed.refit_warning());
    }
}

#[test]
fn a_star_stands_for_every_fleet_or_period() {
    let changes =
        settings("fleets.*.size=7 periods.*.on_duty=0.5 periods.night.on_duty.medallion=0.25");
    let changed = load("chicago-2024", &[]).with_settings(&changes).unwrap();
    assert_eq!(values(&changed), values(&load("chicago-2024", &changes)));
    assert!(changed.fleets.iter().all(|fleet| fleet.size == 7.0));
    let shares = |period: usize| {
        ["medallion", "neighbourhood"].map(|it| changed.periods[period].on_duty.of(it))
    };
    assert_eq!([shares(0), shares(4)], [[0.25, 0.5], [0.5, 0.5]]);
}

#[test]
fn keys_match_exactly_and_faults_are_named() {
    let scenario = load("four-zones", &[]);
    for (line, message) in [
        (
            "size=3",
            "there is no parameter `size`; did you mean `fleets.",
        ),
        ("fleets.A.siz=3", "did you mean `fleets.A.size`?"),
        ("matching=NaN", "matching is `NaN`; it must be a number"),
        ("matching=inf", "it must be at most 1e6"),
        ("fleets.A.drivers=while", "did you mean `while-it-pays`?"),
        ("matching_power=0.5", "belongs to the street market"),
        ("periods.*.on_duty=1", "only a scenario with periods"),
        ("travellers.mode_dispersion=9", "is below mode_dispersion"),
        ("market=street matching_power=2", "limit of 0.9"),
    ] {
        let error = scenario
            .with_settings(&settings(line))
            .unwrap_err()
            .to_string();
        assert!(error.contains(message), "{line}: {error}");
    }
    assert!(
        scenario
            .check_range("matching", 0.0, 1.0)
            .unwrap_err()
            .contains("crosses its bounds")
    );
}

#[test]
fn a_refit_has_the_fitted_policy_and_the_new_behaviour() {
    let changes =
        "matching=0.2 demand_scale=2 fleets.neighbourhood.rule=anywhere periods.late.on_duty=0.1";
    let then = load("chicago-2024", &settings(changes))
        .with_fitted_policy()
        .unwrap();
    assert_eq!(
        values(&then),
        values(&load("chicago-2024", &settings("matching=0.2")))
    );
    assert_eq!(
        then.only_period(1)
            .with_fitted_policy()
            .unwrap()
            .demand_scale,
        1.0
    );
    let (observed, design) = load("new-york-2024", &[]).when_observed().unwrap();
    assert_eq!((observed.fleets[1].size, design.areas().count()), (80.0, 1));
}
