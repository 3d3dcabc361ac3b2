//! Kinds of rider, who differ in the taxis that they can take and in how they wait and choose.

use std::sync::Arc;

use super::message::{did_you_mean, quoted};
use super::{ClassId, InputError, Scenario, Travellers, ZoneId};

/// What messages call the riders who are of no class.
pub const OTHERS: &str = "others";
/// A class that feeds on its own taxis deserves a warning if it has over this share of the trips.
const NOTABLE_SHARE: f64 = 0.1;

/// A figure that is `None` is the scenario's.
#[derive(Clone, Debug, PartialEq)]
pub struct RiderClass {
    pub name: String,
    pub share: Share,
    pub value_of_waiting: Option<f64>,
    pub matching: Option<f64>,
    pub matching_power: Option<f64>,
    pub wait_floor_h: Option<f64>,
    pub wait_shape: Option<f64>,
    /// Multiplies both dispersions.
    pub price_sensitivity: f64,
}

/// A class's share of the trips.
#[derive(Clone, Debug, PartialEq)]
pub enum Share {
    Everywhere(f64),
    /// By the zone where they start, from the column of the zones' table with this heading.
    ByZone {
        column: String,
        shares: Arc<[f64]>,
    },
}

/// How one class of riders waits and chooses.
#[derive(Clone, Copy, Debug)]
pub struct Habits {
    pub travellers: Travellers,
    pub matching: f64,
    pub matching_power: f64,
    pub wait_floor_h: f64,
    pub wait_shape: f64,
}

impl Habits {
    /// The most by which rides grow with the taxis in a zone, for a wait of shape 1.
    pub fn feedback(&self) -> f64 {
        self.matching_power * self.travellers.mode_dispersion / self.travellers.type_dispersion
    }
}

impl RiderClass {
    /// Like everyone else, and with no trips.
    pub fn named(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            share: Share::Everywhere(0.0),
            value_of_waiting: None,
            matching: None,
            matching_power: None,
            wait_floor_h: None,
            wait_shape: None,
            price_sensitivity: 1.0,
        }
    }
}

/// Where a class is an `Option`, `None` stands for the riders who are of no class.
impl Scenario {
    pub fn class(&self, class: ClassId) -> &RiderClass {
        &self.rider_classes[class.index()]
    }

    pub fn class_ids(&self) -> impl Iterator<Item = ClassId> + Clone + use<> {
        (0..self.rider_classes.len()).map(ClassId::new)
    }

    /// The class that a user named, in any letter case.
    pub fn find_class(&self, typed: &str) -> Result<ClassId, InputError> {
        let (typed, names) = (typed.trim(), || {
            self.rider_classes.iter().map(|it| it.name.as_str())
        });
        let found = names().position(|name| name.to_lowercase() == typed.to_lowercase());
        found.map(ClassId::new).ok_or_else(|| {
            InputError::new(format!(
                "there is no class of rider {}; {}",
                quoted(typed),
                did_you_mean(typed, names())
            ))
        })
    }

    /// Each class, and then the others.
    pub fn kinds_of_rider(&self) -> impl Iterator<Item = Option<ClassId>> + Clone + use<> {
        self.class_ids().map(Some).chain([None])
    }

    pub fn class_name(&self, class: Option<ClassId>) -> &str {
        class.map_or(OTHERS, |class| &self.class(class).name)
    }

    pub fn habits(&self, class: Option<ClassId>) -> Habits {
        let plain = RiderClass::named("");
        let class = class.map_or(&plain, |class| self.class(class));
        let all = self.travellers;
        Habits {
            travellers: Travellers {
                value_of_waiting: class.value_of_waiting.unwrap_or(all.value_of_waiting),
                mode_dispersion: class.price_sensitivity * all.mode_dispersion,
                type_dispersion: class.price_sensitivity * all.type_dispersion,
                ..all
            },
            matching: class.matching.unwrap_or(self.matching),
            matching_power: class.matching_power.unwrap_or(self.matching_power),
            wait_floor_h: class.wait_floor_h.unwrap_or(self.wait_floor_h),
            wait_shape: class.wait_shape.unwrap_or(self.wait_shape),
        }
    }

    /// A class's share of the trips that start in a zone.
    pub fn class_share(&self, class: Option<ClassId>, zone: ZoneId) -> f64 {
        match class.map(|class| &self.class(class).share) {
            Some(Share::Everywhere(share)) => *share,
            Some(Share::ByZone { shares, .. }) => shares[zone.index()],
            // Shares that add up to 1 can leave a rounding's worth.
            None => Some(1.0 - self.share_in_classes(zone))
                .filter(|&rest| rest > 1e-12)
                .unwrap_or(0.0),
        }
    }

    pub(super) fn share_in_classes(&self, zone: ZoneId) -> f64 {
        self.class_ids()
            .map(|class| self.class_share(Some(class), zone))
            .sum()
    }

    /// A class's share of all the day's trips.
    pub fn share_of_trips(&self, class: Option<ClassId>) -> f64 {
        let trips = |zone| self.demand().trips_from(zone);
        let own = self
            .city
            .zone_ids()
            .map(|zone| trips(zone) * self.class_share(class, zone));
        own.sum::<f64>() / self.city.zone_ids().map(trips).sum::<f64>()
    }

    /// On classes that no taxi suits, and those that can give the market several equilibria.
    pub fn notes_on_riders(&self) -> Vec<String> {
        let is_unsuited = |class: &&RiderClass| {
            (self.fleets.iter()).all(|fleet| fleet.size * fleet.suiting(&class.name) == 0.0)
        };
        let unsuited = self.rider_classes.iter().filter(is_unsuited).map(|class| {
            format!(
                "no taxi suits the class {}, so its coverage is 0; a fleet's `suits` gives the share of its taxis that do",
                quoted(&class.name)
            )
        });
        let tipping = self.kinds_of_rider().filter_map(|class| {
            let habits = self.habits(class);
            let feedback = habits.wait_shape * habits.feedback();
            (feedback > 1.0 + 1e-12 && self.share_of_trips(class) > NOTABLE_SHARE).then(|| {
                let whose = match self.rider_classes.is_empty() {
                    true => String::new(),
                    false => format!(" for the class {}", quoted(self.class_name(class))),
                };
                format!(
                    "wait_shape * matching_power * mode_dispersion / type_dispersion is {feedback:.2}{whose}. Above 1, more taxis win riders faster than in proportion, so a thin market can have several equilibria, and only one is shown"
                )
            })
        });
        unsuited.chain(tipping).collect()
    }
}
