//! Lays a serde type out as YAML for people to edit.

use serde::Serialize;
use serde_yaml::{Mapping, Value};

const LINE_WIDTH: usize = 96;
const COMMENT_COLUMN: usize = 30;

/// Each part is given the keys that lead to a value; an item of a list goes by its `name`.
pub struct Layout<'a> {
    /// Whole lines to put before the key.
    pub above: &'a dyn Fn(&[&str]) -> &'a str,
    pub comment: &'a dyn Fn(&[&str]) -> &'a str,
    /// Whether a mapping goes between braces.
    pub is_inline: &'a dyn Fn(&[&str]) -> bool,
}

impl Layout<'_> {
    pub fn write(&self, file: &impl Serialize) -> std::io::Result<String> {
        let mut text = String::new();
        if let Value::Mapping(root) = serde_yaml::to_value(file).map_err(std::io::Error::other)? {
            self.block(&root, &[], "", &mut text);
        }
        Ok(text)
    }

    /// `lead` starts the first line, and is as wide as the others' indent.
    fn block(&self, mapping: &Mapping, parents: &[&str], lead: &str, text: &mut String) {
        let indent = " ".repeat(lead.len());
        for (position, (key, value)) in mapping.iter().enumerate() {
            let path = [parents, &[key.as_str().unwrap_or_default()]].concat();
            let start = format!(
                "{}{}:",
                if position == 0 { lead } else { &indent },
                inline(key)
            );
            *text += (self.above)(&path);
            match value {
                Value::Mapping(inner) if !inner.is_empty() && !(self.is_inline)(&path) => {
                    *text += &format!("{start}\n");
                    self.block(inner, &path, &format!("{indent}  "), text);
                }
                Value::Sequence(items) if items.iter().any(Value::is_mapping) => {
                    *text += &format!("{start}\n");
                    for item in items.iter().filter_map(Value::as_mapping) {
                        let name = item.get("name").and_then(Value::as_str).unwrap_or_default();
                        self.block(
                            item,
                            &[&path[..], &[name]].concat(),
                            &format!("{indent}  - "),
                            text,
                        );
                    }
                }
                Value::Sequence(items) => self.line(wrapped(&start, items, &indent), &path, text),
                _ => self.line(format!("{start} {}", inline(value)), &path, text),
            }
        }
    }

    fn line(&self, line: String, path: &[&str], text: &mut String) {
        let ends_a_comment = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
        *text += &match (self.comment)(path).replace(ends_a_comment, " ").as_str() {
            "" => format!("{line}\n"),
            comment => format!("{line:COMMENT_COLUMN$}  # {comment}\n"),
        };
    }
}

fn wrapped(start: &str, items: &[Value], indent: &str) -> String {
    let (mut done, mut line) = (String::new(), format!("{start} ["));
    for item in items.iter().map(inline) {
        if line.len() + item.len() > LINE_WIDTH {
            done.extend([line.trim_end(), "\n"]);
            line = format!("{indent}  ");
        }
        line.extend([&item, ", "]);
    }
    format!("{done}{}]", line.strip_suffix(", ").unwrap_or(&line))
}

fn inline(value: &Value) -> String {
    match value {
        Value::String(text) => scalar(text),
        Value::Number(number) => number.as_f64().unwrap_or_default().to_string(),
        Value::Sequence(items) => format!(
            "[{}]",
            items.iter().map(inline).collect::<Vec<_>>().join(", ")
        ),
        Value::Mapping(entries) => {
            let each = entries
                .iter()
                .map(|(key, value)| format!("{}: {}", inline(key), inline(value)));
            format!("{{{}}}", each.collect::<Vec<_>>().join(", "))
        }
        Value::Bool(flag) => flag.to_string(),
        Value::Tagged(tagged) => inline(&tagged.value),
        Value::Null => "null".into(),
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

    use super::scalar;
    use crate::formats::yaml::{Value, parse};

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
