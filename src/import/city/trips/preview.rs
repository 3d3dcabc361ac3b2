//! A first look at trip files, before the zones are known.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::PathBuf;

use super::description::Description;
use super::layout::Layout;
use super::options::{Ends, Options};
use super::propose::{Doubts, propose};
use super::role::Role;
use super::sample::Sample;
use super::source::{Source, TripFile};
use crate::formats::InputError;
use crate::formats::message::quoted;
use crate::formats::table::read_trips;
use crate::formats::units::heading_key;
use crate::import::account::Account;
use crate::import::city::time::{DateOrder, OrderClue, order_clue, read_moment};
use itertools::Itertools;

/// Rows after which a habit of writing dates is believed without proof.
const ROWS_TO_TRUST_HABIT: u64 = 200_000;

pub struct Preview {
    pub file: TripFile,
    pub form: Form,
    pub description: Description,
    /// `None` for a description that the user gave.
    pub doubts: Option<Doubts>,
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
    for given in &options.described {
        let part = Some(given.part.as_str()).filter(|it| !it.is_empty());
        for file in TripFile::all_in(given.file.as_ref(), part)? {
            previews.push(Preview::of(file, Some(given), options, ends)?);
        }
    }
    let paths = if previews.is_empty() { paths } else { &[] };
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
    let shown = previews
        .iter()
        .filter_map(|it| it.description.date_order)
        .all_equal_value();
    for preview in &mut previews {
        if let Form::Rows(sample, layout) = &preview.form
            && let Some(column) = unclear_dates(sample, layout)
        {
            let order = preview.description.date_order.or(shown.ok());
            preview.description.date_order = Some(
                order
                    .map_or_else(|| likelier_order(sample, column, options), Ok)
                    .map_err(|it| preview.file.error(it))?,
            );
        }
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
        .map(|file| Preview::of(file, None, options, ends))
        .collect();
    if all.iter().all(Result::is_err) {
        return all.into_iter().collect();
    }
    let has_times = |preview: &Preview| matches!(&preview.form, Form::Rows(_, layout) if layout.first(Role::START).is_some());
    let any_has_times = all.iter().flatten().any(has_times);
    let mut kept = Vec::new();
    for preview in all {
        match preview {
            Ok(preview) if has_times(&preview) || !any_has_times => kept.push(preview),
            Ok(preview) => account.warn(
                format!(
                    "{} has no times, unlike the rest, and was left out",
                    preview.file.name()
                ),
                "if it holds trips, unpack the archive and name it too",
            ),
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
    options: &Options,
) -> Result<(), InputError> {
    let tables = previews.filter_map(|preview| match &preview.form {
        Form::Rows(sample, _) => Some((&preview.file, sample)),
        Form::Matrix(_) => None,
    });
    let mut headings = options
        .columns
        .iter()
        .map(|it| &it.heading)
        .chain(options.keep.iter().map(|it| &it.heading));
    let is_unused = |heading: &&String| {
        !heading.is_empty()
            && tables
                .clone()
                .all(|(_, sample)| sample.column(heading).is_none())
    };
    match headings.find(is_unused).zip(tables.clone().next()) {
        Some((heading, (file, sample))) => sample
            .require(heading)
            .map(drop)
            .map_err(|it| file.error(it)),
        None => Ok(()),
    }
}

impl Preview {
    fn of(
        file: TripFile,
        given: Option<&Description>,
        options: &Options,
        ends: Ends,
    ) -> Result<Self, InputError> {
        let source = (!file.is_omx()).then(|| file.open()).transpose()?;
        let is_named = |heading: &String| {
            options
                .columns
                .iter()
                .any(|it| heading_key(&it.heading) == heading_key(heading))
        };
        let has_rows = |source: &Source| match given {
            Some(given) => !given.columns.is_empty(),
            None => !source.is_square() || source.headings().iter().any(is_named),
        };
        let (mut description, mut doubts) = (
            given.cloned().unwrap_or_default(),
            given.is_none().then(Doubts::default),
        );
        let form = match source.filter(has_rows) {
            None => Form::Matrix(labels(&file)?),
            Some(source) => {
                let sample = Sample::take(source)?;
                if sample.is_empty() {
                    return Err(file.error("it has headings but no rows"));
                }
                // A named column that is not there is the likelier cause of any failure.
                let fault = |problem: String| {
                    let mut named = options.columns.iter().filter(|it| !it.heading.is_empty());
                    file.error(
                        named
                            .find_map(|it| sample.require(&it.heading).err())
                            .unwrap_or(problem),
                    )
                };
                if let Some(doubts) = &mut doubts {
                    (description, *doubts) = propose(&sample, options, ends).map_err(fault)?;
                    description.clock = options.clock.or(description.clock);
                }
                let layout = Layout::of(&description, &sample, ends).map_err(fault)?;
                if let Some(column) =
                    unclear_dates(&sample, &layout).filter(|_| description.date_order.is_none())
                {
                    description.date_order = options
                        .date_order
                        .map_or_else(|| order_shown(&file, column), |it| Ok(Some(it)))?;
                }
                Form::Rows(sample, Box::new(layout))
            }
        };
        description.file = file.path.display().to_string();
        description.part = file.part.clone().unwrap_or_default();
        Ok(Self {
            file,
            form,
            description,
            doubts,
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
}

/// Where no date shows the order, the one that brings the dates closest together. The number of
/// days is the same either way, but their weekdays are not, so `--days` needs to be told.
fn likelier_order(sample: &Sample, column: usize, options: &Options) -> Result<DateOrder, String> {
    if options.filter.days.is_some() {
        let date = quoted(sample.filled(column).next().unwrap_or_default());
        return Err(format!(
            "dates such as {date} could have the day or the month first; give --date-order dmy or mdy"
        ));
    }
    let spread = |order| {
        let days = sample
            .filled(column)
            .filter_map(|text| read_moment(text, order)?.day);
        days.minmax()
            .into_option()
            .map(|(first, last)| last - first)
    };
    Ok(if spread(DateOrder::Dmy) < spread(DateOrder::Mdy) {
        DateOrder::Dmy
    } else {
        DateOrder::Mdy
    })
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
    let mut columns = [Role::START, Role::Week, Role::Month]
        .into_iter()
        .flat_map(|role| layout.all(role));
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
