//! The bracketed tree in which a coordinate system is written as well-known text.

const MAX_DEPTH: usize = 16;

/// `KEYWORD["text", 1.5, CHILD[...]]`.
#[derive(Default)]
pub struct Node {
    pub keyword: String,
    pub name: String,
    /// Such as the `WEST` of an axis, in lower case.
    pub words: Vec<String>,
    pub numbers: Vec<f64>,
    pub children: Vec<Node>,
}

impl Node {
    pub fn parse(text: &str) -> Option<Self> {
        parse(&mut text.trim(), 0)
    }

    pub fn child(&self, keywords: &[&str]) -> Option<&Node> {
        (self.children.iter()).find(|node| keywords.contains(&node.keyword.as_str()))
    }

    pub fn find(&self, keywords: &[&str]) -> Option<&Node> {
        if keywords.contains(&self.keyword.as_str()) {
            return Some(self);
        }
        self.children.iter().find_map(|node| node.find(keywords))
    }

    pub fn number(&self) -> Option<f64> {
        self.numbers.first().copied()
    }

    pub fn plain_name(&self) -> String {
        (self.name.to_lowercase()).replace(|c: char| !c.is_ascii_alphanumeric(), "")
    }
}

/// Reads one node off the front of `rest`.
fn parse(rest: &mut &str, depth: usize) -> Option<Node> {
    let (keyword, inside) = rest.split_once(['[', '(']).filter(|_| depth < MAX_DEPTH)?;
    let mut node = Node {
        keyword: keyword.trim().to_ascii_uppercase(),
        ..Node::default()
    };
    *rest = inside;
    loop {
        *rest = rest.trim_start_matches(|c: char| c == ',' || c.is_whitespace());
        let (item, tail) = rest.split_at(rest.find(['"', ',', '[', '(', ']', ')'])?);
        match tail.as_bytes()[0] {
            b'"' => {
                let (text, after) = tail[1..].split_once('"')?;
                if node.name.is_empty() {
                    node.name = text.to_owned();
                } else {
                    node.numbers.extend(text.parse::<f64>());
                }
                *rest = after;
            }
            b'[' | b'(' => node.children.push(parse(rest, depth + 1)?),
            mark => {
                match item.trim().parse() {
                    Ok(number) => node.numbers.push(number),
                    Err(_) => node.words.push(item.trim().to_lowercase()),
                }
                *rest = &tail[1..];
                if mark != b',' {
                    return Some(node);
                }
            }
        }
    }
}
