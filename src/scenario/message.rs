//! The parts that errors and notes are made of.

use std::fmt::Display;

const LONGEST_QUOTE: usize = 60;
const MOST_LISTED: usize = 8;

/// A user's text in backticks, on one line and cut short if it is long.
pub fn quoted(text: &str) -> String {
    let mut letters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = letters.by_ref().take(LONGEST_QUOTE).collect();
    let cut = if letters.next().is_some() { "..." } else { "" };
    format!("`{start}{cut}`")
}

/// The first few items, and how many more there are.
pub fn listed<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    let mut items = items.into_iter();
    let first: Vec<_> = (items.by_ref().take(MOST_LISTED))
        .map(|item| item.to_string())
        .collect();
    match items.count() {
        0 => first.join(", "),
        more => format!("{} and {} more", first.join(", "), grouped(more)),
    }
}

/// "1 link" or "2,950 links".
pub fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", grouped(count))
}

/// A whole number with commas between its thousands.
pub fn grouped(count: usize) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), count % 1000),
    }
}

/// The choice that `typed` is most likely a slip for.
pub fn nearest<'a>(typed: &str, choices: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.to_lowercase().chars().take(LONGEST_QUOTE).collect();
    let likeness = |choice: &str| {
        let choice: String = choice.to_lowercase().chars().take(LONGEST_QUOTE).collect();
        let spelling = strsim::normalized_damerau_levenshtein(&typed, &choice);
        let is_part = typed.len().min(choice.len()) >= 3
            && (choice.contains(&typed) || typed.contains(&choice));
        if is_part { spelling.max(0.6) } else { spelling }
    };
    (choices.into_iter())
        .map(|choice| (likeness(choice), choice))
        .filter(|&(likeness, _)| likeness >= 0.5)
        .min_by(|a, b| b.0.total_cmp(&a.0))
        .map(|(_, choice)| choice)
}

/// The mend for an unknown word: the nearest choice, or else all of them.
pub fn did_you_mean<'a>(typed: &str, choices: impl IntoIterator<Item = &'a str>) -> String {
    let choices: Vec<_> = choices.into_iter().collect();
    match nearest(typed, choices.iter().copied()) {
        Some(choice) => format!("did you mean {}?", quoted(choice)),
        None if choices.is_empty() => "there are none".into(),
        None => format!("choose from {}", listed(choices.into_iter().map(quoted))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_things_are_cut_short() {
        assert_eq!(listed(1..=1010), "1, 2, 3, 4, 5, 6, 7, 8 and 1,002 more");
        assert_eq!(quoted(&"é".repeat(99)), format!("`{}...`", "é".repeat(60)));
        assert_eq!(quoted("a\nb"), "`a b`");
    }

    #[test]
    fn slips_get_the_nearest_word_and_strangers_get_the_list() {
        let keys = ["matching", "demand", "demand_scale"];
        assert_eq!(did_you_mean("Macthing", keys), "did you mean `matching`?");
        assert_eq!(did_you_mean("scale", keys), "did you mean `demand_scale`?");
        assert_eq!(
            did_you_mean("zzz", keys),
            "choose from `matching`, `demand`, `demand_scale`"
        );
    }
}
