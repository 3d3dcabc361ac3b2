//! The designs seen so far: the whole front, the user's own, and an even sample of the rest.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::equilibrium::{Equilibrium, Measures};
use crate::explorer::case::{Case, TimeOfDay, Variant};
use crate::scenario::Design;
use crate::search::{Front, Objective};

const SAMPLE: usize = 400;
const OWN: usize = 2_000;

#[derive(Clone, Copy)]
pub struct Point<'a> {
    pub design: &'a Design,
    pub measures: &'a Measures,
    pub on_front: bool,
}

/// Measures under other parameters or at another time of day do not compare, so each has a pool.
#[derive(Default)]
pub struct SeenDesigns(Vec<Pool>);

struct Pool {
    variant: Arc<Variant>,
    time: TimeOfDay,
    front: Front<(Design, Measures)>,
    /// Solved because the user edited, kept or compared them.
    own: BTreeMap<Design, Measures>,
    sample: Vec<(Design, Measures)>,
    /// One in `stride` of those `offered` joins the sample.
    stride: u64,
    offered: u64,
}

impl SeenDesigns {
    pub fn note(&mut self, case: &Case, day: &Equilibrium) {
        let periods = day
            .periods
            .iter()
            .enumerate()
            .map(|(at, it)| (Some(at), &**it));
        for (time, solved) in periods.chain([(None, day)]) {
            let pool = self.pool_mut(&case.variant, time);
            pool.offer_to_front(&case.design, &solved.measures);
            if pool.own.len() == OWN {
                pool.own.pop_first();
            }
            pool.own
                .insert(case.design.clone(), solved.measures.clone());
        }
    }

    /// For designs that a search or the what-if layer solved, which may come by the million.
    pub fn sample(
        &mut self,
        variant: &Arc<Variant>,
        time: TimeOfDay,
        design: &Design,
        measures: &Measures,
    ) {
        let pool = self.pool_mut(variant, time);
        pool.offer_to_front(design, measures);
        pool.offered += 1;
        if !pool.offered.is_multiple_of(pool.stride) {
            return;
        }
        if pool.sample.len() == SAMPLE {
            pool.sample = pool.sample.drain(..).step_by(2).collect();
            pool.stride *= 2;
        }
        pool.sample.push((design.clone(), measures.clone()));
    }

    pub fn has(&self, case: &Case) -> bool {
        (self.pool(&case.variant, None)).is_some_and(|pool| pool.own.contains_key(&case.design))
    }

    /// The front and then the rest, each from the most welfare down. None failed to converge.
    pub fn points(&self, variant: &Arc<Variant>, time: TimeOfDay) -> Vec<Point<'_>> {
        let Some(pool) = self.pool(variant, time) else {
            return Vec::new();
        };
        let front = pool.front.iter().map(|(design, it)| (design, it, true));
        let own = pool.own.iter().map(|(design, it)| (design, it, false));
        let sample = pool.sample.iter().map(|(design, it)| (design, it, false));
        let mut listed = BTreeSet::new();
        let mut points: Vec<Point> = (front.chain(own).chain(sample))
            .filter(|(design, measures, _)| measures.converged && listed.insert(*design))
            .map(|(design, measures, on_front)| Point {
                design,
                measures,
                on_front,
            })
            .collect();
        points.sort_by(|a, b| {
            (b.on_front.cmp(&a.on_front)).then(b.measures.welfare.total_cmp(&a.measures.welfare))
        });
        points
    }

    fn position(&self, variant: &Arc<Variant>, time: TimeOfDay) -> Option<usize> {
        (self.0.iter()).position(|pool| pool.time == time && pool.variant == *variant)
    }

    fn pool(&self, variant: &Arc<Variant>, time: TimeOfDay) -> Option<&Pool> {
        Some(&self.0[self.position(variant, time)?])
    }

    fn pool_mut(&mut self, variant: &Arc<Variant>, time: TimeOfDay) -> &mut Pool {
        let index = self.position(variant, time).unwrap_or_else(|| {
            self.0.push(Pool {
                variant: Arc::clone(variant),
                time,
                front: Front::new(Objective::fairness(variant.scenario())),
                own: BTreeMap::new(),
                sample: Vec::new(),
                stride: 1,
                offered: 0,
            });
            self.0.len() - 1
        });
        &mut self.0[index]
    }
}

impl Pool {
    fn offer_to_front(&mut self, design: &Design, measures: &Measures) {
        if self.front.would_take(measures) {
            self.front
                .offer(measures, (design.clone(), measures.clone()));
        }
    }
}
