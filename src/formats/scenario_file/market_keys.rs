//! Keys that only some markets have: an error in another, unless a setting chose that market.

use crate::formats::Result;
use crate::formats::yaml::{Field, Node, Source};
use crate::scenario::parameters::{
    Needs, PARAMETERS, SUITS, Scope, Setting, belongs_to_cruising, word_among,
};
use crate::scenario::{MarketKind, VacantSearch};

const SEARCH: &str = "vacant_search";

fn says(root: &Node, key: &str, word: &str) -> bool {
    (root.get(key).and_then(Node::as_text)).is_some_and(|text| word_among(text, &[word]).is_ok())
}

pub fn cruises(root: &Node) -> bool {
    says(root, "market", MarketKind::Street.name())
        && says(root, SEARCH, VacantSearch::Cruising.name())
}

/// What is given under `root` and has this need.
fn given<'a>(root: &Field<'a>, needs: Needs) -> Vec<Field<'a>> {
    let keys = |scope| {
        let rows = PARAMETERS
            .iter()
            .filter(move |row| row.needs == needs && row.scope == scope);
        rows.map(|row| row.key)
    };
    let (others, of_fleets): (&[&str], &[&str]) = match needs {
        Needs::Street => (&["constants"], &[]),
        Needs::Cruising => (&["rider_classes", "observed.fleets"], &[SUITS.key]),
        Needs::Nothing | Needs::NoCruising => (&[], &[]),
    };
    let own = keys(Scope::Scenario).chain(others.iter().copied());
    let mut fields = Vec::from_iter(own.filter_map(|key| root.at(key)));
    for fleet in root.optional("fleets").iter().flat_map(Field::items) {
        let keys = keys(Scope::Fleet).chain(of_fleets.iter().copied());
        fields.extend(keys.filter_map(|key| fleet.at(key)));
    }
    fields.retain(|field| !field.node.is_blank());
    fields
}

/// Removes the keys that the market in `tree` has no use for, and returns a note on them. `written`
/// is the file before any setting.
pub fn drop_unused(tree: &mut Node, written: &Node, source: &Source) -> Result<Option<String>> {
    let before = tree.clone();
    let root = Field::root(&before, source);
    let is_set = |key| root.optional(key).is_some_and(|it| it.is_argument());
    let is_street = says(tree, "market", MarketKind::Street.name());
    // A word that names no market is the reader's to report.
    let is_known = |key, words: &[&str]| {
        tree.get(key).is_none() || words.iter().any(|word| says(tree, key, word))
    };
    let searches = [VacantSearch::Destination, VacantSearch::Cruising].map(VacantSearch::name);
    if !is_known("market", &MarketKind::ALL.map(MarketKind::name)) || !is_known(SEARCH, &searches) {
        return Ok(None);
    }
    if cruises(tree) {
        let set = given(&root, Needs::NoCruising)
            .into_iter()
            .filter(Field::is_argument);
        return Ok(set.map(|it| it.key).next().map(|key| format!("cruising taxis have no use for {key}, which is ignored; a fleet's wander takes its place")));
    }
    let of_street = if is_street {
        Vec::new()
    } else {
        given(&root, Needs::Street)
    };
    if let Some(first) = of_street.first().filter(|_| !is_set("market")) {
        let mend = if first.is_argument() {
            "set market=street too"
        } else {
            "write `market: street`"
        };
        return Err(first.error(format!(
            "{} belongs to the street market, and this scenario has the paper's; {mend}, or remove it",
            first.key
        )));
    }
    let of_cruising = given(&root, Needs::Cruising);
    let is_chosen = is_set(SEARCH) || (is_set("market") && !is_street);
    if let Some(first) = of_cruising.first().filter(|_| !is_chosen) {
        let mend = match (first.is_argument(), is_street) {
            (true, true) => "set vacant_search=cruising too",
            (true, false) => "set market=street and vacant_search=cruising too",
            (false, true) => "write `vacant_search: cruising`",
            (false, false) => "write `market: street` and `vacant_search: cruising`",
        };
        return Err(first.error(format!(
            "{} belongs to cruising taxis, which this scenario does not have; {mend}, or remove it",
            first.key
        )));
    }
    let constants = root
        .filled("constants")
        .filter(|it| is_street && cruises(written) && !it.is_argument());
    let unused = Vec::from_iter(
        of_street
            .iter()
            .chain(&of_cruising)
            .chain(&constants)
            .map(|it| it.key.as_str()),
    );
    unused.iter().for_each(|key| tree.remove(key));
    let is_unused = |key: &str| is_chosen && (belongs_to_cruising(key) || unused.contains(&key));
    if let Some(ranges) = tree.get_mut("uncertainty") {
        ranges.change_keys(|key| (!is_unused(key)).then(|| key.to_owned()));
    }
    if let Some(values) = tree.get_mut("fitted_with") {
        values.change_keys(|key| (!belongs_to_cruising(key)).then(|| key.to_owned()));
    }
    let is_kept = |text: &str| !text.parse().is_ok_and(|it: Setting| is_unused(it.key()));
    if let Some(settings) = tree
        .get_mut("observed")
        .and_then(|it| it.get_mut("set")?.parts_mut())
    {
        settings.retain(|node| node.as_text().is_none_or(is_kept));
    }
    let market = if is_street {
        "the destination search"
    } else {
        "the paper's market"
    };
    Ok(unused.split_last().map(|(last, rest)| {
        let and = if rest.is_empty() { "" } else { " and " };
        format!(
            "{market} has no use for {}{and}{last}, which it ignores",
            rest.join(", ")
        )
    }))
}
