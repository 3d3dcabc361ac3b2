//! A paint for each zone, and the legend that explains them.

use crate::explorer::map::{Hue, Paint};
use crate::explorer::state::{App, Draft};
use crate::report::choropleth::{Choropleth, Shade, round_figure};
use crate::report::layers::{Layer, Subject};
use crate::report::number;
use crate::scenario::{Design, FleetId, Scenario, ZoneId};

const RAMP: [char; 5] = ['·', '░', '▒', '▓', '█'];
const BIG_GAIN: Paint = Paint::new('█', Hue::Gain);
const SMALL_GAIN: Paint = Paint::new('▓', Hue::SmallGain);
const SMALL_LOSS: Paint = Paint::new('▾', Hue::SmallLoss);
const ADDED: Paint = Paint::new('+', Hue::Gain);

pub struct Shading {
    pub paints: Vec<Paint>,
    pub figures: Vec<String>,
    pub legend: Vec<(Paint, String)>,
}

impl Shading {
    /// `scale` are the designs whose figures set the classes, so that their maps can be compared.
    pub fn of(layer: Layer, subject: Subject, scale: &[Subject]) -> Self {
        let classes = Choropleth::of(layer, subject, scale);
        let paint = |shade| match (layer, shade) {
            // The heaviest glyph is for the worst places, as it is for waits.
            (Layer::Coverage, Shade::Amount(step)) => {
                Paint::new(RAMP[RAMP.len() - 1 - step], Hue::Service(step))
            }
            _ => paint(shade, subject),
        };
        Self {
            paints: classes.shades.into_iter().map(paint).collect(),
            figures: classes.figures,
            legend: (classes
                .legend
                .into_iter()
                .map(|it| (paint(it.shade), it.label)))
            .collect(),
        }
    }

    pub fn areas(scenario: &Scenario, design: &Design, fleet: Option<FleetId>) -> Self {
        let subject = Subject {
            scenario,
            design,
            solved: None,
            reference: None,
            fleet,
            class: None,
        };
        Self::of(Layer::Areas, subject, &[])
    }

    /// Marks the pieces that are cut off, and the zones that would join them.
    pub fn with_draft(mut self, draft: &Draft) -> Self {
        const APART: Paint = Paint::new('▒', Hue::Heat(3));
        let apart = Vec::from_iter(draft.pieces.iter().skip(1).flat_map(|piece| piece.iter()));
        let joining = draft.joining.clone().unwrap_or_default();
        self.legend.retain(|entry| entry.0 != Paint::LAND);
        for (zones, paint, label) in [(apart, APART, "apart"), (joining, ADDED, "C joins")] {
            zones
                .iter()
                .for_each(|zone| self.paints[zone.index()] = paint);
            self.legend
                .extend((!zones.is_empty()).then(|| (paint, label.into())));
        }
        self
    }

    /// A fleet's area on trial against the one that it would replace.
    pub fn trial(scenario: &Scenario, tried: &Design, rival: &Design, fleet: FleetId) -> Self {
        const REMOVED: Paint = Paint::new('-', Hue::Loss);
        const OTHER: Paint = Paint::new('░', Hue::Fleet(1));
        const STAYS: Paint = Paint::new('█', Hue::Fleet(0));
        let holds = |design: &Design, zone| design.area(fleet).is_some_and(|it| it.contains(zone));
        let class = |zone| match [tried, rival].map(|design| holds(design, zone)) {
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
        let mut shading = Self::sorted(scenario, &legend, class);
        (shading.legend).retain(|entry| entry.0 != OTHER || shading.paints.contains(&OTHER));
        shading
    }

    pub fn what_if(app: &App) -> Self {
        const WORTH_REMOVING: Paint = Paint::new('×', Hue::Heat(2));
        const AREA: Paint = Paint::new('░', Hue::Fleet(0));
        let city = &app.scenario().city;
        let inside = |zone| app.edited_area().is_some_and(|area| area.contains(zone));
        let gain = |zone| {
            app.what_if
                .as_ref()
                .and_then(|it| it.gain(zone))
                .map(|gain| gain.welfare)
        };
        let outside = city.zone_ids().filter(|&zone| !inside(zone));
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
        let figure = |zone| {
            app.what_if
                .as_ref()
                .and_then(|it| it.gain(zone))
                .map(|it| it.in_words())
                .unwrap_or_default()
        };
        Self {
            figures: city.zone_ids().map(figure).collect(),
            ..Self::sorted(app.scenario(), &legend, class)
        }
    }

    fn sorted(
        scenario: &Scenario,
        legend: &[(Paint, &str)],
        paint: impl Fn(ZoneId) -> Paint,
    ) -> Self {
        Self {
            paints: scenario.city.zone_ids().map(paint).collect(),
            figures: Vec::new(),
            legend: (legend.iter().map(|&(paint, label)| (paint, label.into()))).collect(),
        }
    }
}

fn paint(shade: Shade, subject: Subject) -> Paint {
    match shade {
        Shade::Heat(step) => Paint::new(RAMP[step], Hue::Heat(step)),
        Shade::Amount(step) => Paint::new(RAMP[step], Hue::Amount(step)),
        Shade::BigLoss => Paint::new('▼', Hue::Loss),
        Shade::SmallLoss => SMALL_LOSS,
        Shade::Same | Shade::Outside => Paint::LAND,
        Shade::SmallGain => SMALL_GAIN,
        Shade::BigGain => BIG_GAIN,
        Shade::NoTaxi => Paint::new('×', Hue::Unserved),
        Shade::NoTrips => Paint::new('`', Hue::Land),
        Shade::Served => Paint::new('·', Hue::Amount(0)),
        Shade::Shunned => Paint::new('▒', Hue::Heat(2)),
        Shade::Area(fleet) => fleet_paint(subject.scenario, fleet, subject.fleet),
        Shade::Overlap => Paint::new('▓', Hue::Green),
        Shade::OthersOverlap => Paint::new('▒', Hue::Green),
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
        _ => ['░', '/', '\\', '=', '~', '"', '^', '-'][others % 8],
    };
    // A legend must not show green cabs in blue. With several fleets, green marks overlaps.
    let is_green = scenario.fleet(fleet).name.to_lowercase().contains("green");
    match scenario.restricted_fleets().count() {
        1 if is_green => Paint::new(glyph, Hue::Green),
        _ => Paint::new(glyph, Hue::Fleet(earlier().count())),
    }
}
