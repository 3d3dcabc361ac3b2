//! A design in a file of its own, with the scenario and the settings that it was made for.

use std::io;
use std::path::Path;
use std::sync::LazyLock;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::areas::{Areas, DesignChoice, DesignIds};
use super::folder::Input;
use super::yaml::{self, Field, Layout, Node, Source};
use super::{InputError, Result, decode, write_atomically};
use crate::scenario::parameters::Setting;
use crate::scenario::{Design, Scenario};

/// The `format` of the design files that this release writes, and the latest that it reads.
const FORMAT: u32 = 1;
/// A result in JSON lists every link, so it may be far longer than a scenario.
const MAX_JSON_MEGABYTES: usize = 256;
const PREAMBLE: &str = "# Service areas for taxiscope. Give this file to --design.\n";

static SCHEMA: LazyLock<serde_json::Value> = LazyLock::new(yaml::schema_of::<DesignFile>);

#[derive(Serialize, Deserialize, JsonSchema)]
pub struct DesignFile {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schemars(with = "u32")]
    format: Option<u32>,
    /// what reports call the design, in place of its file's name
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub name: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub scenario: String,
    /// a list of KEY=VALUE
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schemars(with = "Vec<String>")]
    pub settings: Option<Vec<String>>,
    /// a mapping of fleets to zones, or a name in the scenario's `designs`
    pub design: DesignChoice,
}

impl DesignFile {
    fn of(design: DesignChoice, settings: Option<&[Setting]>) -> Self {
        Self {
            format: None,
            name: String::new(),
            scenario: String::new(),
            settings: settings.map(|it| it.iter().map(Setting::to_string).collect()),
            design,
        }
    }

    /// Messages call the file `place`.
    pub fn settings(&self, place: &str) -> Result<Vec<Setting>> {
        let each = self.settings.iter().flatten().map(|text| text.parse());
        each.collect::<Result<_>>()
            .map_err(|fault| InputError::at(place, fault))
    }

    /// Whether it was made for the scenario of this name, which its own settings may have changed.
    pub fn is_for(&self, scenario: &str) -> bool {
        let renaming = Setting::new("name", &self.scenario).to_string();
        ["", scenario].contains(&&*self.scenario)
            || self.settings.iter().flatten().any(|it| *it == renaming)
    }
}

/// A design's text, parsed.
pub struct DesignText {
    node: Node,
    pub source: Source,
}

/// The parts of `solve --json` and `search --json` that a design file has too.
#[derive(Deserialize, Serialize)]
struct Printed {
    design: serde_json::Map<String, serde_json::Value>,
    scenario: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    settings: Option<Vec<String>>,
    #[serde(rename = "welfare", skip_serializing)]
    _welfare: serde::de::IgnoredAny,
}

impl DesignText {
    /// Messages call the text `label`.
    pub fn typed(text: &str, label: String) -> Result<Self> {
        let node =
            yaml::parse_argument(text, 0).map_err(|problem| InputError::at(&label, problem))?;
        let (file, arguments) = (label.clone(), vec![label]);
        Ok(Self {
            node,
            source: Source { file, arguments },
        })
    }

    pub fn open(path: &Path) -> Result<Self> {
        let input = Input::open(path)?;
        let file = input.name.clone();
        let bytes = input.read(MAX_JSON_MEGABYTES)?;
        let printed = serde_json::from_str::<Printed>(&decode(&bytes));
        if let Ok(json) = printed.and_then(|printed| serde_json::to_string(&printed)) {
            return Self::typed(&json, file);
        }
        let (name, reader) = (file.clone(), Box::new(io::Cursor::new(bytes)));
        let mut node = yaml::parse(&yaml::read_text(Input { name, reader })?.0, &file)?;
        if node.get("welfare").is_some() && node.get("design").is_some_and(Node::is_mapping) {
            let known = node
                .entries()
                .filter(|(key, _)| SCHEMA["properties"].get(key).is_some());
            node = Node::mapping(known.map(|(key, node)| (key, node.clone())), node.place);
        }
        let arguments = Vec::new();
        Ok(Self {
            node,
            source: Source { file, arguments },
        })
    }

    /// The content, which may be the bare areas, and the field that holds those.
    pub fn read(&self, is_fleet: impl Fn(&str) -> bool) -> Result<(DesignFile, Field<'_>)> {
        let root = Field::root(&self.node, &self.source);
        let has_key = |key| self.node.get(key).is_some() && !is_fleet(key);
        if !(has_key("format")
            || has_key("design")
            || self.node.get("design").is_some_and(Node::is_mapping))
        {
            let areas = yaml::read(&root, &yaml::schema_of::<Areas>())?;
            return Ok((DesignFile::of(DesignChoice::Areas(areas), None), root));
        }
        root.check_format(FORMAT)?;
        Ok((
            yaml::read(&root, &SCHEMA)?,
            root.optional("design").unwrap_or(root),
        ))
    }
}

/// Saves a design with the settings that it was made under: as JSON to `.json`, or else as YAML.
pub fn write_design(
    path: &Path,
    design: &Design,
    scenario: &Scenario,
    settings: &[Setting],
) -> io::Result<()> {
    let is_json = path
        .extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("json"));
    // Scripts that read JSON expect every area to be a list.
    let areas = match is_json {
        true => Areas::from(&DesignIds::of(design, scenario)),
        false => Areas::of(design, scenario),
    };
    let file = DesignFile {
        format: Some(FORMAT),
        scenario: scenario.name.clone(),
        ..DesignFile::of(DesignChoice::Areas(areas), Some(settings))
    };
    let layout = Layout {
        above: &|_| "",
        comment: &|_| "",
        is_inline: &|_| false,
    };
    let text = match is_json {
        true => serde_json::to_string_pretty(&file)? + "\n",
        false => PREAMBLE.to_owned() + &layout.write(&file)?,
    };
    write_atomically(path, text.as_bytes())
}
