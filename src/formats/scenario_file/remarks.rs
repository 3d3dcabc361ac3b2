//! Comments that mark a value as assumed.

use std::collections::HashMap;

use crate::formats::yaml::{Node, Place};

const MARK: &str = "assumed";
/// The keys that hold other keys, which are marked one by one.
const SECTIONS: [&str; 6] = [
    "travellers",
    "rider_classes",
    "observed",
    "uncertainty",
    "fleets",
    "periods",
];
const UNMARKED: [&str; 4] = ["facts", "designs", "options", "fitted_with"];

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
    for (key, node) in SECTIONS
        .iter()
        .filter_map(|&key| Some((key, root.get(key)?)))
    {
        sections.push((format!("{key}."), node));
        sections.extend(
            node.items()
                .iter()
                .map(|item| (format!("{key}.{}.", item.name()), item)),
        );
    }
    let mut remarks = Vec::new();
    for (prefix, section) in sections {
        for (key, node) in section.entries() {
            let is_section =
                prefix.is_empty() && (SECTIONS.contains(&key) || UNMARKED.contains(&key));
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
