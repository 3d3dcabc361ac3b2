//! The zones in which the trips of a row start and end.

use std::collections::{HashMap, HashSet};

use geo::Coord;

use super::cell::{Cell, Cells};
use super::layout::Layout;
use super::points::PointColumns;
use super::sample::Sample;
use crate::formats::message::{counted, grouped};
use crate::import::account::Account;
use crate::import::city::zones::{NoZone, ZoneLookup};
use crate::scenario::ZoneId;

/// Zone ids are trusted over coordinates when they agree in this share of rows.
const AGREEMENT: f64 = 0.6;
/// Points that recur this often are labels of places, and not where the trips really were.
const USES_OF_A_CENTRE: u64 = 5;
/// Uses are counted for this many points for each zone. A much-used point is among the first seen.
const POINTS_FOR_A_ZONE: usize = 2;

/// Remembers answers, since a trip file asks for the same few zones millions of times.
pub struct CachedLookup<'a> {
    zones: &'a ZoneLookup,
    texts: HashMap<String, Result<ZoneId, NoZone>>,
    numbers: HashMap<u64, Result<ZoneId, NoZone>>,
}

impl<'a> CachedLookup<'a> {
    const MOST: usize = 100_000;

    pub fn new(zones: &'a ZoneLookup) -> Self {
        Self {
            zones,
            texts: HashMap::new(),
            numbers: HashMap::new(),
        }
    }

    pub fn named(&mut self, cell: Cell) -> Result<ZoneId, NoZone> {
        let known = match cell {
            Cell::Text(text) => self.texts.get(text),
            Cell::Number(number) => self.numbers.get(&number.to_bits()),
            Cell::Whole(_) | Cell::Time(_) => None,
        };
        if let Some(&answer) = known {
            return answer;
        }
        let answer = self.zones.named(&cell.to_text());
        match cell {
            _ if self.texts.len() + self.numbers.len() >= Self::MOST => None,
            Cell::Text(text) => self.texts.insert(text.to_owned(), answer),
            Cell::Number(number) => self.numbers.insert(number.to_bits(), answer),
            Cell::Whole(_) | Cell::Time(_) => None,
        };
        answer
    }
}

/// Reads the place columns of one file. Pairs are origin and destination.
pub struct PlaceColumns<'a> {
    lookup: CachedLookup<'a>,
    pub zones: Option<[usize; 2]>,
    points: Option<[PointColumns; 2]>,
    exchanged: [bool; 2],
    /// The ends whose axes are in the other order than those of the rest.
    odd_ends: usize,
    /// The ends that were placed by their coordinates, and the first points with their zones and uses.
    ends_by_point: u64,
    first_points: HashMap<[u64; 2], (ZoneId, u64)>,
}

impl<'a> PlaceColumns<'a> {
    /// Keeps only the zone columns that name our zones, and only usable coordinates.
    pub fn new(layout: &Layout, sample: &Sample, zones: &'a ZoneLookup) -> Result<Self, String> {
        let known = |ends: &&[usize; 2]| {
            (ends.iter().flat_map(|&end| sample.filled(end)))
                .filter(|text| zones.named(text).is_ok())
                .count()
        };
        let mut places = Self {
            lookup: CachedLookup::new(zones),
            zones: layout.zones.iter().rev().max_by_key(known).copied(),
            points: layout.points.filter(|_| zones.has_outlines()),
            exchanged: [false; 2],
            odd_ends: 0,
            ends_by_point: 0,
            first_points: HashMap::new(),
        };
        if places.zones.is_none() && places.points.is_none() {
            return Err(
                "it gives coordinates, and the scenario has no boundaries to place them in".into(),
            );
        }
        places.exchanged = [0, 1].map(|end| places.fits_better_exchanged(sample, end));
        if places.exchanged == [true; 2] && places.has_headed_axes() && zones.axes_are_in_doubt {
            return Err("its points lie in the zones only with latitude and longitude swapped, so either it or \
                the boundaries have them the wrong way round; give --zone-axes lat-lon if the boundaries \
                put latitude first, or --zone-axes lon-lat if they are right".into());
        }
        // Ids of stations or tracts can look like zone ids; the coordinates give them away.
        places.zones = places
            .zones
            .filter(|ends| places.points_confirm(sample, ends[0]));
        Ok(places)
    }

    /// Other columns that name our zones as well as those chosen do, and name different ones.
    pub fn rivals(&self, layout: &Layout, sample: &Sample) -> Option<[usize; 2]> {
        let (chosen, zones) = (self.zones?, self.lookup.zones);
        let named = |ends: [usize; 2]| {
            sample
                .rows()
                .map(move |row| ends.map(|end| zones.named(&row.cell(end).to_text()).ok()))
        };
        let known = |ends| named(ends).filter(|zones| !zones.contains(&None)).count();
        let differ = |ends| {
            named(ends)
                .zip(named(chosen))
                .any(|(a, b)| a != b && !a.contains(&None) && !b.contains(&None))
        };
        let mut others = layout.zones.iter().copied().filter(|&ends| ends != chosen);
        others.find(|&ends| known(ends) >= known(chosen) && differ(ends))
    }

    fn has_headed_axes(&self) -> bool {
        matches!(self.points, Some([PointColumns::Pair { .. }, _]))
    }

