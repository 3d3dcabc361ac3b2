//! Finds the rider constants under which the market gives back observed pick-ups.
//!
//! During a fit, each evaluation sets every origin's constant so that it has its pick-ups with the
//! taxis that it has. The usual steps then solve the drivers' equations with the pick-ups held.

use super::{Class, CruisingMarket};
use crate::market::street::riders::Choice;
use crate::market::{FitReport, Fitting, LEAST_STANDING_SHARE, Stop};
use crate::numeric::{Padded, add_scaled, dot};
use crate::scenario::FleetId;

pub const PICKUP_SHARES: [f64; 2] = [1e-4, 0.9];
const MOST_RIDER_STEPS: usize = 100;
const RIDER_TOLERANCE: f64 = 1e-8;

pub(super) struct Held {
    /// By origin.
    observed: Vec<f64>,
    /// By fleet.
    counted: Vec<bool>,
    /// By origin, the counted fleets' pick-ups after the bounds.
    targets: Vec<f64>,
}

impl Fitting for CruisingMarket {
    fn fit(&mut self, observed: &[f64], counted: &[bool], tolerance: f64, stop: Stop) -> FitReport {
        self.held = Some(Held {
            observed: observed.to_vec(),
            counted: counted.to_vec(),
            targets: vec![0.0; observed.len()],
        });
        self.evaluate();
        if self.vacant_share() >= LEAST_STANDING_SHARE {
            self.balance(tolerance, stop);
        }
        FitReport {
            constants: self.classes[0]
                .riders
                .origins
                .iter()
                .map(|origin| origin.constants)
                .collect(),
            targets: self
                .held
                .take()
                .map(|held| held.targets)
                .unwrap_or_default(),
            standing_share: self.vacant_share(),
        }
    }
}

impl CruisingMarket {
    /// The share of the fleets' hours that rides leave.
    fn vacant_share(&self) -> f64 {
        let working = self
            .fleets
            .iter()
            .filter(|drivers| !drivers.places.is_empty());
        let places = working.clone().flat_map(|drivers| &drivers.places);
        1.0 - places.map(|place| place.rides.hours).sum::<f64>()
            / working.map(|drivers| drivers.fleet.size).sum::<f64>()
    }

    pub(super) fn hold_pickups(&mut self) {
        let Some(held) = &mut self.held else { return };
        let mut choices = Vec::from_iter(
            self.classes
                .iter()
                .map(|class| Choice::new(&class.riders.conditions)),
        );
        let all = vec![true; held.counted.len()];
        for (origin, input) in self.origins.iter().enumerate() {
            if !input
                .stands
                .iter()
                .any(|stand| held.counted[stand.fleet.index()])
            {
                continue;
            }
            let pools = self
                .classes
                .iter()
                .flat_map(|class| &class.riders.origins[origin].pools);
            let trips: f64 = pools
                .filter(|pool| !pool.is_empty())
                .map(|pool| pool.demand)
                .sum();
            let [fewest, most] = PICKUP_SHARES.map(|share| share * trips);
            let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
            for step in 1..=MOST_RIDER_STEPS {
                // Each of these excesses falls as the constant rises, so this one is 0 at the
                // observed pick-ups or at the bound that keeps the origin from them.
                let [counted, total] =
                    [&held.counted, &all].map(|fleets| pickups(&self.classes, origin, fleets));
                let (mut excess, mut fleets) =
                    ((counted / held.observed[origin]).ln(), &held.counted);
                held.targets[origin] = held.observed[origin];
                if (total / fewest).ln() < excess || (total / most).ln() > excess {
                    let bound = if (total / most).ln() > excess {
                        most
                    } else {
                        fewest
                    };
                    (excess, fleets) = ((total / bound).ln(), &all);
                    held.targets[origin] = counted;
                }
                let slopes = Vec::from_iter(self.classes.iter().map(|class| class.slopes(origin)));
                let slope = mean_over_rides(&self.classes, origin, fleets, |class, _| {
                    Some(&slopes[class])
                });
                if excess.abs() <= RIDER_TOLERANCE || step == MOST_RIDER_STEPS {
                    respond_with_constant(&mut self.classes, origin, fleets, &slopes, slope);
                    break;
                }
                let others = &self.classes[self.classes.len() - 1].riders;
                let (at, dispersion) = (
                    others.origins[origin].constants.rider,
                    others.conditions.habits.travellers.mode_dispersion,
                );
                *(if excess > 0.0 { &mut low } else { &mut high }) = at;
                let reach = (2.0 * excess.abs()).max(2f64.powi(step as i32)) / dispersion;
                let next = at - (excess / slope.min(-1e-300)).clamp(-reach, reach);
                let next = if low < next && next < high {
                    next
                } else {
                    0.5 * (low + high)
                };
                for (class, choice) in self.classes.iter_mut().zip(&mut choices) {
                    let own = &mut class.riders.origins[origin];
                    own.constants.rider = next;
                    own.choose_again(&class.riders.conditions, choice);
                }
            }
        }
    }
}

