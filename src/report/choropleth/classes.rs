//! The classes into which zones fall, and their words in a legend.

use crate::report::number;
use crate::scenario::FleetId;

/// The steps of a ramp, from light to dark.
pub const STEPS: usize = 5;

/// What a zone's colour says, whatever colour that is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shade {
    /// A step of something unwanted, such as a wait.
    Heat(usize),
    /// A step of anything else.
    Amount(usize),
    BigLoss,
    SmallLoss,
    Same,
    SmallGain,
    BigGain,
    NoTaxi,
    NoTrips,
    Served,
    /// In the area of the fleet looked at, which does not pick up there.
    Shunned,
    Area(FleetId),
    Overlap,
    /// An overlap without the fleet looked at.
    OthersOverlap,
    Outside,
}

/// An entry of a legend.
#[derive(Clone, Debug, PartialEq)]
pub struct Class {
    pub shade: Shade,
    /// For a legend on one line, read in order: `<5`.
    pub label: String,
    /// To stand alone: `3 to 5 min`.
    pub meaning: String,
}

impl Class {
    pub(super) fn new(shade: Shade, label: impl Into<String>) -> Self {
        let label = label.into();
        Self {
            shade,
            meaning: label.clone(),
            label,
        }
    }
}

/// Classes from light to dark; each break is the lowest figure of its class.
pub(super) struct Ramp {
    pub shade: fn(usize) -> Shade,
    pub breaks: Vec<f64>,
    pub unit: &'static str,
    pub decimals: usize,
}

impl Ramp {
    pub fn shade_of(&self, figure: f64) -> Shade {
        self.shade_of_class(self.breaks.partition_point(|&low| low <= figure))
    }

    /// With fewer classes than steps, they still run from one end of the ramp to the other.
    fn shade_of_class(&self, class: usize) -> Shade {
        let step = ((STEPS - 1) * class).checked_div(self.breaks.len());
        (self.shade)(step.unwrap_or(STEPS / 2))
    }

    pub fn legend(&self) -> Vec<Class> {
        let unit = self.unit;
        let limit = |index: usize| self.breaks.get(index).map(|&limit| number::plain(limit));
        let class = |class: usize| {
            let (label, meaning) = match (class.checked_sub(1).and_then(limit), limit(class)) {
                (None, Some(high)) => (format!("<{high}"), format!("under {high}{unit}")),
                (Some(low), Some(high)) => (format!("<{high}"), format!("{low} to {high}{unit}")),
                (low, None) => {
                    let low = low.unwrap_or("0".into());
                    (format!("{low}+{unit}"), format!("{low}{unit} or more"))
                }
            };
            Class {
                shade: self.shade_of_class(class),
                label,
                meaning,
            }
        };
        (0..=self.breaks.len()).map(class).collect()
    }
}

/// Classes on either side of no change.
pub(super) struct Diverging {
    pub small: f64,
    pub big: f64,
    pub unit: String,
}

impl Diverging {
    pub fn shade_of(&self, change: f64) -> Shade {
        match change {
            _ if change >= self.big => Shade::BigGain,
            _ if change >= self.small => Shade::SmallGain,
            _ if change <= -self.big => Shade::BigLoss,
            _ if change <= -self.small => Shade::SmallLoss,
            _ => Shade::Same,
        }
    }

    pub fn legend(&self) -> Vec<Class> {
        let ([small, big], unit) = ([self.small, self.big].map(number::plain), &self.unit);
        let classes = [
            (
                Shade::BigLoss,
                format!("-{big}"),
                format!("loses {big}{unit} or more"),
            ),
            (
                Shade::SmallLoss,
                format!("-{small}"),
                format!("loses {small} to {big}"),
            ),
            (Shade::Same, "same".into(), "little change".into()),
            (
                Shade::SmallGain,
                format!("+{small}"),
                format!("gains {small} to {big}"),
            ),
            (
                Shade::BigGain,
                format!("+{big}{unit} or more"),
                format!("gains {big}{unit} or more"),
            ),
        ];
        Vec::from(classes.map(|(shade, label, meaning)| Class {
            shade,
            label,
            meaning,
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_figure_on_a_break_is_in_the_class_that_the_legend_names() {
        let ramp = Ramp {
            shade: Shade::Heat,
            breaks: vec![3.0, 10.0],
            unit: " min",
            decimals: 1,
        };
        let meaning = |figure| {
            let class =
                (ramp.legend().into_iter()).find(|class| class.shade == ramp.shade_of(figure));
            class.map(|class| class.meaning).unwrap_or_default()
        };
        assert_eq!(
            [2.9, 3.0, 10.0].map(meaning),
            ["under 3 min", "3 to 10 min", "10 min or more"]
        );
        assert_eq!(
            [0.0, 99.0].map(|figure| ramp.shade_of(figure)),
            [0, STEPS - 1].map(Shade::Heat)
        );
    }
}
