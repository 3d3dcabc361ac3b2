//! Turns the well-known text of a coordinate system (a `.prj` file) into a PROJ definition.

use std::fmt::Write;

const MAX_DEPTH: usize = 16;

/// Part of a method's name and PROJ's word for it. The first match counts.
const METHODS: [(&str, &str); 16] = [
    ("transversemercator", "tmerc"),
    ("gausskruger", "tmerc"),
    ("lambertconformalconic", "lcc"),
    ("lambertconicconformal", "lcc"),
    ("albers", "aea"),
    ("lambertazimuthal", "laea"),
    ("doublestereographic", "sterea"),
    ("obliquestereographic", "sterea"),
    ("stereographic", "stere"),
    ("swissoblique", "somerc"),
    ("obliquemercator", "omerc"),
    ("rectifiedskew", "omerc"),
    ("mercator", "merc"),
    ("cassini", "cass"),
    ("polyconic", "poly"),
    ("krovak", "krovak"),
];

/// Part of a parameter's name and PROJ's word for it. The first match counts.
const PARAMETERS: [(&str, &str); 14] = [
    ("pseudo", ""),
    ("easting", "x_0"),
    ("northing", "y_0"),
    ("standardparallel1", "lat_1"),
    ("1ststandardparallel", "lat_1"),
    ("standardparallel2", "lat_2"),
    ("2ndstandardparallel", "lat_2"),
    ("centralmeridian", "lon_0"),
    ("longitudeof", "lon_0"),
    ("latitudeof", "lat_0"),
    ("azimuth", "alpha"),
    ("rectified", "gamma"),
    ("xyplanerotation", "gamma"),
    ("skew", "gamma"),
];

/// Part of an older datum's name, and an EPSG system on it. ESRI's text leaves out the shift to
/// WGS 84, which is some hundreds of metres.
const DATUMS: [(&str, u16); 25] = [
    ("hongkong1980", 4611),
    ("osgb", 4277),
    ("ordnancesurveyofgreatbritain", 4277),
    ("amersfoort", 4289),
    ("deutscheshauptdreiecksnetz", 4314),
    ("ch1903", 4150),
    ("european1950", 4230),
    ("europeandatum1950", 4230),
    ("tokyo", 4301),
    ("belge1972", 4313),
    ("mgi", 4312),
    ("militargeographische", 4312),
    ("unifiedtrigonometrical", 4156),
    ("israel1993", 4141),
    ("dntf", 4275),
    ("nouvelletriangulation", 4275),
    ("tm65", 4300),
    ("tm75", 4300),
    ("jtsk", 4156),
    ("pulkovo1942", 4284),
    ("montemario", 4265),
    ("ggrs", 4121),
    ("hungarian", 4237),
    ("southamerican", 4618),
    ("northamerican1927", 4267),
];

/// `KEYWORD["text", 1.5, CHILD[...]]`.
#[derive(Default)]
struct Node {
    keyword: String,
    name: String,
    numbers: Vec<f64>,
    children: Vec<Node>,
}

pub struct Translation {
    /// `None` for a projection that we cannot undo.
    pub definition: Option<String>,
    /// The EPSG system whose datum shift applies, where the text gives none.
    pub datum_of: Option<u16>,
    /// The code that the text gives for the whole system.
    pub epsg: Option<u16>,
    /// `None` for degrees.
    pub metres_per_unit: Option<f64>,
}

pub fn translate(text: &str) -> Option<Translation> {
    let root = parse(&mut text.trim(), 0)?;
    let projected = root.find(&["PROJCS", "PROJCRS", "LOCAL_CS"]);
    let system = projected.or_else(|| root.find(&["GEOGCS", "GEOGCRS", "GEODCRS"]))?;
    let metres_per_unit = projected.map(length_unit);
    let method = metres_per_unit.map_or(Some("+proj=longlat".into()), |m| projection(system, m));
    let datum = root.find(&["DATUM", "ENSEMBLE"]).map(Node::plain_name);
    let known = |datum: String| DATUMS.iter().find(|(name, _)| datum.contains(name));
    let code = (system.child(&["AUTHORITY", "ID"])).filter(|id| id.name == "EPSG");
    Some(Translation {
        definition: method
            .zip(earth(&root))
            .map(|(method, earth)| method + &earth),
        datum_of: datum.and_then(known).map(|&(_, code)| code),
        epsg: code.and_then(Node::number).map(|code| code as u16),
        metres_per_unit,
    })
}

fn length_unit(system: &Node) -> f64 {
    let units = ["UNIT", "LENGTHUNIT"];
    let unit = (system.child(&units)).or_else(|| system.child(&["AXIS"])?.child(&units));
    unit.and_then(Node::number).unwrap_or(1.0)
}

