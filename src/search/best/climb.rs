//! One climb: from the best of some openings, by small moves, to a design that none improves.
//!
//! Moves are judged by estimates. Now and then the design is solved in full, which corrects the
//! climb, gives the estimates a nearer base, and lets the design count as a result.

use std::collections::VecDeque;
use std::sync::Arc;

use super::Shared;
use super::gains::Gains;
use super::goal::Goal;
use super::moves::{Flip, Move, flips};
use super::neighbourhood::Neighbourhood;
use crate::equilibrium::Estimator;
use crate::scenario::Design;
use crate::search::evaluator::{Evaluator, Job, fingerprint};
use crate::search::{Action, Reason, Trial};

/// Moves that are judged at once. More would waste estimates on a design that is about to change.
const BATCH: usize = 3;
/// A design that looks like the best so far is solved after this many estimates.
const ESTIMATES_PER_SOLVE: usize = 24;
/// A thorough pass tries this many of the moves that did not look promising.
const UNPROMISING: usize = 48;
/// Before the best design is let rest, so many of its nearest misses are solved in full.
const DOUBTED: usize = 6;
/// A climb ends when full solves have belied its estimates this often.
const SETBACKS: usize = 3;

/// A design solved in full, with the means to estimate those near it.
#[derive(Clone)]
pub struct Base {
    pub trial: Arc<Trial>,
    pub estimator: Arc<Estimator>,
    /// What the climb had learnt there, and in which count of the score.
    pub gains: Option<Arc<(Reason, Gains)>>,
}

/// What the climb does when it runs out of moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Next {
    /// Goes on to a thorough pass, if the design is good enough to deserve one.
    Thorough,
    Swaps,
    Doubts,
    End,
}

pub struct Proposal {
    pub job: Job,
    pub action: Action,
    pub made_by: Option<Move>,
}

pub struct Climb {
    pub goal: Goal,
    /// What the climb must beat to deserve a thorough pass.
    bar: Option<Arc<Trial>>,
    /// The units that a perturbation changed stay so until the other moves run out.
    held: Vec<Flip>,
    is_perturbed: bool,
    has_moves: bool,
    /// The batch under way.
    pub proposals: VecDeque<Proposal>,
    /// The design that the batch changes; `None` during the openings.
    anchor: Option<Arc<Trial>>,
    /// The best of the batch so far, or else the anchor.
    pub current: Option<Arc<Trial>>,
    base: Option<Base>,
    /// The best design that the climb has solved in full.
    pub best: Option<Base>,
    gains: Option<(Reason, Gains)>,
    neighbourhood: Neighbourhood,
    next: Next,
    estimates_since_solve: usize,
    setbacks: usize,
}

impl Climb {
    /// Without a base the openings are solved in full.
    pub fn new(goal: Goal, openings: Vec<Design>, action: Action, base: Option<Base>) -> Self {
        let proposal = |design| Proposal {
            job: Job::new(design, base.as_ref().map(|base| base.estimator.clone())),
            action,
            made_by: None,
        };
        Self {
            goal,
            bar: None,
            held: Vec::new(),
            has_moves: false,
            is_perturbed: action == Action::Perturb,
            proposals: openings.into_iter().map(proposal).collect(),
            anchor: None,
            current: None,
            base,
            best: None,
            gains: None,
            neighbourhood: Neighbourhood::default(),
            next: Next::Thorough,
            estimates_since_solve: 0,
            setbacks: 0,
        }
    }

    pub fn with_bar(self, bar: &Arc<Trial>) -> Self {
        Self {
            bar: Some(bar.clone()),
            ..self
        }
    }

    pub fn is_opening(&self) -> bool {
        self.anchor.is_none()
    }

    /// Takes in a proposal's result; `estimator` comes with a full solve.
    pub fn weigh(
        &mut self,
        proposal: &Proposal,
        trial: &Arc<Trial>,
        estimator: Option<Arc<Estimator>>,
        evaluator: &Evaluator,
    ) {
        let improves = |on: Option<&Arc<Trial>>| {
            on.is_none_or(|on| self.goal.prefers(trial, on, evaluator.task()))
        };
        let is_kept = proposal.action == Action::Confirm || improves(self.current.as_ref());
        let helps = improves(self.anchor.as_ref());
        let is_best_yet = improves(self.best.as_ref().map(|best| &best.trial));
        self.estimates_since_solve += 1;
        if let (Some(made), Some(anchor)) = (&proposal.made_by, &self.anchor) {
            if let Some((_, gains)) = &mut self.gains {
                gains.learn(
                    &made.flips,
                    self.goal.effect(trial, anchor, evaluator.task()),
                );
            }
            if !helps {
                self.neighbourhood.note_failure(made.clone(), trial.clone());
            }
        }
        if is_kept {
            self.current = Some(trial.clone());
        }
        if proposal.action == Action::Confirm {
            self.estimates_since_solve = 0;
            self.setbacks += usize::from(!is_best_yet);
        }
        let solved = estimator.map(|estimator| Base {
            trial: trial.clone(),
            estimator,
            gains: self.gains.clone().map(Arc::new),
        });
        if solved.is_some() && is_best_yet {
            self.best.clone_from(&solved);
        }
        if solved.is_some() && is_kept {
            self.base = solved;
        }
    }

