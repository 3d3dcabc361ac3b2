//! Several designs of one scenario, solved side by side.

use rayon::prelude::*;

use crate::equilibrium::{Equilibrium, Solver};
use crate::scenario::NamedDesign;

pub struct Compared {
    pub name: String,
    pub equilibrium: Equilibrium,
}

/// In the order given.
pub fn compare(solver: &Solver, designs: &[NamedDesign]) -> Vec<Compared> {
    let names = distinct_names(designs.iter().map(|named| named.name.as_str()));
    let solve = |(named, name): (&NamedDesign, String)| Compared {
        name,
        equilibrium: solver.solve(&named.design),
    };
    designs.par_iter().zip(names).map(solve).collect()
}

/// A design without a name, or with another's, is called after its place: `design 2`.
pub fn distinct_names<'a>(names: impl Iterator<Item = &'a str> + Clone) -> Vec<String> {
    let is_shared = |name| names.clone().filter(|&other| other == name).count() > 1;
    let name = |(index, name): (usize, &'a str)| match name.is_empty() || is_shared(name) {
        true => format!("design {}", index + 1),
        false => name.to_owned(),
    };
    names.clone().enumerate().map(name).collect()
}
