//! Matrices of a few rows, one for each fleet.

/// Inverts in place a matrix of `size` rows, stored row by row (Gauss and Jordan). False if it is
/// singular, which leaves the matrix undefined.
pub fn invert(matrix: &mut [f64], size: usize) -> bool {
    if size == 1 {
        matrix[0] = matrix[0].recip();
        return matrix[0].is_finite();
    }
    let mut swaps = Vec::new();
    for step in 0..size {
        let magnitude = |row: usize| matrix[row * size + step].abs();
        let best = (step..size).fold(step, |best, row| {
            if magnitude(row) > magnitude(best) {
                row
            } else {
                best
            }
        });
        if best != step {
            for column in 0..size {
                matrix.swap(step * size + column, best * size + column);
            }
            swaps.push((step, best));
        }
        let inverse = std::mem::replace(&mut matrix[step * size + step], 1.0).recip();
        for value in &mut matrix[step * size..][..size] {
            *value *= inverse;
        }
        for row in (0..size).filter(|&row| row != step) {
            let factor = std::mem::take(&mut matrix[row * size + step]);
            for column in 0..size {
                matrix[row * size + column] -= factor * matrix[step * size + column];
            }
        }
    }
    for (step, other) in swaps.into_iter().rev() {
        for row in matrix.chunks_mut(size) {
            row.swap(step, other);
        }
    }
    matrix.iter().all(|value| value.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inverts_a_matrix_that_needs_pivoting() {
        let matrix = [0.0, 2.0, 1.0, 1.0, 0.0, 3.0, 4.0, -1.0, 0.0];
        let mut inverse = matrix;
        assert!(invert(&mut inverse, 3));
        for (row, column) in (0..3).flat_map(|row| (0..3).map(move |column| (row, column))) {
            let product: f64 = (0..3)
                .map(|at| matrix[3 * row + at] * inverse[3 * at + column])
                .sum();
            assert!((product - f64::from(row == column)).abs() < 1e-14);
        }
        assert!(!invert(&mut [1.0, 2.0, 2.0, 4.0], 2));
    }
}
