//! The report's findings and its tables of measures, fleets and zones.

use std::iter::once;

use super::super::tables::mean_wait_h;
use super::Dossier;
use super::page::{Html, element, join, list, note, table};
use crate::equilibrium::{FleetResult, Measures};
use crate::report::comparison::Compared;
use crate::report::measures::{self, Measure};
use crate::report::{names, number};
use crate::scenario::ZoneId;

const MEANINGS: [(&str, &str); 3] = [
    (
        "Welfare",
        " is what travellers gain (consumer surplus) plus the fleets' profit (producer surplus). Its level is arbitrary; only differences mean anything.",
    ),
    (
        "Wait gap",
        " is the mean difference in wait between two zones, with a fixed long wait (see Assumptions) for a zone that has no taxi. The most even service has the fewest such zones, and then the smallest gap.",
    ),
    (
        "The benchmark",
        " of a design is the market with the same number of taxis, all free to work anywhere. It tells the effect of the areas from that of adding taxis.",
    ),
];

pub fn summary(dossier: &Dossier) -> Html {
    let meaning =
        |(term, meaning): (&str, &str)| note(join([element("strong", term), meaning.into()]));
    join([
        list(findings(dossier)),
        measures_table(dossier),
        MEANINGS.into_iter().map(meaning).collect(),
    ])
}

/// Designs that did not converge are never ranked.
fn findings(dossier: &Dossier) -> Vec<String> {
    let sound: Vec<_> = (dossier
        .designs
        .iter()
        .filter(|design| design.equilibrium.measures.converged))
    .collect();
    let figures = |design: &Compared| design.equilibrium.measures.clone();
    let equity = |design: &Compared| {
        (
            figures(design).zones_without_taxis,
            figures(design).wait_gap_h,
        )
    };
    let mut ranked = sound.clone();
    ranked.sort_by(|a, b| figures(b).welfare.total_cmp(&figures(a).welfare));
    let fairest = sound.iter().min_by(|a, b| {
        equity(a)
            .0
            .cmp(&equity(b).0)
            .then(equity(a).1.total_cmp(&equity(b).1))
    });
    let service = |design: &Compared| {
        format!(
            "leaves {} of {} without a taxi, with a wait gap of {} minutes",
            number::count(figures(design).zones_without_taxis),
            number::counted(figures(design).origin_zones, "zone"),
            measures::WAIT_GAP.show(&figures(design))
        )
    };
    let mut findings = Vec::new();
    match (&ranked[..], fairest) {
        ([best, second, ..], Some(fairest)) => {
            let lead = number::money(
                figures(best).welfare - figures(second).welfare,
                &dossier.scenario().currency,
            );
            findings.push(format!(
                "Welfare is highest under “{}”, by {lead} over “{}”.",
                best.name, second.name
            ));
            findings.push(format!(
                "Service is most even under “{}”: it {}.",
                fairest.name,
                service(fairest)
            ));
        }
        ([only], _) => findings.push(format!("The design “{}” {}.", only.name, service(only))),
        _ => {}
    }
    if sound
        .iter()
        .any(|design| figures(design).taxis != figures(sound[0]).taxis)
    {
        findings.push("The designs differ in their number of taxis, so part of each change comes from the added taxis and their cost, not from the areas.".into());
    }
    findings
}

fn measures_table(dossier: &Dossier) -> Html {
    let currency = &dossier.scenario().currency;
    let (first, others) = (&dossier.designs[0], &dossier.designs[1..]);
    let base = &first.equilibrium.measures;
    let label = |label: &str, measure: &Measure| {
        join([
            format!("{label} ").into(),
            element("span class=\"unit\"", measure.unit(currency)),
        ])
    };
    let row = |measure: &Measure| {
        let others = others.iter().map(|design| &design.equilibrium.measures);
        let cells =
            others.flat_map(|ours| [measure.show(ours).into(), change(measure, ours, base)]);
        [label(measure.label, measure), measure.show(base).into()]
            .into_iter()
            .chain(cells)
            .collect()
    };
    let mut rows: Vec<Vec<Html>> = measures::ALL.iter().map(row).collect();
    if dossier.benchmarks.iter().any(Option::is_some) {
        let cells = dossier
            .designs
            .iter()
            .zip(dossier.benchmarks)
            .enumerate()
            .flat_map(|(index, (design, benchmark))| {
                let over = benchmark.as_ref().map(|benchmark| {
                    change(&measures::WELFARE, &design.equilibrium.measures, &benchmark)
                });
                once(over.unwrap_or("-".into())).chain((index > 0).then(Html::default))
            });
        rows.insert(
            1,
            once(label("Welfare over the benchmark", &measures::WELFARE))
                .chain(cells)
                .collect(),
        );
    }
    let against = format!("against {}", first.name);
    let headings = others.iter().flat_map(|design| {
        [
            Html::from(&design.name),
            element("span class=\"unit\"", &against),
        ]
    });
    table(
        1,
        ["Measure".into(), Html::from(&first.name)]
            .into_iter()
            .chain(headings),
        rows,
    )
}

