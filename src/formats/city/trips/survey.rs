//! A first look at a trip file, before the zones are known.

use std::collections::BTreeSet;

use super::Options;
use super::gazetteer::Gazetteer;
use super::layout::{Ends, Layout};
use super::sample::Sample;
use super::source::{Cell, TripFile};
use crate::formats::InputError;
use crate::formats::table::read_trips;

/// Zone ids are trusted over coordinates when they agree in this share of rows.
const AGREEMENT: f64 = 0.6;

pub struct Survey {
    pub file: TripFile,
    pub form: Form,
}

pub enum Form {
    /// A square table or an OMX matrix, with its zones' labels.
    Matrix(BTreeSet<String>),
    Rows(Sample, Box<Layout>),
}

impl Survey {
    pub fn of(file: TripFile, options: &Options, ends: Ends) -> Result<Self, InputError> {
        let source = (!file.is_omx()).then(|| file.open()).transpose()?;
        let named_columns = !options.columns.is_empty();
        let form = match source.filter(|source| named_columns || !source.is_square()) {
            None => Form::Matrix(labels(&file)?),
            Some(source) => {
                let sample = Sample::take(source)?;
                if sample.is_empty() {
                    return Err(file.error("it has headings but no rows"));
                }
                let layout = Layout::guess(&sample, &options.columns, ends);
                Form::Rows(
                    sample,
                    Box::new(layout.map_err(|problem| file.error(problem))?),
                )
            }
        };
        Ok(Self { file, form })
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

/// Leaves in the layout only the zone columns that name our zones, and only usable coordinates.
pub fn settle_places(layout: &mut Layout, sample: &Sample, zones: &Gazetteer) {
    let zone = |text| zones.named(Cell::Text(text)).ok();
    let known = |ends: &&[usize; 2]| sample.filled(ends[0]).filter_map(zone).count();
    let best = layout.zones.iter().rev().max_by_key(known).copied();
    if best.is_some() && !zones.has_outlines() {
        layout.points = None;
    }
    // Ids of stations or tracts can look like zone ids; the coordinates give them away.
    let confirmed = |ends: &[usize; 2]| {
        let Some([origin, _]) = layout.points else {
            return true;
        };
        let located = sample.points(origin).map(|point| zones.at(point?).ok());
        let rows = (located.zip(sample.texts(ends[0])))
            .filter(|(at, text)| at.is_some() && !text.is_empty());
        let agree: Vec<_> = rows.map(|(at, text)| at == zone(text)).collect();
        agree.iter().filter(|&&same| same).count() as f64 >= AGREEMENT * agree.len() as f64
    };
    layout.zones = best.filter(confirmed).into_iter().collect();
}
