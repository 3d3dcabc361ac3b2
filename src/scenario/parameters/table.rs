//! Every parameter of a scenario, in the order of a scenario file.

use super::definition::Role::{Behaviour, Policy};
use super::definition::{Bounds, Definition, Domain, Needs, Owner, Role, Scope, Value};
use crate::scenario::{Drivers, MarketKind, OnDuty, Rule, Scenario, Share, VacantSearch};

/// The bounds leave room for any currency, and refuse only what has no meaning in the model.
const PRICE: Domain = within(0.0, 1e9);
const PRICE_OF_TIME: Domain = within(1e-6, 1e9);
const DISPERSION: Domain = within(1e-9, 1e6);
const SHARE: Domain = within(0.0, 1.0);
const MATCHING: Domain = within(1e-6, 1e6);
const MATCHING_POWER: Domain = within(0.01, 2.0);
const WAIT: Domain = within(0.0, 1e3);
const WAIT_SHAPE: Domain = Domain::Numbers(Bounds {
    least: 1.0,
    most: 8.0,
    is_whole: true,
});

/// A row whose key is the path of its field in a `Scenario`; after `fleet`, in a `Fleet`; and after
/// `class`, in a `RiderClass`.
macro_rules! row {
    ($first:ident $(. $rest:ident)*, $($more:expr),*) => {
        row(
            Scope::Scenario,
            concat!(stringify!($first) $(, ".", stringify!($rest))*),
            |it, _| it.$first$(.$rest)*.value(),
            |it, _, value| it.$first$(.$rest)*.put(value),
            $($more),*
        )
    };
    (class $field:ident, $($more:expr),*) => {
        row(
            Scope::Class,
            stringify!($field),
            |it, owner| it.rider_classes[class_of(owner)].$field.value(),
            |it, owner, value| it.rider_classes[class_of(owner)].$field.put(value),
            $($more),*
        )
        .since(3)
        .needing(Needs::Cruising)
    };
    (fleet $first:ident $(. $rest:ident)*, $($more:expr),*) => {
        row(
            Scope::Fleet,
            concat!(stringify!($first) $(, ".", stringify!($rest))*),
            |it, owner| it.fleets[fleet_of(owner)].$first$(.$rest)*.value(),
            |it, owner, value| it.fleets[fleet_of(owner)].$first$(.$rest)*.put(value),
            $($more),*
        )
    };
}

