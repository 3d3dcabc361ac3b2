//! A first look at trip files, before the zones are known.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::PathBuf;

use super::choice::ColumnChoice;
use super::layout::Layout;
use super::options::{Ends, Options};
use super::sample::Sample;
use super::source::TripFile;
use crate::formats::InputError;
use crate::formats::message::quoted;
use crate::formats::table::read_trips;
use crate::import::account::Account;
use crate::import::city::time::{DateOrder, OrderClue, order_clue, read_moment};

/// Rows after which a habit of writing dates is believed without proof.
const ROWS_TO_TRUST_HABIT: u64 = 200_000;

pub struct Preview {
    pub file: TripFile,
    pub form: Form,
    /// `None` where its dates do not show it, or do not need it.
    pub date_order: Option<DateOrder>,
}

pub enum Form {
    /// A square table or an OMX matrix, with its zones' labels.
    Matrix(BTreeSet<String>),
    Rows(Sample, Box<Layout>),
}

pub fn preview(
    paths: &[PathBuf],
    options: &Options,
    ends: Ends,
    account: &mut Account,
) -> Result<Vec<Preview>, InputError> {
    let mut previews = Vec::new();
    for (index, path) in paths.iter().enumerate() {
        let same = |earlier: &PathBuf| earlier.canonicalize().ok() == path.canonicalize().ok();
        if path.exists() && paths[..index].iter().any(same) {
            return Err(InputError::at(
                path.display(),
                "it is given twice, which would double its trips",
            ));
        }
        let files = TripFile::all_in(path, options.part.as_deref())?;
        previews.extend(with_trips(files, options, ends, account)?);
    }
    // One publisher's files write their dates alike.
    let shown = previews.iter().find_map(|preview| preview.date_order);
    let agree = previews
        .iter()
        .all(|preview| preview.date_order.is_none_or(|own| Some(own) == shown));
    for preview in previews.iter_mut().filter(|_| agree) {
        preview.date_order = shown;
    }
    Ok(previews)
}

/// Beside its trips, an archive may hold lists of zones or stations.
fn with_trips(
    files: Vec<TripFile>,
    options: &Options,
    ends: Ends,
    account: &mut Account,
) -> Result<Vec<Preview>, InputError> {
    let all: Vec<_> = files
        .into_iter()
        .map(|file| Preview::of(file, options, ends))
        .collect();
    if all.iter().all(Result::is_err) {
        return all.into_iter().collect();
    }
    let has_times = |preview: &Preview| matches!(&preview.form, Form::Rows(_, layout) if !layout.start.is_empty());
    let any_has_times = all.iter().flatten().any(has_times);
    let mut kept = Vec::new();
    for preview in all {
        match preview {
            Ok(preview) if has_times(&preview) || !any_has_times => kept.push(preview),
            Ok(preview) => account.note(format!(
                "{} has no times, unlike the rest, and was left out",
                preview.file.name()
            )),
            Err(error) => account.warn(
                format!("a table was left out: {error}"),
                "if it holds trips, unpack the archive and mend it",
            ),
        }
    }
    Ok(kept)
}

/// Refuses a named column that none of the files has.
pub fn check_choices<'a>(
    previews: impl Iterator<Item = &'a Preview> + Clone,
    choices: &[ColumnChoice],
) -> Result<(), InputError> {
    let tables = previews.filter_map(|preview| match &preview.form {
        Form::Rows(sample, _) => Some((&preview.file, sample)),
        Form::Matrix(_) => None,
    });
    let is_unused = |choice: &&ColumnChoice| {
        !(tables.clone()).any(|(_, sample)| choice.applies_to(&sample.headings))
    };
    match choices.iter().find(is_unused).zip(tables.clone().next()) {
        Some((choice, (file, sample))) => Err(file.error(lacks(choice, sample))),
        None => Ok(()),
    }
}

fn lacks(choice: &ColumnChoice, sample: &Sample) -> String {
    format!(
        "it has no column {}. {}",
        quoted(&choice.heading),
        sample.its_columns()
    )
}

