//! The designs met so far: the whole front, the user's own, and an even sample of the rest.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::equilibrium::Measures;
use crate::explorer::case::{Case, World};
use crate::scenario::Design;
use crate::search::Front;

const SAMPLE: usize = 400;
const OWN: usize = 2_000;

#[derive(Clone, Copy)]
pub struct Point<'a> {
    pub design: &'a Design,
    pub measures: &'a Measures,
    pub on_front: bool,
}

/// Measures under different parameters do not compare, so each world has a pool.
#[derive(Default)]
pub struct Met(Vec<Pool>);

struct Pool {
    world: Arc<World>,
    front: Front<(Design, Measures)>,
    /// Solved because the user edited, kept or compared them.
    own: BTreeMap<Design, Measures>,
    sample: Vec<(Design, Measures)>,
    /// One in `stride` of the `glimpsed` joins the sample.
    stride: u64,
    glimpsed: u64,
}

impl Met {
    pub fn note(&mut self, case: &Case, measures: &Measures) {
        let pool = self.pool_mut(&case.world);
        pool.offer_to_front(&case.design, measures);
        if pool.own.len() == OWN {
            pool.own.pop_first();
        }
        pool.own.insert(case.design.clone(), measures.clone());
    }

    /// For designs that a search or the what-if layer solved, which may come by the million.
    pub fn glimpse(&mut self, world: &Arc<World>, design: &Design, measures: &Measures) {
        let pool = self.pool_mut(world);
        pool.offer_to_front(design, measures);
        pool.glimpsed += 1;
        if !pool.glimpsed.is_multiple_of(pool.stride) {
            return;
        }
        if pool.sample.len() == SAMPLE {
            pool.sample = pool.sample.drain(..).step_by(2).collect();
            pool.stride *= 2;
        }
        pool.sample.push((design.clone(), measures.clone()));
    }

    pub fn has(&self, case: &Case) -> bool {
        (self.pool(&case.world)).is_some_and(|pool| pool.own.contains_key(&case.design))
    }

    /// The front and then the rest, each from the most welfare down. None failed to converge.
    pub fn points(&self, world: &Arc<World>) -> Vec<Point<'_>> {
        let Some(pool) = self.pool(world) else {
            return Vec::new();
        };
        let front = pool.front.iter().map(|(design, it)| (design, it, true));
        let own = pool.own.iter().map(|(design, it)| (design, it, false));
        let sample = pool.sample.iter().map(|(design, it)| (design, it, false));
        let mut seen = BTreeSet::new();
        let mut points: Vec<Point> = (front.chain(own).chain(sample))
            .filter(|(design, measures, _)| measures.converged && seen.insert(*design))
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

    fn pool(&self, world: &Arc<World>) -> Option<&Pool> {
        self.0.iter().find(|pool| pool.world == *world)
    }

    fn pool_mut(&mut self, world: &Arc<World>) -> &mut Pool {
        let index = self.0.iter().position(|pool| pool.world == *world);
        let index = index.unwrap_or_else(|| {
            self.0.push(Pool {
                world: Arc::clone(world),
                front: Front::default(),
                own: BTreeMap::new(),
                sample: Vec::new(),
                stride: 1,
                glimpsed: 0,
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