impl Class {
    /// By destination, the slope of the logarithm of all fleets' rides in the rider constant.
    fn slopes(&self, origin: usize) -> Padded {
        let origin = &self.riders.origins[origin];
        let mut slopes = Padded::zeros(origin.demand.len());
        for stand in &origin.stands {
            add_scaled(&mut slopes, stand.pickups(), &stand.destinations);
        }
        let dispersion = self.riders.conditions.habits.travellers.mode_dispersion;
        for (rides, trips) in slopes.iter_mut().zip(origin.demand.iter()) {
            *rides = dispersion * (*rides / trips.max(f64::MIN_POSITIVE) - 1.0);
        }
        slopes
    }
}

fn pickups(classes: &[Class], origin: usize, fleets: &[bool]) -> f64 {
    let stands = classes
        .iter()
        .flat_map(|class| &class.riders.origins[origin].stands);
    stands
        .filter(|stand| fleets[stand.fleet.index()])
        .map(|stand| stand.pickups())
        .sum()
}

/// The mean, over the rides of some fleets, of a figure that `row` gives for each class by destination.
fn mean_over_rides<'a>(
    classes: &'a [Class],
    origin: usize,
    fleets: &[bool],
    row: impl Fn(usize, &'a super::Origin) -> Option<&'a Padded>,
) -> f64 {
    let mut sum = 0.0;
    for (position, class) in classes.iter().enumerate() {
        let own = &class.riders.origins[origin];
        for stand in own
            .stands
            .iter()
            .filter(|stand| fleets[stand.fleet.index()])
        {
            sum += row(position, own)
                .map_or(0.0, |row| stand.pickups() * dot(&stand.destinations, row));
        }
    }
    sum / pickups(classes, origin, fleets)
}

/// More taxis would win the `held` fleets rides, and the constant rises by as much as undoes that.
/// Adds the effect of that rise to each stand's response.
fn respond_with_constant(
    classes: &mut [Class],
    origin: usize,
    held: &[bool],
    slopes: &[Padded],
    slope: f64,
) {
    for fleet in (0..held.len()).map(FleetId::new) {
        let alone = Vec::from_iter((0..held.len()).map(|it| held[it] && it == fleet.index()));
        let growth = pickups(classes, origin, &alone) / pickups(classes, origin, held)
            + mean_over_rides(classes, origin, held, |_, own| {
                Some(&own.stand(fleet)?.response)
            });
        for (class, slopes) in classes.iter_mut().zip(slopes) {
            for stand in class.riders.origins[origin]
                .stands
                .iter_mut()
                .filter(|stand| stand.fleet == fleet)
            {
                add_scaled(&mut stand.response, -growth / slope.min(-1e-300), slopes);
            }
        }
    }
}
