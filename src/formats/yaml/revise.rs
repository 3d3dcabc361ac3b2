//! Changes values in a user's YAML, and leaves its comments, order and spelling as they are.

use std::ops::Range;

use itertools::Itertools;
use saphyr_parser::{Event, Marker, Parser};

/// Comments that start so are the program's own, and go when their value does.
const OWN_COMMENTS: [&str; 2] = ["# assumed", "# fitted to"];

/// A value, and where it stands in its text.
struct Spanned<'a> {
    text: &'a str,
    span: Range<usize>,
    /// A list's items, or a mapping's keys and values by turns.
    parts: Vec<Self>,
    shape: Shape,
}

#[derive(PartialEq)]
enum Shape {
    Scalar(String),
    List,
    Map,
}

/// `own` with all the changes that lead from `before` to `after`, which one program has written.
/// `None` if any of them is no YAML.
pub fn revise(own: &str, before: &str, after: &str) -> Option<String> {
    let (mut edits, mut text) = (Vec::new(), own.to_owned());
    let [own, before, after] = [parse(own)?, parse(before)?, parse(after)?];
    own.revise_mapping(Some(&before), &after, true, &mut edits);
    // From the end, so that earlier spans stay true; and of two in one place, the later first.
    for (span, new) in edits
        .into_iter()
        .sorted_by_key(|(span, _)| span.start)
        .rev()
    {
        text.get(span.clone())?;
        text.replace_range(span, &new);
    }
    Some(text)
}

/// Whether two texts hold the same values, whatever their comments.
pub fn are_alike(a: &str, b: &str) -> bool {
    parse(a).zip(parse(b)).is_some_and(|(a, b)| a == b)
}

fn parse(text: &str) -> Option<Spanned<'_>> {
    let lines = Vec::from_iter(
        [0].into_iter()
            .chain(text.match_indices('\n').map(|it| it.0 + 1)),
    );
    let offset = |marker: Marker| {
        let start = lines
            .get(marker.line().saturating_sub(1))
            .copied()
            .unwrap_or(text.len());
        (text[start..].char_indices().nth(marker.col())).map_or(text.len(), |it| start + it.0)
    };
    let mut open: Vec<Spanned> = Vec::new();
    for event in Parser::new_from_str(text) {
        let (event, span) = event.ok()?;
        let span = offset(span.start)..offset(span.end);
        let node = |shape| Spanned {
            text,
            span: span.clone(),
            parts: Vec::new(),
            shape,
        };
        let done = match event {
            Event::Scalar(value, ..) => node(Shape::Scalar(value.into_owned())),
            Event::Alias(_) => node(Shape::Scalar(String::new())),
            Event::SequenceStart(..) | Event::MappingStart(..) => {
                open.push(node(if matches!(event, Event::MappingStart(..)) {
                    Shape::Map
                } else {
                    Shape::List
                }));
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let mut done = open.pop()?;
                // A block ends only where the next thing starts, after any comments.
                done.span.end = if done.is_bracketed() {
                    span.start + 1
                } else {
                    done.parts.last()?.span.end
                };
                done
            }
            _ => continue,
        };
        match open.last_mut() {
            Some(parent) => parent.parts.push(done),
            None => return Some(done),
        }
    }
    None
}

impl PartialEq for Spanned<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.shape == other.shape && self.parts == other.parts
    }
}

type Edits = Vec<(Range<usize>, String)>;

