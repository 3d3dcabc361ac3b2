//! The paper's genetic algorithm (section 4.1): one bit for each zone and fleet.

use std::collections::VecDeque;
use std::sync::Arc;

use rand::{RngExt, SeedableRng};

use super::effort::solves_to_spend;
use super::lab::{LOOK_AHEAD, Lab, Paused};
use super::shapes::{Random, pick, random_area};
use super::strategy::{Decision, Strategy};
use super::terrain::Terrain;
use super::{Action, Phase, Progress, Task, Trial};
use crate::scenario::{Design, Scenario};

const CROSSOVER_RATE: f64 = 0.8;
/// The share of children that have one bit flipped.
const MUTATION_RATE: f64 = 0.05;
/// The search ends after this many generations without a better design; under a limit of time or
/// evaluations, only after so many without a new one.
const PATIENCE: u64 = 200;
const REMEMBERED: usize = 200_000;

pub(super) struct Genetic {
    terrains: Vec<Terrain>,
    fixed: Design,
    random: Random,
    size: usize,
    /// Zero while the first population is drawn.
    generation: u64,
    unborn: VecDeque<(Design, Action)>,
    population: Arc<Vec<Arc<Trial>>>,
    fittest: Option<Arc<Trial>>,
    last_headway: u64,
    solves_to_spend: Option<u64>,
}

impl Genetic {
    pub fn new(scenario: &Scenario, task: &Task) -> Self {
        let terrains = Terrain::of_task(scenario, task);
        let zones = terrains.iter().map(|terrain| terrain.seats().len()).max();
        let mut genetic = Self {
            terrains,
            fixed: task.fixed_areas(),
            random: Random::seed_from_u64(task.seed),
            size: zones.unwrap_or(0).max(2),
            generation: 0,
            unborn: VecDeque::new(),
            population: Arc::default(),
            fittest: None,
            last_headway: 0,
            solves_to_spend: (!task.is_limited()).then(|| solves_to_spend(scenario)),
        };
        if task.has_start() {
            let given = Terrain::completed(&genetic.terrains, &genetic.fixed, &task.start);
            genetic.unborn.push_back((given, Action::Given));
        }
        while genetic.unborn.len() < genetic.size {
            let drawn = genetic.draw();
            genetic.unborn.push_back((drawn, Action::Draw));
        }
        genetic
    }

    fn draw(&mut self) -> Design {
        self.terrains
            .iter()
            .fold(self.fixed.clone(), |design, terrain| {
                design.with_area(terrain.fleet, random_area(terrain, &mut self.random))
            })
    }

    /// The fittest design survives, and children take all other places.
    fn breed(&mut self) {
        self.generation += 1;
        while self.unborn.len() + 1 < self.size {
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
                self.unborn.push_back(child);
            }
        }
        self.unborn.truncate(self.size - 1);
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
        let genes = self.terrains.iter().flat_map(|terrain| {
            let area = winner.design.area(terrain.fleet);
            (terrain.seats().iter()).map(move |&seat| area.is_some_and(|area| area.contains(seat)))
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
        self.terrains
            .iter()
            .try_fold(self.fixed.clone(), |design, terrain| {
                let held = terrain
                    .seats()
                    .iter()
                    .zip(genes.by_ref())
                    .filter(|(_, held)| **held);
                let seats: Vec<_> = held.map(|(&seat, _)| seat).collect();
                let area = terrain.area_of(&seats);
                let is_exact = !seats.is_empty() && terrain.seats_in(&area) == seats;
                is_exact.then(|| design.with_area(terrain.fleet, area))
            })
    }
}

impl Strategy for Genetic {
    fn step(&mut self, lab: &mut Lab) -> Result<Option<Decision>, Paused> {
        if self.unborn.is_empty() {
            let is_spent = self
                .solves_to_spend
                .is_some_and(|solves| lab.solves >= solves);
            if is_spent || self.generation >= self.last_headway + PATIENCE {
                return Ok(None);
            }
            lab.remember_at_most(REMEMBERED);
            self.breed();
        }
        let (design, action) = self.unborn[0].clone();
        let upcoming = self
            .unborn
            .iter()
            .take(LOOK_AHEAD)
            .map(|(design, _)| design.clone());
        let solves_before = lab.solves;
        let tried = lab.solve(design, |_| upcoming.collect())?;
        self.unborn.pop_front();
        Arc::make_mut(&mut self.population).push(tried.clone());
        let phase = if self.generation == 0 {
            Phase::Population
        } else {
            Phase::Breeding
        };
        let decision = Decision {
            progress: Progress::of(self.population.len(), self.size),
            ends_phase: self.unborn.is_empty(),
            candidates: self.population.clone(),
            candidate: Some(self.population.len() - 1),
            ..Decision::new(phase, action, tried, self.fittest.clone())
        };
        if decision.verdict.is_kept() {
            self.fittest = Some(decision.tried.clone());
        }
        if decision.verdict.is_kept() || (lab.task().is_limited() && lab.solves > solves_before) {
            self.last_headway = self.generation;
        }
        Ok(Some(decision))
    }
}
