//! A scenario file as serde types. The comments on their fields are the schema's descriptions, and
//! complete "it must be ..." and "add it (...)" in messages.

use std::borrow::Cow;
use std::marker::PhantomData;
use std::sync::LazyLock;

use indexmap::IndexMap;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Serialize};

use super::quantity::{CAPACITY, LENGTH, TIME, TRIPS_PER_ZONE};
use super::schema as part;
use crate::formats::areas::{Areas, DesignChoice, ZoneList};
use crate::formats::yaml::{self, Any, Mapping, Scalar};

use crate::scenario::limits::{MAX_FLEETS, MAX_RIDER_CLASSES};
use crate::scenario::parameters::{Definition, Scope, Value};

/// The latest `format` of scenario files.
pub const FORMAT: u32 = 3;
pub const HOURS_A_DAY: f64 = 24.0;
/// Every quarter of an hour.
const MAX_PERIODS: usize = 96;
const MAX_DESIGNS: usize = 1_000;
const MAX_FACTS: usize = 1_000;

/// Describes the plain form of a file; the reader also accepts synonyms and numbers in quotes.
pub fn schema() -> &'static serde_json::Value {
    static SCHEMA: LazyLock<serde_json::Value> = LazyLock::new(yaml::schema_of::<ScenarioFile>);
    &SCHEMA
}

fn is_absent<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(title = "taxiscope scenario", extend("oneOf" = part::sources_of_tables()))]
pub struct ScenarioFile {
    /// the version of this file format
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(with = "u32", range(min = 1, max = FORMAT))]
    pub format: Option<u32>,
    /// what reports call the scenario
    #[serde(default, skip_serializing_if = "is_absent")]
    pub name: String,
    /// a description for people
    #[serde(default, skip_serializing_if = "is_absent")]
    pub about: String,
    /// where the data came from
    #[serde(default, skip_serializing_if = "is_absent")]
    pub credit: String,
    /// a label for money, such as $
    #[serde(default, skip_serializing_if = "is_absent")]
    pub currency: String,
    /// a square test city, in place of zones, links and demand
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(with = "GridFile")]
    pub grid: Option<GridFile>,
    /// the zones: a file name, or rows
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(schema_with = "part::zones")]
    pub zones: Option<TableFile>,
    /// the one-way links: a file name, or rows
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(schema_with = "part::links")]
    pub links: Option<TableFile>,
    /// the trips: a file name, or rows
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(schema_with = "part::demand")]
    pub demand: Option<TableFile>,
    /// where the trips came from; results carry a warning unless they were counted
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(schema_with = "part::demand_origin")]
    pub demand_origin: String,
    /// a CSV raster of zone ids, north first
    #[serde(default, skip_serializing_if = "is_absent")]
    pub map: String,
    /// GeoJSON outlines in WGS 84, each with an id property
    #[serde(default, skip_serializing_if = "is_absent")]
    pub boundaries: String,
    /// a list of the parts of a day, each starting `- name: ...`
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(length(min = 1, max = MAX_PERIODS))]
    pub periods: Vec<PeriodFile>,
    #[serde(flatten)]
    pub parameters: Parameters<OfScenario>,
    /// a list of kinds of rider, each starting `- name: ...`
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(length(max = MAX_RIDER_CLASSES))]
    pub rider_classes: Vec<ClassFile>,
    /// a list of at least one fleet of taxis, each starting `- name: ...`
    #[schemars(length(min = 1, max = MAX_FLEETS))]
    pub fleets: Vec<FleetFile>,
    /// the taxi trips that the scenario is fitted to
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(with = "ObservedFile")]
    pub observed: Option<ObservedFile>,
    /// the street market's money per ride in each zone: a file name, or rows
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(schema_with = "part::constants")]
    pub constants: Option<TableFile>,
    /// a mapping of keys to ranges, such as {matching: [0.1, 0.2]}
    #[serde(default, skip_serializing_if = "is_absent")]
    pub uncertainty: IndexMap<String, Range>,
    /// a list of what is known of the real city, each starting `- name: ...`
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(length(max = MAX_FACTS))]
    pub facts: Vec<FactFile>,
    /// a mapping of names to designs; the first is the default
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(extend("maxProperties" = MAX_DESIGNS))]
    pub designs: IndexMap<String, Areas>,
    /// a mapping of names to designs with settings of their own
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(extend("maxProperties" = MAX_DESIGNS))]
    pub options: IndexMap<String, OptionFile>,
    /// a mapping of keys to their values when the constants were fitted
    #[serde(default, skip_serializing_if = "is_absent")]
    pub fitted_with: IndexMap<String, Scalar>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum TableFile {
    Name(String),
    Rows(Vec<Mapping>),
}

