//! The elements of the report. Every piece of text passes through here and is escaped once.

use super::super::markup::escape;

const STYLE: &str = include_str!("style.css");

/// Markup that is safe to put in the page.
#[derive(Clone, Default)]
pub struct Html(String);

impl<T: AsRef<str>> From<T> for Html {
    fn from(text: T) -> Self {
        Self(escape(text.as_ref()))
    }
}

impl FromIterator<Html> for Html {
    fn from_iter<I: IntoIterator<Item = Html>>(parts: I) -> Self {
        Self(parts.into_iter().map(|part| part.0).collect())
    }
}

impl Html {
    /// For SVG that has done its own escaping.
    pub fn trusted(markup: String) -> Self {
        Self(markup)
    }
}

/// `tag` is an element's name, with its attributes if any.
pub fn element(tag: &'static str, content: impl Into<Html>) -> Html {
    let name = tag.split(' ').next().unwrap_or(tag);
    let ending = if matches!(name, "td" | "th" | "span" | "strong" | "code") {
        ""
    } else {
        "\n"
    };
    Html(format!("<{tag}>{}</{name}>{ending}", content.into().0))
}

pub fn join<const N: usize>(parts: [Html; N]) -> Html {
    parts.into_iter().collect()
}

pub fn section(heading: &str, body: Html) -> Html {
    element("section", join([element("h2", heading), body]))
}

pub fn note(text: impl Into<Html>) -> Html {
    element("p class=\"note\"", text)
}

pub fn list(items: impl IntoIterator<Item = impl Into<Html>>) -> Html {
    element(
        "ul",
        Html::from_iter(items.into_iter().map(|item| element("li", item))),
    )
}

/// The first `text_columns` are set left and the rest, being figures, right.
pub fn table(
    text_columns: usize,
    headings: impl IntoIterator<Item = impl Into<Html>>,
    rows: impl IntoIterator<Item = Vec<Html>>,
) -> Html {
    let line = |cells: Vec<Html>, tags: [&'static str; 2]| {
        let cell = |(column, cell)| element(tags[usize::from(column >= text_columns)], cell);
        element(
            "tr",
            Html::from_iter(cells.into_iter().enumerate().map(cell)),
        )
    };
    let head = line(
        headings.into_iter().map(Into::into).collect(),
        ["th class=\"text\"", "th"],
    );
    let body = Html::from_iter(
        rows.into_iter()
            .map(|row| line(row, ["td class=\"text\"", "td"])),
    );
    element(
        "div class=\"table\"",
        element(
            "table",
            join([element("thead", head), element("tbody", body)]),
        ),
    )
}

/// The policy lets the page load nothing and run nothing.
pub fn document(title: &str, body: Html) -> String {
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n{}</body>\n</html>\n",
        escape(title),
        body.0
    )
}
