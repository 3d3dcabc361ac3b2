//! Checks that every trip has a route, and that a taxi can come back from it.

use fixedbitset::FixedBitSet;

use crate::formats::message::{counted, listed, quoted};
use crate::formats::significant;
use crate::formats::warning;
use crate::scenario::{City, Demand, Trips, ZoneId};

/// Notes on zones that taxis cannot drive both to and from; an error if trips have no route.
/// `two_way_mend` is the advice where a road seems to be listed in one direction only.
pub fn check_routes(
    city: &City,
    demand: &Demand,
    two_way_mend: &str,
) -> Result<Vec<String>, String> {
    let busiest = |a: &ZoneId, b: &ZoneId| demand.trips_from(*b).total_cmp(&demand.trips_from(*a));
    let Some(centre) = city.zone_ids().min_by(busiest) else {
        return Ok(Vec::new());
    };
    let mut reach = Reach::new(city, centre);
    let mut stuck =
        (demand.pairs().iter()).filter(|trips| !reach.joins(trips.origin, trips.destination));
    if let Some(&first) = stuck.next() {
        let others = stuck.count();
        return Err(no_route(city, first, others, &mut reach, two_way_mend));
    }
    let mut groups = [
        ("can be entered but not left", Vec::new()),
        ("can be left but not entered", Vec::new()),
        ("cannot be reached from the rest of the city", Vec::new()),
    ];
    for zone in city.zone_ids().filter(|&zone| !city.is_junction(zone)) {
        let group = match (reach.joins(centre, zone), reach.joins(zone, centre)) {
            (true, true) => continue,
            (true, false) => 0,
            (false, true) => 1,
            (false, false) => 2,
        };
        groups[group].1.push(&city.zone(zone).id);
    }
    let mut notes: Vec<_> = (groups.iter().filter(|(_, zones)| !zones.is_empty()))
        .map(|(fault, zones)| {
            warning(
                format!(
                    "{} {fault}: {}",
                    counted(zones.len(), "zone"),
                    listed(zones)
                ),
                two_way_mend,
            )
        })
        .collect();
    let one_way: Vec<_> = (demand.pairs().iter())
        .filter(|trips| !reach.joins(trips.destination, trips.origin))
        .collect();
    if !one_way.is_empty() {
        notes.push(warning(format!("no taxi takes a fare with no way back, which leaves {:.1} trips an hour to other modes ({})",
            one_way.iter().map(|trips| trips.per_hour).sum::<f64>(),
            listed(one_way.iter().map(|trips| format!("{} to {}", city.zone(trips.origin).id, city.zone(trips.destination).id)))), "add the links that are missing"));
    }
    Ok(notes)
}

fn no_route(
    city: &City,
    trips: Trips,
    others: usize,
    reach: &mut Reach,
    two_way_mend: &str,
) -> String {
    let Trips {
        origin,
        destination,
        per_hour,
    } = trips;
    let (from, to) = (
        quoted(&city.zone(origin).id),
        quoted(&city.zone(destination).id),
    );
    let mend = if spread(city, origin, City::successors, true).contains(destination.index()) {
        "every way passes a zone whose `through` is false".to_owned()
    } else if city.successors(origin).is_empty() {
        format!("no link leaves zone {from}; {two_way_mend}")
    } else if city.predecessors(destination).is_empty() {
        format!("no link enters zone {to}; {two_way_mend}")
    } else if reach.joins(destination, origin) {
        two_way_mend.to_owned()
    } else {
        "add a link that joins them".to_owned()
    };
    let others = match others {
        0 => String::new(),
        _ => format!(", nor for {}", counted(others, "other pair")),
    };
    let per_hour = significant(per_hour, 6);
    format!(
        "there is no route for the {per_hour} trips from zone {from} to zone {to}{others}; {mend}"
    )
}

/// Says whether one zone leads to another. Most pairs meet at a hub, and need no search of their own.
struct Reach<'a> {
    city: &'a City,
    to_hub: FixedBitSet,
    from_hub: FixedBitSet,
    from_zone: Vec<Option<FixedBitSet>>,
}

impl<'a> Reach<'a> {
    fn new(city: &'a City, centre: ZoneId) -> Self {
        let mut nearby = std::iter::once(&centre).chain(city.successors(centre));
        let hub = nearby.find(|&&zone| city.zone(zone).through);
        let around_hub =
            |next| hub.map_or_else(FixedBitSet::new, |&hub| spread(city, hub, next, false));
        Self {
            city,
            to_hub: around_hub(City::predecessors),
            from_hub: around_hub(City::successors),
            from_zone: vec![None; city.zones().len()],
        }
    }

    fn joins(&mut self, from: ZoneId, to: ZoneId) -> bool {
        let search = || spread(self.city, from, City::successors, false);
        (self.to_hub.contains(from.index()) && self.from_hub.contains(to.index()))
            || self.from_zone[from.index()]
                .get_or_insert_with(search)
                .contains(to.index())
    }
}

type Next = for<'a> fn(&'a City, ZoneId) -> &'a [ZoneId];

fn spread(city: &City, start: ZoneId, next: Next, through_any: bool) -> FixedBitSet {
    let mut seen = FixedBitSet::with_capacity(city.zones().len());
    seen.insert(start.index());
    let mut open = vec![start];
    while let Some(zone) = open.pop() {
        for &other in next(city, zone) {
            if !seen.put(other.index()) && (through_any || city.zone(other).through) {
                open.push(other);
            }
        }
    }
    seen
}
