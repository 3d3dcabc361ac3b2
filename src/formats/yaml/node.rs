//! A tree of YAML that keeps each value's text and line, and the dotted keys that lead into it.

use std::sync::Arc;

use compact_str::CompactString;

#[derive(Clone, Debug)]
pub struct Node {
    pub value: Value,
    pub place: Place,
}

/// Lists and mappings are shared, so that an alias or a changed copy costs little.
#[derive(Clone, Debug)]
pub enum Value {
    Text(CompactString),
    List(Arc<Vec<Node>>),
    /// Keys and values by turns.
    Map(Arc<Vec<Node>>),
}

/// Where a value was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Line(u32),
    /// The position of a command-line argument in [`super::Source::arguments`].
    Argument(u32),
}

impl Node {
    pub fn text(text: &str, place: Place) -> Self {
        let value = Value::Text(text.into());
        Self { value, place }
    }

    pub fn mapping<K: AsRef<str>>(
        entries: impl IntoIterator<Item = (K, Self)>,
        place: Place,
    ) -> Self {
        let pair = |(key, node): (K, Self)| [Self::text(key.as_ref(), node.place), node];
        let value = Value::Map(Arc::new(entries.into_iter().flat_map(pair).collect()));
        Self { value, place }
    }

    pub fn as_text(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text.trim()),
            _ => None,
        }
    }

    pub fn is_blank(&self) -> bool {
        self.as_text() == Some("")
    }

    pub fn is_mapping(&self) -> bool {
        matches!(self.value, Value::Map(_))
    }

    /// The keys and values of a mapping; nothing for any other node.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &Node)> {
        let nodes = match &self.value {
            Value::Map(nodes) => nodes.as_slice(),
            _ => &[],
        };
        (nodes.chunks_exact(2)).map(|pair| (pair[0].as_text().unwrap_or_default(), &pair[1]))
    }

    /// The items of a list; nothing for any other node.
    pub fn items(&self) -> &[Node] {
        match &self.value {
            Value::List(nodes) => nodes,
            _ => &[],
        }
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        (self.entries()).find_map(|(found, node)| (found == key).then_some(node))
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Node> {
        let position = self.entries().position(|(found, _)| found == key)?;
        self.parts_mut()?.get_mut(2 * position + 1)
    }

    /// A list's items, or a mapping's keys and values by turns.
    pub fn parts_mut(&mut self) -> Option<&mut Vec<Node>> {
        match &mut self.value {
            Value::List(nodes) | Value::Map(nodes) => Some(Arc::make_mut(nodes)),
            Value::Text(_) => None,
        }
    }

    /// Puts `node` under `key`, if this is a mapping.
    pub fn insert(&mut self, key: &str, node: Node) {
        if let Some(old) = self.get_mut(key) {
            *old = node;
        } else if let Value::Map(nodes) = &mut self.value {
            Arc::make_mut(nodes).extend([Self::text(key, node.place), node]);
        }
    }

    /// Renames the keys of a mapping, and drops those for which `change` gives `None`.
    pub fn change_keys(&mut self, change: impl Fn(&str) -> Option<String>) {
        if self.is_mapping() {
            let entries =
                (self.entries()).filter_map(|(key, value)| Some((change(key)?, value.clone())));
            *self = Self::mapping(entries, self.place);
        }
    }

    /// Takes the entry at a dotted key out of its mapping.
    pub fn remove(&mut self, key: &str) {
        match self
            .step(key)
            .map(|(name, position, _)| (key.get(name.len() + 1..), position))
        {
            Some((Some(rest), position)) => self
                .parts_mut()
                .into_iter()
                .for_each(|parts| parts[position].remove(rest)),
            _ => self.change_keys(|name| (name != key).then(|| name.to_owned())),
        }
    }

    /// What a dotted key calls an item of a list.
    pub fn name(&self) -> &str {
        (self.get("name").and_then(Node::as_text)).unwrap_or_default()
    }

    /// The part that a dotted key starts with: its name, its position in [`Self::parts_mut`], and
    /// itself. A name may hold dots, so the longest that fits is taken.
    pub fn step(&self, key: &str) -> Option<(&str, usize, &Node)> {
        let entries =
            (self.entries().enumerate()).map(|(at, (name, node))| (name, 2 * at + 1, node));
        let items = (self.items().iter().enumerate()).map(|(at, node)| (node.name(), at, node));
        let fits = |name: &str| {
            (key.strip_prefix(name)).is_some_and(|end| end.is_empty() || end.starts_with('.'))
        };
        (entries.chain(items).filter(|(name, ..)| fits(name))).max_by_key(|(name, ..)| name.len())
    }

    /// The value at a dotted key, such as `fleets.A.size`.
    pub fn at(&self, key: &str) -> Option<&Node> {
        let (name, _, node) = self.step(key)?;
        key.get(name.len() + 1..)
            .map_or(Some(node), |rest| node.at(rest))
    }
}