impl Spanned<'_> {
    fn is_bracketed(&self) -> bool {
        self.text[self.span.start..].starts_with(['[', '{'])
    }

    fn entries(&self) -> impl Iterator<Item = (&Self, &Self)> {
        self.parts
            .iter()
            .filter(|_| self.shape == Shape::Map)
            .tuples()
    }

    fn entry(&self, key: &Self) -> Option<(&Self, &Self)> {
        self.entries().find(|(own, _)| *own == key)
    }

    /// What stands between the value and the end of its line.
    fn rest_of_line(&self) -> &str {
        self.text
            .get(self.span.end..)
            .unwrap_or_default()
            .lines()
            .next()
            .unwrap_or_default()
    }

    fn inline(&self) -> String {
        match self.shape {
            Shape::Scalar(_) => self.text[self.span.clone()].trim().to_owned(),
            Shape::List => format!("[{}]", self.parts.iter().map(Self::inline).join(", ")),
            Shape::Map => format!(
                "{{{}}}",
                self.entries()
                    .map(|(key, value)| format!("{}: {}", key.inline(), value.inline()))
                    .join(", ")
            ),
        }
    }

    fn revise_mapping(
        &self,
        before: Option<&Self>,
        after: &Self,
        is_root: bool,
        edits: &mut Edits,
    ) {
        for (key, new) in after.entries() {
            let old = before.and_then(|it| it.entry(key)).map(|it| it.1);
            match self.entry(key) {
                _ if old == Some(new) => {}
                Some((own_key, own)) => own.revise_value(own_key, old, new, edits),
                None => edits.push(self.insertion(key, new, is_root)),
            }
        }
        let gone = before
            .into_iter()
            .flat_map(Self::entries)
            .filter(|(key, _)| after.entry(key).is_none());
        for (key, value) in gone.filter_map(|(key, _)| self.entry(key)) {
            let comma = value.rest_of_line().starts_with(',');
            edits.push((
                key.span.start..value.span.end + usize::from(comma),
                String::new(),
            ));
        }
    }

    fn revise_value(&self, key: &Self, before: Option<&Self>, after: &Self, edits: &mut Edits) {
        let old_items = before.map_or(&[][..], |it| &it.parts);
        let is_list_of_mappings =
            |it: &Self| it.shape == Shape::List && it.parts.iter().all(|it| it.shape == Shape::Map);
        if self.shape == Shape::Map && after.shape == Shape::Map {
            self.revise_mapping(before, after, false, edits);
        } else if is_list_of_mappings(self)
            && is_list_of_mappings(after)
            && [old_items.len(), after.parts.len()] == [self.parts.len(); 2]
        {
            for ((own, old), new) in self.parts.iter().zip(old_items).zip(&after.parts) {
                own.revise_mapping(Some(old), new, false, edits);
            }
        } else {
            let is_own_comment = |rest: &str| {
                OWN_COMMENTS
                    .iter()
                    .any(|it| rest.trim_start().starts_with(it))
            };
            let (rest, comment) = (
                self.rest_of_line(),
                Some(after.rest_of_line()).filter(|it| is_own_comment(it)),
            );
            let (end, comment) = match rest.trim().is_empty() || is_own_comment(rest) {
                true => (self.span.end + rest.len(), comment.unwrap_or_default()),
                false => (self.span.end, ""),
            };
            // A key without a value has its span wherever the parser then stood.
            let start = key.span.end;
            edits.push((
                start..end.max(start),
                format!(": {}{comment}", after.inline()),
            ));
        }
    }

    /// A new entry goes last. At the top it is laid out as `key` has it in its own text.
    fn insertion(&self, key: &Self, value: &Self, is_root: bool) -> (Range<usize>, String) {
        let entry = format!("{}: {}", key.inline(), value.inline());
        let (at, text) = match (self.parts.first(), self.parts.last()) {
            (Some(first), Some(last)) if !self.is_bracketed() => {
                let indent = first.span.start
                    - self.text[..first.span.start]
                        .rfind('\n')
                        .map_or(0, |it| it + 1);
                let text = match is_root && indent == 0 {
                    true => format!(
                        "\n{}{}",
                        &key.text[key.span.start..value.span.end],
                        value.rest_of_line()
                    ),
                    false => format!("\n{:indent$}{entry}", ""),
                };
                (last.span.end + last.rest_of_line().len(), text)
            }
            (_, Some(last)) => (last.span.end, format!(", {entry}")),
            _ => (self.span.start + 1, entry + ", "),
        };
        (at..at, text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_differs_is_changed_in_any_layout() {
        let before = "a: 1\nb: 2\nc:\n  - {name: x, size: 3}\nd: {e: 4, f: 5}\n";
        let after = "a: 9  # fitted to it\nb: 8\nc:\n  - {name: x, size: 7, new: 6}\nd: {f: 5}\ng:\n  h: 1\n";
        let own = "# Café\nb: 2.0 # mine\nc:\n- name: x # é\n  size: 3\n\nd: {e: 4, f: 5.0}\na: 1 # assumed: a guess\n# The end.\n";
        assert_eq!(
            revise(own, before, after).unwrap(),
            "# Café\nb: 8 # mine\nc:\n- name: x # é\n  size: 7\n  new: 6\n\nd: { f: 5.0}\na: 9  # fitted to it\ng:\n  h: 1\n# The end.\n"
        );
    }
}
