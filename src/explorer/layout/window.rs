//! The rows of a list that are on screen.

/// Turning a longer page would send more than 2 KB.
const LONGEST_PAGE: usize = 14;

pub struct Window {
    /// Positions in the list, from the top row down.
    pub rows: Vec<usize>,
    pub cursor: Option<usize>,
}

impl Window {
    pub fn all(len: usize) -> Self {
        Self {
            rows: (0..len).collect(),
            cursor: None,
        }
    }

    /// The page that holds the cursor. Turning whole pages sends fewer bytes than scrolling. In a
    /// tall window the head of the list stays, and only the rows below it turn.
    pub fn page(len: usize, height: u16, cursor: Option<usize>) -> Self {
        let page = usize::from(height).min(LONGEST_PAGE);
        let head = (usize::from(height) - page).min(len);
        let turned = cursor.unwrap_or(0).saturating_sub(head) / page.max(1) * page;
        let first = (head + turned).min(len.saturating_sub(page)).max(head);
        let rows = (0..head).chain((first..len).take(page)).collect();
        Self { rows, cursor }
    }

    /// The head of the list, with the cursor's row last if it lies beyond.
    pub fn head(len: usize, height: u16, cursor: Option<usize>) -> Self {
        let mut rows: Vec<_> = (0..len).take(height.into()).collect();
        if let (Some(last), Some(cursor)) = (rows.last_mut(), cursor) {
            *last = cursor.max(*last);
        }
        Self { rows, cursor }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_page_is_full_and_in_order_and_holds_the_cursor() {
        for (len, height) in [(77, 6), (77, 40), (5, 40), (41, 40), (30, 40)] {
            for cursor in 0..len {
                let rows = Window::page(len, height, Some(cursor)).rows;
                assert_eq!(rows.len(), len.min(height.into()));
                assert!(rows.contains(&cursor) && rows.is_sorted_by(|a, b| a < b));
            }
        }
    }
}
