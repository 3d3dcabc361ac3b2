//! Sorts a layer's zones into classes and words the legend. The terminal and SVG only choose how
//! each [`Shade`] looks.

mod breaks;
mod classes;

pub use breaks::round_figure;
pub use classes::{Class, STEPS, Shade};
use classes::{Diverging, Ramp};

use super::layers::{Layer, Subject};
use super::{names, number, waits};
use crate::scenario::ZoneId;

/// Fixed, so that any two maps of coverage can be compared.
const COVERAGE_BREAKS: [f64; STEPS - 1] = [25.0, 50.0, 75.0, 90.0];

#[derive(Clone, Debug, Default)]
pub struct Choropleth {
    /// One for each zone.
    pub shades: Vec<Shade>,
    /// Each zone's figure as short text; empty for a layer without figures.
    pub figures: Vec<String>,
    /// What follows a figure where there is room, with its space.
    pub unit: String,
    pub legend: Vec<Class>,
}

impl Choropleth {
    /// `scale` are the designs whose figures set the classes, so that their maps can be compared.
    pub fn of(layer: Layer, subject: Subject, scale: &[Subject]) -> Self {
        let pool = || -> Vec<f64> {
            let figures = scale.iter().flat_map(|&each| layer.figures(each));
            figures.flatten().collect()
        };
        let ramp = |shade: fn(usize) -> Shade, breaks, unit, decimals| {
            let ramp = Ramp {
                shade,
                breaks,
                unit,
                decimals,
            };
            Self::of_ramp(layer, subject, &ramp)
        };
        let quantiles = || breaks::near_quantiles(pool(), STEPS);
        match layer {
            Layer::Areas => Self::of_areas(subject),
            _ if subject.solved.is_none() => Self::sorted(subject, Vec::new(), |_| Shade::Outside),
            Layer::Unserved => Self::of_service(subject),
            Layer::Coverage => ramp(Shade::Amount, COVERAGE_BREAKS.into(), "%", 0),
            Layer::Wait => ramp(Shade::Heat, quantiles(), " min", 1),
            Layer::TaxiShare => ramp(Shade::Amount, quantiles(), "%", 0),
            Layer::Demand => ramp(Shade::Amount, quantiles(), " trips/h", 0),
            Layer::Congestion => ramp(Shade::Heat, quantiles(), "% slower", 0),
            Layer::Gain => {
                let largest = pool().into_iter().map(f64::abs).fold(0.0, f64::max);
                let classes = Diverging {
                    small: round_figure(largest / 50.0).max(1.0),
                    big: round_figure(largest / 5.0).max(10.0),
                    unit: format!(" {}", number::per_hour(&subject.scenario.currency)),
                };
                Self::of_changes(layer, subject, classes)
            }
            Layer::CoverageChange => {
                let unit = " points".to_owned();
                Self::of_changes(
                    layer,
                    subject,
                    Diverging {
                        small: 1.0,
                        big: 10.0,
                        unit,
                    },
                )
            }
        }
    }

    /// The legend keeps the classes that are rare only where some zone is in them.
    fn sorted(subject: Subject, mut legend: Vec<Class>, shade: impl Fn(ZoneId) -> Shade) -> Self {
        let shades: Vec<_> = subject.scenario.city.zone_ids().map(shade).collect();
        let is_rare = |shade| {
            matches!(
                shade,
                Shade::NoTrips | Shade::Shunned | Shade::OthersOverlap
            )
        };
        legend.retain(|class| !is_rare(class.shade) || shades.contains(&class.shade));
        Self {
            shades,
            legend,
            ..Self::default()
        }
    }

