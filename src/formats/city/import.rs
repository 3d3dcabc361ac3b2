//! From a city's boundaries and trips to a scenario, with an account of how it was made.

use std::path::PathBuf;

use serde::Serialize;

use super::atlas::{Atlas, BoundaryOptions};
use super::geometry::{Locator, raster};
use super::outlines::feature_collection;
use super::roads::{self, Bridge};
use super::trips::{self, Demand, Ends, FileReport, Places, Progress, Speeds, Survey};
use super::{demand, rounded};
use crate::formats::message::{counted, grouped, listed};
use crate::formats::{InputError, ScenarioDraft};
use crate::scenario::limits::MAX_ZONES_WITH_TRIPS;
use crate::scenario::{City, Trips};

pub struct Request {
    pub name: String,
    pub boundaries: BoundaryOptions,
    /// Without any, the demand is made up.
    pub trip_files: Vec<PathBuf>,
    pub trip_options: trips::Options,
    /// The total to scale the trips to.
    pub trips_per_hour: Option<f64>,
    /// One speed for the whole city, in place of those measured.
    pub speed_kmh: Option<f64>,
    /// Pairs of zones to link, as typed.
    pub links: Vec<String>,
    pub links_file: Option<PathBuf>,
}

/// What the import found, guessed and left out.
#[derive(Debug, Default, Serialize)]
pub struct Findings {
    pub id_field: Option<String>,
    pub name_field: Option<String>,
    pub neighbouring_pairs: usize,
    pub added_links: Vec<Bridge>,
    pub trip_files: Vec<FileReport>,
    /// Before any scaling.
    pub trips_per_hour_in_files: Option<f64>,
    pub measured_speed_kmh: Option<f64>,
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub notes: Vec<String>,
}

pub fn import(
    request: &Request,
    progress: Progress,
) -> Result<(ScenarioDraft, Findings), InputError> {
    let mut findings = Findings::default();
    let surveys = trips::survey(&request.trip_files, &request.trip_options, Ends::Both)?;
    let known_zones: Vec<_> = surveys.iter().flat_map(Survey::zone_names).collect();
    let atlas = Atlas::read(&request.boundaries, &known_zones, &mut findings.notes)?;
    let locator = Locator::new(&atlas.flat);
    let (pairs, bridges) = roads::pairs(&atlas, &locator, &request.named_links(&atlas)?);
    findings.neighbouring_pairs = pairs.len() - bridges.len();
    findings.added_links = bridges;

    let (trips, speeds) = request.demand(&surveys, &atlas, progress, &mut findings)?;
    findings.measured_speed_kmh = speeds.city_kmh();
    let links = roads::links(&atlas, &pairs, &speeds, request.speed_kmh, &trips);
    let demand = crate::scenario::Demand::new(atlas.zones.len(), trips);
    let mut city = City::new(atlas.zones.clone(), links, &demand);
    city.raster = Some(raster(&locator, atlas.frame, &atlas.centres));

    let mut draft = ScenarioDraft::with_plausible_market(&request.name, city, demand);
    draft.boundaries = atlas.outlines.as_ref().map(|outlines| {
        let properties =
            (atlas.zones.iter()).map(|zone| serde_json::json!({"id": zone.id, "name": zone.name}));
        feature_collection(outlines.iter().zip(properties)).into_bytes()
    });
    request.explain(&mut draft, &findings, &speeds);
    (findings.id_field, findings.name_field) = (atlas.id_field, atlas.name_field);
    Ok((draft, findings))
}

impl Request {
    fn named_links(&self, atlas: &Atlas) -> Result<Vec<roads::Pair>, InputError> {
        let typed = self.links.iter().map(|text| roads::named_link(atlas, text));
        let mut named = typed.collect::<Result<Vec<_>, _>>()?;
        if let Some(path) = &self.links_file {
            named.extend(roads::links_in_file(atlas, path)?);
        }
        Ok(named)
    }

