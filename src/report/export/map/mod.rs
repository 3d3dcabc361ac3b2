//! A layer as the parts of an SVG map, for a page of its own or for the brief.

mod labels;
mod palette;
mod shapes;
mod trace;

pub use palette::fill;
pub use shapes::{FOOT, SIDE, Shapes};

use crate::report::choropleth::{Choropleth, Shade};
use crate::report::layers::{Layer, Subject};
use crate::report::names;
use crate::report::text::capitalised;
use crate::scenario::ClassId;
use crate::study::Solved;

/// One layer of several designs, on one scale and with one key.
pub struct Maps {
    pub layer: Layer,
    /// The layer's name, with its class of rider.
    pub title: String,
    pub maps: Vec<Map>,
    pub key: Vec<Swatch>,
    /// Each fleet's edge once.
    pub edges: Vec<Edge>,
}

pub struct Map {
    /// The design's name.
    pub name: String,
    pub patches: Vec<Patch>,
    pub edges: Vec<Edge>,
}

/// A zone as it is drawn.
pub struct Patch {
    /// Its place in [`Shapes::zones`].
    pub zone: usize,
    pub fill: &'static str,
    pub tooltip: String,
}

#[derive(Clone)]
pub struct Edge {
    pub fleet: String,
    pub path: String,
    pub colour: &'static str,
    pub dashes: &'static str,
}

#[derive(PartialEq)]
pub struct Swatch {
    pub fill: &'static str,
    pub meaning: String,
}

impl Maps {
    /// Differences are taken from `baseline`.
    pub fn of(
        layer: Layer,
        class: Option<ClassId>,
        designs: &[Solved],
        baseline: &Solved,
        shapes: &Shapes,
    ) -> Self {
        let scale: Vec<_> = designs
            .iter()
            .map(|design| Subject {
                scenario: design.scenario(),
                design: &design.equilibrium.design,
                solved: Some(&design.equilibrium),
                reference: Some(&baseline.equilibrium),
                fleet: None,
                class,
            })
            .collect();
        let riders = class.map(|it| format!(", {} riders", baseline.scenario().class(it).name));
        let mut all = Self {
            layer,
            title: capitalised(layer.name()) + &riders.unwrap_or_default(),
            maps: Vec::new(),
            key: Vec::new(),
            edges: Vec::new(),
        };
        let choropleths: Vec<_> = scale
            .iter()
            .map(|&subject| Choropleth::of(layer, subject, &scale))
            .collect();
        for (design, choropleth) in designs.iter().zip(&choropleths) {
            let map = Map::of(design, choropleth, shapes);
            for edge in &map.edges {
                if all.edges.iter().all(|known| known.fleet != edge.fleet) {
                    all.edges.push(edge.clone());
                }
            }
            all.maps.push(map);
        }
        for (design, choropleth) in designs.iter().zip(&choropleths) {
            for class in &choropleth.legend {
                let fill = palette::fill(design.scenario(), class.shade);
                let swatch = Swatch {
                    fill,
                    meaning: class.meaning.clone(),
                };
                let is_used = all
                    .maps
                    .iter()
                    .flat_map(|map| &map.patches)
                    .any(|patch| patch.fill == fill);
                // A ramp with a step missing would be misread.
                let is_step =
                    matches!(class.shade, Shade::Heat(_) | Shade::Amount(_)) || layer.is_a_change();
                if (is_used || is_step) && !all.key.contains(&swatch) {
                    all.key.push(swatch);
                }
            }
        }
        all
    }
}

impl Map {
    fn of(design: &Solved, choropleth: &Choropleth, shapes: &Shapes) -> Self {
        let scenario = design.scenario();
        let drawn = scenario
            .city
            .zone_ids()
            .filter(|zone| !shapes.zones[zone.index()].is_empty());
        let patches = drawn.map(|zone| {
            let shade = choropleth.shades[zone.index()];
            let figure = choropleth
                .figures
                .get(zone.index())
                .filter(|figure| !figure.is_empty());
            let class = choropleth.legend.iter().find(|class| class.shade == shade);
            let reading = (figure.map(|figure| format!("{figure}{}", choropleth.unit)))
                .or_else(|| class.map(|class| class.meaning.clone()));
            Patch {
                zone: zone.index(),
                fill: palette::fill(scenario, shade),
                tooltip: format!(
                    "{}: {}",
                    names::zone(&scenario.city, zone),
                    reading.unwrap_or_default()
                ),
            }
        });
        let edges = design.equilibrium.design.areas().map(|(fleet, area)| {
            let (colour, dashes) = palette::stroke(scenario, fleet);
            Edge {
                fleet: scenario.fleet(fleet).name.clone(),
                path: shapes.edge_of(area),
                colour,
                dashes,
            }
        });
        Self {
            name: design.name.to_owned(),
            patches: patches.collect(),
            edges: edges.collect(),
        }
    }
}
