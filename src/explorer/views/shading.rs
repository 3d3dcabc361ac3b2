//! Turns a layer's figures into a paint for each zone, and the legend that explains them.

use crate::explorer::map::{Hue, Paint};
use crate::explorer::state::{App, Layer, Subject};
use crate::report::number;
use crate::scenario::{Design, FleetId, Scenario, ZoneId};

const RAMP: [char; 5] = ['·', '░', '▒', '▓', '█'];
const NO_TAXI: Paint = Paint::new('×', Hue::Unserved);
const NO_FIGURE: Paint = Paint::new('`', Hue::Land);
const BIG_GAIN: Paint = Paint::new('█', Hue::Gain);
const SMALL_GAIN: Paint = Paint::new('▓', Hue::SmallGain);
const SMALL_LOSS: Paint = Paint::new('▾', Hue::SmallLoss);
const BIG_LOSS: Paint = Paint::new('▼', Hue::Loss);

#[derive(Default)]
pub struct Shading {
    pub paints: Vec<Paint>,
    pub figures: Vec<String>,
    pub legend: Vec<(Paint, String)>,
}

impl Shading {
    /// `scale` are the designs whose figures set the classes, so that their maps can be compared.
    pub fn of(layer: Layer, subject: Subject, fleet: Option<FleetId>, scale: &[Subject]) -> Self {
        let scenario = subject.case.scenario();
        let pool = || {
            scale
                .iter()
                .flat_map(|&it| layer.figures(it))
                .flatten()
                .collect()
        };
        match layer {
            Layer::Areas | Layer::WhatIf => areas(scenario, &subject.case.design, fleet),
            _ if subject.solved.is_none() => classify(scenario, &[], |_| Paint::LAND),
            Layer::Unserved => unserved(subject, fleet),
            Layer::Gain => gains(subject, pool()),
            _ => ramp(layer, subject, &breaks(pool())),
        }
    }

    fn with_figures(self, figures: &[Option<f64>], show: impl Fn(f64) -> String) -> Self {
        let figures = figures.iter().map(|it| it.map(&show).unwrap_or_default());
        Self {
            figures: figures.collect(),
            ..self
        }
    }

    /// Drops the legend's entry for a paint that no zone has.
    fn unless_unused(mut self, paint: Paint) -> Self {
        (self.legend).retain(|entry| entry.0 != paint || self.paints.contains(&paint));
        self
    }
}

fn classify(
    scenario: &Scenario,
    legend: &[(Paint, &str)],
    paint: impl Fn(ZoneId) -> Paint,
) -> Shading {
    Shading {
        paints: scenario.city.zone_ids().map(paint).collect(),
        figures: Vec::new(),
        legend: (legend.iter().map(|&(paint, label)| (paint, label.into()))).collect(),
    }
}

/// A fleet keeps its colour; the selected one is solid.
pub fn fleet_paint(scenario: &Scenario, fleet: FleetId, selected: Option<FleetId>) -> Paint {
    let earlier = || {
        scenario
            .restricted_fleets()
            .take_while(|&other| other != fleet)
    };
    let others = earlier().filter(|&other| Some(other) != selected).count();
    let glyph = match selected {
        Some(selected) if selected == fleet => '█',
        _ => ['░', '/', '\\', '|', '~', '"', '^', '-'][others % 8],
    };
    // A legend must not show green cabs in blue. With several fleets, green marks overlaps.
    let is_green = scenario.fleet(fleet).name.to_lowercase().contains("green");
    match scenario.restricted_fleets().count() {
        1 if is_green => Paint::new(glyph, Hue::Green),
        _ => Paint::new(glyph, Hue::Fleet(earlier().count())),
    }
}

fn holds(design: &Design, fleet: Option<FleetId>, zone: ZoneId) -> bool {
    (fleet.and_then(|fleet| design.area(fleet))).is_some_and(|area| area.contains(zone))
}