#[rustfmt::skip]
pub static PARAMETERS: &[Definition] = &[
    row!(market, Behaviour, Domain::Words(MarketKind::words), ["Market", "",
        "paper (a rider waits for one fleet) or street (for the first taxi)"]).or_word("paper").since(2),
    row!(vacant_search, Behaviour, Domain::Words(VacantSearch::words), ["Vacant search", "", "cruising (vacant taxis can be hailed as they move) or destination (they drive to a zone and stand)"]).or_word("destination").since(3).needing(Needs::Street),
    row!(demand_scale, Policy, within(1e-6, 1e6), ["Demand scale", "",
        "multiplies all trips"]).or(1.0),
    row!(matching, Behaviour, MATCHING, ["Matching", "h",
        "a customer's wait in hours with one vacant taxi per km²"]),
    row!(matching_power, Behaviour, MATCHING_POWER, ["Matching power", "",
        "1 where taxis are hailed, 0.5 where they are booked"]).or(Scenario::DEFAULT_MATCHING_POWER).since(2).needing(Needs::Street),
    row!(wait_floor_h, Behaviour, WAIT, ["Wait floor", "h", "hours that a booked ride waits however many taxis there are"]).or(0.0).since(3).needing(Needs::Cruising),
    row!(wait_shape, Behaviour, WAIT_SHAPE, ["Wait shape", "", "1 where waits vary as hailing's do, up to 8 where all are near their mean"]).or(1.0).since(3).needing(Needs::Cruising),
    row!(target_wait_h, Policy, within(1e-6, 1e3), ["Target wait", "h",
        "a trip is covered if a taxi would come within these hours"]).or(Scenario::DEFAULT_TARGET_WAIT_H).since(2),
    row!(unserved_wait_h, Policy, WAIT, ["Wait with no taxi", "h",
        "hours of wait counted for a zone with no taxi"]).or(Scenario::DEFAULT_UNSERVED_WAIT_H),

    row!(travellers.value_of_time, Behaviour, PRICE_OF_TIME, ["Value of time", "$/h",
        "money per hour in a vehicle"]),
    row!(travellers.value_of_waiting, Behaviour, PRICE_OF_TIME, ["Value of waiting", "$/h",
        "money per hour of waiting for a taxi"]),
    row!(travellers.other_cost_per_km, Behaviour, PRICE, ["Cost without a taxi", "$/km",
        "money per km without a taxi"]),
    row!(travellers.mode_dispersion, Behaviour, DISPERSION, ["Mode dispersion", "per $",
        "how sharply cost decides taxi or not, per unit of money"]),
    row!(travellers.type_dispersion, Behaviour, DISPERSION, ["Type dispersion", "per $",
        "how sharply cost decides the fleet, per unit of money"]),
    row!(travellers.taxi_penalty, Behaviour, PRICE, ["Taxi penalty", "$",
        "dislike of taxis, in money per ride"]).or(0.0),

    CLASS_SHARE,
    row!(class value_of_waiting, Behaviour, PRICE_OF_TIME, ["Value of waiting", "$/h", "the class's own money per hour of waiting"]).or_as("travellers.value_of_waiting"),
    row!(class matching, Behaviour, MATCHING, ["Matching", "h", "the class's own wait in hours with one vacant taxi per km²"]).or_as("matching"),
    row!(class matching_power, Behaviour, MATCHING_POWER, ["Matching power", "", "1 if the class hails, 0.5 if it books"]).or_as("matching_power"),
    row!(class wait_floor_h, Behaviour, WAIT, ["Wait floor", "h", "hours that the class waits however many taxis there are"]).or_as("wait_floor_h"),
    row!(class wait_shape, Behaviour, WAIT_SHAPE, ["Wait shape", "", "from 1 to 8, how alike the class's waits are"]).or_as("wait_shape"),
    row!(class price_sensitivity, Behaviour, within(1e-3, 1e3), ["Price sensitivity", "", "multiplies both dispersions for the class"]).or(1.0),
    row!(fleet rule, Policy, Domain::Words(Rule::words), ["Rule", "",
        "anywhere, confined or pickup"]),
    row!(fleet size, Policy, within(0.0, 1e8), ["Size", "taxis",
        "taxis on the road"]),
    row!(fleet drivers, Policy, Domain::Words(Drivers::words), ["Drivers", "",
        "all, or while-it-pays if they stay home sooner than make a loss"]).or_word("all").since(2),
    row!(fleet fare.base, Policy, PRICE, ["Base fare", "$",
        "fare per ride"]).or(0.0),
    row!(fleet fare.per_km, Policy, PRICE, ["Fare per km", "$/km",
        "fare per km"]),
    row!(fleet fare.per_hour, Policy, PRICE, ["Fare per hour", "$/h",
        "fare per hour"]),
    row!(fleet fare_factor, Policy, within(0.0, 1e3), ["Fare factor", "",
        "multiplies the whole fare"]).or(1.0).since(3),
    row!(fleet cost.per_km, Policy, PRICE, ["Cost per km", "$/km",
        "running cost per km"]),
    row!(fleet cost.per_hour, Policy, PRICE_OF_TIME, ["Cost per hour", "$/h",
        "running cost per hour"]),
    row!(fleet search_dispersion, Behaviour, DISPERSION, ["Search dispersion", "per $",
        "how sharply vacant taxis follow profit, per unit of money"]).needing(Needs::NoCruising),
    row!(fleet wander, Behaviour, PRICE_OF_TIME, ["Wander", "$/h", "the noise in cruising drivers' choices, in money per hour"]).or_as("travellers.value_of_time").since(3).needing(Needs::Cruising),
    SUITS,
    ON_DUTY,
];

#[rustfmt::skip]
pub const ON_DUTY: Definition = row(Scope::Period, "on_duty", on_duty, set_on_duty, Policy, SHARE, ["On duty", "",
    "the share of a fleet's taxis that is on the road"]).or(1.0).since(2);

#[rustfmt::skip]
pub const CLASS_SHARE: Definition = row!(class share, Behaviour, SHARE, ["Share of trips", "", "the class's share of every trip"]);

#[rustfmt::skip]
pub const SUITS: Definition = row(Scope::Suits, "suits", suits, set_suits, Policy, SHARE, ["Taxis that suit", "", "the share of a fleet's taxis that can carry the class"]).or(1.0).since(3).needing(Needs::Cruising);

/// What each key that holds other keys is for.
pub const SECTIONS: [(&str, &str); 3] = [
    ("travellers", "how people value time and choose a mode"),
    ("fare", "such as {per_km: 2, per_hour: 15}"),
    ("cost", "such as {per_km: 0.25, per_hour: 20}"),
];

