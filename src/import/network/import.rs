//! Turns a network and its trips into a scenario.

use std::collections::{BTreeSet, HashSet};

use super::collect::Collected;
use super::raw::{ImportOptions, Network, NodeTrips, RawLink};
use super::reach::Reach;
use super::spacing;
use super::units::{self, Reading};
use crate::formats::message::{counted, grouped, listed};
use crate::formats::scenario_file::quantity::ALPHA;
use crate::formats::scenario_file::{add_own_links, check_link, check_routes};
use crate::formats::{Result, ScenarioDraft, significant};
use crate::import::account::{Account, Basis};
use crate::scenario::limits::{MAX_LINKS, MAX_ZONES, MAX_ZONES_WITH_TRIPS};
use crate::scenario::{City, Demand, Link, Trips, Zone, ZoneId};

const DIGITS: usize = 10;
/// If more of the trips than this have no route, the fault is not just at the network's edge.
const MOST_STRANDED: f64 = 0.2;

pub struct Imported {
    pub draft: ScenarioDraft,
    pub account: Account,
}

pub fn scenario(
    mut network: Network,
    mut demand: Collected,
    options: &ImportOptions,
) -> Result<Imported> {
    tidy_links(&mut network, options.two_way);
    check_limits(&network, &has_trips(&network, &demand.trips))?;
    drop_stranded(&mut network, &mut demand);
    let has_trips = has_trips(&network, &demand.trips);
    let filled = network.fill_capacities(options.capacity, "mend it, or give --capacity N")?;
    let (reading, assumed_units) = units::settle(&mut network, options.units)?;
    let total: f64 = demand.trips.iter().map(|trips| trips.2).sum();
    if let Some(per_hour) = options.trips_per_hour {
        (demand.trips.iter_mut())
            .for_each(|trips| trips.2 = significant(trips.2 * per_hour / total, DIGITS));
    }
    let (city, trips) = city(&network, reading, &demand.trips, &has_trips)?;
    let mut draft = ScenarioDraft::with_plausible_market(&options.name, city, trips);
    remark_on_zones(&mut draft, &mut network, &has_trips);
    let mut assumed = Vec::from_iter(assumed_units.map(|units| format!("the source had {units}")));
    if options.capacity.is_some() && filled > 0 {
        assumed.push(format!("the capacity of {}", counted(filled, "link")));
    }
    assumed.push("the links within zones, from their areas".into());
    draft.remark("links", format!("assumed: {}", assumed.join("; ")));
    let total = significant(total, 7);
    let (remark, time_covered) = match options.trips_per_hour {
        Some(per_hour) => {
            let scaled = format!("the source's {total} trips, scaled to {per_hour} an hour");
            (scaled.clone(), scaled)
        }
        None => (
            "assumed: the source's trips are those of one hour".into(),
            "1 hour (assumed, as a network's files do not say)".into(),
        ),
    };
    draft.remark("demand", remark);
    let mut account = Account {
        files: vec![network.source, demand.source],
        time_covered: vec![time_covered],
        ..Account::default()
    };
    account.add_notes(network.notes);
    account.check(&draft.scenario, basis(options, network.has_speeds));
    Ok(Imported { draft, account })
}

fn basis(options: &ImportOptions, has_speeds: bool) -> Basis<'static> {
    Basis {
        total_is_given: options.trips_per_hour.is_some(),
        period_is_assumed: true,
        speed_is_given: false,
        total_mend: "give one hour's total with --trips-per-hour",
        speed_mend: match has_speeds {
            true => "give --speed-unit",
            false => "give --length-unit and --time-unit",
        },
        area_mend: "give --length-unit",
    }
}

fn has_trips(network: &Network, trips: &[NodeTrips]) -> Vec<bool> {
    let mut has_trips = vec![false; network.nodes.len()];
    for &(origin, destination, _) in trips {
        (has_trips[origin], has_trips[destination]) = (true, true);
    }
    has_trips
}