fn change(measure: &Measure, ours: &Measures, base: &Measures) -> Html {
    let tag = match measure
        .is_better(ours, base)
        .filter(|_| ours.converged && base.converged)
    {
        Some(true) => "span class=\"better\" title=\"better\"",
        Some(false) => "span class=\"worse\" title=\"worse\"",
        None => "span class=\"same\"",
    };
    element(tag, measure.show_change(ours, base))
}

pub fn fleets(dossier: &Dossier) -> Html {
    let scenario = dossier.scenario();
    let row = |design: &Compared, solved: &FleetResult| {
        let fleet = scenario.fleet(solved.fleet);
        let area = design.equilibrium.design.area(solved.fleet);
        let may_serve = |&zone: &ZoneId| {
            scenario.demand().trips_from(zone) > 0.0 && area.is_none_or(|area| area.contains(zone))
        };
        let served = solved.service.iter().flatten().count();
        let cells = [
            design.name.clone(),
            fleet.name.clone(),
            number::plain(fleet.size),
            format!(
                "{served} of {}",
                scenario.city.zone_ids().filter(may_serve).count()
            ),
            number::whole(solved.trips),
            number::percent(solved.occupied_hours, fleet.size),
            number::minutes(mean_wait_h(solved).unwrap_or(f64::NAN)),
            number::whole(solved.profit),
            number::fixed(solved.profit / fleet.size, 2),
        ];
        Vec::from(cells.map(Html::from))
    };
    let rows = (dossier.designs.iter()).flat_map(|design| {
        design
            .equilibrium
            .fleets
            .iter()
            .map(move |solved| row(design, solved))
    });
    let money = number::per_hour(&scenario.currency);
    let (profit, each) = (
        format!("Profit, {money}"),
        format!("For each taxi, {money}"),
    );
    let headings = [
        "Design",
        "Fleet",
        "Taxis",
        "Zones served",
        "Trips/h",
        "Time occupied",
        "Wait, min",
        &profit,
        &each,
    ];
    table(2, headings, rows)
}

pub fn zones(dossier: &Dossier) -> Html {
    let city = &dossier.scenario().city;
    let row = |zone: ZoneId| {
        let results = dossier
            .designs
            .iter()
            .map(|design| &design.equilibrium.zones[zone.index()]);
        let cells = results.flat_map(|result| {
            [
                number::percent(result.pickups, result.demand).into(),
                wait_cell(result.mean_wait_h),
            ]
        });
        let demand = dossier.designs[0].equilibrium.zones[zone.index()].demand;
        let demand = number::fixed(demand, number::decimals_to_show(demand, 0));
        [names::zone(city, zone).into(), demand.into()]
            .into_iter()
            .chain(cells)
            .collect()
    };
    let heading = |design: &Compared, what: &str| {
        join([
            Html::from(&design.name),
            Html::trusted("<br>".into()),
            element("span class=\"unit\"", what),
        ])
    };
    let headings = dossier
        .designs
        .iter()
        .flat_map(|design| [heading(design, "by taxi"), heading(design, "wait, min")]);
    let origins = city
        .zone_ids()
        .filter(|&zone| dossier.scenario().demand().trips_from(zone) > 0.0);
    table(
        1,
        ["Zone".into(), Html::from("Trips/h")]
            .into_iter()
            .chain(headings),
        origins.map(row),
    )
}

pub fn wait_cell(hours: Option<f64>) -> Html {
    hours.map_or_else(
        || element("span class=\"worse\"", "no taxi"),
        |hours| number::minutes(hours).into(),
    )
}
