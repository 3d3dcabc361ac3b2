//! Unused columns that sort rows into a few kinds, of which not all may be trips: done and
//! cancelled, pick-up and drop-off, total and part, this scenario and that.

use itertools::Itertools;

use super::Proposer;
use super::headings::end_of_trip;
use crate::formats::message::{grouped, listed, quoted};
use crate::formats::table::is_total;
use crate::import::city::keys::{has_part, has_word, is_in, words};
use crate::import::city::trips::cell::{Cell, Cells};
use crate::import::city::trips::description::Texts;
use crate::import::city::trips::keep::{
    ALL, BLANK, Kind, MOST_KINDS, NOT, NOT_NEGATIVE, Rule, is_negative,
};
use crate::import::city::trips::role::Role;
use crate::import::city::trips::sample::Sample;
use indexmap::IndexMap;
use std::collections::HashSet;

/// Parts of headings that say whether a row is a trip.
const OF_STATUS: &str = "status estado statut outcome scenario cancel iscomplete voided noshow";
/// Words that do so above a few codes, such as 0 and 1.
const OF_A_STATUS_CODE: &str =
    "completed complete finished occupied vacant result success valid refunded void";
const MOST_CODES: usize = 6;
/// Words of headings that say something else of a trip, so that all their kinds add up.
const DESCRIBING: &str = "payment pay paid company firm operator provider vendor fleet service vehicle taxi cab \
    car driver license licence base flag shared pooled wav wheelchair accessible rate purpose gender sex age \
    member user customer borough district city county region municipality name label currency weather note notes";
/// Parts of the values of rows that are rides, and of rows that are not.
const RIDES: &str = "complet fulfil finished pickup departure";
const NO_RIDES: &str = "cancel annul storn noshow nocar nodriver nopickup reject declin fail void unfulfil incomplet \
    notcomplet unfinished expired abandon dropoff arrival";
const MONEY: &str = "fare price amount total trip base passenger";
/// Records with more kinds than this in a column are not being sorted by it.
const MOST_KINDS_OF_RECORD: usize = 12;
/// Totals are the sum of their parts to within rounding.
const TOTAL_SLACK: f64 = 0.01;

impl Proposer<'_> {
    /// What to keep of an unused column, and whether the values bear that out. `None` for one that
    /// cannot matter.
    pub(super) fn rows_to_keep(&self, column: usize) -> Option<(Texts, bool)> {
        let (sample, heading) = (self.sample, &self.sample.headings[column]);
        let values = sample
            .filled(column)
            .unique()
            .take(MOST_KINDS + 1)
            .collect_vec();
        let (is_status, is_text) = (
            is_status(sample, column),
            values.iter().any(|it| it.contains(char::is_alphabetic)),
        );
        let all = Some((Texts::One(ALL.into()), false));
        if values.len() > MOST_KINDS {
            return all.filter(|_| is_status);
        }
        let count = self.with(Some(Role::Trips)).first().copied();
        if let Some((total, is_their_sum)) =
            count.and_then(|count| total_among(sample, column, count, &values))
        {
            return match is_total(total) || has_word(total, "all total") {
                true if is_their_sum => Some((Texts::One(format!("{NOT}{total}")), true)),
                true => Some((Texts::One(total.to_owned()), false)),
                false => all,
            };
        }
        let (no_rides, others): (Vec<&str>, Vec<_>) =
            values.iter().partition(|it| has_part(it, NO_RIDES));
        let rides = others
            .into_iter()
            .filter(|it| has_part(it, RIDES))
            .collect_vec();
        let is_place = end_of_trip(heading).0.is_some() && !is_status;
        if !is_place
            && values.len() <= MOST_KINDS_OF_RECORD
            && values.len() > no_rides.len()
            && !no_rides.is_empty()
        {
            return Some(match rides.is_empty() {
                true => (
                    no_rides.iter().map(|it| format!("{NOT}{it}")).collect(),
                    false,
                ),
                false => (rides.into_iter().collect(), false),
            });
        }
        let key = self.key();
        let sorts = match count {
            // A large file may be sorted by it, and show only one kind so far.
            _ if values.len() == 1 => !sample.is_whole_file() && (is_text || count.is_some()),
            Some(_) => sample.distinct(&[&key[..], &[column]].concat()) > sample.distinct(&key),
            None => is_text && values.len() <= MOST_KINDS_OF_RECORD.min(sample.len() / 2),
        };
        all.filter(|_| {
            is_status
                || (sorts && !values.is_empty() && !is_place && !has_word(heading, DESCRIBING))
        })
    }

    /// A refund is booked as a second row with the fare negated, which is no second trip.
    pub(super) fn reversals(&mut self, settled: &IndexMap<usize, Texts>) -> Option<(usize, Texts)> {
        let (sample, key) = (self.sample, self.key());
        let is_fare = |&column: &usize| {
            let heading = &sample.headings[column];
            words(heading).iter().all(|it| is_in(MONEY, it))
                && has_word(heading, "fare price amount total")
        };
        let has_negatives = |&column: &usize| sample.rows().any(|row| is_negative(row, column));
        let fares = self.with(None).into_iter().filter(is_fare).collect_vec();
        let is_settled = fares.iter().any(|it| settled.contains_key(it));
        let column = fares
            .into_iter()
            .find(has_negatives)
            .filter(|_| !is_settled)?;
        let trip = |row: &dyn Cells| key.iter().map(|&it| row.cell(it).to_text()).collect_vec();
        let (negative, others): (Vec<_>, Vec<_>) =
            sample.rows().partition(|&row| is_negative(row, column));
        let others = HashSet::<_>::from_iter(others.into_iter().map(trip));
        let twins = negative
            .iter()
            .filter(|&&row| others.contains(&trip(row)))
            .count();
        if 2 * twins > negative.len() && !self.has(Role::Trips) {
            return Some((column, Texts::One(NOT_NEGATIVE.into())));
        }
        let heading = sample.label(column);
        self.doubt(
            format!("some rows have a negative {}, and counted as trips", quoted(&heading)),
            format!("give --keep '{heading}={NOT_NEGATIVE}' if they are refunds, or --keep '{heading}={ALL}'"),
        );
        None
    }
}

