//! A table written in the scenario itself, as a list of mappings.

use std::sync::Arc;

use super::column::Wanted;
use super::reader::Table;
use super::record::{Record, Records};
use crate::formats::Result;
use crate::formats::message::quoted;
use crate::formats::number::DecimalMark;
use crate::formats::units::heading_key;
use crate::formats::yaml::{Field, Node};

struct InPlace {
    rows: Arc<Vec<Node>>,
    keys: Vec<String>,
    next: usize,
}

impl Records for InPlace {
    fn read(&mut self, record: &mut Record) -> Result<bool> {
        let Some(row) = self.rows.get(self.next) else {
            return Ok(false);
        };
        self.next += 1;
        record.place = row.place;
        record.cells.clear();
        for key in &self.keys {
            let text = row.get(key).and_then(Node::as_text);
            record.cells.push_field(text.unwrap_or_default());
        }
        Ok(true)
    }

    fn may_have_totals(&self) -> bool {
        false
    }
}

impl Table {
    /// Unlike a file's spare column, a key that is none of `known` or `further` is an error.
    pub fn in_place(list: &Field, known: &[&Wanted], further: &[&str]) -> Result<Self> {
        let rows = list.list("a file name, or a list of mappings")?;
        if rows.is_empty() {
            return Err(list.wrong("it needs at least one row"));
        }
        let mut keys: Vec<String> = Vec::new();
        for node in rows.iter() {
            let row = || Field {
                node,
                key: format!("a row of {}", list.key),
                ..*list
            };
            if node.entries().next().is_none() {
                let example: Vec<_> = known.iter().take(3).map(|wanted| wanted.name).collect();
                let example = example.join(": ..., ");
                return Err(row().wrong(format!("write it as {{{example}: ...}}")));
            }
            for (key, cell) in node.entries() {
                if cell.as_text().is_none() {
                    return Err(list.child(key, cell).wrong("it must be one value"));
                }
                if !keys.iter().any(|seen| seen == key) {
                    if !further.contains(&key) {
                        check_new_key(list, (key, cell), &keys, known)?;
                    }
                    keys.push(key.to_owned());
                }
            }
        }
        let (headings, marks) = (keys.clone(), vec![DecimalMark::Point; keys.len()]);
        let records = InPlace {
            rows: rows.clone(),
            keys,
            next: 0,
        };
        Ok(Self::new(
            list.source.clone(),
            headings,
            marks,
            Box::new(records),
        ))
    }
}

fn check_new_key(
    list: &Field,
    (key, cell): (&str, &Node),
    earlier: &[String],
    known: &[&Wanted],
) -> Result<()> {
    let meaning = |key: &str| {
        let key = heading_key(key);
        known
            .iter()
            .position(|wanted| wanted.match_of(&key).is_some())
    };
    if meaning(key).is_none() {
        return Err(list.unknown_key(key, cell, known.iter().map(|wanted| wanted.name)));
    }
    match earlier.iter().find(|other| meaning(other) == meaning(key)) {
        Some(other) => Err(list.child(key, cell).error(format!(
            "{} and {} name the same column; use one of them in every row",
            quoted(key),
            quoted(other)
        ))),
        None => Ok(()),
    }
}
