//! Proposes the description of a trip file from its first rows.
//!
//! One rule holds throughout: a guess that can change a total, a direction or a time is checked
//! against the values, and is a doubt, which the user gets as a warning, unless they bear it out.

mod counts;
mod headings;
mod kinds;
mod presets;
mod values;

use crate::import::city::keys::{has_word, is_in, words};
use indexmap::IndexMap;
use std::fmt::Display;

use itertools::Itertools;
pub use kinds::doubt_about;

use super::description::{Description, Texts};
use super::keep::NOT_NEGATIVE;
use super::options::{Ends, Options};
use super::role::{End, Role};
use super::sample::Sample;

const OF_AN_ID: &str = "id no number ref trip ride job booking order request ticket record";

/// What is guessed in a description, and not borne out.
#[derive(Default)]
pub struct Doubts {
    /// Each problem with its mend.
    pub warnings: Vec<(String, String)>,
    /// The columns under `keep` to warn of if the file has several kinds of row in them.
    pub sorting: Vec<usize>,
}

struct Proposer<'a> {
    sample: &'a Sample,
    /// One for each column.
    roles: Vec<Option<Role>>,
    doubts: Doubts,
}

/// What the user says in `options` goes before a known layout, and that before any guess.
pub fn propose(
    sample: &Sample,
    options: &Options,
    ends: Ends,
) -> Result<(Description, Doubts), String> {
    let usual = (ends == Ends::OriginOnly).then_some(End::Origin);
    let guess = |(column, heading): (usize, &String)| {
        values::checked(headings::role(heading, usual), sample, column, usual)
    };
    let roles = sample.headings.iter().enumerate().map(guess).collect();
    let mut proposer = Proposer {
        sample,
        roles,
        doubts: Doubts::default(),
    };
    let preset = presets::of(sample);
    proposer.name(preset.iter().flat_map(|it| it.roles.iter().copied()));
    let named = proposer.name(
        options
            .columns
            .iter()
            .map(|it| (it.role, it.heading.as_str())),
    );
    proposer.find_points();
    if !named.contains(&Role::START) {
        proposer.find_start();
    }
    let clock = proposer.choose_clock();
    proposer.drop_unusable_roles(&named);
    proposer.take_ends_in_order(ends);
    if !named.contains(&Role::Trips) {
        proposer.settle_count()?;
    }
    proposer.doubt_repeats();

    let count = proposer
        .with(Some(Role::Trips))
        .first()
        .map(|&it| &sample.headings[it]);
    let mut description = Description {
        service: preset.map_or("", |it| it.service).to_owned(),
        columns: proposer.columns(ends).collect(),
        hours_per_count: count.and_then(|heading| headings::hours_per_count(heading)),
        clock,
        ..Description::default()
    };
    let chosen = options
        .keep
        .iter()
        .filter_map(|it| Some((sample.column(&it.heading)?, it.value.as_str())));
    let mut keep: IndexMap<usize, Texts> = IndexMap::new();
    for (column, value) in chosen {
        let earlier = keep
            .get(&column)
            .map_or(&[][..], Texts::as_slice)
            .iter()
            .map(String::as_str);
        keep.insert(column, earlier.chain([value]).collect());
    }
    let fare = preset.and_then(|it| sample.column(it.fare));
    if let Some((column, texts)) = fare
        .map(|it| (it, Texts::One(NOT_NEGATIVE.into())))
        .or_else(|| proposer.reversals(&keep))
    {
        keep.entry(column).or_insert(texts);
    }
    for column in proposer.with(None) {
        if let Some((texts, is_borne_out)) = proposer
            .rows_to_keep(column)
            .filter(|_| !keep.contains_key(&column))
        {
            keep.insert(column, texts);
            proposer
                .doubts
                .sorting
                .extend((!is_borne_out).then_some(column));
        }
    }
    description.keep = (keep
        .into_iter()
        .map(|(column, texts)| (sample.label(column), texts)))
    .collect();
    Ok((description, proposer.doubts))
}

