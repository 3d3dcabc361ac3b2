//! What the report's figures rest on: the inputs, the model's limits and the solver's errors.

use super::Dossier;
use super::page::{Html, element, join, list, note, table};
use crate::equilibrium::Residuals;
use crate::formats::{Loaded, parameters};
use crate::report::comparison::Compared;
use crate::report::{names, number};
use crate::scenario::{Fleet, Rule};

const MODEL: &str = "The figures come from an equilibrium model of one typical hour, after Li and Szeto (2019). \
    Travellers choose between a taxi and another car by cost and wait, vacant taxis head for the zones that pay best, \
    and all vehicles take their cheapest routes on congested roads.";

const LIMITS: [&str; 4] = [
    "The number of trips between zones is fixed. Only the choice of mode, fleet and route responds to a design.",
    "Fleet sizes and fares are fixed: no taxi enters or leaves because of its profit.",
    "Waits follow from the density of vacant taxis in a zone, as for street hails; booking and dispatch are not modelled.",
    "Where a zone could keep either of two fleets but not both, there is more than one equilibrium; a fixed procedure picks one.",
];

pub fn assumptions(dossier: &Dossier) -> Html {
    let (loaded, scenario) = (dossier.loaded, dossier.scenario());
    let city = &scenario.city;
    let trips = scenario.demand_scale
        * scenario
            .demand()
            .pairs()
            .iter()
            .map(|trips| trips.per_hour)
            .sum::<f64>();
    let size = format!(
        "The city has {}, {} and {} trips an hour by all modes.",
        number::counted(city.zones().len(), "zone"),
        number::counted(city.links().len(), "link"),
        number::fixed(trips, number::decimals_to_show(trips, 0))
    );
    let titled = |heading: &str, items: Vec<String>| match items.is_empty() {
        true => Html::default(),
        false => join([element("h3", heading), list(items)]),
    };
    join([
        element("p", format!("{MODEL} {size}")),
        list(LIMITS),
        titled(
            "Changed from the scenario for this report",
            loaded.settings.iter().map(ToString::to_string).collect(),
        ),
        element("h3", "Market and travellers"),
        market(dossier),
        element("h3", "Fares and costs"),
        fleets(dossier),
        titled("Assumed, not measured", assumed(loaded)),
    ])
}

/// The values of the tables above are named together; their meanings are given there.
fn assumed(loaded: &Loaded) -> Vec<String> {
    let is_tabled = |key: &&str| key.starts_with("travellers.") || key.starts_with("fleets.");
    let tabled = |line| {
        str::split_once(line, ", assumed")
            .map(|(key, _)| key)
            .filter(is_tabled)
    };
    let lines = || {
        loaded
            .assumptions
            .iter()
            .chain(&loaded.notes)
            .map(String::as_str)
    };
    let keys: Vec<_> = lines().filter_map(tabled).collect();
    let values = (!keys.is_empty()).then(|| format!("these values: {}", keys.join(", ")));
    let others = lines().filter(|&line| tabled(line).is_none());
    others
        .map(|line| line.replacen(", assumed:", ":", 1))
        .chain(values)
        .collect()
}

fn market(dossier: &Dossier) -> Html {
    let values = parameters(dossier.scenario())
        .into_iter()
        .filter(|value| !value.key.starts_with("fleets."));
    let rows = values.map(|value| {
        vec![
            element("code", &value.key),
            value.about.into(),
            number::plain(value.value).into(),
        ]
    });
    table(2, ["Parameter", "Meaning", "Value"], rows)
}

fn fleets(dossier: &Dossier) -> Html {
    let scenario = dossier.scenario();
    let row = |fleet: &Fleet| {
        let rule = match fleet.rule {
            Rule::Anywhere => "works anywhere",
            Rule::Confined => "stays inside its area",
            Rule::Pickup => "picks up only in its area",
        };
        let (fare, cost) = (fleet.fare, fleet.cost);
        let figures = [
            fleet.size,
            fare.base,
            fare.per_km,
            fare.per_hour,
            cost.per_km,
            cost.per_hour,
            fleet.search_dispersion,
        ];
        [Html::from(&fleet.name), rule.into()]
            .into_iter()
            .chain(figures.map(|figure| number::plain(figure).into()))
            .collect()
    };
    let headings = [
        "Fleet",
        "Rule",
        "Taxis",
        "Fare a ride",
        "Fare a km",
        "Fare an hour",
        "Cost a km",
        "Cost an hour",
        "Search dispersion",
    ];
    let currency = (!scenario.currency.is_empty())
        .then(|| note(format!("Money is in {}.", scenario.currency)));
    join([
        table(2, headings, scenario.fleets.iter().map(row)),
        currency.unwrap_or_default(),
    ])
}

pub fn residuals(dossier: &Dossier) -> Html {
    let row = |design: &Compared| {
        let Residuals {
            road_gap,
            taxi_balance,
            fleet_hours,
            flow_mismatch,
        } = design.equilibrium.residuals;
        let verdict = if design.equilibrium.measures.converged {
            "yes"
        } else {
            "NO"
        };
        let errors = [road_gap, taxi_balance, fleet_hours, flow_mismatch]
            .map(|error| format!("{error:.1e}").into());
        [Html::from(&design.name), verdict.into()]
            .into_iter()
            .chain(errors)
            .collect()
    };
    let about = format!(
        "Each is the relative error in one of the model's conditions, worked out afresh from the final state; the target is {:.0e}. \
         They show that the equations were solved, not that the assumptions hold.",
        Residuals::TOLERANCE
    );
    let headings = [
        "Design",
        "Converged",
        "Routes are the cheapest",
        "Arrivals match pick-ups",
        "Hours match the fleet",
        "Flows match trips",
    ];
    join([
        element("p", about),
        table(2, headings, dossier.designs.iter().map(row)),
    ])
}

pub fn areas(dossier: &Dossier) -> Html {
    let row = |design: &Compared| {
        vec![
            Html::from(&design.name),
            names::design(dossier.scenario(), &design.equilibrium.design, usize::MAX).into(),
        ]
    };
    table(2, ["Design", "Areas"], dossier.designs.iter().map(row))
}
