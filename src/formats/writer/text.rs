//! The text of `scenario.yaml`.

use std::fmt::Display;

use super::tables::{self, BOUNDARIES, DEMAND, LINKS, MAP, ZONES};
use super::{ScenarioDraft, significant};
use crate::formats::design_file::areas_in_yaml;
use crate::formats::yaml::scalar;
use crate::formats::{FORMAT, Parameter, parameters};
use crate::scenario::{Fleet, Scenario};

const REMARK_COLUMN: usize = 30;
const PREAMBLE: &str = "\
# A taxiscope scenario. Money is in the currency below; times are in hours and trips are per hour.
# Replace each value whose comment says that it is assumed; `taxiscope check` lists them.
";

struct Page<'a> {
    draft: &'a ScenarioDraft,
    text: String,
}

pub fn scenario_yaml(draft: &ScenarioDraft) -> String {
    let scenario = &draft.scenario;
    let mut page = Page {
        draft,
        text: PREAMBLE.into(),
    };
    page.entry("format", FORMAT);
    for (key, text) in [
        ("name", &scenario.name),
        ("about", &scenario.about),
        ("credit", &scenario.credit),
        ("currency", &scenario.currency),
    ] {
        if !text.is_empty() {
            page.entry(key, scalar(text));
        }
    }
    page.tables(scenario);
    page.numbers(&parameters(scenario));
    page.text += "\n# Rules: anywhere; confined (drives only in its area); pickup (picks up only in its area).\nfleets:\n";
    scenario.fleets.iter().for_each(|fleet| page.fleet(fleet));
    if !scenario.designs.is_empty() {
        page.text +=
            "\n# The zones of each restricted fleet. The first design is the default.\ndesigns:\n";
    }
    for named in &scenario.designs {
        let areas = areas_in_yaml(&named.design, scenario, "    ");
        page.text += &format!("  {}:{areas}", scalar(&named.name));
    }
    page.text
}

impl Page<'_> {
    fn entry(&mut self, key: &str, value: impl Display) {
        self.line(format!("{key}: {value}"), key, "");
    }

    /// A line with the draft's remark on `key`, or else with `about`.
    fn line(&mut self, line: String, key: &str, about: &str) {
        let remark = self.draft.remarks.get(key).map_or(about, String::as_str);
        let ends_a_comment = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
        self.text += &match remark.replace(ends_a_comment, " ").as_str() {
            "" => format!("{line}\n"),
            remark => format!("{line:REMARK_COLUMN$}  # {remark}\n"),
        };
    }

    fn tables(&mut self, scenario: &Scenario) {
        let city = &scenario.city;
        self.text.push('\n');
        if let Some(grid) = tables::plain_grid(scenario) {
            let link = city.links()[0];
            let trips = significant(scenario.demand().trips_from(link.from), 12);
            self.entry("grid", format!(
                "{{rows: {}, cols: {}, length_km: {}, time_h: {}, capacity: {}, trips_per_zone: {trips}}}",
                grid.rows, grid.columns, link.length_km, link.time_h, link.capacity
            ));
        } else {
            self.entry("zones", ZONES);
            self.entry("links", LINKS);
            self.entry("demand", DEMAND);
        }
        if city.raster.is_some() {
            self.entry("map", MAP);
        }
        if self.draft.boundaries.is_some() {
            self.entry("boundaries", BOUNDARIES);
        }
    }

    fn numbers(&mut self, parameters: &[Parameter]) {
        self.text.push('\n');
        for Parameter { key, value, about } in parameters {
            if !key.contains('.') {
                self.line(format!("{key}: {value}"), key, about);
            }
        }
        self.text += "\ntravellers:\n";
        for Parameter { key, value, about } in parameters {
            if let Some(name) = key.strip_prefix("travellers.") {
                self.line(format!("  {name}: {value}"), key, about);
            }
        }
    }

    fn fleet(&mut self, fleet: &Fleet) {
        let (fare, cost) = (fleet.fare, fleet.cost);
        self.text += &format!("  - name: {}\n", scalar(&fleet.name));
        for (name, value) in [
            ("rule", fleet.rule.name().to_owned()),
            ("size", fleet.size.to_string()),
            (
                "fare",
                format!(
                    "{{base: {}, per_km: {}, per_hour: {}}}",
                    fare.base, fare.per_km, fare.per_hour
                ),
            ),
            (
                "cost",
                format!("{{per_km: {}, per_hour: {}}}", cost.per_km, cost.per_hour),
            ),
            ("search_dispersion", fleet.search_dispersion.to_string()),
        ] {
            let key = format!("fleets.{}.{name}", fleet.name);
            self.line(format!("    {name}: {value}"), &key, "");
        }
    }
}