#[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct GridFile {
    /// a number of zones
    #[schemars(range(min = 1))]
    pub rows: u64,
    /// a number of zones
    #[schemars(range(min = 1))]
    pub cols: u64,
    #[schemars(description = LENGTH.about, range(min = LENGTH.least, max = LENGTH.most))]
    pub length_km: f64,
    #[schemars(description = TIME.about, range(min = TIME.least, max = TIME.most))]
    pub time_h: f64,
    #[schemars(description = CAPACITY.about, range(min = CAPACITY.least, max = CAPACITY.most))]
    pub capacity: f64,
    #[schemars(description = TRIPS_PER_ZONE.about, range(min = TRIPS_PER_ZONE.least, max = TRIPS_PER_ZONE.most))]
    pub trips_per_zone: f64,
}

#[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct PeriodFile {
    /// what commands and reports call the period
    pub name: Scalar,
    /// the period's length in hours
    #[schemars(range(min = 1e-3, max = HOURS_A_DAY))]
    pub hours: f64,
    /// the trips an hour in the period: a file name, or rows
    #[schemars(schema_with = "part::demand")]
    pub demand: TableFile,
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(schema_with = "part::on_duty")]
    pub on_duty: Option<OnDutyFile>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum OnDutyFile {
    All(f64),
    ByFleet(IndexMap<String, f64>),
}

#[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct FleetFile {
    /// what designs and reports call the fleet
    pub name: Scalar,
    #[serde(flatten)]
    pub parameters: Parameters<OfFleet>,
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(schema_with = "part::suits")]
    pub suits: IndexMap<String, f64>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ClassFile {
    /// what limits and reports call the class
    pub name: Scalar,
    #[serde(flatten)]
    pub parameters: Parameters<OfClass>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct FactFile {
    /// what reports call the fact
    pub name: Scalar,
    /// what is measured, such as trips or wait_minutes
    #[schemars(schema_with = "part::measure")]
    pub measure: String,
    /// the fleet that it is about
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(with = "Scalar")]
    pub fleet: Option<Scalar>,
    /// a list of the zones where its trips start, as in a design
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(with = "ZoneList")]
    pub zones: Option<ZoneList>,
    /// the period that it is about
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(with = "Scalar")]
    pub period: Option<Scalar>,
    /// the class of rider that it is about
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(with = "Scalar")]
    pub class: Option<Scalar>,
    /// the design or option under which it held; today if left out
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(with = "Scalar")]
    pub option: Option<Scalar>,
    /// another design or option, from which the figure is the relative change
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(with = "Scalar")]
    pub against: Option<Scalar>,
    /// the range in which it is known to lie, written [low, high]
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(with = "Range")]
    pub between: Option<Range>,
    /// a figure to test the model by, which no fit uses
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(with = "f64")]
    pub observed: Option<f64>,
    /// where it came from
    #[serde(default, skip_serializing_if = "is_absent")]
    pub source: String,
}

