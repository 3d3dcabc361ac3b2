//! All that differs between ordinary roads and large ones where countless routes tie.

use super::Roads;

/// A large problem is crowded once it has this many cycles for each link.
const CROWDED_CYCLES_PER_LINK: usize = 4;

pub struct Tuning {
    /// Sweeps aim for this part of the gap asked for, and stop after so many.
    pub(super) sweep_gap: f64,
    pub(super) most_sweeps: usize,
    /// Whether slow passes look for classes that trade routes.
    pub(super) follows_drift: bool,
    /// Whether new bushes are loaded a batch at a time.
    pub loads_in_turn: bool,
    /// A round's gap is the first part of the last mismatch, down to the second of the final one.
    pub round_gap: [f64; 2],
}

const ORDINARY: Tuning = Tuning {
    sweep_gap: 1.0,
    most_sweeps: 40,
    follows_drift: true,
    loads_in_turn: false,
    round_gap: [2e-4, 0.03],
};

/// A new route costs more than many sweeps, so they go on until few routes look cheaper. Later
/// sweeps gain little, as the routes that they need are not held. Each digit of the gap costs more
/// than a round.
pub(super) const CROWDED: Tuning = Tuning {
    sweep_gap: 0.01,
    most_sweeps: 5,
    follows_drift: false,
    loads_in_turn: true,
    round_gap: [2e-3, 0.2],
};

impl Roads {
    pub fn tuning(&self) -> &'static Tuning {
        let cycles = || self.bushes.iter().map(|bush| bush.cycles.len());
        let is_crowded = self.sharing().is_shared()
            && cycles().sum::<usize>() > CROWDED_CYCLES_PER_LINK * self.traffic.links.len();
        if is_crowded { &CROWDED } else { &ORDINARY }
    }
}
