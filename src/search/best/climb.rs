//! One climb: from the best of some openings, by small moves, to a design that none improves.
//!
//! Moves are judged by estimates. Now and then the design is solved in full, which corrects the
//! climb, gives the estimates a nearer base, and lets the design count as a result.

use std::collections::VecDeque;
use std::sync::Arc;

use super::Shared;
use super::goal::Goal;
use super::moves::{self, Move};
use crate::equilibrium::Estimator;
use crate::scenario::Design;
use crate::search::evaluator::{Evaluator, Job, fingerprint};
use crate::search::{Action, Trial};

/// Moves that are judged at once. More would waste estimates on a design that is about to change.
const BATCH: usize = 3;
/// A design that looks like the best so far is solved after this many estimates.
const ESTIMATES_PER_SOLVE: usize = 24;
/// Before the best design is let rest, so many of its nearest misses are solved in full.
const DOUBTED: usize = 6;
/// A climb ends when full solves have belied its estimates this often.
const SETBACKS: usize = 3;

/// A design solved in full, with the means to estimate those near it.
#[derive(Clone)]
pub struct Base {
    pub trial: Arc<Trial>,
    pub estimator: Arc<Estimator>,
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
    /// The design that was perturbed; the first moves lie near what changed.
    parent: Design,
    /// The batch under way.
    pub proposals: VecDeque<Proposal>,
    /// The design that the batch changes; `None` during the openings.
    anchor: Option<Arc<Trial>>,
    /// The best of the batch so far, or else the anchor.
    pub current: Option<Arc<Trial>>,
    base: Option<Base>,
    /// The best design that the climb has solved in full.
    pub best: Option<Base>,
    queue: VecDeque<Move>,
    /// The moves that helped in this batch, and those that have failed since the anchor moved.
    helped: Vec<Move>,
    failed: Vec<(Move, Arc<Trial>)>,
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
        let perturbed = base.as_ref().filter(|_| action == Action::Perturb);
        Self {
            goal,
            bar: None,
            parent: perturbed
                .map(|base| base.trial.design.clone())
                .unwrap_or_default(),
            proposals: openings.into_iter().map(proposal).collect(),
            anchor: None,
            current: None,
            base,
            best: None,
            queue: VecDeque::new(),
            helped: Vec::new(),
            failed: Vec::new(),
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
        match proposal.made_by {
            Some(made_by) if helps => self.helped.push(made_by),
            Some(made_by) => self.failed.push((made_by, trial.clone())),
            None => {}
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
        self.follow(&current, shared);
        let is_known = self.goal.least_welfare.is_none()
            && shared
                .local_optima
                .contains(&(self.goal.objective, fingerprint(&current.design)));
        if is_known || self.setbacks == SETBACKS {
            return;
        }
        if self.is_due_a_solve(&current, shared, evaluator) {
            return self.solve(current.design.clone(), Action::Confirm);
        }
        loop {
            self.draw_moves(&current.design, shared);
            if !self.proposals.is_empty() || !self.refill(&current, shared, evaluator) {
                return;
            }
        }
    }

    /// After the design has changed, the moves near the change are worth another try.
    fn follow(&mut self, current: &Arc<Trial>, shared: &mut Shared) {
        let anchor = self.anchor.replace(current.clone());
        let before = anchor
            .as_ref()
            .map_or(&self.parent, |anchor| &anchor.design);
        if *before == current.design {
            return;
        }
        let is_undoing =
            |made: &Move| made.apply(&shared.spaces, &current.design).as_ref() == Some(before);
        let mut again =
            moves::near_change(&shared.spaces, before, &current.design, &mut shared.random);
        self.helped.retain(|made| !is_undoing(made));
        again.retain(|made| {
            !self.queue.contains(made) && !self.helped.contains(made) && !is_undoing(made)
        });
        self.queue.extend(again);
        for made in self.helped.drain(..) {
            self.queue.push_front(made);
        }
        self.failed.clear();
        self.next = Next::Thorough;
    }

    fn is_due_a_solve(&self, current: &Trial, shared: &Shared, evaluator: &Evaluator) -> bool {
        let Some(base) = self.base.as_ref().filter(|_| current.estimated) else {
            return false;
        };
        let changed =
            |space| moves::changed_units(space, &base.trial.design, &current.design).len();
        let drift: usize = shared.spaces.iter().map(changed).sum();
        let is_far = drift > shared.spaces[0].units().len() / 4 + 4;
        let would_count = evaluator.would_improve(current);
        self.estimates_since_solve >= ESTIMATES_PER_SOLVE && (is_far || would_count)
    }

    fn draw_moves(&mut self, design: &Design, shared: &Shared) {
        while self.proposals.len() < BATCH
            && let Some(made) = self.queue.pop_front()
        {
            let is_new =
                |moved: &Design| self.failed.iter().all(|(_, tried)| tried.design != *moved);
            if let Some(moved) = made.apply(&shared.spaces, design).filter(is_new) {
                let estimator = self.base.as_ref().map(|base| base.estimator.clone());
                self.proposals.push_back(Proposal {
                    job: Job::new(moved, estimator),
                    action: Action::Move,
                    made_by: Some(made),
                });
            }
        }
    }

    /// Finds more to try once the moves have run out; false if the queue has nothing new.
    fn refill(&mut self, current: &Arc<Trial>, shared: &mut Shared, evaluator: &Evaluator) -> bool {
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
            self.solve(current.design.clone(), Action::Confirm);
            return false;
        }
        self.failed
            .sort_by(|a, b| goal.score(&a.1, task).best_first(&goal.score(&b.1, task)));
        match self.next {
            _ if !deserves => return false,
            Next::Thorough => {
                self.queue.extend(moves::thorough(
                    &shared.spaces,
                    &current.design,
                    &mut shared.random,
                ));
                self.next = Next::Swaps;
            }
            Next::Swaps => {
                let failed: Vec<_> = self.failed.iter().map(|(made, _)| *made).collect();
                self.queue
                    .extend(moves::swaps(&shared.spaces, &current.design, &failed));
                self.next = Next::Doubts;
            }
            Next::Doubts => {
                let is_best = evaluator
                    .best
                    .as_ref()
                    .is_none_or(|(best, _)| !goal.prefers(best, current, task));
                let misses = self
                    .failed
                    .iter()
                    .filter(|(_, trial)| is_best && trial.estimated);
                for design in
                    Vec::from_iter(misses.take(DOUBTED).map(|(_, trial)| trial.design.clone()))
                {
                    self.solve(design, Action::Move);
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

    fn solve(&mut self, design: Design, action: Action) {
        self.proposals.push_back(Proposal {
            job: Job::new(design, None),
            action,
            made_by: None,
        });
    }
}
