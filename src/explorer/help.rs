//! What the help says: the key table in two columns, and then the marks, measures and words.

use ratatui::layout::Size;

use super::keys::{SECTIONS, Section, View};
use crate::report::{measures, text};
use crate::scenario::Scenario;

pub const WIDTH: u16 = 84;
/// The column in which a word of the glossary stands.
pub const TERM_WIDTH: usize = 20;

pub enum Item {
    Blank,
    Title(&'static str),
    /// A key or a word, and its meaning.
    Entry(&'static str, String),
}

#[rustfmt::skip]
const MARKS: [(&str, &str); 5] = [
    ("~", "An estimate, made quickly with traffic held as it is. Any figure without it is a full solve, and can be quoted."),
    ("!", "Something needs your attention: the answer is weak (V says why), or the design misses a limit that you set, no longer fits the scenario, or is not being saved."),
    ("*", "After a design's name: it has edits that you have not kept."),
    ("change", "The difference from the baseline: the design that was opened, until B pins another."),
    ("◆ ◇", "The cursor, inside and outside the area of the fleet that you are drawing."),
];

#[rustfmt::skip]
const WORDS: [(&str, &str); 8] = [
    ("draft", "An area that is empty or in pieces. It is solved as soon as it is whole."),
    ("group", "A borough or district: the zones that coverage is reported and limited for."),
    ("licences, working", "The taxis that a fleet may have, and those on the road: on duty at that time of day, less any whose drivers stay home."),
    ("busy", "The share of a fleet's hours with a rider on board."),
    ("profit", "Fares less running costs, for one taxi in one hour."),
    ("unserved", "The fleet may pick up there, but its taxis do not stay."),
    ("equity", "Fewest zones with no taxi, and then the least wait gap."),
    ("front", "The designs that no other beats on both axes of the trade-off."),
];

pub struct Help {
    /// A row of keys has two items, and a row of the glossary one.
    pub rows: Vec<Vec<Item>>,
    pub glossary_row: usize,
    /// How many rows the screen cannot show at once.
    pub overflow: usize,
}

impl Help {
    pub fn new(view: View, scenario: &Scenario, size: Size) -> Self {
        let mut rows = key_rows(view);
        let glossary_row = rows.len() + 1;
        let width = usize::from(size.width.min(WIDTH)).saturating_sub(4 + TERM_WIDTH);
        let measures = measures::shown(scenario).map(|it| (it.label, it.help));
        for (title, entries) in [
            ("Marks", MARKS.to_vec()),
            ("Measures", measures.collect()),
            ("Words", WORDS.to_vec()),
        ] {
            rows.extend([vec![Item::Blank], vec![Item::Title(title)]]);
            for (term, meaning) in entries {
                let terms = std::iter::once(term).chain(std::iter::repeat(""));
                let lines = terms.zip(text::wrap(meaning, width));
                rows.extend(lines.map(|(term, line)| vec![Item::Entry(term, line)]));
            }
        }
        let room = size.height.saturating_sub(3);
        Self {
            overflow: rows.len().saturating_sub(room.into()),
            glossary_row,
            rows,
        }
    }
}

/// The view's own keys come first; each other section goes to the shorter column.
fn key_rows(view: View) -> Vec<Vec<Item>> {
    let mut columns = [Vec::new(), Vec::new()];
    for section in SECTIONS.iter().filter(|it| it.view == Some(view)) {
        add(&mut columns[0], section);
    }
    for section in SECTIONS.iter().filter(|it| it.view.is_none()) {
        let shorter = usize::from(columns[1].len() <= columns[0].len());
        add(&mut columns[shorter], section);
    }
    let rows = columns[0].len().max(columns[1].len());
    let mut columns = columns.map(Vec::into_iter);
    let row = |_| {
        Vec::from(
            columns
                .each_mut()
                .map(|it| it.next().unwrap_or(Item::Blank)),
        )
    };
    (0..rows).map(row).collect()
}

fn add(column: &mut Vec<Item>, section: &Section) {
    if !column.is_empty() {
        column.push(Item::Blank);
    }
    column.push(Item::Title(section.title));
    column.extend((section.bindings.iter()).map(|it| Item::Entry(it.label, it.help.into())));
}
