//! Turns a network and its trips into a scenario.

use std::collections::HashSet;

use super::units::{self, Reading};
use super::{Network, NodeTrips, RawLink, UnitChoice, spacing};
use crate::formats::message::{counted, grouped, listed};
use crate::formats::scenario_file::{add_own_links, check_link, check_routes};
use crate::formats::units::median;
use crate::formats::{InputError, Result, ScenarioDraft, significant};
use crate::scenario::limits::{MAX_LINKS, MAX_ZONES, MAX_ZONES_WITH_TRIPS};
use crate::scenario::{City, Demand, Link, Trips, Zone, ZoneId};

const KM_PER_DEGREE: f64 = 111.195;
const DIGITS: usize = 10;

#[derive(Clone, Debug, Default)]
pub struct ImportOptions {
    /// The scenario's name.
    pub name: String,
    pub units: UnitChoice,
    /// For links whose capacity is zero or missing.
    pub capacity: Option<f64>,
    /// Adds the way back to each link that has none.
    pub two_way: bool,
    /// Scales the trips to this total.
    pub trips_per_hour: Option<f64>,
    /// The matrix or sheet that holds the trips.
    pub matrix: Option<String>,
}

pub struct Imported {
    pub draft: ScenarioDraft,
    pub notes: Vec<String>,
}

pub(super) fn scenario(
    mut network: Network,
    trips: &[NodeTrips],
    options: &ImportOptions,
) -> Result<Imported> {
    let mut has_trips = vec![false; network.nodes.len()];
    for &(origin, destination, _) in trips {
        (has_trips[origin], has_trips[destination]) = (true, true);
    }
    tidy_links(&mut network, options.two_way);
    check_limits(&network, &has_trips)?;
    let filled = network.fill_capacities(options.capacity, "mend it, or give --capacity N")?;
    let straight_km = project(&mut network);
    let (reading, assumed_units) = units::settle(&mut network, options.units, straight_km)?;
    let (city, demand) = city(&network, reading, trips, &has_trips)?;
    let junctions = has_trips.iter().filter(|&&has_trips| !has_trips).count();
    if junctions > 0 {
        network.note(format!(
            "{} without trips became junctions",
            counted(junctions, "node")
        ));
    }
    network
        .note("zone areas are assumed from the spacing of the zones; put real ones in zones.csv");
    let total: f64 = trips.iter().map(|trips| trips.2).sum();
    let mut draft = draft(city, demand, total, options);
    draft.remark(
        "zones",
        "assumed: each area is the square of the zone's distance from its neighbours",
    );
    let mut assumed = Vec::from_iter(assumed_units.map(|units| format!("the source had {units}")));
    assumed.extend(
        options
            .capacity
            .filter(|_| filled > 0)
            .map(|_| format!("the capacity of {}", counted(filled, "link"))),
    );
    assumed.push("the links within zones, from their areas".into());
    draft.remark("links", format!("assumed: {}", assumed.join("; ")));
    let notes = network.notes;
    Ok(Imported { draft, notes })
}

fn draft(city: City, demand: Demand, total: f64, options: &ImportOptions) -> ScenarioDraft {
    let Some(per_hour) = options.trips_per_hour else {
        let mut draft = ScenarioDraft::with_plausible_market(&options.name, city, demand);
        draft.remark(
            "demand",
            "assumed: the source's trips are those of one hour",
        );
        return draft;
    };
    let scaled = |trips: &Trips| Trips {
        per_hour: significant(trips.per_hour * per_hour / total, DIGITS),
        ..*trips
    };
    let demand = Demand::new(
        city.zones().len(),
        demand.pairs().iter().map(scaled).collect(),
    );
    let mut draft = ScenarioDraft::with_plausible_market(&options.name, city, demand);
    draft.remark(
        "demand",
        format!(
            "the source's {} trips, scaled to {per_hour} an hour",
            significant(total, 7)
        ),
    );
    draft
}

/// Drops loops, whose place a zone's own link takes, and adds the ways back if asked to.
fn tidy_links(network: &mut Network, two_way: bool) {
    let loops: Vec<_> = network
        .links
        .extract_if(.., |link| link.from == link.to)
        .collect();
    if !loops.is_empty() {
        let (count, lines) = (
            counted(loops.len(), "link"),
            listed(loops.iter().map(|link| link.line)),
        );
        network.note(format!(
            "left out {count} from a node to itself (line {lines})"
        ));
    }
    let tolled = network.links.iter().filter(|link| link.toll != 0.0).count();
    if tolled > 0 {
        network.note(format!(
            "left out the toll on {}, as scenarios have none",
            counted(tolled, "link")
        ));
    }
    if two_way {
        let links = network.links.clone();
        add_ways_back(network, &links);
    }
}