pub fn is_status(sample: &Sample, column: usize) -> bool {
    let heading = &sample.headings[column];
    let has_codes = sample.distinct(&[column]) <= MOST_CODES
        && words(heading)
            .iter()
            .all(|it| is_in(OF_A_STATUS_CODE, it) || is_in("is was trip code flag", it));
    has_part(heading, OF_STATUS) || (has_word(heading, OF_A_STATUS_CODE) && has_codes)
}

/// The kind that is called a total or that is the sum of two others or more, and whether it is that sum.
fn total_among<'a>(
    sample: &Sample,
    column: usize,
    count: usize,
    values: &[&'a str],
) -> Option<(&'a str, bool)> {
    let sum = |value: &str| -> f64 {
        let rows = sample
            .rows()
            .filter(|row| row.cell(column) == Cell::Text(value));
        rows.filter_map(|row| row.number(count)).sum()
    };
    let half = values.iter().map(|it| sum(it)).sum::<f64>() / 2.0;
    let each = values
        .iter()
        .map(|&it| (it, (sum(it) - half).abs() <= TOTAL_SLACK * half));
    let mut each = each.sorted_by_key(|(it, _)| !is_total(it));
    each.find(|&(it, is_sum)| {
        values.len() > 1
            && (is_total(it) || (is_sum && values.len() > 2 && !sample.is_numeric(column)))
    })
}

/// After the whole file is read: the problem with a guessed rule, and its mend, if it met several kinds.
pub fn doubt_about(rule: &Rule, heading: &str) -> Option<(String, String)> {
    let is_status = has_part(heading, OF_STATUS);
    let kinds = rule
        .kinds
        .iter()
        .filter(|it| is_status || it.value != BLANK)
        .collect_vec();
    if kinds.len() < 2 || (kinds.len() > MOST_KINDS && !is_status) {
        return None;
    }
    let in_words =
        |kind: &&Kind| format!("{} ({})", quoted(&kind.value), grouped(kind.rows as usize));
    let (kept, dropped): (Vec<_>, Vec<_>) = kinds.iter().copied().partition(|it| it.is_kept);
    let [kept, dropped] = [kept, dropped].map(|kinds| listed(kinds.iter().map(in_words)));
    let problem = match dropped.is_empty() {
        true => format!(
            "the rows for each {} were added up: {kept}",
            quoted(heading)
        ),
        false => format!(
            "by {}, the rows of {kept} were kept, and not those of {dropped}",
            quoted(heading)
        ),
    };
    Some((
        problem,
        format!(
            "say which are trips with --keep '{heading}=VALUE', or with --keep '{heading}={ALL}'"
        ),
    ))
}
