//! Positions from the links alone, by multidimensional scaling on distances to a few pivots.

use std::collections::VecDeque;

use super::Point;
use crate::scenario::{City, ZoneId};

const PIVOTS: usize = 40;
const POWER_ROUNDS: usize = 60;

/// Zones that are few links apart come out close together.
pub fn positions(city: &City) -> Vec<Point> {
    let columns = centred(pivot_distances(city));
    let east = main_direction(&columns, None);
    let north = main_direction(&columns, Some(&east));
    let [east, north] = [east, north].map(|direction| {
        // The projection grows with the square of the spread along its direction.
        let along = combine(&columns, &direction);
        let scale = dot(&along, &along).powf(0.25).max(1e-3);
        along.into_iter().map(move |value| value / scale)
    });
    east.zip(north).map(Point::from).collect()
}

/// Each pivot is the zone furthest from those before it.
fn pivot_distances(city: &City) -> Vec<Vec<f64>> {
    let mut nearest = vec![f64::INFINITY; city.zones().len()];
    let mut columns = Vec::new();
    for _ in 0..PIVOTS.min(nearest.len()) {
        let furthest = (0..nearest.len())
            .rev()
            .max_by(|&a, &b| nearest[a].total_cmp(&nearest[b]));
        let column = links_from(city, ZoneId::new(furthest.unwrap_or(0)));
        for (nearest, &distance) in nearest.iter_mut().zip(&column) {
            *nearest = nearest.min(distance);
        }
        columns.push(column);
    }
    columns
}

/// Links count in both directions. What cannot be reached lies just beyond all that can.
fn links_from(city: &City, pivot: ZoneId) -> Vec<f64> {
    let mut distances = vec![None; city.zones().len()];
    distances[pivot.index()] = Some(0.0);
    let mut open = VecDeque::from([(pivot, 0.0)]);
    let mut furthest = 0.0;
    while let Some((zone, distance)) = open.pop_front() {
        furthest = distance;
        for &other in city.successors(zone).iter().chain(city.predecessors(zone)) {
            if distances[other.index()].is_none() {
                distances[other.index()] = Some(distance + 1.0);
                open.push_back((other, distance + 1.0));
            }
        }
    }
    distances
        .into_iter()
        .map(|distance| distance.unwrap_or(furthest + 2.0))
        .collect()
}

/// The squared distances, less the means of their columns and then of their rows.
fn centred(mut columns: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    for column in &mut columns {
        let mean = dot(column, column) / column.len() as f64;
        column
            .iter_mut()
            .for_each(|value| *value = *value * *value - mean);
    }
    let means = combine(&columns, &vec![1.0 / columns.len() as f64; columns.len()]);
    for column in &mut columns {
        column
            .iter_mut()
            .zip(&means)
            .for_each(|(value, mean)| *value -= mean);
    }
    columns
}

/// The unit weights of the columns that spread the zones most, at right angles to `other`.
fn main_direction(columns: &[Vec<f64>], other: Option<&[f64]>) -> Vec<f64> {
    let phase = if other.is_some() { 2.3 } else { 1.0 };
    let mut weights: Vec<_> = (1..=columns.len())
        .map(|index| (phase * index as f64).sin())
        .collect();
    for _ in 0..POWER_ROUNDS {
        let along = combine(columns, &weights);
        weights = columns.iter().map(|column| dot(column, &along)).collect();
        let before = dot(&weights, &weights).sqrt();
        if let Some(other) = other {
            let shared = dot(&weights, other);
            weights
                .iter_mut()
                .zip(other)
                .for_each(|(weight, other)| *weight -= shared * other);
        }
        // Zones in a line have no second direction, only rounding.
        let length = dot(&weights, &weights).sqrt();
        let scale = if length > 1e-6 * before {
            1.0 / length
        } else {
            0.0
        };
        weights.iter_mut().for_each(|weight| *weight *= scale);
    }
    weights
}

fn combine(columns: &[Vec<f64>], weights: &[f64]) -> Vec<f64> {
    let mut sum = vec![0.0; columns.first().map_or(0, Vec::len)];
    for (column, weight) in columns.iter().zip(weights) {
        sum.iter_mut()
            .zip(column)
            .for_each(|(sum, value)| *sum += weight * value);
    }
    sum
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