#[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ObservedFile {
    /// pick-ups an hour in each zone: a file name, or rows
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(schema_with = "part::pickups")]
    pub pickups: Option<TableFile>,
    /// the design in force then: a name in `designs`, or a mapping of fleets to zones
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(with = "DesignChoice")]
    pub design: Option<DesignChoice>,
    /// a list of the fleets whose pick-ups were counted; all if left out
    #[serde(default, skip_serializing_if = "is_absent")]
    pub fleets: Vec<Scalar>,
    /// a list of the KEY=VALUE that held then
    #[serde(default, skip_serializing_if = "is_absent")]
    pub set: Vec<String>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct OptionFile {
    /// a description for people
    #[serde(default, skip_serializing_if = "is_absent")]
    pub about: String,
    /// a name in `designs`, or a mapping of fleets to zones; the first design if left out
    #[serde(default, skip_serializing_if = "is_absent")]
    #[schemars(with = "DesignChoice")]
    pub design: Option<DesignChoice>,
    /// a list of the option's own KEY=VALUE
    #[serde(default, skip_serializing_if = "is_absent")]
    pub set: Vec<String>,
}

/// a range, written [low, high]
#[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Range(pub [f64; 2]);

/// The keys that the table of parameters gives the scenario, a fleet or a class.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent, bound = "")]
pub struct Parameters<Of>(Mapping, #[serde(skip)] PhantomData<Of>);

pub trait Scoped {
    const SCOPE: Scope;
}

macro_rules! scopes {
    ($($name:ident: $scope:ident),*) => {$(
        #[derive(Debug, Default, PartialEq)]
        pub struct $name;

        impl Scoped for $name {
            const SCOPE: Scope = Scope::$scope;
        }
    )*};
}

scopes!(OfScenario: Scenario, OfFleet: Fleet, OfClass: Class);

impl<Of> Parameters<Of> {
    /// Puts text where the table has a number, as a share may be the heading of a column.
    pub fn insert_text(&mut self, definition: &Definition, text: &str) {
        self.0.insert(definition.key.into(), text.into());
    }

    pub fn get(&self, definition: &Definition) -> Option<Value> {
        let mut steps = definition.key.split('.');
        let first = self.0.get(steps.next()?)?;
        match steps.try_fold(first, |section, step| section.get(step))? {
            Any::String(word) => definition.parse(word).ok(),
            number => number.as_f64().map(Value::Number),
        }
    }

    pub fn insert(&mut self, definition: &Definition, value: Value) {
        let mut steps = definition.key.split('.');
        let first = self
            .0
            .entry(steps.next().unwrap_or_default().into())
            .or_insert(Any::Null);
        *steps.fold(first, |section, step| &mut section[step]) = match value {
            Value::Number(number) => number.into(),
            Value::Word(word) => word.into(),
        };
    }
}

impl<Of: Scoped> JsonSchema for Parameters<Of> {
    fn schema_name() -> Cow<'static, str> {
        format!("{:?}Parameters", Of::SCOPE).into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        part::parameters(Of::SCOPE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::yaml::{Field, Layout, Source};

    fn read(text: &str) -> ScenarioFile {
        let (node, source) = (yaml::parse(text, "test").unwrap(), Source::default());
        yaml::read(&Field::root(&node, &source), schema()).unwrap()
    }

    #[test]
    fn plain_serde_yaml_reads_and_writes_the_same_file() {
        let text = include_str!("../../../scenarios/new-york-green/scenario.yaml");
        let (ours, plain): (_, ScenarioFile) = (read(text), serde_yaml::from_str(text).unwrap());
        assert_eq!(
            read(&serde_yaml::to_string(&plain).unwrap()).fleets,
            ours.fleets
        );
        assert_eq!(read(&serde_yaml::to_string(&ours).unwrap()), ours);
        let layout = Layout {
            above: &|_| "",
            comment: &|_| "",
            is_inline: &|path| path.len() > 1,
        };
        assert_eq!(read(&layout.write(&plain).unwrap()), ours);
    }
}