impl Preview {
    fn of(file: TripFile, options: &Options, ends: Ends) -> Result<Self, InputError> {
        let source = (!file.is_omx()).then(|| file.open()).transpose()?;
        let headings = source
            .as_ref()
            .map(|source| source.headings())
            .unwrap_or_default();
        let (choices, unused): (Vec<_>, Vec<_>) =
            (options.columns.iter()).partition(|choice| choice.applies_to(&headings));
        let Some(source) = source.filter(|source| !choices.is_empty() || !source.is_square())
        else {
            return Ok(Self {
                form: Form::Matrix(labels(&file)?),
                file,
                date_order: None,
            });
        };
        let sample = Sample::take(source)?;
        if sample.is_empty() {
            return Err(file.error("it has headings but no rows"));
        }
        let layout = Layout::guess(&sample, &choices, ends).map_err(|problem| {
            file.error(
                unused
                    .first()
                    .map_or(problem, |choice| lacks(choice, &sample)),
            )
        })?;
        let date_order = match (options.date_order, unclear_dates(&sample, &layout)) {
            (None, Some(column)) => order_shown(&file, column)?,
            (given, _) => given,
        };
        Ok(Self {
            file,
            form: Form::Rows(sample, Box::new(layout)),
            date_order,
        })
    }

    /// For each way in which the file names zones, the names in its first rows.
    pub fn zone_names(&self) -> Vec<Vec<&str>> {
        match &self.form {
            Form::Matrix(labels) => vec![labels.iter().map(String::as_str).collect()],
            Form::Rows(sample, layout) => (layout.zones.iter())
                .map(|ends| ends.iter().flat_map(|&end| sample.filled(end)).collect())
                .collect(),
        }
    }

    /// Where no date shows the order, the one that brings the dates closest together. The number
    /// of days is the same either way, but their weekdays are not, so `--days` needs to be told.
    pub fn settled_order(&self, options: &Options) -> Result<DateOrder, InputError> {
        let unclear = match &self.form {
            Form::Rows(sample, layout) => {
                unclear_dates(sample, layout).map(|column| sample.filled(column))
            }
            Form::Matrix(_) => None,
        };
        let (None, Some(dates)) = (self.date_order, unclear) else {
            return Ok(self.date_order.unwrap_or(DateOrder::Mdy));
        };
        if options.filter.days.is_some() {
            return Err(self.file.error(format!(
                "dates such as {} could have the day or the month first; give --date-order dmy or mdy",
                quoted(dates.clone().next().unwrap_or_default())
            )));
        }
        let spread = |order| {
            let days = dates
                .clone()
                .filter_map(move |text| read_moment(text, order)?.day);
            days.clone()
                .max()
                .zip(days.min())
                .map(|(last, first)| last - first)
        };
        Ok(match spread(DateOrder::Dmy) < spread(DateOrder::Mdy) {
            true => DateOrder::Dmy,
            false => DateOrder::Mdy,
        })
    }
}

fn labels(file: &TripFile) -> Result<BTreeSet<String>, InputError> {
    let mut labels = BTreeSet::new();
    read_trips(&file.path, file.part.as_deref(), &mut |origin, _, _| {
        if !labels.contains(origin) {
            labels.insert(origin.to_owned());
        }
        Ok(())
    })?;
    Ok(labels)
}

/// The column, if any, whose dates end with their year.
fn unclear_dates(sample: &Sample, layout: &Layout) -> Option<usize> {
    let is_unclear = |text: &str| order_clue(text).is_some_and(|clue| clue != OrderClue::NotNeeded);
    let mut columns = layout
        .start
        .iter()
        .chain(&layout.week)
        .chain(&layout.month)
        .copied();
    columns.find(|&column| sample.share(column, is_unclear) > 0.5)
}

/// Reads on until a date shows whether days or months come first.
fn order_shown(file: &TripFile, column: usize) -> Result<Option<DateOrder>, InputError> {
    let mut found = None;
    file.open()?.scan(&[column], &|_| (), &mut |row| {
        let (order, settled) = match order_clue(&row.cell(column).to_text()) {
            Some(OrderClue::Proves(order)) => (Some(order), true),
            Some(OrderClue::Suggests(order)) => (Some(order), row.line() > ROWS_TO_TRUST_HABIT),
            _ => (found, false),
        };
        found = order;
        Ok(match settled {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        })
    })?;
    Ok(found)
}