pub fn areas(scenario: &Scenario, design: &Design, selected: Option<FleetId>) -> Shading {
    const OVERLAP: Paint = Paint::new('▓', Hue::Green);
    const OTHERS_OVERLAP: Paint = Paint::new('▒', Hue::Green);
    let paint = |fleet| fleet_paint(scenario, fleet, selected);
    let fleets = scenario.restricted_fleets();
    let mut legend: Vec<_> = fleets
        .map(|it| (paint(it), &*scenario.fleet(it).name))
        .collect();
    legend.extend((legend.len() > 1).then_some((OVERLAP, "overlap")));
    legend.extend([(OTHERS_OVERLAP, "others overlap"), (Paint::LAND, "outside")]);
    let class = |zone| {
        let mut fleets = design.areas().filter(|(_, area)| area.contains(zone));
        match (fleets.next(), fleets.next()) {
            (None, _) => Paint::LAND,
            (Some((only, _)), None) => paint(only),
            _ if holds(design, selected, zone) => OVERLAP,
            _ => OTHERS_OVERLAP,
        }
    };
    classify(scenario, &legend, class).unless_unused(OTHERS_OVERLAP)
}

/// A fleet's area on trial against the one that it would replace.
pub fn trial(scenario: &Scenario, tried: &Design, rival: &Design, fleet: FleetId) -> Shading {
    const ADDED: Paint = Paint::new('+', Hue::Gain);
    const REMOVED: Paint = Paint::new('-', Hue::Loss);
    const OTHER: Paint = Paint::new('░', Hue::Land);
    const STAYS: Paint = Paint::new('█', Hue::Fleet(0));
    let class = |zone| match [tried, rival].map(|design| holds(design, Some(fleet), zone)) {
        [true, true] => STAYS,
        [true, false] => ADDED,
        [false, true] => REMOVED,
        _ if tried.areas().any(|(_, area)| area.contains(zone)) => OTHER,
        _ => Paint::LAND,
    };
    let legend = [
        (STAYS, "stays"),
        (ADDED, "added"),
        (REMOVED, "removed"),
        (OTHER, "other fleet"),
    ];
    classify(scenario, &legend, class).unless_unused(OTHER)
}

fn unserved(subject: Subject, fleet: Option<FleetId>) -> Shading {
    const SHUNNED: Paint = Paint::new('▒', Hue::Heat(2));
    const SERVED: Paint = Paint::new('·', Hue::Water(0));
    let (scenario, design) = (subject.case.scenario(), &subject.case.design);
    let name = fleet.map_or("", |fleet| &scenario.fleet(fleet).name);
    let service = subject.solved.and_then(|solved| solved.fleet(fleet?));
    let class = |zone: ZoneId| {
        let is_shunned = service.is_some_and(|it| it.service[zone.index()].is_none());
        match subject.solved.map(|solved| &solved.zones[zone.index()]) {
            Some(result) if result.is_unserved() => NO_TAXI,
            Some(result) if result.demand == 0.0 => NO_FIGURE,
            _ if is_shunned && holds(design, fleet, zone) => SHUNNED,
            _ => SERVED,
        }
    };
    let shunned = format!("unserved by {name}");
    let legend = [
        (NO_TAXI, "no taxi"),
        (SERVED, "served"),
        (SHUNNED, &shunned),
        (NO_FIGURE, "no trips"),
    ];
    (classify(scenario, &legend, class).unless_unused(SHUNNED)).unless_unused(NO_FIGURE)
}

fn ramp(layer: Layer, subject: Subject, breaks: &[f64]) -> Shading {
    let (hue, unit, decimals): (fn(usize) -> Hue, _, _) = match layer {
        Layer::Wait => (Hue::Heat, " min", 1),
        Layer::Congestion => (Hue::Heat, "% slower", 0),
        Layer::TaxiShare => (Hue::Water, "%", 0),
        _ => (Hue::Water, " trips/h", 0),
    };
    // With fewer than five classes, they still run from one end of the ramp to the other.
    let paint = |class: usize| {
        let step = (4 * class).checked_div(breaks.len()).unwrap_or(2);
        Paint::new(RAMP[step], hue(step))
    };
    let figures = layer.figures(subject);
    let has_no_taxi = |zone: ZoneId| {
        subject
            .solved
            .is_some_and(|it| it.zones[zone.index()].is_unserved())
    };
    let class = |zone: ZoneId| match figures[zone.index()] {
        Some(figure) => paint(breaks.partition_point(|&limit| limit <= figure)),
        None if layer == Layer::Wait && has_no_taxi(zone) => NO_TAXI,
        None => NO_FIGURE,
    };
    let mut labels: Vec<_> = breaks
        .iter()
        .map(|&it| format!("<{}", number::plain(it)))
        .collect();
    labels.push(format!(
        "{}+{unit}",
        number::plain(breaks.last().copied().unwrap_or(0.0))
    ));
    let mut legend: Vec<_> = (labels
        .iter()
        .enumerate()
        .map(|(class, it)| (paint(class), &**it)))
    .collect();
    legend.extend((layer == Layer::Wait).then_some((NO_TAXI, "no taxi")));
    legend.push((NO_FIGURE, "no trips"));
    let shading = classify(subject.case.scenario(), &legend, class).unless_unused(NO_FIGURE);
    let suffix = if unit.starts_with('%') { "%" } else { "" };
    shading.with_figures(&figures, |it| number::fixed(it, decimals) + suffix)
}

