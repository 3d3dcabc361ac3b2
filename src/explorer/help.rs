//! What the help says: the key table in two columns, and the few words that need explaining.

use ratatui::layout::Size;

use super::keys::{SECTIONS, Section, View};

#[derive(Clone, Copy)]
pub enum Item {
    Blank,
    Title(&'static str),
    /// A key or a word, and its meaning.
    Entry(&'static str, &'static str),
}

#[rustfmt::skip]
pub const GLOSSARY: [Item; 8] = [
    Item::Blank,
    Item::Title("Words"),
    Item::Entry("welfare", "what travellers and fleets gain an hour; it is negative,"),
    Item::Entry("", "and only its differences mean anything"),
    Item::Entry("baseline", "the design that differences (vs) are taken from"),
    Item::Entry("unserved", "a fleet may pick up there, but its taxis do not stay"),
    Item::Entry("wait gap", "how much two zones' waits differ, on average"),
    Item::Entry("equity", "fewest zones with no taxi, then the least wait gap"),
];

/// The keys that work in a view, row by row.
pub fn key_rows(view: View) -> Vec<[Item; 2]> {
    let own = SECTIONS.iter().filter(|section| section.view == Some(view));
    let mut shared = SECTIONS.iter().filter(|section| section.view.is_none());
    let right = column(shared.by_ref().take(2));
    let left = column(own.chain(shared));
    let item = |column: &[Item], row| column.get(row).copied().unwrap_or(Item::Blank);
    let rows = 0..left.len().max(right.len());
    rows.map(|row| [item(&left, row), item(&right, row)])
        .collect()
}

/// How many lines of the help a screen of this size cannot show at once.
pub fn overflow(view: View, size: Size) -> usize {
    let room = size.height.saturating_sub(3);
    (key_rows(view).len() + GLOSSARY.len()).saturating_sub(room.into())
}

fn column<'a>(sections: impl Iterator<Item = &'a Section>) -> Vec<Item> {
    let items = sections.flat_map(|section| {
        let entries = (section.bindings.iter()).map(|it| Item::Entry(it.label, it.help));
        [Item::Blank, Item::Title(section.title)]
            .into_iter()
            .chain(entries)
    });
    items.skip(1).collect()
}
