//! The order of the zone table, and which part of it shows.

use super::{App, Dialog, Layer, Pane, explore, moved};
use crate::explorer::layout::{SideTable, Window};
use crate::report::layers::Layer as Shared;
use crate::scenario::{Scenario, ZoneId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// Zones with no taxi come first.
    Wait,
    Coverage,
    /// By the last column, which follows the map's layer.
    Last,
    Id,
    Name,
    Area,
    Demand,
    TaxiShare,
}

pub struct TableOrder {
    pub sort: Sort,
    pub reversed: bool,
    /// Until the user sorts it, the table follows the map's layer.
    is_sorted_by_hand: bool,
}

impl TableOrder {
    /// The worst served zones first.
    pub(super) fn new(scenario: &Scenario) -> Self {
        let sort = if scenario.market().leads_with_coverage {
            Sort::Coverage
        } else {
            Sort::Wait
        };
        Self {
            sort,
            reversed: false,
            is_sorted_by_hand: false,
        }
    }

    pub(super) fn follow(&mut self, layer: Layer, scenario: &Scenario) {
        self.sort = match layer {
            _ if self.is_sorted_by_hand => self.sort,
            Layer::Of(Shared::Areas) => Self::new(scenario).sort,
            Layer::Of(Shared::Wait | Shared::Unserved) => Sort::Wait,
            Layer::Of(Shared::Coverage) => Sort::Coverage,

            Layer::Of(Shared::TaxiShare) => Sort::TaxiShare,
            Layer::Of(Shared::Demand) => Sort::Demand,
            Layer::Of(Shared::Congestion | Shared::Gain | Shared::CoverageChange)
            | Layer::WhatIf => Sort::Last,
        };
    }
}

impl App {
    /// The zones in the table's order, junctions last; only the matches while the user is finding one.
    pub fn table_order(&self) -> Vec<ZoneId> {
        if let Some(Dialog::Find(finder)) = &self.dialog
            && !finder.input.value().is_empty()
        {
            return finder.matches.clone();
        }
        let city = &self.scenario().city;
        let mut zones: Vec<ZoneId> = city.zone_ids().collect();
        if self.table_order.sort == Sort::Name {
            zones.sort_by_cached_key(|&zone| city.zone(zone).name.to_lowercase());
        } else if self.table_order.sort == Sort::Id {
            let number = |id: &str| id.parse().unwrap_or(u64::MAX);
            zones.sort_by_key(|&zone| (number(&city.zone(zone).id), &city.zone(zone).id));
        } else {
            // Rounded, so that mirror images tie and keep their order from edit to edit.
            let figures = sort_figures(self);
            let key = |zone: &ZoneId| figures[zone.index()].map(coarse);
            let trips = |zone: &ZoneId| self.scenario().demand().trips_from(*zone);
            zones.sort_by(|a, b| {
                let [a_key, b_key] = [a, b].map(|zone| key(zone).unwrap_or(f32::NEG_INFINITY));
                b_key.total_cmp(&a_key).then(trips(b).total_cmp(&trips(a)))
            });
        }
        if self.table_order.reversed {
            zones.reverse();
        }
        zones.sort_by_key(|&zone| city.is_junction(zone));
        zones
    }

    /// While the keys move on the map, the head of the table stays in view.
    pub fn table_window(&self, order: &[ZoneId]) -> Window {
        let cursor = order.iter().position(|&zone| zone == self.explore.cursor);
        let rows = self.explore_panels().table_rows().height;
        match self.explore.pane {
            Pane::Map => Window::head(order.len(), rows, cursor),
            Pane::Table => Window::page(order.len(), rows, cursor),
        }
    }

    /// The figures of the table's last column: the layer's own, or the change in coverage or wait.
    pub fn last_column(&self) -> Vec<Option<f64>> {
        let (subject, zones) = (self.subject(), self.scenario().city.zone_ids());
        let wait_change = |zone: ZoneId| {
            let now = subject.solved?.zones[zone.index()]
                .of_class(subject.class)
                .mean_wait_h?;
            Some(
                60.0 * (now
                    - subject.reference?.zones[zone.index()]
                        .of_class(subject.class)
                        .mean_wait_h?),
            )
        };
        match self.explore.layer {
            Layer::WhatIf => (zones
                .map(|zone| Some(self.what_if.as_ref().and_then(|it| it.gain(zone))?.welfare)))
            .collect(),
            Layer::Of(layer @ (Shared::Congestion | Shared::Gain)) => layer.figures(subject),
            layer if layer.tells_of_coverage(self.scenario()) => {
                Shared::CoverageChange.figures(subject)
            }
            _ => zones.map(wait_change).collect(),
        }
    }
}

/// About four significant digits.
fn coarse(figure: f64) -> f32 {
    f32::from_bits((figure as f32).to_bits() & !0x3ff)
}

pub fn move_rows(app: &mut App, rows: isize) {
    let order = app.table_order();
    let row = order.iter().position(|&zone| zone == app.explore.cursor);
    if let Some(&zone) = order.get(moved(row.unwrap_or(0), rows, order.len())) {
        explore::point_at(app, zone);
    }
    if app.dialog.is_none() {
        (app.explore.pane, app.explore.side_table) = (Pane::Table, SideTable::Zones);
    }
}

pub fn sort(app: &mut App, reverse: bool) {
    app.table_order.is_sorted_by_hand = true;
    app.explore.side_table = SideTable::Zones;
    let TableOrder { sort, reversed, .. } = &mut app.table_order;
    *reversed = reverse && !*reversed;
    if !reverse {
        *sort = match *sort {
            Sort::Wait => Sort::Last,
            Sort::Last => Sort::Id,
            Sort::Id => Sort::Name,
            Sort::Name => Sort::Area,
            Sort::Area => Sort::Demand,
            Sort::Demand => Sort::TaxiShare,
            Sort::TaxiShare => Sort::Coverage,
            Sort::Coverage => Sort::Wait,
        };
    }
}

/// The highest comes first, and zones without a figure last.
fn sort_figures(app: &App) -> Vec<Option<f64>> {
    let (subject, city) = (app.subject(), &app.scenario().city);
    match app.table_order.sort {
        Sort::Last => app.last_column(),
        Sort::Coverage => (Shared::Coverage.figures(subject).into_iter())
            .map(|it| it.map(|share| -share))
            .collect(),
        Sort::TaxiShare => Shared::TaxiShare.figures(subject),
        Sort::Area => {
            let area = app.edited_area();
            let inside = |zone| area?.contains(zone).then_some(1.0);
            city.zone_ids().map(inside).collect()
        }
        Sort::Wait => {
            let mut waits = Shared::Wait.figures(subject);
            let results = subject.solved.iter().flat_map(|solved| &solved.zones);
            for (wait, _) in waits
                .iter_mut()
                .zip(results)
                .filter(|(_, z)| z.of_class(subject.class).is_unserved())
            {
                *wait = Some(f64::INFINITY);
            }
            waits
        }
        _ => vec![None; city.zones().len()],
    }
}
