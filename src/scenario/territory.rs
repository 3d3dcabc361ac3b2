//! The places between which a fleet's vacant taxis cruise, and the moves that they may make.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::message::{counted, listed};
use super::{Area, City, Demand, Rule, Scenario, ZoneId};

/// A move counts as at least this many hours.
pub const SHORTEST_MOVE_H: f64 = 1e-3;
/// A neighbour is nearer to the area only by more than this share of the distance.
const NEARER: f64 = 1e-9;

/// By zone; `None` for a junction, and for a place that the fleet keeps out of.
pub struct Territory(pub Vec<Option<Actions>>);

/// What a vacant taxi may do in a place.
#[derive(Clone)]
pub struct Actions {
    /// True in the fleet's area, where it also picks up.
    pub may_stay: bool,
    pub moves: Vec<ZoneId>,
}

/// For each zone, the zones that a step leads to, and its hours.
type Steps = Vec<Vec<(usize, f64)>>;

impl City {
    /// Whether vacant taxis can be in the zone, and not just pass it.
    pub fn is_place(&self, zone: ZoneId) -> bool {
        self.zone(zone).area_km2 > 0.0 || !self.is_junction(zone)
    }
}

impl Territory {
    pub fn new(city: &City, demand: &Demand, rule: Rule, area: Option<&Area>) -> Self {
        let in_area = |zone: usize| area.is_none_or(|area| area.contains(ZoneId::new(zone)));
        let neighbours = neighbours(city, rule, &in_area);
        let at_home = Vec::from_iter(neighbours.iter().enumerate().map(|(from, steps)| {
            let inside = steps
                .iter()
                .filter(|&&(to, _)| in_area(from) && in_area(to));
            Vec::from_iter(inside.copied())
        }));
        let (home_piece, piece) = (pieces(&at_home), pieces(&neighbours));
        let mut trips = vec![0.0; piece.len()];
        let homes = Vec::from_iter(
            (city
                .zone_ids()
                .filter(|&zone| city.is_place(zone))
                .map(ZoneId::index))
            .filter(|&zone| in_area(zone)),
        );
        if homes
            .iter()
            .any(|&zone| home_piece[zone] != home_piece[homes[0]])
        {
            for pair in demand.pairs() {
                let (from, to) = (pair.origin.index(), pair.destination.index());
                trips[home_piece[from]] += pair.per_hour * f64::from(piece[from] == piece[to]);
            }
        }
        // Rounding, and so the order of the sum, must not choose between pieces that are alike.
        let rank = |&zone: &usize| {
            (
                (trips[home_piece[zone]] as f32).to_bits(),
                Reverse(label(city, zone)),
            )
        };
        let Some(centre) = homes.iter().copied().max_by_key(rank) else {
            return Self(vec![None; piece.len()]);
        };
        let is_home = |zone: usize| home_piece[zone] == home_piece[centre];
        let mut distance = Search::new(piece.len());
        let starts = homes.iter().copied().filter(|&zone| is_home(zone));
        distance.run(&reversed(&neighbours), starts, |_| true, |_| false);
        let actions = |from: usize| {
            let is_allowed = |&to: &usize| match is_home(from) {
                true => is_home(to),
                false => distance.hours[to] < (1.0 - NEARER) * distance.hours[from],
            };
            let moves = neighbours[from]
                .iter()
                .map(|&(to, _)| to)
                .filter(is_allowed);
            (piece[from] == piece[centre]).then(|| Actions {
                may_stay: is_home(from),
                moves: moves.map(ZoneId::new).collect(),
            })
        };
        Self((0..piece.len()).map(actions).collect())
    }
}

impl Scenario {
    /// Names the zones with trips that a fleet which may work anywhere has to leave out.
    pub fn note_on_territory(&self) -> Option<String> {
        let (city, periods) = (
            &self.city,
            self.periods.iter().filter(|_| self.market().cruises),
        );
        let mut left_out = Area::empty(city);
        for period in periods {
            let Territory(places) = Territory::new(city, period.demand(), Rule::Anywhere, None);
            (city.zone_ids())
                .filter(|&zone| places[zone.index()].is_none() && period.demand().touches(zone))
                .for_each(|zone| left_out.insert(zone));
        }
        (!left_out.is_empty()).then(|| {
            format!(
                "cruising taxis keep to zones between all of which they can drive, so a fleet that works the whole city carries no trip to or from {}: {}",
                counted(left_out.len(), "zone"),
                listed(left_out.iter().map(|zone| &city.zone(zone).id))
            )
        })
    }
}

/// What breaks ties between zones, whatever the order of the tables.
fn label(city: &City, zone: usize) -> (usize, &str) {
    let id = &city.zones()[zone].id;
    (id.len(), id)
}

