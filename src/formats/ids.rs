//! Ids that match although a spreadsheet or a data frame has respelled them.

use std::collections::HashMap;

/// A whole number without its leading zeros or `.0`; any other id as it is.
pub fn normal_id(id: &str) -> &str {
    let whole = without_zero_decimals(id.trim());
    if !is_digits(whole) {
        return whole;
    }
    let zeros = whole.len() - whole.trim_start_matches('0').len();
    &whole[zeros.min(whole.len() - 1)..]
}

/// `8` for `8.0` or `8,00`. Three zeros are left, as they may be a thousand.
pub fn without_zero_decimals(id: &str) -> &str {
    match id.split_once(['.', ',']) {
        Some((whole, zeros))
            if is_digits(whole) && zeros.len() != 3 && zeros.bytes().all(|byte| byte == b'0') =>
        {
            whole
        }
        _ => id,
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Finds an id's position in a list: by its exact text, or else by the one id that it can mean.
#[derive(Clone, Debug, Default)]
pub struct IdIndex {
    exact: HashMap<String, usize>,
    /// `None` where two ids share the loose spelling.
    loose: HashMap<String, Option<usize>>,
}

impl IdIndex {
    /// Of repeated ids, the first is the one found.
    pub fn new<'a>(ids: impl IntoIterator<Item = &'a str>) -> Self {
        let mut index = Self::default();
        for (position, id) in ids.into_iter().enumerate() {
            if !index.exact.contains_key(id) {
                index.exact.insert(id.to_owned(), position);
                (index.loose.entry(loose_spelling(id)))
                    .and_modify(|shared| *shared = None)
                    .or_insert(Some(position));
            }
        }
        index
    }

    pub fn find(&self, id: &str) -> Option<usize> {
        if let Some(&position) = self.exact.get(id) {
            return Some(position);
        }
        // Trying the normal form first saves an allocation on each of millions of `8.0`s.
        *(self.loose.get(normal_id(id))).or_else(|| self.loose.get(&loose_spelling(id)))?
    }
}

/// What two spellings of one id have in common: `008`, `8.0`, `8E+00` and `８`.
pub fn loose_spelling(id: &str) -> String {
    let id = super::number::in_ascii(id);
    let ungrouped = match super::number::parse(&id, super::number::DecimalMark::Point) {
        Ok(number) if id.contains([',', ' ', '\u{a0}', '+']) => number.to_string(),
        _ => id.to_lowercase(),
    };
    normal_id(&ungrouped).to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn respelled_ids_are_found() {
        let index = IdIndex::new(["8", "010", "A1", "0", "1200"]);
        for (id, position) in [
            ("8.0", 0),
            ("008", 0),
            ("8,00", 0),
            ("10", 1),
            ("a1", 2),
            ("00", 3),
            ("1,200", 4),
        ] {
            assert_eq!(index.find(id), Some(position), "{id}");
        }
        assert_eq!(index.find("8.5"), None);
        assert_eq!(index.find(""), None);
    }

    #[test]
    fn ids_that_differ_only_in_spelling_stay_apart() {
        let index = IdIndex::new(["08", "8"]);
        assert_eq!((index.find("08"), index.find("8")), (Some(0), Some(1)));
        assert_eq!(index.find("8.0"), None);
    }
}