    /// Proposes the next batch, or nothing if the climb is over.
    pub fn propose(&mut self, shared: &mut Shared, evaluator: &Evaluator) {
        let Some(current) = self
            .current
            .clone()
            .filter(|current| current.measures.converged)
        else {
            return;
        };
        self.follow(&current, shared, evaluator);
        let is_known = self.goal.least_welfare.is_none()
            && shared
                .local_optima
                .contains(&(self.goal.objective, fingerprint(&current.design)));
        if is_known || self.setbacks == SETBACKS {
            return;
        }
        if self.is_due_a_solve(&current, shared, evaluator) {
            return self.confirm(&current);
        }
        loop {
            self.draw_moves();
            if !self.proposals.is_empty() || !self.refill(&current, shared, evaluator) {
                return;
            }
        }
    }

    /// The best design that the climb has solved, with all that it has learnt.
    pub fn finish(&mut self) -> Option<Base> {
        let mut best = self.best.take()?;
        if self
            .anchor
            .as_ref()
            .is_some_and(|anchor| anchor.design == best.trial.design)
        {
            best.gains = self.gains.take().map(Arc::new);
        }
        Some(best)
    }

    /// Moves the anchor, and if that is another design, lists its moves.
    fn follow(&mut self, current: &Arc<Trial>, shared: &mut Shared, evaluator: &Evaluator) {
        let task = evaluator.task();
        let reason = self.goal.reason(current, task);
        let before = match self.anchor.replace(current.clone()) {
            Some(anchor) => Some(anchor),
            None => self.inherit(&current.design, shared),
        };
        let kept = self
            .gains
            .take()
            .filter(|(learnt_in, _)| *learnt_in == reason);
        let is_same = kept.is_some()
            && self.has_moves
            && before
                .as_ref()
                .is_some_and(|before| before.design == current.design);
        let (_, gains) =
            (self.gains).insert(kept.unwrap_or_else(|| (reason, Gains::unknown(&shared.spaces))));
        if is_same {
            return;
        }
        if let Some(before) = before {
            gains.follow(&shared.spaces, &before.design, &current.design);
        }
        let saving = |made: &Move| match reason {
            Reason::Welfare => {
                current.border_charge - task.border_charge(&evaluator.scenario().city, &made.design)
            }
            _ => 0.0,
        };
        self.neighbourhood = Neighbourhood::of(current, gains, shared, saving);
        self.has_moves = true;
        self.next = Next::Thorough;
    }

    /// Takes over what was learnt at the design that the openings came from, and gives that design.
    fn inherit(&mut self, opening: &Design, shared: &Shared) -> Option<Arc<Trial>> {
        let base = self.base.as_ref()?;
        self.gains = base.gains.as_deref().cloned();
        if self.is_perturbed {
            self.held = flips(&shared.spaces, &base.trial.design, opening);
        }
        Some(base.trial.clone())
    }

    fn is_due_a_solve(&self, current: &Trial, shared: &Shared, evaluator: &Evaluator) -> bool {
        let Some(base) = self.base.as_ref().filter(|_| current.estimated) else {
            return false;
        };
        let drift = flips(&shared.spaces, &base.trial.design, &current.design).len();
        let is_far = drift > shared.spaces[0].units().len() / 4 + 4;
        let would_count = evaluator.would_improve(current);
        self.estimates_since_solve >= ESTIMATES_PER_SOLVE && (is_far || would_count)
    }

    fn draw_moves(&mut self) {
        while self.proposals.len() < BATCH
            && let Some((_, gains)) = &self.gains
            && let Some(made) = self.neighbourhood.next(gains, &self.held)
        {
            let estimator = self.base.as_ref().map(|base| base.estimator.clone());
            self.propose_move(made, estimator);
        }
    }

    /// Finds more to try once the moves have run out; false if there is nothing to draw.
    fn refill(&mut self, current: &Arc<Trial>, shared: &mut Shared, evaluator: &Evaluator) -> bool {
        if !std::mem::take(&mut self.held).is_empty() {
            return true;
        }
        let (goal, task) = (self.goal, evaluator.task());
        let deserves = self
            .bar
            .as_ref()
            .is_none_or(|bar| goal.prefers(current, bar, task));
        let is_solved = self
            .base
            .as_ref()
            .is_some_and(|base| base.trial.design == current.design);
        if !is_solved && (deserves || evaluator.would_improve(current)) {
            self.confirm(current);
            return false;
        }
        self.neighbourhood
            .rank_failures(|trial| goal.score(trial, task));
        match self.next {
            _ if !deserves => return false,
            Next::Thorough => {
                if let Some((_, gains)) = &self.gains {
                    self.neighbourhood
                        .widen(UNPROMISING, current, gains, shared);
                }
                self.next = Next::Swaps;
            }
            Next::Swaps => {
                self.neighbourhood.pair(current, shared);
                self.next = Next::Doubts;
            }
            Next::Doubts => {
                let is_best = evaluator
                    .best
                    .as_ref()
                    .is_none_or(|(best, _)| !goal.prefers(best, current, task));
                let misses = self.neighbourhood.doubtful().filter(|_| is_best);
                for made in Vec::from_iter(misses.take(DOUBTED).cloned()) {
                    self.propose_move(made, None);
                }
                self.next = Next::End;
                return self.proposals.is_empty();
            }
            Next::End => {
                shared
                    .local_optima
                    .insert((goal.objective, fingerprint(&current.design)));
                return false;
            }
        }
        true
    }

    /// Without an estimator, the move is solved in full.
    fn propose_move(&mut self, made: Move, estimator: Option<Arc<Estimator>>) {
        self.proposals.push_back(Proposal {
            job: Job::new(made.design.clone(), estimator),
            action: Action::Move,
            made_by: Some(made),
        });
    }

    fn confirm(&mut self, current: &Trial) {
        self.proposals.push_back(Proposal {
            job: Job::new(current.design.clone(), None),
            action: Action::Confirm,
            made_by: None,
        });
    }
}
