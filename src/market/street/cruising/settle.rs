//! Finds the balance: by Newton's steps, or else by coming down from a larger `wander`.
//!
//! Drivers whose choices are nearly all noise move at random. If each ride also needs its taxi to be
//! vacant for long, rides are in proportion to taxis, the equations are nearly linear, and their
//! balance is easy to find. One *delay* sets both. Each balance is near that of a delay a little shorter.

use super::CruisingMarket;
use super::step::State;
use crate::market::{Settled, Stop, worst};

const MOST_STEPS: usize = 40;
/// In hours: the delays at which a balance is sought from the first guess, and that which doubles the noise.
const FIRST_DELAYS: [f64; 3] = [1.0, 1e2, 1e4];
const DOUBLING_DELAY: f64 = 0.05;
/// A delay that changes no more than this share of the noise or of any stand's rides is as good as none.
const SLIGHT: f64 = 0.05;
const STAGE_TOLERANCE: f64 = 1e-3;
const STAGE_STEPS: usize = 20;
/// A stage that took fewer steps than this lets the next be longer.
const EASY_STEPS: usize = 6;
const MOST_STAGES: usize = 300;
/// In the logarithm of the delay. Where a stage must be shorter, the balance is taken to turn back.
const LONGEST_STAGE: f64 = 1.5;
const SHORTEST_STAGE: f64 = 0.05;
/// Drivers choose as sharply as an hour's worth is large beside the noise. Above the first of these
/// ratios rounding can keep them from a balance, and above the second it does.
const HUGE_HOUR_WORTH: [f64; 2] = [1e4, 1e7];
/// A market that sharp gives up once the roads have upset it so often.
const MOST_RESTARTS: usize = 20;

impl CruisingMarket {
    /// A market that does not settle is left as it was.
    pub(super) fn balance(&mut self, tolerance: f64, stop: Stop) -> Settled {
        let start = self.state();
        self.evaluate();
        if self.take_steps(MOST_STEPS, tolerance, stop).is_some() {
            return Settled::Yes;
        }
        self.restarts += 1;
        if self.start_delayed(stop) && self.shorten_delay(tolerance, stop) {
            self.is_overrun = false;
            self.fallbacks.note("coming down from a larger wander");
            return Settled::Yes;
        }
        self.set_delay(0.0);
        self.go_to(start.into_iter());
        Settled::No
    }

    pub(super) fn set_delay(&mut self, delay: f64) {
        self.delay = delay;
        self.fleets
            .iter_mut()
            .for_each(|drivers| drivers.sharpness = 1.0 / (1.0 + delay / DOUBLING_DELAY));
    }

    fn start_delayed(&mut self, stop: Stop) -> bool {
        FIRST_DELAYS.into_iter().any(|delay| {
            self.set_delay(delay);
            self.guess();
            self.evaluate();
            self.take_steps(MOST_STEPS, STAGE_TOLERANCE, stop).is_some()
        })
    }

    /// Follows a balance from the present delay down to none.
    fn shorten_delay(&mut self, tolerance: f64, stop: Stop) -> bool {
        let (mut delay, mut here, mut length) = (self.delay, self.state(), 0.5 * LONGEST_STAGE);
        let (mut earlier, mut last_length): (State, f64) = (here.clone(), length);
        let mut is_slight = false;
        for _ in (0..MOST_STAGES).take_while(|_| !stop()) {
            let is_last = std::mem::take(&mut is_slight);
            self.set_delay(if is_last {
                0.0
            } else {
                delay * (-length).exp()
            });
            let onward = if is_last { 0.0 } else { length / last_length };
            self.go_to((here.iter().zip(&earlier)).map(|(here, earlier)| {
                [0, 1].map(|it| here[it] + onward * (here[it] - earlier[it]))
            }));
            match self.take_steps(
                STAGE_STEPS,
                if is_last { tolerance } else { STAGE_TOLERANCE },
                stop,
            ) {
                Some(_) if is_last => return true,
                Some(steps) => {
                    (delay, last_length) = (self.delay, length);
                    earlier = std::mem::replace(&mut here, self.state());
                    length = LONGEST_STAGE.min(if steps < EASY_STEPS {
                        1.5 * length
                    } else {
                        length
                    });
                    let hour_worth = worst(self.fleets.iter().map(|drivers| drivers.hour_worth));
                    self.is_overrun = hour_worth > HUGE_HOUR_WORTH[0];
                    if hour_worth > HUGE_HOUR_WORTH[1]
                        || (self.is_overrun && self.restarts > MOST_RESTARTS)
                    {
                        break;
                    }
                    let mut stands = self.classes.iter().flat_map(|class| class.riders.stands());
                    is_slight = delay < SLIGHT * DOUBLING_DELAY
                        && stands.all(|stand| stand.search.held_back < SLIGHT);
                }
                None if is_last => {}
                None if length < SHORTEST_STAGE && self.is_overrun => break,
                None if length < SHORTEST_STAGE => {
                    let Some(beyond) = self.round_turn(&here, delay, stop) else {
                        break;
                    };
                    (earlier, here, delay) = (self.state(), self.state(), beyond);
                    self.fallbacks.note("following a balance round a turn");
                }
                None => length *= 0.3,
            }
        }
        false
    }
}
