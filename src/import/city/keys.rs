//! Headings, ids and names in the forms by which they are compared.

use unicode_normalization::UnicodeNormalization;

use crate::formats::loose_spelling;
use crate::formats::number::in_ascii;
use crate::formats::units::heading_key;

/// What two spellings of one id or name have in common: `008` and `8.0`, `A & B` and `a and b`.
pub fn loose_key(text: &str) -> String {
    if text.contains(char::is_alphabetic) && in_ascii(text).parse::<f64>().is_err() {
        let words = String::from_iter(text.nfkc())
            .to_lowercase()
            .replace('&', "and");
        words.replace(|letter: char| !letter.is_alphanumeric(), "")
    } else {
        loose_spelling(text)
    }
}

/// Whether a cell holds nothing, or one of the words for that.
pub fn is_blank(text: &str) -> bool {
    let missing = ["", "na", "n/a", "nan", "nat", "null", "none", "\\N"];
    missing.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// In lower case, split at punctuation and where a capital follows a small letter.
pub fn words(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_small = false;
    for letter in heading.chars() {
        if after_small && letter.is_uppercase() {
            spaced.push(' ');
        }
        after_small = letter.is_lowercase();
        spaced.extend(letter.to_lowercase());
    }
    let words = spaced.split(|letter: char| !letter.is_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Whether `word` is one of the words of `list`.
pub fn is_in(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|member| member == word)
}

/// Whether a word of the heading is one of the words of `list`.
pub fn has_word(heading: &str, list: &str) -> bool {
    words(heading).iter().any(|word| is_in(list, word))
}

/// Whether one of the words of `list` stands anywhere in the text, even inside a longer word.
pub fn has_part(text: &str, list: &str) -> bool {
    let key = heading_key(text);
    list.split_whitespace().any(|part| key.contains(part))
}
