//! Nelder and Mead's simplex search. It needs no derivatives, which a market whose zones open and
//! close does not have.

use rayon::prelude::*;

/// The search ends when the simplex is this small in every coordinate.
const SMALLEST: f64 = 0.004;

#[derive(Clone, Debug)]
pub struct Corner {
    pub at: Vec<f64>,
    pub loss: f64,
}

pub type Loss<'a> = &'a (dyn Fn(&[f64]) -> f64 + Sync);

/// In order, best first; of equal points the earlier one.
pub fn ranked(places: Vec<Vec<f64>>, loss: Loss) -> Vec<Corner> {
    let measure = |at: Vec<f64>| Corner {
        loss: loss(&at),
        at,
    };
    let mut points: Vec<_> = places.into_par_iter().map(measure).collect();
    points.sort_by(|a, b| a.loss.total_cmp(&b.loss));
    points
}

/// The best point found within `moves`, starting with sides of length `step`.
pub fn descend(start: Corner, step: f64, moves: usize, loss: Loss) -> Corner {
    let corner = |axis: usize| {
        let mut at = start.at.clone();
        at[axis] += step;
        at
    };
    let mut simplex = ranked((0..start.at.len()).map(corner).collect(), loss);
    simplex.insert(0, start);
    for _ in 0..moves {
        simplex.sort_by(|a, b| a.loss.total_cmp(&b.loss));
        let near = |point: &Corner| {
            (point.at.iter().zip(&simplex[0].at)).all(|(a, b)| (a - b).abs() < SMALLEST)
        };
        if simplex.iter().all(near) {
            break;
        }
        improve(&mut simplex, loss);
    }
    simplex.sort_by(|a, b| a.loss.total_cmp(&b.loss));
    simplex.swap_remove(0)
}

/// Replaces the worst corner of a sorted simplex, or failing that shrinks it towards the best.
fn improve(simplex: &mut Vec<Corner>, loss: Loss) {
    let last = simplex.len() - 1;
    let mean = |axis: usize| {
        simplex[..last]
            .iter()
            .map(|point| point.at[axis])
            .sum::<f64>()
            / last as f64
    };
    let centre: Vec<_> = (0..last).map(mean).collect();
    let beyond = |share: f64| {
        let at = between(&centre, &simplex[last].at, -share);
        Corner {
            loss: loss(&at),
            at,
        }
    };
    let reflected = beyond(1.0);
    let next = if reflected.loss < simplex[0].loss {
        Some(beyond(2.0))
            .filter(|further| further.loss < reflected.loss)
            .or(Some(reflected))
    } else if reflected.loss < simplex[last - 1].loss {
        Some(reflected)
    } else {
        let share = if reflected.loss < simplex[last].loss {
            0.5
        } else {
            -0.5
        };
        Some(beyond(share)).filter(|closer| closer.loss < reflected.loss.min(simplex[last].loss))
    };
    match next {
        Some(point) => simplex[last] = point,
        None => {
            let others = simplex.split_off(1);
            let halfway = others
                .iter()
                .map(|point| between(&simplex[0].at, &point.at, 0.5));
            simplex.extend(ranked(halfway.collect(), loss));
        }
    }
}

fn between(from: &[f64], to: &[f64], share: f64) -> Vec<f64> {
    from.iter()
        .zip(to)
        .map(|(from, to)| from + share * (to - from))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_a_curved_valley_to_its_end() {
        let valley = |at: &[f64]| (1.0 - at[0]).powi(2) + 20.0 * (at[1] - at[0] * at[0]).powi(2);
        let start = ranked(vec![vec![-1.2, 1.0]], &valley).remove(0);
        let best = descend(start, 0.5, 200, &valley);
        assert!(best.at.iter().all(|x| (x - 1.0).abs() < 0.01), "{best:?}");
    }
}
