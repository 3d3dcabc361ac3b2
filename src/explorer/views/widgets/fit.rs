//! Shortening text to its room. Names are cut, and numbers never: `+7…` would pass for a figure.

use ratatui::text::{Line, Span};

use crate::report::text;

/// Safe text of at most `room` cells. A remark in brackets at its end goes first.
fn fit(whole: &str, room: usize) -> String {
    let whole = text::safe(whole);
    if text::width(&whole) <= room {
        return whole.into_owned();
    }
    let bare = without_remark(&whole);
    if text::width(bare) <= room {
        return bare.into();
    }
    let Some(room) = room.checked_sub(1) else {
        return String::new();
    };
    let cut = text::truncate(bare, room, "");
    let before_number = cut.trim_end_matches(|c: char| c.is_ascii_digit() || ",.+-~".contains(c));
    let is_in_word = before_number.ends_with(char::is_alphabetic);
    format!("{}…", if is_in_word { &cut } else { before_number })
}

/// `Peak` for `Peak (Central and Western)`.
pub fn without_remark(name: &str) -> &str {
    let remark = name.strip_suffix(')').and_then(|it| it.rsplit_once(" ("));
    let is_whole = |(bare, _): &(&str, &str)| !bare.trim().is_empty();
    remark.filter(is_whole).map_or(name, |(bare, _)| bare)
}

/// The spans that fit, of which the last may be shortened.
pub fn fit_line(line: &Line, mut room: usize) -> Line<'static> {
    let mut fitted = Line::default().style(line.style);
    fitted.alignment = line.alignment;
    for span in line {
        let content = fit(&span.content, room);
        let is_cut = content != text::safe(&span.content);
        room = room.saturating_sub(text::width(&content));
        fitted.push_span(Span::styled(content, span.style));
        if is_cut {
            break;
        }
    }
    fitted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_shown_whole_or_not_at_all() {
        assert_eq!(fit("+736", 3), "…");
        assert_eq!(fit("gain -1,234.5 $/h", 11), "gain …");
        assert_eq!(fit("gain -1,234.5 $/h", 16), "gain -1,234.5 $…");
        assert_eq!(fit("A1234567", 5), "A123…");
    }

    #[test]
    fn a_name_loses_its_remark_before_its_letters() {
        assert_eq!(fit("Peak (Central and Western)", 12), "Peak");
        assert_eq!(fit("Victoria Park (Wan Chai)", 9), "Victoria…");
    }
}
