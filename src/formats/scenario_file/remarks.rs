//! Comments that mark a value as assumed.

use std::collections::HashMap;

use crate::formats::yaml::{Node, Place, Value};

const MARK: &str = "assumed";

/// The comments that start with the mark, by line.
pub fn by_line(text: &str) -> HashMap<u32, String> {
    let remark = |(line, number): (&str, u32)| {
        let (_, comment) = line.split_once(" # ")?;
        comment
            .starts_with(MARK)
            .then(|| (number, comment.trim().to_owned()))
    };
    text.lines().zip(1..).filter_map(remark).collect()
}

/// Each marked key with its comment. A value that a setting has replaced is no longer assumed.
pub fn by_key(root: &Node, comments: &HashMap<u32, String>) -> Vec<(String, String)> {
    let mut sections = vec![(String::new(), root)];
    sections.extend(
        root.get("travellers")
            .map(|node| ("travellers.".into(), node)),
    );
    if let Some(Value::List(fleets)) = root.get("fleets").map(|node| &node.value) {
        let prefix = |fleet: &Node| Some(format!("fleets.{}.", fleet.get("name")?.as_text()?));
        sections.extend(
            fleets
                .iter()
                .filter_map(|fleet| Some((prefix(fleet)?, fleet))),
        );
    }
    let mut remarks = Vec::new();
    for (prefix, section) in sections {
        for (key, node) in section.entries() {
            let is_section =
                prefix.is_empty() && ["travellers", "fleets", "designs"].contains(&key);
            if let (Place::Line(line), false) = (node.place, is_section) {
                remarks.extend(
                    comments
                        .get(&line)
                        .map(|comment| (format!("{prefix}{key}"), comment.clone())),
                );
            }
        }
    }
    remarks
}
