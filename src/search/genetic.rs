//! The paper's genetic algorithm (section 4.1): one bit for each zone and fleet.

use std::collections::VecDeque;
use std::sync::Arc;

use rand::{RngExt, SeedableRng};

use super::area_space::AreaSpace;
use super::effort::budget;
use super::evaluator::{Evaluator, LOOK_AHEAD, Paused};
use super::shapes::{Random, pick, random_area};
use super::strategy::{Decision, Strategy};
use super::{Action, Phase, PhaseProgress, Task, Trial};
use crate::scenario::{Design, Scenario};

const CROSSOVER_RATE: f64 = 0.8;
/// The share of children that have one bit flipped.
const MUTATION_RATE: f64 = 0.05;
/// The search ends after this many generations without a better design; under a limit of time or
/// evaluations, only after so many without a new one.
const PATIENCE: u64 = 200;
const REMEMBERED: usize = 200_000;

pub(super) struct Genetic {
    spaces: Vec<AreaSpace>,
    fixed: Design,
    random: Random,
    size: usize,
    /// Zero while the first population is drawn.
    generation: u64,
    pending: VecDeque<(Design, Action)>,
    population: Arc<Vec<Arc<Trial>>>,
    fittest: Option<Arc<Trial>>,
    last_progress: u64,
    solves_to_spend: Option<u64>,
}

impl Genetic {
    pub fn new(scenario: &Scenario, task: &Task) -> Self {
        let spaces = AreaSpace::of_task(scenario, task);
        let zones = spaces.iter().map(|space| space.units().len()).max();
        let mut genetic = Self {
            spaces,
            fixed: task.fixed_areas(),
            random: Random::seed_from_u64(task.seed),
            size: zones.unwrap_or(0).max(2),
            generation: 0,
            pending: VecDeque::new(),
            population: Arc::default(),
            fittest: None,
            last_progress: 0,
            solves_to_spend: budget(scenario, task),
        };
        if task.has_start() {
            let given = AreaSpace::completed(&genetic.spaces, &genetic.fixed, &task.start);
            genetic.pending.push_back((given, Action::Given));
        }
        while genetic.pending.len() < genetic.size {
            let drawn = genetic.draw();
            genetic.pending.push_back((drawn, Action::Draw));
        }
        genetic
    }

    fn draw(&mut self) -> Design {
        self.spaces
            .iter()
            .fold(self.fixed.clone(), |design, space| {
                design.with_area(space.fleet, random_area(space, &mut self.random))
            })
    }

    /// The fittest design survives, and children take all other places.
    fn breed(&mut self) {
        self.generation += 1;
        while self.pending.len() + 1 < self.size {
            let mut pair = [self.parent(), self.parent()];
            let bits = pair[0].len();
            let crossed = bits > 1 && self.random.random_bool(CROSSOVER_RATE);
            if crossed {
                let point = self.random.random_range(1..bits);
                let [first, second] = &mut pair;
                first[point..].swap_with_slice(&mut second[point..]);
            }
            for genes in pair {
                let child = self.child(genes, crossed);
                self.pending.push_back(child);
            }
        }
        self.pending.truncate(self.size - 1);
        self.population = Arc::new(Vec::from_iter(self.fittest.clone()));
    }

    /// The genes of the winner of a tournament of two.
    fn parent(&mut self) -> Vec<bool> {
        let [first, second] = [(); 2].map(|()| pick(&self.population, &mut self.random));
        let winner = if second.score.beats(&first.score) {
            second
        } else {
            first
        };
        let genes = self.spaces.iter().flat_map(|space| {
            let area = winner.design.area(space.fleet);
            (space.units().iter()).map(move |&unit| area.is_some_and(|area| area.contains(unit)))
        });
        genes.collect()
    }

    fn child(&mut self, mut genes: Vec<bool>, crossed: bool) -> (Design, Action) {
        let mutated = self.random.random_bool(MUTATION_RATE);
        if mutated {
            let bit = self.random.random_range(0..genes.len());
            genes[bit] = !genes[bit];
        }
        let design = self.design_of(&genes);
        let action = Action::Child {
            generation: self.generation,
            crossed,
            mutated,
            redrawn: design.is_none(),
        };
        (design.unwrap_or_else(|| self.draw()), action)
    }

    /// `None` if an area is empty or in pieces, or lacks a required zone.
    fn design_of(&self, genes: &[bool]) -> Option<Design> {
        let mut genes = genes.iter();
        self.spaces
            .iter()
            .try_fold(self.fixed.clone(), |design, space| {
                let held = space
                    .units()
                    .iter()
                    .zip(genes.by_ref())
                    .filter(|(_, held)| **held);
                let units: Vec<_> = held.map(|(&unit, _)| unit).collect();
                let area = space.area_of(&units);
                let is_exact = !units.is_empty() && space.units_in(&area) == units;
                is_exact.then(|| design.with_area(space.fleet, area))
            })
    }
}

impl Strategy for Genetic {
    fn step(&mut self, evaluator: &mut Evaluator) -> Result<Option<Decision>, Paused> {
        if self.pending.is_empty() {
            let is_spent = self
                .solves_to_spend
                .is_some_and(|solves| evaluator.solves >= solves);
            if is_spent || self.generation >= self.last_progress + PATIENCE {
                return Ok(None);
            }
            evaluator.remember_at_most(REMEMBERED);
            self.breed();
        }
        let (design, action) = self.pending[0].clone();
        let upcoming = self
            .pending
            .iter()
            .take(LOOK_AHEAD)
            .map(|(design, _)| design.clone());
        let solves_before = evaluator.solves;
        let tried = evaluator.solve(design, |_| upcoming.collect())?;
        self.pending.pop_front();
        Arc::make_mut(&mut self.population).push(tried.clone());
        let phase = if self.generation == 0 {
            Phase::Population
        } else {
            Phase::Breeding
        };
        let decision = Decision {
            progress: PhaseProgress::of(self.population.len(), self.size),
            ends_phase: self.pending.is_empty(),
            candidates: self.population.clone(),
            candidate: Some(self.population.len() - 1),
            ..Decision::new(phase, action, tried, self.fittest.clone())
        };
        if decision.verdict.is_kept() {
            self.fittest = Some(decision.tried.clone());
        }
        if decision.verdict.is_kept()
            || (evaluator.task().is_limited() && evaluator.solves > solves_before)
        {
            self.last_progress = self.generation;
        }
        Ok(Some(decision))
    }
}
