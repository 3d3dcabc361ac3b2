//! Finds the column that counts trips where no heading is known for it. Taking each row of a
//! table for one trip would be quietly wrong.

use super::heading::Meaning;
use super::sample::Sample;
use crate::formats::message::listed;
use crate::formats::units::heading_key;
use crate::import::city::keys::words;

const LABELS: [&str; 7] = ["id", "index", "row", "trip", "no", "minute", "second"];
const OF_A_COUNT: [&str; 12] = [
    "n",
    "num",
    "nb",
    "count",
    "trips",
    "rides",
    "pickups",
    "freq",
    "frequency",
    "value",
    "anzahl",
    "aantal",
];
const OF_ONE_TRIP: [&str; 9] = [
    "passenger",
    "pax",
    "seat",
    "fare",
    "amount",
    "tip",
    "pool",
    "code",
    "type",
];
/// So many records would hardly all differ in their zones or their round times.
const TELLING_ROWS: usize = 20;

pub enum CountColumn {
    Sure(usize),
    Possible(usize),
    None,
}

/// In a table, no two rows agree in all of `key`: their zones and their times.
pub fn find(
    sample: &Sample,
    meanings: &[Meaning],
    key: &[usize],
    start: &[usize],
) -> Result<CountColumn, String> {
    let is_spare = |&column: &usize| {
        let key = heading_key(&sample.headings[column]);
        let is_label = key.is_empty()
            || key.starts_with("unnamed")
            || LABELS.iter().any(|label| key.ends_with(label));
        meanings[column] == Meaning::Unknown && !is_label && sample.is_numeric(column)
    };
    let spare: Vec<_> = (0..meanings.len()).filter(is_spare).collect();
    let is_table = !sample.repeats(key);
    match spare[..] {
        [] => Ok(CountColumn::None),
        _ if !start.is_empty() => {
            match is_table && start.iter().all(|&at| sample.has_only_round_times(at)) {
                true => beside_times(sample, spare),
                false => Ok(CountColumn::None),
            }
        }
        [only] if is_table => Ok(CountColumn::Sure(only)),
        _ => Err(format!(
            "it has no times, and it is unclear whether {} counts trips; give --column trips=HEADING, \
             or --column trips= if each row is one trip",
            listed(spare.iter().map(|&column| sample.heading(column)))
        )),
    }
}

/// Surveys weight each record by the trips that it stands for.
pub fn weight(sample: &Sample) -> Option<usize> {
    let is_weight =
        |word: &String| ["weight", "wgt", "expansion", "expfac"].contains(&word.as_str());
    (0..sample.headings.len())
        .find(|&at| sample.is_numeric(at) && words(&sample.headings[at]).iter().any(is_weight))
}

/// Records have times too, and other whole numbers beside them.
fn beside_times(sample: &Sample, mut spare: Vec<usize>) -> Result<CountColumn, String> {
    spare.retain(|&column| {
        let key = heading_key(&sample.headings[column]);
        !OF_ONE_TRIP.iter().any(|word| key.contains(word))
            && sample
                .numbers(column)
                .all(|number| number >= 0.0 && number.fract() == 0.0)
    });
    let is_named = |&&column: &&usize| {
        words(&sample.headings[column])
            .iter()
            .any(|word| OF_A_COUNT.contains(&word.as_str()))
    };
    match (
        &Vec::from_iter(spare.iter().filter(is_named).copied())[..],
        spare.first(),
    ) {
        (&[column], _) => Ok(CountColumn::Sure(column)),
        ([], Some(&column)) if sample.len() >= TELLING_ROWS => Ok(CountColumn::Possible(column)),
        ([], _) => Ok(CountColumn::None),
        (several, _) => Err(format!(
            "each of {} could count its trips; name one with --column trips=HEADING, or add them up in one column",
            listed(several.iter().map(|&column| sample.heading(column)))
        )),
    }
}