    fn demand(
        &self,
        surveys: &[Survey],
        atlas: &Atlas,
        progress: Progress,
        findings: &mut Findings,
    ) -> Result<(Vec<Trips>, Speeds), InputError> {
        let (mut trips, speeds) = if surveys.is_empty() {
            findings.warnings.push(
                "no --trips were given, so the demand is made up. The zones, links and map are real, \
                 but results will say nothing about this city until you import its trips".into(),
            );
            (
                demand::made_up(&atlas.centres),
                Speeds::new(atlas.zones.len()),
            )
        } else {
            let places = Places {
                zones: &atlas.gazetteer,
                road_km: Some(&|from, to| roads::road_km(atlas, from, to)),
            };
            let read = trips::read(surveys, &self.trip_options, &places, progress)?;
            findings.warnings =
                demand::warnings(&read, &atlas.zones, self.trips_per_hour.is_some());
            findings.trips_per_hour_in_files = Some(read.per_hour());
            let Demand {
                trips,
                speeds,
                reports,
                ..
            } = read;
            findings.trip_files = reports;
            (trips, speeds)
        };
        if let Some(total) = self.trips_per_hour {
            demand::scale(&mut trips, total);
        }
        trips
            .iter_mut()
            .for_each(|trips| trips.per_hour = rounded(trips.per_hour));
        self.check_limit(&trips, atlas.zones.len())?;
        Ok((trips, speeds))
    }

    fn check_limit(&self, trips: &[Trips], zones: usize) -> Result<(), InputError> {
        let mut has_trips = vec![false; zones];
        for end in trips
            .iter()
            .flat_map(|trips| [trips.origin, trips.destination])
        {
            has_trips[end.index()] = true;
        }
        match has_trips.into_iter().filter(|&has| has).count() {
            ..=MAX_ZONES_WITH_TRIPS => Ok(()),
            count => Err(InputError::at(
                self.boundaries.path.display(),
                format!(
                    "{} would have trips, and the limit is {}; use larger zones, or merge them by a coarser --id-field",
                    counted(count, "zone"),
                    grouped(MAX_ZONES_WITH_TRIPS)
                ),
            )),
        }
    }

    /// Puts into the scenario what a later reader must know of its making.
    fn explain(&self, draft: &mut ScenarioDraft, findings: &Findings, speeds: &Speeds) {
        let boundaries = self
            .boundaries
            .path
            .file_name()
            .unwrap_or_default()
            .display();
        let speed = match (self.speed_kmh, speeds.city_kmh()) {
            (Some(kmh), _) => format!("{kmh} km/h, as given"),
            (None, Some(kmh)) => format!(
                "speeds from {} ({kmh:.0} km/h on average)",
                counted(speeds.trips() as usize, "timed trip")
            ),
            (None, None) => format!("{} km/h", roads::USUAL_KMH),
        };
        let added = findings
            .added_links
            .iter()
            .map(|link| format!("{}-{}", link.from, link.to));
        let added = Some(listed(added)).filter(|list| !list.is_empty());
        draft.remark("links", format!(
            "assumed: roads join neighbouring zones{} and are {} times the distance between their centres; {speed}; \
             room for {} vehicles an hour, or for the traffic if that is more",
            added.map(|list| format!(" and the pairs {list},")).unwrap_or_default(),
            roads::DETOUR,
            grouped(roads::LEAST_CAPACITY as usize)
        ));
        draft.remark(
            "zones",
            "areas and centres (km) measured from the boundaries",
        );
        let (trips, remark) = self.demand_in_words(findings);
        draft.remark("demand", remark);
        draft.scenario.about =
            format!("Zones from {boundaries}. {trips} Roads, fleets and behaviour are assumed.");
    }

    /// A sentence for `about`, and the remark on `demand`.
    fn demand_in_words(&self, findings: &Findings) -> (String, String) {
        if findings.trip_files.is_empty() {
            let remark = "assumed: made up, with the same number of trips from every zone to those nearest it";
            return (
                "The demand is made up, as no trips were given.".into(),
                remark.into(),
            );
        }
        let files = listed(findings.trip_files.iter().map(|report| &report.file));
        let filter = self.trip_options.filter;
        let when = [
            filter.days.map(|days| days.to_string()),
            filter.hours.map(|hours| hours.to_string()),
        ];
        let when: String = when
            .iter()
            .flatten()
            .map(|part| format!(", {part}"))
            .collect();
        let mut periods: Vec<_> = findings
            .trip_files
            .iter()
            .map(|report| report.period.as_str())
            .collect();
        periods.dedup();
        let (scaled, rate) = match self.trips_per_hour {
            Some(total) => (
                format!(", scaled to {total} an hour"),
                "scaled to the total given".to_owned(),
            ),
            None => (
                String::new(),
                format!("counts over {}", periods.join(" and ")),
            ),
        };
        let doubt = if findings.warnings.is_empty() {
            ""
        } else {
            " The import doubted their total."
        };
        let remark = format!("assumed: these are all who might take a taxi; {rate}");
        (format!("Trips from {files}{when}{scaled}.{doubt}"), remark)
    }
}