    fn point(&self, row: &dyn Cells, end: usize) -> Option<Coord> {
        let point = self.points?[end].read(row)?;
        Some(if self.exchanged[end] {
            Coord::from((point.y, point.x))
        } else {
            point
        })
    }

    fn fits_better_exchanged(&self, sample: &Sample, end: usize) -> bool {
        let points = sample.rows().filter_map(|row| self.point(row, end));
        let inside = |place: fn(Coord) -> Coord| {
            (points.clone())
                .filter(|&point| self.lookup.zones.at(place(point)).is_ok())
                .count()
        };
        inside(|point| Coord::from((point.y, point.x))) > 2 * inside(|point| point)
    }

    fn points_confirm(&self, sample: &Sample, column: usize) -> bool {
        let zones = self.lookup.zones;
        let agrees = |row: &dyn Cells| {
            let (located, named) = (
                zones.at(self.point(row, 0)?).ok()?,
                zones.named(&row.cell(column).to_text()),
            );
            (named != Err(NoZone::Blank)).then_some(named == Ok(located))
        };
        let agree: Vec<_> = sample.rows().filter_map(agrees).collect();
        agree.iter().filter(|&&same| same).count() as f64 >= AGREEMENT * agree.len() as f64
    }

    /// By ids or names, and by coordinates where those are blank. On failure, also the end at fault.
    pub fn ends(&mut self, row: &dyn Cells) -> Result<[ZoneId; 2], (NoZone, usize)> {
        let mut zone = |end| self.zone(row, end).map_err(|cause| (cause, end));
        Ok([zone(0)?, zone(1)?])
    }

    fn zone(&mut self, row: &dyn Cells, end: usize) -> Result<ZoneId, NoZone> {
        match self
            .zones
            .map(|ends| self.lookup.named(row.cell(ends[end])))
        {
            None | Some(Err(NoZone::Blank)) => {}
            Some(named) => return named,
        }
        let point = self.point(row, end).ok_or(NoZone::Blank)?;
        let zone = self.lookup.zones.at(point).or_else(|cause| {
            let zone = self
                .lookup
                .zones
                .at(Coord::from((point.y, point.x)))
                .map_err(|_| cause)?;
            self.odd_ends += 1;
            Ok::<_, NoZone>(zone)
        })?;
        self.ends_by_point += 1;
        let key = [point.x, point.y].map(f64::to_bits);
        if let Some((_, uses)) = self.first_points.get_mut(&key) {
            *uses += 1;
        } else if self.first_points.len() < POINTS_FOR_A_ZONE * self.lookup.zones.zone_count() {
            self.first_points.insert(key, (zone, 1));
        }
        Ok(zone)
    }

    /// The value that named no zone.
    pub fn value(&self, row: &dyn Cells, (cause, end): (NoZone, usize)) -> String {
        let value = match cause {
            NoZone::Blank => None,
            NoZone::Outside => self
                .point(row, end)
                .map(|point| format!("{:.4} {:.4}", point.x, point.y)),
            _ => self.zones.map(|ends| row.cell(ends[end]).to_text()),
        };
        value.unwrap_or_default()
    }

    pub fn describe(&self, sample: &Sample) -> String {
        let point = |columns: PointColumns| {
            Vec::from_iter(columns.columns().into_iter().map(|at| sample.heading(at))).join(", ")
        };
        let ends = (self.zones.map(|ends| ends.map(|at| sample.heading(at))))
            .or(self.points.map(|ends| ends.map(point)));
        let [origin, destination] = ends.unwrap_or_default();
        let ends = match origin == destination {
            true => format!("in {origin}"),
            false => format!("from {origin} to {destination}"),
        };
        match self.zones.and(self.points) {
            Some(_) => ends + ", or by coordinates where those are blank",
            None => ends,
        }
    }

    pub fn note(&self) -> Option<String> {
        if self.odd_ends > 0 {
            return Some(format!(
                "latitude and longitude are swapped in only some of its rows; {} had the other order",
                counted(self.odd_ends, "point")
            ));
        }
        (self.exchanged.contains(&true) && self.has_headed_axes()).then(|| {
            "its latitudes and longitudes are swapped; exchanged, they lie in the zones".into()
        })
    }

    /// Publishers hide addresses behind the centre of an area, which then gets all its trips.
    pub fn warn_of_coarse_points(&self, file: &str, rows_kept: u64, account: &mut Account) {
        let centres = self
            .first_points
            .values()
            .filter(|(_, uses)| *uses >= USES_OF_A_CENTRE);
        let reached = HashSet::<_>::from_iter(centres.clone().map(|(zone, _)| zone)).len();
        let (points, at_centres) = (
            centres.clone().count(),
            centres.map(|(_, uses)| uses).sum::<u64>(),
        );
        let zones = self.lookup.zones.zone_count();
        let are_centres = 2 * at_centres > self.ends_by_point;
        let matter = 5 * self.ends_by_point >= rows_kept.max(1);
        if are_centres && matter && 2 * reached <= zones && zones - reached >= 3 {
            account.warn(
                format!(
                    "most coordinates in {file} are only {}, in {reached} of the {} zones; they may be \
                     the centres of coarser areas, whose trips then pile up in one zone each",
                    counted(points, "distinct point"),
                    grouped(zones)
                ),
                "give --zones the areas that the trips were published for, or merge zones with --id-field",
            );
        }
    }
}