fn remark_on_zones(draft: &mut ScenarioDraft, network: &mut Network, has_trips: &[bool]) {
    let (zones, junctions): (Vec<_>, Vec<_>) =
        (0..has_trips.len()).partition(|&node| has_trips[node]);
    if !junctions.is_empty() {
        network.note(format!(
            "{} without trips became junctions",
            counted(junctions.len(), "node")
        ));
    }
    if zones
        .iter()
        .all(|&zone| network.nodes[zone].area_km2.is_some())
    {
        draft.remark("zones", "areas measured from the zones' outlines");
    } else {
        network.note(
            "zone areas are assumed from the spacing of the zones; put real ones in zones.csv",
        );
        draft.remark(
            "zones",
            "assumed: each area is the square of the zone's distance from its neighbours",
        );
    }
}

/// Drops loops, whose place a zone's own link takes, and adds the ways back if asked to.
fn tidy_links(network: &mut Network, two_way: bool) {
    let loops = network.links.extract_if(.., |link| link.from == link.to);
    let lines: BTreeSet<_> = loops.map(|link| link.line).collect();
    network
        .source
        .drop_rows(lines.len(), "from a node to itself");
    if !lines.is_empty() {
        let (count, lines) = (counted(lines.len(), "link"), listed(lines));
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
        let ends: HashSet<_> = network
            .links
            .iter()
            .map(|link| (link.from, link.to))
            .collect();
        let lone = network
            .links
            .iter()
            .filter(|link| !ends.contains(&(link.to, link.from)));
        network.add_ways_back(lone.map(RawLink::reversed).collect());
    }
}

/// Leaves out a few trips that have no route. Many are left in, to be refused with their cause.
fn drop_stranded(network: &mut Network, demand: &mut Collected) {
    let mut reach = Reach::of(network);
    let (kept, stranded): (Vec<_>, Vec<NodeTrips>) = (demand.trips.iter())
        .partition(|&&(origin, destination, _)| reach.has_route(origin, destination));
    let [lost, all] =
        [&stranded, &demand.trips].map(|trips| trips.iter().map(|trips| trips.2).sum::<f64>());
    if stranded.is_empty() || lost > MOST_STRANDED * all {
        return;
    }
    let ends = stranded
        .iter()
        .flat_map(|&(origin, destination, _)| [origin, destination]);
    let (mut cut_off, others): (BTreeSet<_>, _) = ends.partition(|&node| !reach.is_connected(node));
    if cut_off.is_empty() {
        cut_off = others;
    }
    let problem = format!(
        "left out {} of {} trips, which have no route to or from zone {}",
        significant(lost, 3),
        significant(all, 7),
        listed(cut_off.iter().map(|&node| &network.nodes[node].id))
    );
    let mend = "the edge of an extract may cut their streets; add the missing links, or give --two-way if all are listed once";
    network.warn(problem, mend);
    demand.source.drop_rows(stranded.len(), "no route");
    (demand.trips, demand.source.share_lost) = (kept, lost / all);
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
            return Err(network.error(format!(
                "the network has {count} {things}; the limit is {limit}"
            )));
        }
    }
    Ok(())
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
            area_km2: significant(node.area_km2.filter(|_| area > 0.0).unwrap_or(area), 3),
            position: node.position,
            through: node.through,
            group: String::new(),
            street_km2: None,
        })
        .collect();
    let error = |problem| network.error(problem);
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
    // A cost with no fixed part is written with a huge alpha. A smaller capacity gives the same curve.
    let excess = (raw.alpha / ALPHA.most).max(1.0);
    let link = Link {
        from: ZoneId::new(raw.from),
        to: ZoneId::new(raw.to),
        length_km: significant(reading.km(raw), DIGITS),
        time_h: significant(reading.hours(raw), DIGITS),
        capacity: raw.capacity / excess.powf(1.0 / raw.power),
        alpha: raw.alpha.min(ALPHA.most),
        power: raw.power,
    };
    check_link(&link)
        .map_err(|problem| network.link_error(raw, format!("is out of range: {problem}")))?;
    Ok(link)
}
