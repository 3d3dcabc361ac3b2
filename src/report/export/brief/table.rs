//! A table of the brief, whose cells may hold bars.

use crate::report::measures::Measure;

#[derive(Default)]
pub struct Table {
    pub headings: Vec<Cell>,
    pub rows: Vec<Row>,
}

pub struct Row {
    /// The first names the row.
    pub cells: Vec<Cell>,
    pub is_total: bool,
}

/// A figure, set to the right, unless its class says otherwise.
#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    /// In small type after the text.
    pub note: String,
    pub class: &'static str,
    pub fill: Option<&'static str>,
    pub bar: Option<Bar>,
    /// It also takes the next column.
    pub is_wide: bool,
}

/// A stretch of an axis. Places on it are in per cent of the cell's width.
#[derive(Clone)]
pub struct Bar {
    pub left: f64,
    pub width: f64,
    /// Each a place and a class.
    pub marks: Vec<(f64, &'static str)>,
}

/// The figures at the two ends of a column of bars.
#[derive(Clone, Copy)]
pub struct Axis {
    low: f64,
    high: f64,
}

impl Table {
    pub fn new(headings: impl IntoIterator<Item = Cell>) -> Self {
        Self {
            headings: headings.into_iter().collect(),
            rows: Vec::new(),
        }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.row_or_total(cells, false);
    }

    pub fn row_or_total(&mut self, cells: impl IntoIterator<Item = Cell>, is_total: bool) {
        self.rows.push(Row {
            cells: cells.into_iter().collect(),
            is_total,
        });
    }
}

pub fn figure(text: impl Into<String>) -> Cell {
    Cell {
        text: text.into(),
        ..Cell::default()
    }
}

pub fn words(text: impl Into<String>) -> Cell {
    figure(text).in_class("text")
}

/// The difference between two figures of a measure, coloured by whether it is for the better.
pub fn change(measure: &Measure, after: Option<f64>, before: Option<f64>) -> Cell {
    figure(measure.show_stored_change(after, before)).in_class(tone(measure, after, before))
}

pub fn tone(measure: &Measure, after: Option<f64>, before: Option<f64>) -> &'static str {
    match measure.is_stored_better(after, before) {
        Some(true) => "better",
        Some(false) => "worse",
        None => "same",
    }
}

impl Cell {
    pub fn in_class(self, class: &'static str) -> Self {
        Self { class, ..self }
    }

    pub fn across_two(self) -> Self {
        Self {
            is_wide: true,
            ..self
        }
    }

    pub fn noted(self, note: impl Into<String>) -> Self {
        Self {
            note: note.into(),
            ..self
        }
    }
}

impl Axis {
    pub const SHARES: Self = Self {
        low: 0.0,
        high: 1.0,
    };

    /// Holds zero and all the figures.
    pub fn around(figures: impl IntoIterator<Item = f64>) -> Self {
        let widen = |axis: Self, figure: f64| Self {
            low: axis.low.min(figure),
            high: axis.high.max(figure),
        };
        figures.into_iter().fold(
            Self {
                low: 0.0,
                high: f64::MIN_POSITIVE,
            },
            widen,
        )
    }

    /// A cell with a bar between two figures, and marks at others.
    pub fn bar(
        self,
        class: &'static str,
        ends: [f64; 2],
        marks: impl IntoIterator<Item = (f64, &'static str)>,
    ) -> Cell {
        let place =
            |figure: f64| (1000.0 * (figure - self.low) / (self.high - self.low)).round() / 10.0;
        let [from, to] = ends.map(place);
        let bar = Bar {
            left: from.min(to),
            width: (10.0 * (to - from).abs()).round() / 10.0,
            marks: marks
                .into_iter()
                .map(|(figure, class)| (place(figure), class))
                .collect(),
        };
        Cell {
            class,
            bar: Some(bar),
            ..Cell::default()
        }
    }
}
