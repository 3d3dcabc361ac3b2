//! A cell that shows its figures as a stretch of an axis.

use super::{Cell, Content};

/// Places run from 0 at the left of the cell to 1 at its right; `from` is not above `to`.
#[derive(Clone, Debug)]
pub struct Bar {
    pub from: f64,
    pub to: f64,
    pub marks: Vec<(f64, Mark)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Before,
    After,
    Limit,
    Median,
    Zero,
}

/// The figures at the two ends of a column of bars.
#[derive(Clone, Copy)]
pub struct Axis(f64, f64);

impl Axis {
    pub const SHARES: Self = Self(0.0, 1.0);

    /// Holds zero and all the figures.
    pub fn around(figures: impl IntoIterator<Item = f64>) -> Self {
        let widen = |Self(low, high), figure: f64| Self(low.min(figure), high.max(figure));
        (figures.into_iter()).fold(Self(0.0, f64::MIN_POSITIVE), widen)
    }

    /// A bar between two figures, with those of the marks that have one.
    pub fn bar(self, [a, b]: [f64; 2], marks: &[(Option<f64>, Mark)]) -> Cell {
        let Self(low, high) = self;
        let place = |figure: f64| (figure - low) / (high - low);
        let marks = (marks.iter()).filter_map(|&(figure, mark)| Some((place(figure?), mark)));
        Cell::from(Content::Bar(Bar {
            from: place(a.min(b)),
            to: place(a.max(b)),
            marks: marks.collect(),
        }))
    }
}
