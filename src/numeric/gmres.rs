//! Solves a linear system that is known only through its product with a vector (GMRES).

use super::{Padded, add_scaled, dot, vectorised};

/// Keeps its vectors from one solve to the next.
#[derive(Default)]
pub struct Gmres {
    basis: Vec<Padded>,
    /// The columns of the triangular factor, packed one after another.
    triangle: Vec<f64>,
    rotations: Vec<(f64, f64)>,
    projected: Vec<f64>,
}

impl Gmres {
    /// Replaces the padded right-hand side `values` by an `x` whose `product` is within `tolerance`
    /// of it, or by the best `x` found in `most_steps` products.
    pub fn solve(
        &mut self,
        values: &mut [f64],
        tolerance: f64,
        most_steps: usize,
        mut product: impl FnMut(&[f64], &mut [f64]),
    ) {
        let len = values.len();
        if self.basis.first().is_some_and(|row| row.len() < len) {
            self.basis.clear();
        }
        self.triangle.clear();
        self.rotations.clear();
        self.projected.clear();
        self.reserve(0, len);
        self.basis[0][..len].copy_from_slice(values);
        let norm = orthonormalise(&[], &mut self.basis[0][..len], &mut self.triangle);
        self.projected.push(norm);
        let mut steps = 0;
        while steps < most_steps && self.projected[steps].abs() > tolerance {
            self.reserve(steps + 1, len);
            let (known, rest) = self.basis.split_at_mut(steps + 1);
            let next = &mut rest[0][..len];
            next.fill(0.0);
            product(&known[steps][..len], next);
            let below = orthonormalise(known, next, &mut self.triangle);
            if !self.rotate_column(below) {
                break;
            }
            steps += 1;
        }
        self.combine(steps, values);
    }

    fn reserve(&mut self, index: usize, len: usize) {
        if self.basis.len() <= index {
            let len = self.basis.first().map_or(len, |row| row.len());
            self.basis.push(Padded::zeros(len));
        }
    }

    /// Makes the newest column triangular; false if the system is singular there.
    fn rotate_column(&mut self, below: f64) -> bool {
        let step = self.rotations.len();
        let column = &mut self.triangle[step * (step + 1) / 2..];
        for (row, &(cos, sin)) in self.rotations.iter().enumerate() {
            let (upper, lower) = (column[row], column[row + 1]);
            column[row] = cos * upper + sin * lower;
            column[row + 1] = cos * lower - sin * upper;
        }
        let radius = (column[step] * column[step] + below * below).sqrt();
        if !(1e-13..f64::INFINITY).contains(&radius) {
            return false;
        }
        let (cos, sin) = (column[step] / radius, below / radius);
        column[step] = radius;
        self.rotations.push((cos, sin));
        self.projected.push(-sin * self.projected[step]);
        self.projected[step] *= cos;
        true
    }

    fn combine(&mut self, steps: usize, solution: &mut [f64]) {
        solution.fill(0.0);
        for step in (0..steps).rev() {
            let column = &self.triangle[step * (step + 1) / 2..];
            let weight = self.projected[step] / column[step];
            add_scaled(&mut self.projected[..step], -weight, column);
            add_scaled(solution, weight, &self.basis[step]);
        }
    }
}

vectorised! {
    /// Leaves `vector` a unit vector at right angles to `basis`, and returns the length it had.
    fn orthonormalise(basis: &[Padded], vector: &mut [f64], overlaps: &mut Vec<f64>) -> f64 {
        for known in basis {
            let overlap = dot(vector, known);
            add_scaled(vector, -overlap, known);
            overlaps.push(overlap);
        }
        let norm = dot(vector, vector).sqrt();
        let scale = if norm > 0.0 { 1.0 / norm } else { 0.0 };
        for value in vector {
            *value *= scale;
        }
        norm
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solves_an_unsymmetric_system() {
        let matrix = [[4.0, 1.0, 0.0], [-2.0, 3.0, 1.0], [0.5, 0.0, -1.0]];
        let mut values = Padded::zeros(3);
        values[..3].copy_from_slice(&[6.0, 7.0, -2.5]);
        Gmres::default().solve(&mut values, 1e-12, 3, |x, product| {
            for (out, row) in product.iter_mut().zip(matrix) {
                *out = row.iter().zip(x).map(|(a, b)| a * b).sum();
            }
        });
        for (found, expected) in values.iter().zip([1.0, 2.0, 3.0]) {
            assert!((found - expected).abs() < 1e-12);
        }
    }
}
