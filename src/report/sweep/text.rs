//! A sweep as a table for a terminal.

use serde_json::Value;

use super::{Record, Sweep};
use crate::report::measures::{self, Measure};
use crate::report::table::{Align, Table};
use crate::report::text::{PAGE_WIDTH, paragraph, safe, width, wrap};
use crate::report::{names, number};
use crate::study::sweep::Kind;

impl Sweep<'_> {
    /// The table, below a title that the caller gives.
    pub fn text(&self) -> String {
        let mut sections = vec![self.table()];
        let mut remarks = Vec::new();
        if self
            .rows
            .iter()
            .any(|(_, record)| record.kind == Kind::Benchmark)
        {
            remarks.push("The benchmark gives all the taxis to the unrestricted fleet.".to_owned());
        }
        if let Some((point, record)) = self.best().map(|best| self.rows[best]) {
            let so_far = if self.is_complete {
                ""
            } else {
                " of these rows"
            };
            let (at, fleets) = (self.values.label(point), record.fleets());
            remarks.push(paragraph(
                &format!("The most welfare{so_far} is at {at}: {fleets}."),
                2,
            ));
        }
        sections.extend((!remarks.is_empty()).then(|| remarks.join("\n")));
        sections.join("\n\n")
    }

    /// Each value is a heading with its rows below it, and each row has its fleets below it.
    fn table(&self) -> String {
        let mut shown = vec![measures::COVERAGE, measures::ZONES_WITHOUT_TAXIS];
        shown.extend((!self.scenario.market().leads_with_coverage).then_some(measures::WAIT_GAP));
        let currency = &self.scenario.currency;
        let heading = |measure: &Measure| {
            format!("{} {}", measure.short, measure.unit(currency))
                .trim()
                .to_owned()
        };
        let headings = [heading(&measures::WELFARE), "vs benchmark".to_owned()];
        let headings = headings.into_iter().chain(shown.iter().map(heading));
        let mut table = Table::new(
            [(String::new(), Align::Left)]
                .into_iter()
                .chain(headings.map(|it| (it, Align::Right))),
        );
        self.rows
            .iter()
            .for_each(|(_, record)| table.row(record.cells(&shown)));
        let table = table.to_string();
        let mut lines = table.lines();
        let mut text = Vec::from_iter(lines.next().map(str::to_owned));
        let room = PAGE_WIDTH.saturating_sub(table.lines().map(width).max().unwrap_or(0) + 2);
        let is_beside = self
            .rows
            .iter()
            .all(|(_, record)| width(&record.remark()) <= room);
        for (index, (&(point, record), line)) in self.rows.iter().zip(lines).enumerate() {
            if index == 0 || self.rows[index - 1].0 != point {
                text.push(paragraph(&self.values.label(point), 2));
            }
            if is_beside {
                text.push(format!("{line}  {}", safe(&record.remark())));
            } else {
                text.push(line.to_owned());
                text.extend(
                    wrap(&record.remark(), PAGE_WIDTH - 4)
                        .iter()
                        .map(|part| format!("    {part}")),
                );
            }
        }
        text.join("\n")
    }
}

impl Record {
    fn cells(&self, shown: &[Measure]) -> Vec<String> {
        let figure = |measure: &Measure| match &self.figures {
            Some(figures) => figures.show(measure),
            None => number::MISSING.to_owned(),
        };
        let best = if self.stopped.is_some() { "best " } else { "" };
        let first = [
            format!("  {best}{}", self.kind.name()),
            figure(&measures::WELFARE),
            (self.welfare_vs_benchmark)
                .map_or_else(String::new, |change| number::signed(change, 0)),
        ];
        first.into_iter().chain(shown.iter().map(figure)).collect()
    }

    fn remark(&self) -> String {
        let flaw = match self.kind {
            _ if !self.converged => "NOT CONVERGED: ",
            Kind::Benchmark => "",
            _ if !self.meets_constraints => "CONSTRAINTS NOT MET: ",
            _ => "",
        };
        format!("{flaw}{}", self.fleets())
    }

    /// `A 890 in 1-3`, for each fleet with its taxis and its area.
    fn fleets(&self) -> String {
        let each = self.fleet_sizes.iter().map(|(name, size)| {
            let fleet = format!(
                "{name} {}",
                number::whole(size.as_f64().unwrap_or(f64::NAN))
            );
            match self.design.get(name).and_then(Value::as_array) {
                Some(ids) => format!(
                    "{fleet} in {}",
                    names::ids(ids.iter().filter_map(Value::as_str))
                ),
                None => fleet,
            }
        });
        Vec::from_iter(each).join("; ")
    }
}
