//! One self-contained page that compares designs, for a reader who does not have the program.

mod basis;
mod figures;
mod maps;
mod page;

use page::{Html, element, join, section};

use super::shapes::Shapes;
use crate::equilibrium::Measures;
use crate::formats::Loaded;
use crate::formats::city::Outlines;
use crate::report::comparison::Compared;
use crate::scenario::Scenario;

/// Everything that the report shows.
pub struct Dossier<'a> {
    pub loaded: &'a Loaded,
    /// At least one. The others are compared with the first.
    pub designs: &'a [Compared],
    /// For each design, the market in which the unrestricted fleet has all its taxis.
    pub benchmarks: &'a [Option<Measures>],
    pub outlines: Option<&'a Outlines>,
}

pub fn html(dossier: &Dossier) -> String {
    let scenario = dossier.scenario();
    let shapes = Shapes::of(&scenario.city, dossier.outlines);
    let title = format!("Taxi service areas: {}", scenario.name);
    let changes = (dossier.designs.len() > 1)
        .then(|| section("Who gains and who loses", maps::changes(dossier, &shapes)));
    let made_by = format!(
        "{} Made with taxiscope {}.",
        scenario.credit,
        env!("CARGO_PKG_VERSION")
    );
    let body = join([
        maps::definitions(&shapes),
        element(
            "header",
            join([
                element("h1", &title),
                element("p", &scenario.about),
                dossier.alarms(),
            ]),
        ),
        section("Summary", figures::summary(dossier)),
        section("Maps", maps::side_by_side(dossier, &shapes)),
        changes.unwrap_or_default(),
        section("Fleets", figures::fleets(dossier)),
        section("Assumptions", basis::assumptions(dossier)),
        section("Residuals", basis::residuals(dossier)),
        section("Service areas in full", basis::areas(dossier)),
        section("Every zone", figures::zones(dossier)),
        element("footer", made_by.trim()),
    ]);
    page::document(&title, body)
}

impl Dossier<'_> {
    fn scenario(&self) -> &Scenario {
        &self.loaded.scenario
    }

    fn alarms(&self) -> Html {
        let failed = self
            .designs
            .iter()
            .filter(|design| !design.equilibrium.measures.converged);
        let alarm = |design: &Compared| {
            format!(
                "The solve of {} did not converge. Do not rely on its figures.",
                design.name
            )
        };
        failed
            .map(|design| element("p class=\"alarm\"", alarm(design)))
            .collect()
    }
}