/// For each place, those that a fleet can move to next, with the least hours at free flow.
fn neighbours(city: &City, rule: Rule, in_area: &dyn Fn(usize) -> bool) -> Steps {
    let count = city.zones().len();
    let links = |may_enter: &dyn Fn(usize) -> bool| {
        let mut steps: Steps = vec![Vec::new(); count];
        for link in city.links() {
            let (from, to) = (link.from.index(), link.to.index());
            if may_enter(from) && may_enter(to) {
                steps[from].push((to, link.time_h));
            }
        }
        steps
    };
    let (all_links, own_links) = (
        links(&|_| true),
        links(&|zone| rule != Rule::Confined || in_area(zone)),
    );
    let is_place = |zone: usize| city.is_place(ZoneId::new(zone));
    let is_through = |zone: usize| city.zones()[zone].through;
    let mut places = Vec::from_iter((0..count).filter(|&zone| is_place(zone)));
    let mut search = Search::new(count);
    let mut owner = Vec::from_iter((0..count).map(|zone| is_place(zone).then_some(zone)));
    if places.len() < count {
        places.sort_by_key(|&zone| label(city, zone));
        for (steps, is_inside) in [(&all_links, false), (&own_links, true)] {
            let starts = places
                .iter()
                .copied()
                .filter(|&zone| !is_inside || in_area(zone));
            search.run(steps, starts, is_through, |_| false);
            for zone in (0..count).filter(|&zone| !is_place(zone) && in_area(zone) == is_inside) {
                owner[zone] = search.start_of(zone);
            }
        }
    }
    let mut neighbours: Steps = vec![Vec::new(); count];
    for link in city.links() {
        if let (Some(from), Some(to)) = (owner[link.from.index()], owner[link.to.index()])
            && from != to
        {
            neighbours[from].push((to, 0.0));
        }
    }
    for (from, steps) in neighbours
        .iter_mut()
        .enumerate()
        .filter(|(_, steps)| !steps.is_empty())
    {
        steps.sort_by_key(|&(to, _)| to);
        steps.dedup();
        let mut left = steps.len();
        search.run(&own_links, [from], is_through, |zone| {
            left -= usize::from(steps.binary_search_by_key(&zone, |&(to, _)| to).is_ok());
            left == 0
        });
        steps
            .iter_mut()
            .for_each(|(to, hours)| *hours = search.hours[*to].max(SHORTEST_MOVE_H));
        steps.retain(|(_, hours)| hours.is_finite());
    }
    neighbours
}

fn reversed(steps: &Steps) -> Steps {
    let mut back: Steps = vec![Vec::new(); steps.len()];
    for (from, steps) in steps.iter().enumerate() {
        steps
            .iter()
            .for_each(|&(to, hours)| back[to].push((from, hours)));
    }
    back
}

/// For each zone, one zone that stands for all those that it both reaches and is reached from (Kosaraju).
fn pieces(steps: &Steps) -> Vec<usize> {
    let (mut finished, mut seen) = (Vec::new(), vec![false; steps.len()]);
    for first in 0..steps.len() {
        let is_new = !std::mem::replace(&mut seen[first], true);
        let mut path = Vec::from_iter(is_new.then(|| (first, steps[first].iter())));
        while let Some((zone, onward)) = path.last_mut() {
            match onward.find(|&&(to, _)| !std::mem::replace(&mut seen[to], true)) {
                Some(&(to, _)) => path.push((to, steps[to].iter())),
                None => {
                    finished.push(*zone);
                    path.pop();
                }
            }
        }
    }
    let (back, mut piece) = (reversed(steps), vec![usize::MAX; steps.len()]);
    for first in finished.into_iter().rev() {
        let mut open = vec![first];
        while let Some(zone) = open.pop() {
            if piece[zone] == usize::MAX {
                piece[zone] = first;
                open.extend(back[zone].iter().map(|&(from, _)| from));
            }
        }
    }
    piece
}

/// The soonest arrival from any of some starts (Dijkstra). It costs only as much as it explores.
struct Search {
    hours: Vec<f64>,
    /// The position among `starts` of the one that gets there soonest, or the first of those that tie.
    start: Vec<usize>,
    starts: Vec<usize>,
    reached: Vec<usize>,
}

impl Search {
    fn new(zones: usize) -> Self {
        Self {
            hours: vec![f64::INFINITY; zones],
            start: vec![0; zones],
            starts: Vec::new(),
            reached: Vec::new(),
        }
    }

    fn start_of(&self, zone: usize) -> Option<usize> {
        self.hours[zone]
            .is_finite()
            .then(|| self.starts[self.start[zone]])
    }

    /// `is_done` hears of each zone in turn, once its hours are final.
    fn run(
        &mut self,
        steps: &Steps,
        starts: impl IntoIterator<Item = usize>,
        is_through: impl Fn(usize) -> bool,
        mut is_done: impl FnMut(usize) -> bool,
    ) {
        self.reached
            .drain(..)
            .for_each(|zone| self.hours[zone] = f64::INFINITY);
        self.starts = starts.into_iter().collect();
        // Numbers that are not negative are in the order of their bits.
        let mut open = BinaryHeap::new();
        for (start, &zone) in self.starts.iter().enumerate() {
            (self.hours[zone], self.start[zone]) = (0.0, start);
            self.reached.push(zone);
            open.push(Reverse((0, start, zone)));
        }
        while let Some(Reverse((bits, start, zone))) = open.pop() {
            let hours = f64::from_bits(bits);
            if (hours, start) != (self.hours[zone], self.start[zone]) {
                continue;
            }
            if is_done(zone) {
                return;
            }
            for &(to, step) in steps[zone]
                .iter()
                .filter(|_| is_through(zone) || self.starts[start] == zone)
            {
                let is_start = self.start_of(to) == Some(to);
                if !is_start && (hours + step, start) < (self.hours[to], self.start[to]) {
                    (self.hours[to], self.start[to]) = (hours + step, start);
                    self.reached.push(to);
                    open.push(Reverse(((hours + step).to_bits(), start, to)));
                }
            }
        }
    }
}