fn gains(subject: Subject, pool: Vec<f64>) -> Shading {
    let scenario = subject.case.scenario();
    let largest = pool.into_iter().map(f64::abs).fold(0.0, f64::max);
    let (small, big) = (
        round_figure(largest / 50.0).max(1.0),
        round_figure(largest / 5.0).max(10.0),
    );
    let figures = Layer::Gain.figures(subject);
    let class = |zone: ZoneId| match figures[zone.index()].unwrap_or(0.0) {
        gain if gain >= big => BIG_GAIN,
        gain if gain >= small => SMALL_GAIN,
        gain if gain <= -big => BIG_LOSS,
        gain if gain <= -small => SMALL_LOSS,
        _ => Paint::LAND,
    };
    let [worst, worse, better] = [-big, -small, small].map(|it| number::signed(it, 0));
    let best = number::signed_money(big, &scenario.currency);
    let legend = [
        (BIG_LOSS, &*worst),
        (SMALL_LOSS, &worse),
        (Paint::LAND, "same"),
        (SMALL_GAIN, &better),
        (BIG_GAIN, &format!("{best} or more")),
    ];
    classify(scenario, &legend, class).with_figures(&figures, |it| number::signed(it, 0))
}

pub fn what_if(app: &App) -> Shading {
    const WORTH_REMOVING: Paint = Paint::new('×', Hue::Heat(2));
    const AREA: Paint = Paint::new('░', Hue::Water(0));
    let (scenario, design) = (app.scenario(), &app.case().design);
    let inside = |zone| holds(design, app.explore.fleet, zone);
    let gain = |zone| app.what_if_gain(zone).map(|gain| gain.welfare);
    let outside = scenario.city.zone_ids().filter(|&zone| !inside(zone));
    let big = round_figure(outside.filter_map(gain).fold(0.0, f64::max) / 3.0).max(1.0);
    let class = |zone| match (inside(zone), gain(zone)) {
        (true, Some(0.5..)) => WORTH_REMOVING,
        (true, _) => AREA,
        (false, Some(gain)) if gain >= big => BIG_GAIN,
        (false, Some(0.0..)) => SMALL_GAIN,
        (false, Some(_)) => SMALL_LOSS,
        (false, None) => Paint::LAND,
    };
    let legend = [
        (BIG_GAIN, &*format!("add: {}+", number::whole(big))),
        (SMALL_GAIN, "gain"),
        (SMALL_LOSS, "loss"),
        (AREA, "area"),
        (WORTH_REMOVING, "better removed"),
    ];
    let figures: Vec<_> = scenario.city.zone_ids().map(gain).collect();
    classify(scenario, &legend, class).with_figures(&figures, |it| number::signed(it, 0))
}

/// Up to four round figures that part the values into classes of about one size.
fn breaks(mut values: Vec<f64>) -> Vec<f64> {
    values.sort_by(f64::total_cmp);
    let quantile = |fifth: usize| values.get(values.len() * fifth / 5).copied();
    let quantiles: Vec<f64> = (1..5)
        .filter_map(quantile)
        .filter(|&it| it > 1e-3)
        .collect();
    let rounded = |round: fn(f64) -> f64| {
        let mut breaks: Vec<f64> = quantiles.iter().copied().map(round).collect();
        breaks.dedup();
        breaks
    };
    let (coarse, fine) = (rounded(round_figure), rounded(two_digits));
    if coarse.len() < 3 && fine.len() > coarse.len() {
        fine
    } else {
        coarse
    }
}

/// The nearest of 1, 1.5, 2, 3, 4, 5, 6, 8 and 10, times a power of ten.
fn round_figure(value: f64) -> f64 {
    let unit = 10_f64.powf(value.max(1e-3).log10().floor());
    let figures =
        [1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0].map(|digit| two_digits(digit * unit));
    let distance = |figure: &f64| (figure - value).abs();
    (figures
        .into_iter()
        .min_by(|a, b| distance(a).total_cmp(&distance(b))))
    .unwrap_or(value)
}

fn two_digits(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}
