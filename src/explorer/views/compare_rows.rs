//! The rows of the Compare view: parameters, measures, groups, and the zones that win and lose.

use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::compare_table::{Row, WIDEST};
use super::differences::{label, stored_change};
use super::groups::limit_mark;
use super::widgets::fit;
use crate::equilibrium::{Equilibrium, Measures};
use crate::explorer::case::{NamedCase, edits_fleet_list};
use crate::explorer::state::{App, zone_in_words};

use crate::report::changes::{ZoneChange, zone_changes};
use crate::report::layers::Subject;
use crate::report::measures::{self, COVERAGE, Measure, WELFARE};
use crate::report::number;
use crate::scenario::GroupId;

const MOST_ZONES: usize = 6;

pub struct Columns<'a> {
    pub app: &'a App,
    pub designs: &'a [NamedCase],
    pub subjects: &'a [Subject<'a>],
    pub label_width: u16,
    /// The room in a cell.
    pub width: u16,
}

/// A design's figure and its difference from the first design's, or why there is none.
type Pair = Result<(Span<'static>, Span<'static>), Span<'static>>;

impl Columns<'_> {
    pub fn measures(&self) -> Vec<Row> {
        let (app, mut rows) = (self.app, self.parameters());
        let shown = measures::shown(app.scenario());
        for measure in shown.filter(|&it| app.time.is_none() || *it != measures::LEAST_COVERAGE) {
            let pairs = self.pairs(measure, |it| measure.stored(it));
            let name = label(
                app.theme,
                measure,
                &app.scenario().currency,
                self.label_width,
            );
            let row = |label, cells| Row {
                label,
                cells,
                priority: measure.priority,
            };
            match self.side_by_side(&pairs) {
                Some(cells) => rows.push(row(name, cells)),
                None if *measure == WELFARE => {
                    rows.push(row(name, each(&pairs, |(figure, _)| figure.clone().bold())));
                    rows.push(row(
                        "  difference".into(),
                        each(&pairs, |(_, change)| change.clone().bold()),
                    ));
                }
                None => rows.push(row(name, differences(&pairs))),
            }
        }
        if self.subjects.len() > 1 {
            rows.extend(self.zones());
        }
        rows
    }

    /// Coverage in at most `room` rows. Groups with a limit come first, and then those that change most.
    pub fn groups(&self, room: usize) -> Vec<Row> {
        let (app, city) = (self.app, &self.app.scenario().city);
        let spread = |group: GroupId| {
            let each = self
                .subjects
                .iter()
                .filter_map(|it| it.solved?.measures.coverage.of(Some(group)));
            each.clone().fold(0.0, f64::max) - each.fold(1.0, f64::min)
        };
        let is_free = |group| {
            app.limits
                .min_coverage
                .iter()
                .all(|it| it.segment.group() != Some(group))
        };
        let mut groups: Vec<_> = city.group_ids().collect();
        groups.sort_by(|&a, &b| {
            is_free(a)
                .cmp(&is_free(b))
                .then(spread(b).total_cmp(&spread(a)))
        });
        let row = |place: Option<GroupId>| {
            let mut pairs = self.pairs(&COVERAGE, |it| it.coverage.of(place));
            for (pair, subject) in pairs.iter_mut().zip(self.subjects) {
                let mark = limit_mark(
                    app.theme,
                    &app.limits,
                    place,
                    subject.solved.map(|it| &it.measures),
                );
                if let (Ok((figure, _)), true) = (pair, mark.content.starts_with('!')) {
                    *figure = Span::styled(format!("!{}", figure.content), mark.style);
                }
            }
            let limit = limit_mark(app.theme, &app.limits, place, None);
            let limit = if limit.width() > 0 {
                format!(" ≥{}", limit.content)
            } else {
                String::new()
            };
            let name = place.map_or("Coverage %, city".into(), |it| {
                format!("  {}", city.group(it).name)
            });
            let name = fit(
                &name,
                usize::from(self.label_width).saturating_sub(limit.chars().count()),
            );
            let cells = self
                .side_by_side(&pairs)
                .unwrap_or_else(|| each(&pairs, |it| it.0.clone()));
            Row {
                label: vec![name.into(), Span::styled(limit, app.theme.faint())].into(),
                cells,
                priority: 6,
            }
        };
        let shown = if groups.len() < room {
            groups.len()
        } else {
            room.saturating_sub(2)
        };
        let places = groups[..shown].iter().map(|&it| Some(it));
        let mut rows: Vec<_> = std::iter::once(None)
            .filter(|_| !groups.is_empty())
            .chain(places)
            .map(row)
            .collect();
        if shown < groups.len() {
            let label = Line::styled(
                format!("  and {} more", groups.len() - shown),
                app.theme.faint(),
            );
            rows.push(Row {
                label,
                cells: Vec::new(),
                priority: 6,
            });
        }
        rows
    }

    fn pairs(&self, measure: &Measure, read: impl Fn(&Measures) -> Option<f64>) -> Vec<Pair> {
        let theme = self.app.theme;
        let pair = |(index, subject): (usize, &Subject)| match subject.solved.map(|it| &it.measures)
        {
            None => Err(Span::styled("solving…", theme.faint())),
            Some(now) if !now.converged => Err(Span::styled("unsolved", theme.bad())),
            Some(now) => {
                let before = subject
                    .reference
                    .map(|it| &it.measures)
                    .filter(|it| index > 0 && it.converged);
                let change =
                    before.map(|before| stored_change(theme, measure, read(now), read(before)));
                Ok((
                    measure.show_stored(read(now)).into(),
                    change.unwrap_or_default(),
                ))
            }
        };
        self.subjects.iter().enumerate().map(pair).collect()
    }

    /// Each figure with its difference, if that fits in every column.
    fn side_by_side(&self, pairs: &[Pair]) -> Option<Vec<Line<'static>>> {
        let set = |least: usize| {
            let cell = |pair: &Pair| match pair.clone() {
                Err(why) => why.into(),
                Ok((figure, change)) if change.width() == 0 => figure.into(),
                Ok((figure, change)) => {
                    let gap = " ".repeat(1 + least.saturating_sub(change.width()));
                    Line::from(vec![figure, gap.into(), change])
                }
            };
            let cells: Vec<Line> = pairs.iter().map(cell).collect();
            cells
                .iter()
                .all(|it| it.width() <= self.width.into())
                .then_some(cells)
        };
        let roomy = if self.width >= 19 { set(8) } else { None };
        roomy.or_else(|| set(5)).or_else(|| set(0))
    }

    /// A row for each parameter that any of the designs sets.
    fn parameters(&self) -> Vec<Row> {
        let warning = self.app.theme.warning();
        let settings = self
            .designs
            .iter()
            .flat_map(|it| it.case.variant.settings());
        let mut keys = Vec::from_iter(
            settings
                .filter(|it| !edits_fleet_list(it))
                .map(|it| it.key()),
        );
        keys.sort_unstable();
        keys.dedup();
        let value = |named: &NamedCase, key: &str| {
            let own = named
                .case
                .scenario()
                .parameters()
                .into_iter()
                .find(|it| it.key == key);
            match named
                .case
                .variant
                .settings()
                .iter()
                .rfind(|setting| setting.key() == key)
            {
                Some(set) => Line::styled(set.value().to_owned(), warning.bold()),
                None => own
                    .map_or(number::MISSING.into(), |it| it.value.to_string())
                    .into(),
            }
        };
        let row = |(index, key): (usize, &str)| Row {
            label: Line::styled(key.trim_start_matches("fleets.").to_owned(), warning),
            cells: self.designs.iter().map(|it| value(it, key)).collect(),
            priority: if index < 2 { 0 } else { 2 },
        };
        keys.into_iter().enumerate().map(row).collect()
    }

    /// The zones whose travellers gain most, and then those who lose most.
    fn zones(&self) -> Vec<Row> {
        let (app, width) = (self.app, usize::from(self.width.min(WIDEST)));
        let changes = |it: &Subject| {
            let [before, after] = [it.reference?, it.solved?];
            let converged = |it: &Equilibrium| it.measures.converged;
            (converged(before) && converged(after)).then(|| zone_changes(before, after))
        };
        let changes = Vec::from_iter(
            self.subjects
                .iter()
                .map(|it| changes(it).unwrap_or_default()),
        );
        let cell = |change: &ZoneChange| {
            let least = if width >= 24 { 8 } else { 0 };
            let gain = format!(" {:>least$}", number::signed(change.gain, 0));
            let (city, room) = (&app.scenario().city, width.saturating_sub(gain.len()));
            let (record, words) = (city.zone(change.zone), zone_in_words(city, change.zone));
            // Of `zone 14`, it is the id that must stay.
            let name = match record.name.is_empty() && words.len() > room {
                true => fit(&format!("#{}", record.id), room),
                false => fit(&words, room),
            };
            Line::from(vec![
                name.into(),
                Span::styled(gain, app.theme.gain(change.gain)),
            ])
        };
        let unit = Span::styled(
            format!(" {}", number::per_hour(&app.scenario().currency)),
            app.theme.faint(),
        );
        let mut rows = Vec::new();
        for (title, sign) in [("Gains most", 1.0), ("Loses most", -1.0)] {
            for rank in 0..MOST_ZONES {
                let nth = |changes: &Vec<ZoneChange>| {
                    let found = if sign > 0.0 {
                        changes.get(rank)
                    } else {
                        changes.iter().nth_back(rank)
                    };
                    found
                        .filter(|it| sign * it.gain >= 0.5)
                        .map(cell)
                        .unwrap_or_default()
                };
                let cells: Vec<_> = changes.iter().map(nth).collect();
                if rank == 0 {
                    rows.push(Row {
                        label: vec![title.into(), unit.clone()].into(),
                        cells,
                        priority: 1,
                    });
                } else if cells.iter().any(|cell| cell.width() > 0) {
                    rows.push(Row {
                        label: Line::default(),
                        cells,
                        priority: 6 + rank as u8,
                    });
                }
            }
        }
        rows
    }
}

fn each(
    pairs: &[Pair],
    part: impl Fn(&(Span<'static>, Span<'static>)) -> Span<'static>,
) -> Vec<Line<'static>> {
    pairs
        .iter()
        .map(|pair| pair.as_ref().map_or_else(Span::clone, &part).into())
        .collect()
}

/// The first design's figure, and the others' differences from it.
fn differences(pairs: &[Pair]) -> Vec<Line<'static>> {
    each(pairs, |(figure, change)| {
        if change.width() > 0 { change } else { figure }.clone()
    })
}
