//! Joins islands to the rest of the city.

use geo::{BoundingRect, Distance, Euclidean, MultiPolygon, Rect};

use crate::scenario::ZoneId;

/// The weight of the distance between centres, which decides where zones share the nearest point.
const TIE_BREAK: f64 = 0.005;

/// The narrowest water between an island and any zone outside it.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub island: ZoneId,
    pub shore: ZoneId,
    pub km: f64,
}

/// The shortest crossings that, with `joined`, leave the city in one piece.
pub fn shortest_crossings(
    outlines: &[MultiPolygon],
    joined: impl Iterator<Item = (ZoneId, ZoneId)>,
) -> Vec<Crossing> {
    let frames: Vec<_> = outlines.iter().map(BoundingRect::bounding_rect).collect();
    let mut pieces = Pieces::new(outlines.len());
    for (a, b) in joined {
        pieces.join(a, b);
    }
    let mut crossings = Vec::new();
    while let Some(crossing) = narrowest(&pieces, outlines, &frames) {
        pieces.join(crossing.island, crossing.shore);
        crossings.push(crossing);
    }
    crossings
}

/// The way off the smallest piece; `None` once there is only one.
fn narrowest(
    pieces: &Pieces,
    outlines: &[MultiPolygon],
    frames: &[Option<Rect>],
) -> Option<Crossing> {
    let smallest = pieces.smallest()?;
    let mut best: Option<(f64, Crossing)> = None;
    for &island in smallest {
        let rough = |shore: usize| {
            let (here, there) = (frames[island]?, frames[shore]?);
            let detour = TIE_BREAK * Euclidean.distance(here.center(), there.center());
            Some((between(here, there) + detour, detour, shore))
        };
        let outside = (0..outlines.len()).filter(|&zone| pieces.of[zone] != pieces.of[island]);
        let hopeful = |best: Option<(f64, _)>, rank: f64| best.is_none_or(|best| rank < best.0);
        let mut shores: Vec<_> = outside.filter_map(rough).collect();
        shores.retain(|&(at_least, ..)| hopeful(best, at_least));
        shores.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (at_least, detour, shore) in shores {
            if !hopeful(best, at_least) {
                break;
            }
            let km = Euclidean.distance(&outlines[island], &outlines[shore]);
            if hopeful(best, km + detour) {
                let (island, shore) = (ZoneId::new(island), ZoneId::new(shore));
                best = Some((km + detour, Crossing { island, shore, km }));
            }
        }
    }
    best.map(|(_, crossing)| crossing)
}

fn between(a: Rect, b: Rect) -> f64 {
    let east = (a.min().x - b.max().x).max(b.min().x - a.max().x).max(0.0);
    let north = (a.min().y - b.max().y).max(b.min().y - a.max().y).max(0.0);
    (east * east + north * north).sqrt()
}

/// The groups of zones that are joined so far.
struct Pieces {
    of: Vec<usize>,
    members: Vec<Vec<usize>>,
}

impl Pieces {
    fn new(zones: usize) -> Self {
        Self {
            of: (0..zones).collect(),
            members: (0..zones).map(|zone| vec![zone]).collect(),
        }
    }

    fn join(&mut self, a: ZoneId, b: ZoneId) {
        let mut both = [self.of[a.index()], self.of[b.index()]];
        both.sort_by_key(|&piece| self.members[piece].len());
        let [small, large] = both;
        if small != large {
            for zone in std::mem::take(&mut self.members[small]) {
                self.of[zone] = large;
                self.members[large].push(zone);
            }
        }
    }

    fn smallest(&self) -> Option<&Vec<usize>> {
        (self.members.iter().filter(|zones| !zones.is_empty())).min_by_key(|zones| zones.len())
    }
}