fn earth(root: &Node) -> Option<String> {
    let &[radius, flattening, ..] = &root.find(&["SPHEROID", "ELLIPSOID"])?.numbers[..] else {
        return None;
    };
    let names = [Some(root), root.find(&["PROJECTION", "METHOD"])];
    let web = ["auxiliarysphere", "pseudomercator", "webmercator"];
    let on_sphere = |node: &Node| web.iter().any(|word| node.plain_name().contains(word));
    if flattening == 0.0 || names.into_iter().flatten().any(on_sphere) {
        return Some(format!(" +a={radius} +b={radius}"));
    }
    let mut earth = format!(" +a={radius} +rf={flattening}");
    if let Some(meridian) = root.find(&["PRIMEM"]) {
        let unit = meridian.child(&["ANGLEUNIT"]).and_then(Node::number);
        let degrees = meridian.number()? * unit.map_or(1.0, f64::to_degrees);
        write!(earth, " +pm={degrees}").ok()?;
    }
    if let Some(shift) = root.find(&["TOWGS84"]) {
        let numbers: Vec<_> = shift.numbers.iter().map(f64::to_string).collect();
        write!(earth, " +towgs84={}", numbers.join(",")).ok()?;
    }
    Some(earth)
}

fn projection(system: &Node, metres_per_unit: f64) -> Option<String> {
    let name = system.find(&["PROJECTION", "METHOD"])?.plain_name();
    let mut method = METHODS.iter().find(|(part, _)| name.contains(part))?.1;
    let mut values = parameters(system, metres_per_unit);
    let value = |key| {
        values
            .iter()
            .find(|(own, _)| *own == key)
            .map(|pair| pair.1)
    };
    let mut flags = "";
    match method {
        // South Africa counts west and south, which ESRI writes as a negative scale.
        "tmerc" if name.contains("south") || value("k_0").is_some_and(|scale| scale < 0.0) => {
            values.retain(|(key, _)| *key != "k_0");
            flags = " +axis=wsu";
        }
        "lcc" if value("lat_1").is_none() => values.push(("lat_1", value("lat_0")?)),
        "merc" => values.extend(value("lat_1").map(|parallel| ("lat_ts", parallel))),
        "omerc" if value("alpha") == Some(90.0) => method = "somerc",
        "omerc" => {
            values.push(("lonc", value("lon_0")?));
            if !name.contains("center") && !name.contains("variantb") {
                flags = " +no_uoff";
            }
        }
        "krovak" => values.retain(|(key, _)| *key != "gamma"),
        _ => {}
    }
    let values: String = (values.iter().map(|(key, value)| format!(" +{key}={value}"))).collect();
    Some(format!(
        "+proj={method}{values}{flags} +to_meter={metres_per_unit}"
    ))
}

/// In metres and degrees.
fn parameters(system: &Node, metres_per_unit: f64) -> Vec<(&'static str, f64)> {
    let angle_unit = system
        .child(&["GEOGCS"])
        .and_then(|base| base.child(&["UNIT"]));
    let degrees_per_unit = angle_unit
        .and_then(Node::number)
        .map_or(1.0, f64::to_degrees);
    let parameter = |node: &Node| {
        let name = node.plain_name();
        let key = match name.starts_with("scalefactor") {
            true => "k_0",
            false => PARAMETERS.iter().find(|(part, _)| name.contains(part))?.1,
        };
        let unit = |keyword| node.child(&[keyword]).and_then(Node::number);
        let value = node.number()?
            * match key {
                "" => return None,
                "k_0" => 1.0,
                "x_0" | "y_0" => unit("LENGTHUNIT").unwrap_or(metres_per_unit),
                _ => unit("ANGLEUNIT").map_or(degrees_per_unit, f64::to_degrees),
            };
        // A degree is written to 15 digits, which would leave 90 as 89.99999999999999.
        Some((key, (value * 1e10).round() / 1e10))
    };
    let holder = system.child(&["CONVERSION"]).unwrap_or(system);
    (holder
        .children
        .iter()
        .filter(|node| node.keyword == "PARAMETER"))
    .filter_map(parameter)
    .collect()
}

impl Node {
    fn child(&self, keywords: &[&str]) -> Option<&Node> {
        (self.children.iter()).find(|node| keywords.contains(&node.keyword.as_str()))
    }

    fn find(&self, keywords: &[&str]) -> Option<&Node> {
        if keywords.contains(&self.keyword.as_str()) {
            return Some(self);
        }
        self.children.iter().find_map(|node| node.find(keywords))
    }

    fn number(&self) -> Option<f64> {
        self.numbers.first().copied()
    }

    fn plain_name(&self) -> String {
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
                node.numbers.extend(item.trim().parse::<f64>());
                *rest = &tail[1..];
                if mark != b',' {
                    return Some(node);
                }
            }
        }
    }
}