impl Proposer<'_> {
    fn with(&self, role: Option<Role>) -> Vec<usize> {
        self.roles.iter().positions(|own| *own == role).collect()
    }

    fn has(&self, role: Role) -> bool {
        self.roles.contains(&Some(role))
    }

    /// The columns that say where and when a row's trips are.
    fn key(&self) -> Vec<usize> {
        self.roles
            .iter()
            .positions(|role| role.is_some_and(Role::is_key))
            .collect()
    }

    fn doubt(&mut self, problem: impl Display, mend: impl Display) {
        self.doubts
            .warnings
            .push((problem.to_string(), mend.to_string()));
    }

    /// Puts the columns that the file has in place of those guessed, and returns their roles.
    fn name<'n>(&mut self, named: impl Iterator<Item = (Role, &'n str)>) -> Vec<Role> {
        let column = |(role, heading): (Role, &str)| match heading {
            "" => Some((role, None)),
            _ => Some((role, Some(self.sample.column(heading)?))),
        };
        let named = named.filter_map(column).collect_vec();
        for guess in &mut self.roles {
            guess.take_if(|guess| named.iter().any(|(role, _)| role.displaces(*guess)));
        }
        for &(role, column) in &named {
            column
                .into_iter()
                .for_each(|column| self.roles[column] = Some(role));
        }
        named.into_iter().map(|(role, _)| role).collect()
    }

    /// A column that the reader would pass over must count as unused, so that it is looked at.
    fn drop_unusable_roles(&mut self, named: &[Role]) {
        let sample = self.sample;
        let has_dates = self
            .with(Some(Role::START))
            .iter()
            .any(|&it| sample.has_dates(it));
        let has_hours = self
            .with(Some(Role::START))
            .iter()
            .any(|&it| sample.has_times_of_day(it))
            || self.has(Role::Hour)
            || self.has(Role::TimeOfDay);
        let is_idle = |role: Role, column: usize| match role {
            Role::Year => !has_dates && !self.has(Role::Month) && !self.has(Role::Day),
            Role::HalfOfDay => !has_hours,
            // Such as `pickup_status`, whose heading alone made it a place.
            Role::Zone(_) => kinds::is_status(sample, column),
            _ => false,
        };
        let is_dropped = |(column, role): (usize, &Option<Role>)| {
            role.is_some_and(|it| !named.contains(&it) && is_idle(it, column))
        };
        for column in self
            .roles
            .iter()
            .enumerate()
            .positions(is_dropped)
            .collect_vec()
        {
            self.roles[column] = None;
        }
        // Under a heading such as `id` or `Job No`, values that mostly differ number the trips of a file of records.
        let is_id = |&column: &usize| {
            let heading = &sample.headings[column];
            words(heading).iter().all(|it| is_in(OF_AN_ID, it))
                && has_word(heading, "id no number ref")
                && 2 * sample.distinct(&[column]) >= sample.len()
        };
        let lacks_id = has_hours
            && !self.has(Role::Trips)
            && !self.has(Role::Id)
            && !named.contains(&Role::Id);
        if let Some(id) = self.with(None).into_iter().find(is_id).filter(|_| lacks_id) {
            self.roles[id] = Some(Role::Id);
        }
    }

    /// A table with just its zones and a count usually has them in that order, in any language.
    fn take_ends_in_order(&mut self, ends: Ends) {
        let sample = self.sample;
        let roles: &[Role] = match ends {
            Ends::Both => &[Role::Zone(End::Origin), Role::Zone(End::Destination)],
            Ends::OriginOnly => &[Role::Zone(End::Origin)],
        };
        let is_place = |role: &Role| {
            matches!(
                role,
                Role::Zone(_) | Role::Point(_) | Role::Route | Role::Lon(_)
            )
        };
        if self.roles.len() != roles.len() + 1
            || self.roles.iter().flatten().any(is_place)
            || self.roles[..roles.len()].contains(&Some(Role::Trips))
            || !sample.is_numeric(roles.len())
            || (!sample.is_numeric(0) && sample.has_dates(0))
        {
            return;
        }
        (self.roles.iter_mut().zip(roles)).for_each(|(own, &role)| *own = Some(role));
        if ends == Ends::Both {
            self.doubt(
                format!(
                    "{} was taken for the origin and {} for the destination, by their order alone",
                    sample.heading(0),
                    sample.heading(1)
                ),
                "name them with --column origin=HEADING --column destination=HEADING",
            );
        }
    }

    /// The headings of each role. Origins and destinations are listed in pairs.
    fn columns(&self, ends: Ends) -> impl Iterator<Item = (String, Texts)> {
        let (sample, end_of) = (self.sample, |column: usize| {
            headings::end_of_trip(&self.sample.headings[column])
        });
        let [mut origins, mut destinations] =
            [End::Origin, End::Destination].map(|end| self.with(Some(Role::Zone(end))));
        let pairs = origins
            .iter()
            .copied()
            .cartesian_product(destinations.iter().copied())
            .collect_vec();
        let are_alike = |&(from, to): &(usize, usize)| end_of(from).1 == end_of(to).1;
        if ends == Ends::OriginOnly {
            destinations.clear();
        } else if !pairs.is_empty() {
            let any_alike = pairs.iter().any(are_alike);
            (origins, destinations) = pairs
                .into_iter()
                .filter(|it| are_alike(it) || !any_alike)
                .unzip();
        }
        Role::all().filter_map(move |(name, role)| {
            let mut columns = match role {
                Role::Zone(End::Origin) => origins.clone(),
                Role::Zone(End::Destination) => destinations.clone(),
                _ => self.with(Some(role)),
            };
            if ends == Ends::OriginOnly && !matches!(role, Role::Stamp(_)) {
                columns.sort_by_key(|&column| end_of(column).0.is_none());
            }
            if !matches!(role, Role::Zone(_) | Role::Stamp(_)) {
                columns.truncate(1);
            }
            (!columns.is_empty()).then(|| {
                (
                    name.to_owned(),
                    columns.into_iter().map(|it| sample.label(it)).collect(),
                )
            })
        })
    }
}
