//! For markets in which Newton's steps stall: implicit steps along the way that the taxis would
//! go, each as long as its outcome can be foreseen (pseudo-transient continuation).

use super::bounds::Bounds;
use super::step::{Damping, Move};
use super::{DestinationMarket, Supply};
use crate::market::{Settled, Stop, worst};
use crate::numeric::{Gmres, Stall, exp};

const MOST_STEPS: usize = 800;
/// Steps without progress after which a step's outcome must be foreseen twice as well.
const PATIENCE: usize = 40;
const STAGE_TOLERANCE: f64 = 1e-2;
const ACCURACY: f64 = 1e-4;

struct Tactic {
    name: &'static str,
    /// The stages, for each factor of `e`, by which the search is sharpened from a flat one.
    stages: f64,
    /// How far fleet hours give way. Out of balance, they can answer a step the wrong way round.
    hours_slack: f64,
    /// How far a step's outcome may be from what was expected before it is taken back.
    model_error: f64,
    /// From 0 to 1, how far a long queue excuses such an error.
    queue_discount: f64,
    /// Whether steps against the taxis are turned round. If not, they seek any balance.
    follows_taxis: bool,
}

#[rustfmt::skip]
const TACTICS: [Tactic; 7] = [
    Tactic { name: "relaxation", stages: 0.0, hours_slack: 0.01, model_error: 0.5, queue_discount: 0.5, follows_taxis: true },
    Tactic { name: "relaxation: a few stages towards any balance", stages: 0.7, hours_slack: 0.0, model_error: 0.5, queue_discount: 0.5, follows_taxis: false },
    Tactic { name: "relaxation: stages with loose hours", stages: 1.5, hours_slack: 0.3, model_error: 0.25, queue_discount: 0.5, follows_taxis: true },
    Tactic { name: "relaxation: stages with firm hours", stages: 1.5, hours_slack: 1e-4, model_error: 0.3, queue_discount: 0.0, follows_taxis: true },
    Tactic { name: "relaxation: short steps towards any balance", stages: 0.0, hours_slack: 1e-4, model_error: 0.1, queue_discount: 1.0, follows_taxis: false },
    Tactic { name: "relaxation: many stages towards any balance", stages: 4.0, hours_slack: 0.01, model_error: 0.1, queue_discount: 0.0, follows_taxis: false },
    Tactic { name: "relaxation: many stages with slack hours", stages: 4.0, hours_slack: 3.0, model_error: 0.1, queue_discount: 1.0, follows_taxis: true },
];

impl DestinationMarket {
    pub(super) fn relax(&mut self, tolerance: f64, stop: Stop) -> Settled {
        for tactic in &TACTICS {
            if tactic.stages > 0.0 {
                self.sharpen_gradually(tactic, stop);
            }
            if self.follow_taxis(tactic, tolerance, stop) == Settled::Yes {
                self.fallbacks.note(tactic.name);
                return Settled::Yes;
            }
        }
        let reached: Vec<f64> = self.stands().map(|stand| stand.ln_taxis).collect();
        self.flatten_search();
        self.follow_taxis(&TACTICS[0], STAGE_TOLERANCE, stop);
        self.trace_balance(stop);
        if self.follow_taxis(&TACTICS[4], tolerance, stop) == Settled::Yes {
            self.fallbacks.note("arclength");
            return Settled::Yes;
        }
        // The next round often settles from where the tactics ended.
        (self.stands_mut().zip(reached)).for_each(|(stand, ln_taxis)| stand.ln_taxis = ln_taxis);
        self.evaluate();
        Settled::No
    }

    /// Starts afresh with a search so flat that it is easy to balance; returns the logarithm of its
    /// sharpness.
    fn flatten_search(&mut self) -> f64 {
        self.guess();
        self.evaluate();
        let queues = self.stands().map(|stand| stand.search.queue_slope);
        let ln_flattest = -3.0 - 0.5 * queues.fold(0.0, f64::max).ln_1p();
        self.set_sharpness(ln_flattest);
        ln_flattest
    }