/// Adds the reverse of each of `links`, unless the network lists it already.
pub(super) fn add_ways_back(network: &mut Network, links: &[RawLink]) {
    let listed: HashSet<_> = network
        .links
        .iter()
        .map(|link| (link.from, link.to))
        .collect();
    let before = network.links.len();
    let reversed = links.iter().map(|link| RawLink {
        from: link.to,
        to: link.from,
        ..*link
    });
    network
        .links
        .extend(reversed.filter(|link| !listed.contains(&(link.from, link.to))));
    let added = network.links.len() - before;
    if added > 0 {
        network.note(format!(
            "added the way back for {} listed once",
            counted(added, "two-way link")
        ));
    }
}

fn check_limits(network: &Network, has_trips: &[bool]) -> Result<()> {
    let zones = has_trips.iter().filter(|&&has_trips| has_trips).count();
    for (count, limit, things) in [
        (network.nodes.len(), MAX_ZONES, "nodes"),
        (network.links.len() + zones, MAX_LINKS, "links"),
        (zones, MAX_ZONES_WITH_TRIPS, "zones with trips"),
    ] {
        if count > limit {
            let (count, limit) = (grouped(count), grouped(limit));
            return Err(InputError::at(
                &network.file,
                format!("the network has {count} {things}; the limit is {limit}"),
            ));
        }
    }
    Ok(())
}

/// Turns degrees into km, so that the map keeps its shape, and returns the typical straight-line
/// distance per unit of link length. Other coordinates are left as they are.
fn project(network: &mut Network) -> Option<f64> {
    let positions = || network.nodes.iter().filter_map(|node| node.position);
    let middle = (
        median(positions().map(|(x, _)| x))?,
        median(positions().map(|(_, y)| y))?,
    );
    let is_in_a_region = |(x, y): (f64, f64)| {
        x.abs() <= 180.0 && y.abs() <= 85.0 && (x - middle.0).hypot(y - middle.1) < 5.0
    };
    // A sketch drawn near the origin, or in whole numbers, is not in degrees.
    let is_sketch = middle.0.hypot(middle.1) < 5.0
        || positions().all(|(x, y)| x.fract() == 0.0 && y.fract() == 0.0);
    if is_sketch || !positions().all(is_in_a_region) {
        return None;
    }
    let to_km = |degrees: f64| (degrees * KM_PER_DEGREE * 1e4).round() / 1e4 + 0.0;
    for (x, y) in network
        .nodes
        .iter_mut()
        .filter_map(|node| node.position.as_mut())
    {
        (*x, *y) = (
            to_km((*x - middle.0) * middle.1.to_radians().cos()),
            to_km(*y - middle.1),
        );
    }
    median(network.links.iter().filter_map(|link| {
        let (a, b) = (
            network.nodes[link.from].position?,
            network.nodes[link.to].position?,
        );
        Some((a.0 - b.0).hypot(a.1 - b.1) / link.length).filter(|km| km.is_normal())
    }))
}

fn city(
    network: &Network,
    reading: Reading,
    trips: &[NodeTrips],
    has_trips: &[bool],
) -> Result<(City, Demand)> {
    let convert = |raw| link(network, raw, reading);
    let mut links: Vec<_> = network.links.iter().map(convert).collect::<Result<_>>()?;
    let zones: Vec<_> = (network.nodes.iter().zip(spacing::areas(&links, has_trips)))
        .map(|(node, area)| Zone {
            id: node.id.clone(),
            name: node.name.clone(),
            area_km2: significant(area, 3),
            position: node.position,
            through: node.through,
            group: String::new(),
            street_km2: None,
        })
        .collect();
    let error = |problem| InputError::at(&network.file, problem);
    let roads = links.len();
    add_own_links(&mut links, &zones, has_trips).map_err(error)?;
    for own in &mut links[roads..] {
        [own.length_km, own.time_h, own.capacity] =
            [own.length_km, own.time_h, own.capacity].map(|value| significant(value, 4));
    }
    let demand = trips.iter().map(|&(origin, destination, per_hour)| Trips {
        origin: ZoneId::new(origin),
        destination: ZoneId::new(destination),
        per_hour,
    });
    let demand = Demand::new(zones.len(), demand.collect());
    let city = City::new(zones, links, &demand);
    // Its notes come again when the scenario is read back.
    check_routes(
        &city,
        &demand,
        "if the links are two-way but listed once, give --two-way",
    )
    .map_err(error)?;
    Ok((city, demand))
}

fn link(network: &Network, raw: &RawLink, reading: Reading) -> Result<Link> {
    let (length_km, pace) = (
        reading.length.convert(raw.length),
        reading.pace.convert(raw.pace),
    );
    let link = Link {
        from: ZoneId::new(raw.from),
        to: ZoneId::new(raw.to),
        length_km: significant(length_km, DIGITS),
        time_h: significant(
            if network.has_speeds {
                length_km / pace
            } else {
                pace
            },
            DIGITS,
        ),
        capacity: raw.capacity,
        alpha: raw.alpha,
        power: raw.power,
    };
    check_link(&link)
        .map_err(|problem| network.link_error(raw, format!("is out of range: {problem}")))?;
    Ok(link)
}
