//! The schema, the completion scripts and the manual page.

use serde_json::Value;

use crate::common::{assert_says, json, ok};
use crate::town::{SCENARIO, Scratch};

/// Checks the keys and ranges of `value`, which is all that a slip in the schema could get wrong.
fn assert_fits(value: &Value, schema: &Value) {
    let is_kind = |it: &&Value| {
        (it["type"] == "object", it["type"] == "array") == (value.is_object(), value.is_array())
    };
    let schema = schema["anyOf"]
        .as_array()
        .map_or(schema, |all| all.iter().find(is_kind).expect("a kind fits"));
    match value {
        Value::Object(entries) => {
            for key in schema["required"].as_array().into_iter().flatten() {
                assert!(
                    entries.contains_key(key.as_str().unwrap_or_default()),
                    "{key} is missing"
                );
            }
            for (key, inner) in entries {
                let described = schema["properties"]
                    .get(key)
                    .unwrap_or(&schema["additionalProperties"]);
                assert!(described.is_object(), "{key} is not in the schema");
                assert_fits(inner, described);
            }
        }
        Value::Array(items) => items
            .iter()
            .for_each(|item| assert_fits(item, &schema["items"])),
        Value::Number(number) if schema["minimum"].is_number() => {
            assert!(
                (schema["minimum"].as_f64()..=schema["maximum"].as_f64().or(Some(f64::MAX)))
                    .contains(&number.as_f64())
            );
        }
        _ => {}
    }
}

#[test]
fn the_schema_fits_the_scenarios() {
    let schema = json(&["schema"]);
    for text in [
        SCENARIO,
        include_str!("../../scenarios/new-york-green/scenario.yaml"),
        include_str!("../../scenarios/new-york-history/scenario.yaml"),
        include_str!("../../scenarios/older/chicago-2024/scenario.yaml"),
        include_str!("../fixtures/format-2/scenario.yaml"),
        include_str!("../../scenarios/four-zones/scenario.yaml"),
        include_str!("../../scenarios/grid-4x4/scenario.yaml"),
    ] {
        assert_fits(&serde_yaml::from_str(text).unwrap(), &schema);
    }
}

#[test]
fn completions_know_commands_and_flags() {
    for shell in ["bash", "zsh", "fish"] {
        let script = ok(&["completions", shell]);
        assert_says(&script, "gmns");
        assert_says(&script, "distance-weight");
    }
}

#[test]
fn the_manual_page_covers_nested_commands() {
    let page = ok(&["man"]);
    assert_says(&page, ".TH taxiscope 1");
    assert_says(&page, ".SS \"taxiscope import gmns\"");
    assert_says(&page, "\\-\\-distance\\-weight");
}

#[test]
fn the_examples_on_the_scenario_page_work() {
    let page = include_str!("../../docs/reference/scenarios.md");
    let mut examples = page
        .split("```yaml\n")
        .skip(1)
        .filter_map(|rest| rest.split("```").next());
    let folder = (Scratch::empty().with("scenario.yaml", examples.next().unwrap()))
        .with("periods.yaml", examples.next().unwrap())
        .with("classes.yaml", examples.next().unwrap())
        .with("best.yaml", examples.next().unwrap());
    let classes = folder
        .read("scenario.yaml")
        .replace("area_km2", "poor: 0.2, area_km2")
        + &folder.read("classes.yaml");
    let folder = folder.with("classes.yaml", classes);
    folder.run("solve classes.yaml").ok();
    let options = folder.read("scenario.yaml") + examples.next().unwrap();
    let folder = folder.with("options.yaml", options);
    folder
        .run("compare options.yaml town-only fare-cut more-licences")
        .ok();
    let steady = folder.read("scenario.yaml");
    let demand = steady.find("demand:").unwrap()..steady.find("matching:").unwrap();
    let day = steady.replace(&steady[demand], &folder.read("periods.yaml"));
    let folder =
        (["day", "evening", "night"].iter()).fold(folder.with("day.yaml", day), |folder, name| {
            folder.with(
                &format!("{name}.csv"),
                "origin,destination,trips\ntown,port,90\n",
            )
        });
    assert_eq!(
        folder.run("solve day.yaml --json").json()["converged"],
        true
    );
    assert_eq!(folder.run("solve . --json").json()["converged"], true);
    let run = folder.run("check grid-4x4 --set demand_scale=1.2 --design best.yaml");
    assert_eq!(run.ok().stderr, "");
}

/// The anchor that a heading gets on a page.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase();
    words
        .replace(|it: char| !(it.is_alphanumeric() || " -_".contains(it)), "")
        .replace(' ', "-")
}

#[test]
fn every_link_of_the_manual_leads_somewhere() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = ["", "docs", "docs/guide", "docs/reference", "docs/method"];
    let files = folders
        .iter()
        .flat_map(|it| root.join(it).read_dir().unwrap());
    let pages = files
        .map(|it| it.unwrap().path())
        .filter(|it| it.extension().is_some_and(|end| end == "md"));
    let (mut links, mut broken) = (0, Vec::new());
    for page in pages {
        let text = std::fs::read_to_string(&page).unwrap();
        let targets = text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next());
        for link in targets.filter(|it| !it.starts_with("http")) {
            let (file, part) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            let has_part = |text: String| {
                text.lines()
                    .any(|line| line.starts_with('#') && anchor(line) == part)
            };
            links += 1;
            if !target.exists()
                || !(part.is_empty() || std::fs::read_to_string(&target).is_ok_and(has_part))
            {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(links > 50 && broken.is_empty(), "{broken:#?}");
}