    pub(super) fn set_sharpness(&mut self, ln_sharpness: f64) {
        (self.supplies.iter_mut()).for_each(|supply| supply.sharpness = ln_sharpness.exp());
    }

    /// Under a very sharp search, only tiny steps have the effect that was foreseen. A flat one is
    /// easy to balance, and each balance is near that of a search a little sharper.
    fn sharpen_gradually(&mut self, tactic: &Tactic, stop: Stop) {
        let ln_flattest = self.flatten_search();
        let stages = (-ln_flattest * tactic.stages).ceil() as usize;
        let mut failures = 0;
        for left in (0..=stages).rev() {
            self.set_sharpness(ln_flattest * left as f64 / stages as f64);
            if left > 0 && failures < 2 {
                failures +=
                    usize::from(self.follow_taxis(tactic, STAGE_TOLERANCE, stop) == Settled::No);
            }
        }
    }

    fn follow_taxis(&mut self, tactic: &Tactic, tolerance: f64, stop: Stop) -> Settled {
        let (mut gmres, mut inertia, mut allowed): (Gmres, f64, f64) =
            (Gmres::default(), 1.0, tactic.model_error);
        let mut stall = Stall::new();
        self.evaluate();
        for _ in 0..MOST_STEPS {
            let error = self.error();
            if error <= tolerance {
                return Settled::Yes;
            }
            if stop() || error.is_infinite() {
                break;
            }
            stall.note(error);
            if stall.steps() > 0 && stall.steps().is_multiple_of(PATIENCE) {
                allowed = (0.5 * allowed).max(0.1 * tactic.model_error);
            }
            let damping = Damping {
                balance: inertia,
                hours: tactic.hours_slack * inertia.min(1.0),
            };
            let moves = self.newton_step(damping, ACCURACY, &mut gmres);
            let all_bounds = self.step_bounds(&moves);
            // Where a balance has just ceased to exist, steps bounce around the place where it was.
            // Enough inertia turns them the way that the taxis go, and carries them past it.
            if tactic.follows_taxis
                && inertia < 10.0
                && error > 1e-4
                && self.drift(&moves, &all_bounds) < 0.0
            {
                inertia *= 4.0;
                continue;
            }
            let model_error = self.try_step(&moves, &all_bounds, tactic) / allowed;
            if model_error > 1.0 {
                self.go(&moves, &all_bounds, 0.0);
                inertia = (4.0 * inertia).max(1e-3 * error.min(1.0));
            } else {
                inertia =
                    (inertia * (2.0 * model_error).sqrt().max(0.3)).max(1e-6 * error.min(1e-3));
            }
        }
        Settled::No
    }

    /// How far a step goes the way that the taxis would; negative if against it.
    fn drift(&self, moves: &[Move], all_bounds: &[Bounds]) -> f64 {
        let stands = self.stands().zip(moves).zip(all_bounds);
        stands
            .map(|((stand, step), bounds)| {
                exp(bounds.ln_share)
                    * step.elasticity
                    * step.change
                    * (stand.search.imbalance - step.level)
            })
            .sum()
    }

    /// Takes a step, and returns how far its outcome is from what was expected.
    fn try_step(&mut self, moves: &[Move], all_bounds: &[Bounds], tactic: &Tactic) -> f64 {
        let imbalances: Vec<f64> = self.stands().map(|stand| stand.search.imbalance).collect();
        let hours: Vec<f64> = self.supplies.iter().map(Supply::excess_hours).collect();
        self.go(moves, all_bounds, 1.0);
        let stands = self.stands().zip(moves).zip(imbalances);
        let weights = (all_bounds.iter().zip(self.step_bounds(moves))).map(|(before, after)| {
            before.weight.max(after.weight) * before.scale.powf(tactic.queue_discount)
        });
        let balances = (stands.zip(weights)).map(|(((stand, step), before), weight)| {
            weight * (stand.search.imbalance - step.expected) / (1.0 + before.abs())
        });
        let overshoots = (self.supplies.iter().zip(hours))
            .map(|(supply, before)| (supply.excess_hours().abs() - before.abs()).max(0.0));
        worst(balances.chain(overshoots))
    }
}
