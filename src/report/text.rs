//! Users' text made harmless, and measured in terminal cells.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

/// The width to which reports wrap their prose.
pub const PAGE_WIDTH: usize = 80;

/// The text on one line, with nothing in it that a terminal would act on.
pub fn safe(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let harmless = |c: char| match c {
        _ if !is_unsafe(c) => c,
        _ if c.is_whitespace() => ' ',
        _ => '?',
    };
    text.chars().map(harmless).collect()
}

/// Control characters, line separators, and marks that reverse the rest of a line.
fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The terminal cells that safe text takes.
pub fn width(text: &str) -> usize {
    text.width()
}

/// Safe text of at most `cells`; where it is cut, it ends with `ellipsis`.
pub fn truncate(text: &str, cells: usize, ellipsis: &str) -> String {
    let text = safe(text);
    if width(&text) <= cells {
        return text.into_owned();
    }
    let ellipsis = if width(ellipsis) < cells {
        ellipsis
    } else {
        ""
    };
    let ends = text.char_indices().map(|(end, _)| end);
    let fits = ends.take_while(|&end| width(&text[..end]) + width(ellipsis) <= cells);
    format!("{}{ellipsis}", &text[..fits.last().unwrap_or(0)])
}

/// Safe lines of at most `cells`, broken at spaces. A longer word stays whole.
pub fn wrap(text: &str, cells: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in safe(text).split(' ').filter(|word| !word.is_empty()) {
        match lines.last_mut() {
            Some(line) if width(line) + 1 + width(word) <= cells => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// Prose wrapped to the page, with lines after the first indented by `hang`.
pub fn paragraph(text: &str, hang: usize) -> String {
    wrap(text, PAGE_WIDTH - hang).join(&format!("\n{}", " ".repeat(hang)))
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).collect()
}

/// A note or a warning with a capital and a full stop. A key at its start keeps its spelling.
pub fn as_sentence(note: &str) -> String {
    let starts_with_key = note
        .split(' ')
        .next()
        .is_some_and(|word| word.contains(['_', '.', '=']));
    let text = if starts_with_key {
        note.to_owned()
    } else {
        capitalised(note)
    };
    format!("{}.", text.trim_end_matches('.'))
}

/// The parts that are not empty, with a blank line between them.
pub fn sections(parts: impl IntoIterator<Item = String>) -> String {
    let filled: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
    filled.join("\n\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_and_line_breaks_never_pass() {
        assert_eq!(safe("a\u{1b}[2J\nb\u{9b}\u{202e}c"), "a?[2J b??c");
    }

    #[test]
    fn wide_characters_are_cut_whole() {
        assert_eq!(truncate("中西區山頂", 7, ".."), "中西..");
        assert_eq!(truncate("中西區", 6, ".."), "中西區");
        assert_eq!(truncate("中西區", 1, ".."), "");
    }

    #[test]
    fn wraps_at_spaces() {
        assert_eq!(wrap("one two three", 7), ["one two", "three"]);
    }
}
