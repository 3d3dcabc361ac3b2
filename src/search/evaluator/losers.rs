//! Passes over the designs that an estimate shows must lose, so that the methods which list many
//! find the same design with far fewer solves.
//!
//! How far estimates err depends on the scenario, so it is measured as the search goes, on every
//! design that is both estimated and solved.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Evaluator, Fingerprint, Paused, fingerprint, for_a_slice, places_more_fleets};
use crate::equilibrium::{Effort, Estimator, Measures};
use crate::scenario::Design;
use crate::search::{Score, Source, Trial};

/// The first designs of each fleet, and one in so many of the rest, are solved whatever their estimate.
const FIRST_AUDITS: u64 = 32;
const AUDIT_EVERY: u64 = 128;
/// A design gets the benefit of this many times the largest error seen.
const SAFETY: f64 = 2.0;

#[derive(Default)]
pub struct Losers {
    /// The design that estimates start from; no estimator if it did not converge.
    base: Option<(Fingerprint, Option<Estimator>)>,
    /// Estimates from that base, made ahead of their steps.
    ahead: HashMap<Fingerprint, Measures>,
    passed_over: HashMap<Fingerprint, Measures>,
    estimated: u64,
    errors: Errors,
}

/// The most by which an estimate has erred. Either way counts, as the sign can change with the area.
#[derive(Default)]
struct Errors {
    welfare: f64,
    coverage: f64,
    wait_gap_h: f64,
    zones_without_taxis: usize,
}

impl Errors {
    fn note(&mut self, estimated: &Measures, exact: &Measures) {
        let widen = |most: &mut f64, read: fn(&Measures) -> f64| {
            *most = most.max((read(exact) - read(estimated)).abs());
        };
        widen(&mut self.welfare, |measures| measures.welfare);
        widen(&mut self.coverage, |measures| measures.coverage.city);
        widen(&mut self.wait_gap_h, |measures| measures.wait_gap_h);
        let zones = (estimated.zones_without_taxis).abs_diff(exact.zones_without_taxis);
        self.zones_without_taxis = self.zones_without_taxis.max(zones);
    }

    /// The best that the design could turn out to be.
    fn at_best(&self, estimated: &Measures) -> Measures {
        let mut best = estimated.clone();
        best.welfare += SAFETY * self.welfare;
        best.coverage.city += SAFETY * self.coverage;
        best.wait_gap_h -= SAFETY * self.wait_gap_h;
        let zones = (SAFETY * self.zones_without_taxis as f64) as usize + 1;
        best.zones_without_taxis = best.zones_without_taxis.saturating_sub(zones);
        best
    }
}

impl Losers {
    /// True if the design had been passed over.
    pub fn forget(&mut self, design: Fingerprint) -> bool {
        self.passed_over.remove(&design).is_some()
    }

    pub fn remember_at_most(&mut self, designs: usize) {
        if self.passed_over.len() > designs {
            self.passed_over.clear();
        }
    }
}

impl Evaluator {
    /// As [`Self::solve`], but gives an estimate from `base` where that shows that the design
    /// cannot beat the best so far. `upcoming` lists only designs with the same base.
    pub fn solve_unless_loser(
        &mut self,
        design: Design,
        (base, effort): (&Design, Effort),
        upcoming: impl FnOnce(&Self) -> Vec<Design>,
    ) -> Result<Arc<Trial>, Paused> {
        let key = fingerprint(&design);
        if let Some(estimate) = self.losers.passed_over.get(&key) {
            self.source = Source::Estimated;
            return Ok(self.trial(design, estimate.clone(), true));
        }
        let wants_all = self.task.solve_all || self.task.trace_front;
        if wants_all || self.remembered.contains_key(&key) || !self.estimate_from(base)? {
            return self.solve(design, upcoming);
        }
        if !self.losers.ahead.contains_key(&key) {
            let mut batch = upcoming(self);
            batch.retain(|other| *other != design);
            batch.insert(0, design.clone());
            self.estimate_ahead(batch, effort);
        }
        let estimate = self.losers.ahead.get(&key).ok_or(Paused)?.clone();
        let trial = if self.is_passed_over(&design, &estimate, self.losers.estimated) {
            self.ahead.remove(&key);
            self.losers.passed_over.insert(key, estimate.clone());
            self.estimates += 1;
            self.source = Source::Estimated;
            self.trial(design, estimate, true)
        } else {
            let trial = self.solve(design, |_| Vec::new())?;
            if estimate.converged && trial.measures.converged {
                self.losers.errors.note(&estimate, &trial.measures);
            }
            trial
        };
        self.losers.ahead.remove(&key);
        self.losers.estimated += 1;
        Ok(trial)
    }

    /// Errors are measured afresh for each fleet that is placed.
    pub fn audit_afresh(&mut self) {
        self.losers = Losers::default();
    }

    /// False if the base gives no estimates. Its solve is not counted, since it is not ranked.
    fn estimate_from(&mut self, base: &Design) -> Result<bool, Paused> {
        let key = fingerprint(base);
        if self
            .losers
            .base
            .as_ref()
            .is_none_or(|(known, _)| *known != key)
        {
            let solved = self.solver.solve_unless(base, &self.pause).ok_or(Paused)?;
            let estimator =
                (solved.measures.converged).then(|| self.solver.estimator_from(&solved));
            self.losers.base = Some((key, estimator));
            self.losers.ahead.clear();
        }
        Ok(matches!(self.losers.base, Some((_, Some(_)))))
    }

    /// Also solves those that, as things stand, will not be passed over.
    fn estimate_ahead(&mut self, mut batch: Vec<Design>, effort: Effort) {
        let Some((_, Some(estimator))) = &self.losers.base else {
            return;
        };
        batch.retain(|design| {
            let key = fingerprint(design);
            let known = [
                &self.remembered,
                &self.losers.passed_over,
                &self.losers.ahead,
            ];
            !known.iter().any(|known| known.contains_key(&key))
        });
        let numbered: Vec<_> = batch.iter().zip(self.losers.estimated..).collect();
        let results = for_a_slice(&numbered, |&(design, number)| {
            let estimate =
                (!self.pause.is_cancelled()).then(|| estimator.estimate_with(design, effort))?;
            let is_due = !self.is_passed_over(design, &estimate, number);
            let solved = is_due.then(|| self.solve_now(design)).flatten();
            Some((fingerprint(design), estimate, solved))
        });
        for (key, estimate, solved) in results {
            self.losers.ahead.insert(key, estimate);
            self.ahead.extend(solved.map(|solved| (key, solved)));
        }
    }

    /// `number` counts the designs estimated before it. Nothing is taken from an estimate about
    /// the constraints: the design is supposed to meet them.
    fn is_passed_over(&self, design: &Design, estimate: &Measures, number: u64) -> bool {
        let Some((best, _)) = &self.best else {
            return false;
        };
        let is_audit = number < FIRST_AUDITS || number.is_multiple_of(AUDIT_EVERY);
        let at_best = self.trial(design.clone(), self.losers.errors.at_best(estimate), true);
        let score =
            Score::new(self.task.objective, &at_best.measures, 0.0).charged(at_best.border_charge);
        !is_audit
            && estimate.converged
            && !places_more_fleets(design, &best.design)
            && best.score.beats(&score)
    }
}
