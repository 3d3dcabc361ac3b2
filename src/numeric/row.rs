//! Rows of numbers, and the loops over them that dominate a solve.

use std::ops::{Deref, DerefMut};

use aligned_vec::{AVec, ConstAlign};

/// Numbers in the widest vector register, and in a cache line.
const LANES: usize = 8;
const CACHE_LINE: usize = LANES * size_of::<f64>();

/// Numbers that start on a cache line and are padded with zeros to fill the last one.
#[derive(Debug)]
pub struct Padded(AVec<f64, ConstAlign<CACHE_LINE>>);

impl Padded {
    /// The length of a row that holds `len` numbers.
    pub fn length_for(len: usize) -> usize {
        len.next_multiple_of(LANES)
    }

    pub fn zeros(len: usize) -> Self {
        let mut numbers = AVec::with_capacity(CACHE_LINE, Self::length_for(len));
        numbers.resize(Self::length_for(len), 0.0);
        Self(numbers)
    }
}

impl Default for Padded {
    fn default() -> Self {
        Self::zeros(0)
    }
}

impl Clone for Padded {
    fn clone(&self) -> Self {
        Self(AVec::from_slice(CACHE_LINE, self))
    }
}

impl Deref for Padded {
    type Target = [f64];

    #[inline(always)]
    fn deref(&self) -> &[f64] {
        &self.0
    }
}

impl DerefMut for Padded {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.0
    }
}

/// The sum of `term` over the positions of equally long, padded rows.
#[inline(always)]
pub fn sum_over<const N: usize>(rows: [&[f64]; N], term: impl Fn([f64; N]) -> f64) -> f64 {
    let blocks = rows[0].len() / LANES;
    let mut chunked: [&[[f64; LANES]]; N] = [&[]; N];
    for (chunks, row) in chunked.iter_mut().zip(rows) {
        *chunks = &row.as_chunks().0[..blocks];
    }
    let mut sums = [0.0; LANES];
    for block in 0..blocks {
        for (lane, sum) in sums.iter_mut().enumerate() {
            let mut values = [0.0; N];
            for (value, chunks) in values.iter_mut().zip(chunked) {
                *value = chunks[block][lane];
            }
            *sum += term(values);
        }
    }
    // Hiding the lanes keeps the compiler from narrowing the loop to suit this last addition.
    let sums = std::hint::black_box(sums);
    ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))
}

/// The dot product of padded rows.
#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    sum_over([a, b], |[a, b]| a * b)
}

/// The largest number of a padded row.
#[inline(always)]
pub fn largest(row: &[f64]) -> f64 {
    let mut lanes = [f64::NEG_INFINITY; LANES];
    for block in row.as_chunks::<LANES>().0 {
        for (lane, &value) in lanes.iter_mut().zip(block) {
            *lane = if value > *lane { value } else { *lane };
        }
    }
    lanes.into_iter().fold(f64::NEG_INFINITY, f64::max)
}

#[inline(always)]
pub fn add_scaled(sum: &mut [f64], factor: f64, row: &[f64]) {
    for (sum, value) in sum.iter_mut().zip(row) {
        *sum += factor * value;
    }
}
