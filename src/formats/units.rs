//! Units that a heading or a cell may name, and what they are in kilometres and hours.

/// What a column measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    Length,
    Time,
    Speed,
    Area,
    /// Trips or vehicles in a period.
    Flow,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub name: &'static str,
    pub dimension: Dimension,
    /// One of this unit is `times / over` of the program's own; dividing keeps minutes exact.
    times: f64,
    over: f64,
}

pub const KM_PER_MILE: f64 = 1.609344;

impl Unit {
    pub const KM: Self = Self::new("km", Dimension::Length, 1.0, 1.0);
    pub const METRES: Self = Self::new("metres", Dimension::Length, 1.0, 1000.0);
    pub const MILES: Self = Self::new("miles", Dimension::Length, KM_PER_MILE, 1.0);
    pub const FEET: Self = Self::new("feet", Dimension::Length, KM_PER_MILE, 5280.0);
    pub const HOURS: Self = Self::new("hours", Dimension::Time, 1.0, 1.0);
    pub const MINUTES: Self = Self::new("minutes", Dimension::Time, 1.0, 60.0);
    pub const SECONDS: Self = Self::new("seconds", Dimension::Time, 1.0, 3600.0);
    pub const KMH: Self = Self::new("km/h", Dimension::Speed, 1.0, 1.0);
    pub const MPH: Self = Self::new("mph", Dimension::Speed, KM_PER_MILE, 1.0);
    pub const METRES_A_SECOND: Self = Self::new("m/s", Dimension::Speed, 3.6, 1.0);

    const fn new(name: &'static str, dimension: Dimension, times: f64, over: f64) -> Self {
        Self {
            name,
            dimension,
            times,
            over,
        }
    }

    /// The value in km, hours, km/h, km² or per hour.
    pub fn convert(self, value: f64) -> f64 {
        value * self.times / self.over
    }

    /// The unit of `dimension` that `text` names, such as `mi`, `(in minutes)` or `veh/h`.
    pub fn named(text: &str, dimension: Dimension) -> Option<Self> {
        let key = heading_key(text);
        let spellings = [Some(key.as_str()), key.strip_prefix("in")];
        let is_named = |names: &str| names.split(' ').any(|name| spellings.contains(&Some(name)));
        (UNITS.iter())
            .find(|(unit, names)| unit.dimension == dimension && is_named(names))
            .map(|&(unit, _)| unit)
    }

    pub(super) fn names_of(dimension: Dimension) -> impl Iterator<Item = &'static str> {
        let units = UNITS
            .iter()
            .filter(move |(unit, _)| unit.dimension == dimension);
        units.map(|(unit, _)| unit.name)
    }

    pub fn is_imperial(self) -> bool {
        [Self::MILES, Self::FEET, Self::MPH].contains(&self)
    }

    pub(super) fn is_named_by(text: &str) -> bool {
        (UNITS.iter()).any(|(unit, _)| Self::named(text, unit.dimension).is_some())
    }
}

const fn area(name: &'static str, times: f64, over: f64) -> Unit {
    Unit::new(name, Dimension::Area, times, over)
}

const UNITS: &[(Unit, &str)] = &[
    (Unit::KM, "km kms kilometre kilometres kilometer kilometers"),
    (Unit::METRES, "m metre metres meter meters"),
    (Unit::MILES, "mi mile miles"),
    (Unit::FEET, "ft foot feet"),
    (Unit::HOURS, "h hr hrs hour hours"),
    (Unit::MINUTES, "min mins minute minutes"),
    (Unit::SECONDS, "s sec secs second seconds"),
    (Unit::KMH, "kmh kph kmph kmhr kmperh kmperhour"),
    (Unit::MPH, "mph mih mileh milesh milesperhour"),
    (Unit::METRES_A_SECOND, "ms mps mpers"),
    (
        Unit::new("ft/min", Dimension::Speed, 60.0 * KM_PER_MILE, 5280.0),
        "ftmin",
    ),
    (
        area("km²", 1.0, 1.0),
        "km2 km sqkm kmsq squarekm squarekilometres squarekilometers",
    ),
    (area("m²", 1.0, 1e6), "m2 sqm squaremetres squaremeters"),
    (area("hectares", 1.0, 100.0), "ha hectare hectares"),
    (
        area("square miles", KM_PER_MILE * KM_PER_MILE, 1.0),
        "mi2 miles2 sqmi sqmile sqmiles squaremiles",
    ),
    (
        area("acres", KM_PER_MILE * KM_PER_MILE, 640.0),
        "ac acre acres",
    ),
    (
        area("square feet", KM_PER_MILE * KM_PER_MILE, 5280.0 * 5280.0),
        "ft2 sqft squarefeet",
    ),
    (
        Unit::new("per hour", Dimension::Flow, 1.0, 1.0),
        "h hr hour ph perh perhr perhour anhour hourly vph veh vehh vehhr vehhour vehperh \
         vehperhour vehicles vehiclesh vehiclesperhour pcu pcuh pcuhr pcph trips tripsh \
         tripshour tripsperhour",
    ),
    (
        Unit::new("per minute", Dimension::Flow, 60.0, 1.0),
        "min permin perminute vehmin",
    ),
];

/// A heading's letters and digits in lower case, so that `Length (km)` is `lengthkm`.
pub fn heading_key(heading: &str) -> String {
    (super::number::in_ascii(heading).chars())
        .map(|c| if c == '²' { '2' } else { c })
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// The speeds that a network's typical link may have.
pub const PLAUSIBLE_KMH: std::ops::RangeInclusive<f64> = 5.0..=140.0;