const fn row(
    scope: Scope,
    key: &'static str,
    get: fn(&Scenario, Owner) -> Option<Value>,
    set: fn(&mut Scenario, Owner, Value),
    role: Role,
    domain: Domain,
    [label, unit, help]: [&'static str; 3],
) -> Definition {
    Definition {
        key,
        scope,
        label,
        unit,
        help,
        domain,
        default: None,
        role,
        format: 1,
        inherits: None,
        needs: Needs::Nothing,
        get,
        set,
    }
}

const fn within(least: f64, most: f64) -> Domain {
    Domain::Numbers(Bounds::new(least, most))
}

impl Definition {
    const fn or(mut self, default: f64) -> Self {
        self.default = Some(Value::Number(default));
        self
    }

    const fn or_word(mut self, default: &'static str) -> Self {
        self.default = Some(Value::Word(default));
        self
    }

    const fn since(mut self, format: u32) -> Self {
        self.format = format;
        self
    }

    const fn or_as(mut self, key: &'static str) -> Self {
        self.inherits = Some(key);
        self
    }

    const fn needing(mut self, needs: Needs) -> Self {
        self.needs = needs;
        self
    }
}

fn fleet_of(owner: Owner) -> usize {
    owner.fleet.map_or(0, |fleet| fleet.index())
}

fn class_of(owner: Owner) -> usize {
    owner.class.map_or(0, |class| class.index())
}

fn suits(scenario: &Scenario, owner: Owner) -> Option<Value> {
    scenario.fleets[fleet_of(owner)]
        .suiting(scenario.class_name(owner.class))
        .value()
}

fn set_suits(scenario: &mut Scenario, owner: Owner, value: Value) {
    let class = scenario.class_name(owner.class).to_owned();
    let suits = &mut scenario.fleets[fleet_of(owner)].suits;
    match value.number().filter(|&share| share < 1.0) {
        Some(share) => suits.insert(class, share),
        None => suits.remove(&class),
    };
}

fn on_duty(scenario: &Scenario, owner: Owner) -> Option<Value> {
    let on_duty = &scenario.periods[owner.period.unwrap_or(0)].on_duty;
    let of_fleet = owner
        .fleet
        .map(|fleet| on_duty.of(&scenario.fleet(fleet).name));
    of_fleet.unwrap_or(on_duty.share).value()
}

fn set_on_duty(scenario: &mut Scenario, owner: Owner, value: Value) {
    let (fleet, share) = (
        owner.fleet.map(|fleet| scenario.fleet(fleet).name.clone()),
        value.number(),
    );
    let on_duty = &mut scenario.periods[owner.period.unwrap_or(0)].on_duty;
    match (fleet, share) {
        (Some(fleet), Some(share)) => drop(on_duty.by_fleet.insert(fleet, share)),
        (None, Some(share)) => *on_duty = OnDuty::all(share),
        (_, None) => {}
    }
}

/// The type of a parameter's field.
trait Stored {
    fn value(&self) -> Option<Value>;
    fn put(&mut self, value: Value);
}

impl Stored for f64 {
    fn value(&self) -> Option<Value> {
        Some(Value::Number(*self))
    }

    fn put(&mut self, value: Value) {
        *self = value.number().unwrap_or(*self);
    }
}

impl Stored for Option<f64> {
    fn value(&self) -> Option<Value> {
        self.map(Value::Number)
    }

    fn put(&mut self, value: Value) {
        *self = value.number();
    }
}

impl Stored for Share {
    fn value(&self) -> Option<Value> {
        match self {
            Self::Everywhere(share) => share.value(),
            Self::ByZone { .. } => None,
        }
    }

    fn put(&mut self, value: Value) {
        if let Value::Number(share) = value {
            *self = Self::Everywhere(share);
        }
    }
}

macro_rules! stored_as_words {
    ($kind:ident: $($variant:ident),*) => {
        impl $kind {
            fn words() -> Vec<&'static str> {
                vec![$(Self::$variant.name()),*]
            }
        }

        impl Stored for $kind {
            fn value(&self) -> Option<Value> {
                Some(Value::Word(self.name()))
            }

            fn put(&mut self, value: Value) {
                let mut all = [$(Self::$variant),*].into_iter();
                *self = all.find(|it| it.value() == Some(value)).unwrap_or(*self);
            }
        }
    };
}

stored_as_words!(MarketKind: Paper, Street);
stored_as_words!(VacantSearch: Destination, Cruising);
stored_as_words!(Rule: Anywhere, Confined, Pickup);
stored_as_words!(Drivers: All, WhileItPays);
