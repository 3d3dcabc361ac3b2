//! Whether a row is one trip or counts several. Taking one for the other would be quietly wrong.

use itertools::Itertools;

use super::Proposer;
use crate::formats::message::listed;
use crate::formats::number::median;
use crate::formats::units::heading_key;
use crate::import::city::keys::{has_part, has_word};
use crate::import::city::trips::role::Role;

const LABELS: [&str; 7] = ["id", "index", "row", "trip", "no", "minute", "second"];
const OF_A_COUNT: &str = "n num nb count trips rides pickups freq frequency value anzahl aantal";
const NO_COUNT: &str =
    "fare amount price cost revenue toll charge dist speed share percent pool code type";
const NO_COUNT_WORDS: &str = "tip tips time wait importe tarifa betrag preis prix";
const OF_PASSENGERS: &str = "passenger pax seat";
const MOST_IN_A_TAXI: f64 = 9.0;
const WEIGHTS: &str = "weight wgt expansion expfac";
/// So many records would hardly all differ in their zones or their round times.
const TELLING_ROWS: usize = 20;
/// Chance makes no more than this share of exact rows alike.
const MOST_COPIES: f64 = 0.02;
const MEND: &str =
    "name it with --column trips=HEADING, or give --column trips= if each row is one trip";

impl Proposer<'_> {
    pub(super) fn settle_count(&mut self) -> Result<(), String> {
        let (sample, key) = (self.sample, self.key());
        // In a table, no two rows agree in all their zones and times.
        let is_table = sample.distinct(&key) == sample.len();
        let has_own_ids = self
            .with(Some(Role::Id))
            .iter()
            .any(|&id| sample.distinct(&[id]) == sample.len());
        if let Some(&count) = self.with(Some(Role::Trips)).first() {
            let mut others = self.with(Some(Role::Trips)).split_off(1);
            if has_own_ids && !is_table && sample.numbers(count).any(|it| it != 1.0) {
                self.roles[count] = None;
                self.doubt(format!("each row has an id of its own and was taken for one trip, though {} looks like a count", sample.heading(count)), format!("if it is, {MEND}"));
            } else if !others.is_empty() {
                others.insert(0, count);
                let all = listed(others.iter().map(|&it| sample.heading(it)));
                self.doubt(
                    format!("each of {all} could count its trips, and the first was taken"),
                    "name one with --column trips=HEADING",
                );
            }
            return Ok(());
        }
        let mut spare = self.with(None);
        spare.retain(|&column| {
            let key = heading_key(&sample.headings[column]);
            let is_label = key.is_empty()
                || key.starts_with("unnamed")
                || LABELS.iter().any(|it| key.ends_with(it));
            !is_label && sample.is_numeric(column)
        });
        let could_count = |column: &usize| {
            let heading = &sample.headings[*column];
            let fits_a_taxi = has_part(heading, OF_PASSENGERS)
                && sample.numbers(*column).all(|it| it <= MOST_IN_A_TAXI);
            !(has_part(heading, NO_COUNT) || has_word(heading, NO_COUNT_WORDS) || fits_a_taxi)
                && sample.numbers(*column).all(|it| it >= 0.0)
        };
        let headings = |columns: &[usize]| listed(columns.iter().map(|&it| sample.heading(it)));
        let counts = spare.iter().copied().filter(could_count).collect_vec();
        let named = (counts.iter().copied())
            .filter(|&it| has_word(&sample.headings[it], OF_A_COUNT))
            .collect_vec();
        let (starts, has_zones) = (
            self.with(Some(Role::START)),
            self.roles
                .iter()
                .any(|it| matches!(it, Some(Role::Zone(_)))),
        );
        let is_round = starts.iter().all(|&it| sample.has_only_round_times(it));
        let has_times = !starts.is_empty() || self.has(Role::Hour) || self.has(Role::TimeOfDay);
        let mut possible = spare
            .iter()
            .copied()
            .find(|&it| has_word(&sample.headings[it], WEIGHTS));
        match (&named[..], &counts[..]) {
            _ if !has_zones || spare.is_empty() || has_own_ids => {}
            ([only], _) if is_table && is_round && !starts.is_empty() => {
                self.roles[*only] = Some(Role::Trips)
            }
            ([_, _, ..], _) if is_table && is_round && !starts.is_empty() => {
                return Err(format!(
                    "each of {} could count its trips; name one with --column trips=HEADING, or add them up in one column",
                    headings(&named)
                ));
            }
            (_, [only]) if is_table && starts.is_empty() => {
                self.roles[*only] = Some(Role::Trips);
                self.doubt(
                    format!(
                        "{} was taken for the count of trips, as no other column could be",
                        sample.heading(*only)
                    ),
                    format!("if that is right, {MEND}"),
                );
            }
            _ if starts.is_empty() && !(has_times && counts.is_empty()) => {
                return Err(format!(
                    "it has no dates, and it is unclear whether {} counts trips; if one does, {MEND}",
                    headings(&spare)
                ));
            }
            _ if is_round
                && (is_table || self.is_split_table())
                && sample.len() >= TELLING_ROWS =>
            {
                possible = counts.first().copied().or(possible)
            }
            _ => {}
        }
        if let Some(column) = possible.filter(|_| !self.has(Role::Trips)) {
            self.doubt(
                format!(
                    "each row counted as one trip, though {} looks like a count or a weight",
                    sample.heading(column)
                ),
                format!("if it is, {MEND}"),
            );
        }
        Ok(())
    }

    /// Whether each cell has one row for each kind of some other column, as a table by firm has.
    fn is_split_table(&self) -> bool {
        let (sample, key) = (self.sample, self.key());
        let splits = |column: usize| {
            !sample.is_numeric(column)
                && sample.distinct(&[column]) * sample.distinct(&key) == sample.len()
        };
        self.with(None).into_iter().any(splits)
    }

    /// Rows that are there twice, where no id shows which to leave out.
    pub(super) fn doubt_repeats(&mut self) {
        let sample = self.sample;
        let all = (0..self.roles.len()).collect_vec();
        let copies = sample.len() - sample.distinct(&all);
        if let Some(&id) = self.with(Some(Role::Id)).first() {
            let used = (all.iter().copied())
                .filter(|&it| self.roles[it].is_some())
                .collect_vec();
            let blanks = sample.len() - sample.filled(id).count();
            if sample.distinct(&[id]) + blanks < sample.distinct(&used) {
                self.doubt(format!("rows that differ have the same id in {}, and each counted as a trip", sample.heading(id)), "if they are parts of one trip, choose among them with --keep; if not, give --column id=");
            }
            return;
        }
        // Records with rounded times are often alike by chance, and so are counts of 1.
        let is_exact = match self.with(Some(Role::Trips)).first() {
            Some(&count) => {
                median(sample.numbers(count)) > Some(2.0)
                    && sample.distinct(&self.key()) * 2 >= sample.len()
            }
            None => self
                .with(Some(Role::START))
                .iter()
                .any(|&it| sample.has_seconds(it)),
        };
        if is_exact && copies as f64 > MOST_COPIES * sample.len() as f64 {
            self.doubt(format!("{copies} of the first {} rows repeat another in every cell, and were counted twice", sample.len()), "remove the copies");
        }
    }
}
