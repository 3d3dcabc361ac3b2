//! YAML, read into a tree that keeps each value's text and line, and written back.
//!
//! Reading goes by the parser's events, not through `serde`: errors need line numbers, an id such
//! as `007` or `1e3` must stay text, and a hostile file must be refused before it is expanded.

mod field;
mod parse;
mod tree;

use std::sync::Arc;

use compact_str::CompactString;

pub use field::{Field, Mapping, Source};
pub use parse::{parse, parse_argument, read};

pub const MAX_MEGABYTES: usize = 16;

#[derive(Clone, Debug)]
pub struct Node {
    pub value: Value,
    pub place: Place,
}

/// Lists and mappings are shared, so that an alias or a changed copy costs little.
#[derive(Clone, Debug)]
pub enum Value {
    Text(CompactString),
    List(Arc<Vec<Node>>),
    /// Keys and values by turns.
    Map(Arc<Vec<Node>>),
}

/// Where a value was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Line(u32),
    /// The position of a command-line argument in [`Source::arguments`].
    Argument(u32),
}

impl Node {
    pub fn text(text: &str, place: Place) -> Self {
        let value = Value::Text(text.into());
        Self { value, place }
    }

    pub fn as_text(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text.trim()),
            _ => None,
        }
    }

    pub fn is_blank(&self) -> bool {
        self.as_text() == Some("")
    }

    /// The keys and values of a mapping; nothing for any other node.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &Node)> {
        let nodes = match &self.value {
            Value::Map(nodes) => nodes.as_slice(),
            _ => &[],
        };
        (nodes.chunks_exact(2)).map(|pair| (pair[0].as_text().unwrap_or_default(), &pair[1]))
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        (self.entries()).find_map(|(found, node)| (found == key).then_some(node))
    }
}

/// `text` as a YAML value that reads back as the same text, in a block or between brackets.
pub fn scalar(text: &str) -> String {
    let is_whole_number = text.parse::<u32>().is_ok_and(|n| n.to_string() == text);
    let is_plain = !text.contains([',', '[', ']', '{', '}', ':', '?'])
        && serde_yaml::to_string(text).is_ok_and(|written| written == format!("{text}\n"));
    if is_whole_number || (is_plain && text != "<<") {
        return text.to_owned();
    }
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}' | '\u{a0}' => {
            format!("\\u{:04x}", u32::from(c))
        }
        _ if c.is_control() => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn any_text_reads_back(text in r#"[a-c0-9 ,:#'"\\\[\]{}&*!|>%@`~=<?.\-\n\t\x00é\u{85}\u{2028}]{0,6}|null|no"#) {
            let written = scalar(&text);
            let root = parse(&format!("a: {written}\nb: [{written}]\n"), "test").unwrap();
            let Value::List(list) = &root.get("b").unwrap().value else { panic!() };
            for node in [root.get("a").unwrap(), &list[0]] {
                prop_assert!(matches!(&node.value, Value::Text(read) if *read == text));
            }
        }
    }
}
