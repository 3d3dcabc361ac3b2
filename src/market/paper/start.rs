//! The first guess: every zone well supplied, so that none closes for want of a start.

use super::PaperMarket;

/// A stand starts with a wait that lowers the logarithm of the odds of a taxi by at most this.
const FIRST_WAIT: f64 = 0.2;

impl PaperMarket {
    /// Gives taxis to each open stand that has none yet.
    pub(super) fn supply_new_stands(&mut self) {
        let per_wait = self.travellers.mode_dispersion * self.travellers.value_of_waiting;
        let mut new = Vec::new();
        for origin in &mut self.origins {
            for stand in origin.stands.iter_mut().filter(|stand| stand.open) {
                new.push(stand.standing_taxis == 0.0);
                if stand.standing_taxis == 0.0 {
                    stand.standing_taxis = origin.matching * (per_wait / FIRST_WAIT).max(1e-9);
                }
            }
        }
        self.choose_modes();
        let mut trips = vec![0.0; self.supplies.len()];
        let mut spare: Vec<f64> = self.supplies.iter().map(|supply| supply.size).collect();
        for stand in self.open_stands() {
            trips[stand.fleet.index()] += stand.pickups;
            spare[stand.fleet.index()] -= stand.ride_hours;
        }
        for (stand, _) in self.open_stands_mut().zip(new).filter(|(_, new)| *new) {
            let fleet = stand.fleet.index();
            stand.standing_taxis = stand
                .standing_taxis
                .max(spare[fleet] * stand.pickups / trips[fleet]);
        }
    }
}
