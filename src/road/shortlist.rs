//! Where routes tie, thousands of bushes hold the same cycles, and a few of them can even out the
//! costs for all. This picks those few.

/// So many cycles through a link are kept whatever they can move.
const FIRST_KEPT: u32 = 10;
/// After those, the bar rises by one part in so many of the way to each cycle that clears it.
const SLOWNESS: f64 = 40.0;

/// By link: the cycles offered, and the flow that one must be able to move.
pub(super) struct Shortlist {
    links: Vec<(u32, f64)>,
    kept_factor: u32,
}

impl Shortlist {
    /// It keeps about `kept_factor` times as many as usual.
    pub fn new(links: usize, kept_factor: u32) -> Self {
        Self {
            links: vec![(0, 0.0); links],
            kept_factor,
        }
    }

    pub fn accepts(&mut self, link: usize, movable: f64) -> bool {
        let (offered, bar) = &mut self.links[link];
        let excess = movable - *bar;
        *offered += 1;
        *bar += excess.max(0.0) / (SLOWNESS * f64::from(self.kept_factor));
        *offered <= FIRST_KEPT * self.kept_factor || excess >= 0.0
    }
}
