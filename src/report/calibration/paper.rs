//! What `calibrate` prints for the paper's market.

use serde_json::{Map, Value, json};

use crate::report::table::Table;
use crate::report::text::{paragraph, truncate};
use crate::report::{names, number};
use crate::study::calibrate::paper::{Fit, Freedom, PaperTask, Score, Scored};

const ZONES_SHOWN: usize = 5;
const NAME_CELLS: usize = 30;

pub struct PaperReport<'a> {
    pub task: &'a PaperTask,
    pub fit: &'a Fit,
}

impl PaperReport<'_> {
    pub fn text(&self) -> String {
        let scenario = &self.task.scenario;
        let title = format!(
            "{}, design {}: pick-ups of {} against those observed",
            scenario.name,
            self.task.design_name,
            self.fleet_names().join(" and ")
        );
        let mut sections = vec![paragraph(&title, 0), self.scores()];
        if self.is_fitted() {
            sections.push(self.values());
        }
        sections.push(paragraph(&self.verdict(), 0));
        sections.push(self.worst_zones());
        sections.join("\n\n")
    }

    fn is_fitted(&self) -> bool {
        self.task.freedom != Freedom::Nothing
    }

    fn fleet_names(&self) -> Vec<&str> {
        let name = |&fleet| self.task.scenario.fleet(fleet).name.as_str();
        self.task.fleets.iter().map(name).collect()
    }

    fn observed_per_hour(&self) -> Option<f64> {
        self.task
            .is_per_hour
            .then(|| self.task.observed.iter().sum())
    }

    fn scores(&self) -> String {
        let fit = self.fit;
        let (headings, solves): (&[&str], _) = match self.is_fitted() {
            true => (
                &["Before", "After", "Spread like demand"],
                vec![&fit.before, &fit.after],
            ),
            false => (&["Model", "Spread like demand"], vec![&fit.before]),
        };
        let mut table = Table::with_figures("Pick-ups in the wrong zone", headings);
        let mut row = |label: &str, read: fn(&Score) -> Option<f64>| {
            let scores = solves
                .iter()
                .map(|solved| &solved.score)
                .chain([&fit.like_demand]);
            let cells = scores.filter_map(read).map(number::share);
            table.row([format!("  {label}")].into_iter().chain(cells));
        };
        row("all zones", |score| Some(score.misplaced));
        let held_out = fit.held_out.iter().filter(|&&held| held).count();
        if held_out > 0 {
            row("zones in the fit", |score| {
                Some(score.misplaced_in_fitted_zones)
            });
            row(
                &format!("{} held out", number::counted(held_out, "zone")),
                |score| score.misplaced_in_held_out_zones,
            );
        }
        let observed = self
            .observed_per_hour()
            .map(|total| format!(" ({} observed)", number::whole(total)));
        let totals = solves
            .iter()
            .map(|solved| number::whole(solved.pickups.iter().sum()));
        table.row(
            [format!("Pick-ups/h{}", observed.unwrap_or_default())]
                .into_iter()
                .chain(totals),
        );
        let unserved = solves
            .iter()
            .map(|solved| number::count(solved.equilibrium.measures.zones_without_taxis));
        table.row(
            ["Zones with no taxi".to_owned()]
                .into_iter()
                .chain(unserved),
        );
        table.to_string()
    }

    fn values(&self) -> String {
        let mut table = Table::with_figures("Value", ["Before", "After"]);
        for value in &self.fit.values {
            table.row([
                value.key.clone(),
                number::plain(value.before),
                number::plain(value.after),
            ]);
        }
        table.to_string()
    }

    fn verdict(&self) -> String {
        let (ours, plain) = (self.fit.after.score, self.fit.like_demand);
        let (place, ours, plain) = match ours
            .misplaced_in_held_out_zones
            .zip(plain.misplaced_in_held_out_zones)
        {
            Some((ours, plain)) => ("In the zones held out of the fit", ours, plain),
            None => ("Over all zones", ours.misplaced, plain.misplaced),
        };
        let how = super::standing(ours, plain);
        let mut text =
            format!("{place}, the model places pick-ups {how} spreading them like total demand.");
        if self
            .fit
            .before
            .score
            .misplaced_in_held_out_zones
            .is_some_and(|before| before < ours)
        {
            text += " The fit made those zones worse, so its gain may be peculiar to the others.";
        }
        if self.is_fitted() && !self.task.fits_total {
            text += " Only shares were fitted, so check that the pick-ups an hour and the zones with no taxi are plausible.";
        }
        if !self.fit.at_bounds.is_empty() {
            text += &format!(
                " At the edge of the range tried: {}.",
                self.fit.at_bounds.join(", ")
            );
        }
        text
    }

    fn worst_zones(&self) -> String {
        let city = &self.task.scenario.city;
        let shares = |pickups: &[f64]| {
            let total = pickups.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            pickups
                .iter()
                .map(|pickups| 100.0 * pickups / total)
                .collect::<Vec<_>>()
        };
        let (observed, modelled) = (shares(&self.task.observed), shares(&self.fit.after.pickups));
        let mut zones: Vec<_> = (city.zone_ids().zip(observed.into_iter().zip(modelled))).collect();
        zones.sort_by(|(_, a), (_, b)| (b.0 - b.1).abs().total_cmp(&(a.0 - a.1).abs()));
        let mut table = Table::with_figures("Largest misses, % of pick-ups", ["Observed", "Model"]);
        for (zone, (observed, modelled)) in zones.into_iter().take(ZONES_SHOWN) {
            let name = truncate(&names::zone(city, zone), NAME_CELLS, "..");
            table.row([name, number::fixed(observed, 1), number::fixed(modelled, 1)]);
        }
        table.to_string()
    }

    pub fn json(&self) -> Value {
        let fit = self.fit;
        let (mut before, mut after) = (Map::new(), Map::new());
        for value in &fit.values {
            before.insert(value.key.clone(), value.before.into());
            after.insert(value.key.clone(), value.after.into());
        }
        let zone = |(index, zone): (usize, &crate::scenario::Zone)| {
            json!({
                "id": zone.id,
                "held_out": fit.held_out[index],
                "observed": self.task.observed[index],
                "before": fit.before.pickups[index],
                "after": fit.after.pickups[index],
            })
        };
        json!({
            "scenario": self.task.scenario.name,
            "design": self.task.design_name,
            "fleets": self.fleet_names(),
            "observed_per_hour": self.observed_per_hour(),
            "fits_total": self.task.fits_total,
            "evaluations": fit.evaluations,
            "before": solved_json(&fit.before, before),
            "after": solved_json(&fit.after, after),
            "spread_like_demand": fit.like_demand,
            "at_bounds": fit.at_bounds,
            "zones": Vec::from_iter(self.task.scenario.city.zones().iter().enumerate().map(zone)),
        })
    }
}

fn solved_json(solved: &Scored, values: Map<String, Value>) -> Value {
    let mut json = json!(solved.score);
    json["values"] = values.into();
    json["pickups"] = solved.pickups.iter().sum::<f64>().into();
    json["zones_without_taxis"] = solved.equilibrium.measures.zones_without_taxis.into();
    json["converged"] = solved.equilibrium.measures.converged.into();
    json
}