    fn of_areas(subject: Subject) -> Self {
        let Subject {
            scenario, design, ..
        } = subject;
        let fleet = |fleet| Class::new(Shade::Area(fleet), &scenario.fleet(fleet).name);
        let mut legend: Vec<_> = scenario.restricted_fleets().map(fleet).collect();
        legend.extend((legend.len() > 1).then(|| Class::new(Shade::Overlap, "overlap")));
        legend.push(Class::new(Shade::OthersOverlap, "others overlap"));
        legend.push(Class::new(Shade::Outside, "outside"));
        Self::sorted(subject, legend, |zone| {
            let mut fleets = design.areas().filter(|(_, area)| area.contains(zone));
            match (fleets.next(), fleets.next()) {
                (None, _) => Shade::Outside,
                (Some((only, _)), None) => Shade::Area(only),
                _ if subject.fleet.is_none() || is_in_area(subject, zone) => Shade::Overlap,
                _ => Shade::OthersOverlap,
            }
        })
    }

    fn of_service(subject: Subject) -> Self {
        let name = (subject.fleet).map_or("", |fleet| &subject.scenario.fleet(fleet).name);
        let fleet = (subject.solved).and_then(|solved| solved.fleet(subject.fleet?));
        let legend = vec![
            Class::new(Shade::NoTaxi, names::unserved(subject.scenario)),
            Class::new(Shade::Served, "served"),
            Class::new(Shade::Shunned, format!("unserved by {name}")),
            Class::new(Shade::NoTrips, "no trips"),
        ];
        Self::sorted(subject, legend, |zone| {
            let is_shunned = fleet.is_some_and(|fleet| fleet.service[zone.index()].is_none());
            match subject
                .solved
                .map(|solved| solved.zones[zone.index()].of_class(subject.class))
            {
                Some(result) if waits::is_unserved(subject.scenario, result) => Shade::NoTaxi,
                Some(result) if result.demand == 0.0 => Shade::NoTrips,
                _ if is_shunned && is_in_area(subject, zone) => Shade::Shunned,
                _ => Shade::Served,
            }
        })
    }

    fn of_ramp(layer: Layer, subject: Subject, ramp: &Ramp) -> Self {
        let figures = layer.figures(subject);
        let has_no_taxi = |zone: ZoneId| {
            (subject.solved).is_some_and(|solved| {
                waits::is_unserved(
                    subject.scenario,
                    solved.zones[zone.index()].of_class(subject.class),
                )
            })
        };
        let mut legend = ramp.legend();
        legend.extend(
            (layer == Layer::Wait)
                .then(|| Class::new(Shade::NoTaxi, names::unserved(subject.scenario))),
        );
        legend.push(Class::new(Shade::NoTrips, "no trips"));
        let sorted = Self::sorted(subject, legend, |zone| match figures[zone.index()] {
            Some(figure) => ramp.shade_of(figure),
            None if layer == Layer::Wait && has_no_taxi(zone) => Shade::NoTaxi,
            None => Shade::NoTrips,
        });
        let unit = ramp.unit.trim_start_matches('%');
        let sign = &ramp.unit[..ramp.unit.len() - unit.len()];
        sorted.with_figures(&figures, unit, |figure| {
            number::fixed(figure, ramp.decimals) + sign
        })
    }

    fn of_changes(layer: Layer, subject: Subject, classes: Diverging) -> Self {
        let figures = layer.figures(subject);
        let shade = |zone: ZoneId| classes.shade_of(figures[zone.index()].unwrap_or(0.0));
        let sorted = Self::sorted(subject, classes.legend(), shade);
        sorted.with_figures(&figures, &classes.unit, |figure| number::signed(figure, 0))
    }

    fn with_figures(
        self,
        figures: &[Option<f64>],
        unit: &str,
        show: impl Fn(f64) -> String,
    ) -> Self {
        let figures = figures
            .iter()
            .map(|figure| figure.map(&show).unwrap_or_default());
        Self {
            figures: figures.collect(),
            unit: unit.to_owned(),
            ..self
        }
    }
}

/// The shade that a map of coverage gives to this share.
pub fn coverage_shade(share: f64) -> Shade {
    Shade::Amount(COVERAGE_BREAKS.partition_point(|&low| low <= 100.0 * share))
}

/// Of the fleet that the reader is looking at.
fn is_in_area(subject: Subject, zone: ZoneId) -> bool {
    let area = subject.fleet.and_then(|fleet| subject.design.area(fleet));
    area.is_some_and(|area| area.contains(zone))
}
