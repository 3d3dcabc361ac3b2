//! The links that carry trips inside a zone, derived where a table lacks them.

use super::links::speed_of;
use super::quantity::TIME;
use crate::formats::message::{counted, listed, quoted};
use crate::scenario::{Link, Zone, ZoneId};

/// The mean trip inside a zone, as a share of the root of its area.
const OWN_LINK_SHARE: f64 = 0.65;

/// Sums towards the mean speed and capacity of some links.
#[derive(Clone, Copy, Default)]
struct Roads {
    speeds: f64,
    timed: f64,
    capacities: f64,
    count: f64,
}

impl Roads {
    fn add(&mut self, link: &Link) {
        self.capacities += link.capacity;
        self.count += 1.0;
        if let Some(kmh) = speed_of(link) {
            self.speeds += kmh;
            self.timed += 1.0;
        }
    }
}

/// Gives each zone with trips a link to itself, if it has none. Returns a note on those added.
pub fn add_own_links(
    links: &mut Vec<Link>,
    zones: &[Zone],
    has_trips: &[bool],
) -> std::result::Result<Option<String>, String> {
    let mut lacks_own = has_trips.to_vec();
    let mut around = vec![Roads::default(); zones.len()];
    let mut everywhere = Roads::default();
    for link in links.iter() {
        lacks_own[link.from.index()] &= link.from != link.to;
        around[link.from.index()].add(link);
        around[link.to.index()].add(link);
        everywhere.add(link);
    }
    let lacking: Vec<_> = (0..zones.len()).filter(|&zone| lacks_own[zone]).collect();
    for &zone in &lacking {
        // Connectors often take no time, and so tell nothing of the speed.
        let nearby = [around[zone], everywhere];
        let timed = nearby.iter().find(|roads| roads.timed > 0.0).ok_or_else(|| {
            format!("zone {} has no link to itself, and no link has a speed to derive one from; add it", quoted(&zones[zone].id))
        })?;
        let sized = if around[zone].count > 0.0 {
            around[zone]
        } else {
            everywhere
        };
        let length_km = OWN_LINK_SHARE * zones[zone].area_km2.sqrt();
        links.push(Link {
            from: ZoneId::new(zone),
            to: ZoneId::new(zone),
            length_km,
            time_h: (length_km / (timed.speeds / timed.timed)).min(TIME.most),
            capacity: sized.capacities / sized.count,
            alpha: Link::DEFAULT_ALPHA,
            power: Link::DEFAULT_POWER,
        });
    }
    Ok((!lacking.is_empty()).then(|| {
        format!(
            "derived the link within {} ({}), {OWN_LINK_SHARE} times the root of the area, at the mean speed and capacity of the zone's other links",
            counted(lacking.len(), "zone"),
            listed(lacking.iter().map(|&zone| &zones[zone].id))
        )
    }))
}
