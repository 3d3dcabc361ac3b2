//! Turns the well-known text of a coordinate system (a `.prj` file) into a PROJ definition.

use std::fmt::Write;

use super::conversion::Axes;
use super::datum::Datum;
use super::definition::Definition;
use super::wkt_tree::Node;
use crate::formats::significant;

const EARTH_RADIUS: f64 = 6_371_000.0;
/// Files give it in degrees or in grads, and do not say which.
const PARIS_MERIDIAN: f64 = 2.337_229_17;

/// Part of a method's name and PROJ's word for it. The first match counts.
const METHODS: [(&str, &str); 30] = [
    // Variants that would otherwise pass for the methods below.
    ("krovakmodified", ""),
    ("zonedgrid", ""),
    ("twopoint", ""),
    ("laborde", ""),
    ("1spvariantb", ""),
    ("pole", ""),
    ("transversemercator", "tmerc"),
    ("gausskruger", "tmerc"),
    // Within a city, the plane of a Colombian urban grid is a transverse Mercator at its height.
    ("colombiaurban", "tmerc"),
    ("planocartesiano", "tmerc"),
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
    ("equidistantconic", "eqdc"),
    ("equidistantcylindrical", "eqc"),
    ("equirectangular", "eqc"),
    ("platecarree", "eqc"),
    ("sinusoidal", "sinu"),
    ("mollweide", "moll"),
];

/// Part of a parameter's name and PROJ's word for it. The first match counts.
const PARAMETERS: [(&str, &str); 15] = [
    ("pseudo", ""),
    ("height", "height"),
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

pub struct Translation {
    /// By the text's EPSG code, and then by its own words.
    pub definitions: Vec<Definition>,
    /// The name of its projection.
    pub method: Option<String>,
    /// `None` for longitude and latitude.
    pub metres_per_unit: Option<f64>,
}

pub fn translate(text: &str) -> Option<Translation> {
    let root = Node::parse(text)?;
    // A system that is bound to WGS 84 has that one's description after its own.
    let root = root.child(&["SOURCECRS"]).unwrap_or(&root);
    let projected = root.find(&["PROJCS", "PROJCRS", "LOCAL_CS"]);
    let geographic = root.find(&["GEOGCS", "GEOGCRS", "GEODCRS", "BASEGEOGCRS", "BASEGEODCRS"]);
    let system = projected.or(geographic)?;
    let metres_per_unit = projected.map(|system| unit(system, "LENGTHUNIT").unwrap_or(1.0));
    let method = metres_per_unit.map_or(Some("+proj=longlat".into()), |m| projection(system, m));
    let by_words = method.zip(earth(root)).map(|(method, earth)| {
        let mut definition = Definition::of_proj(&(method + &earth));
        turn_axes(system, &mut definition);
        definition
    });
    let code =
        (system.child(&["AUTHORITY", "ID"])).filter(|id| id.name.eq_ignore_ascii_case("EPSG"));
    let code = code.and_then(Node::number).map(|code| code as u32);
    let mut definitions = Vec::from_iter(
        code.and_then(Definition::of_code)
            .into_iter()
            .chain(by_words),
    );
    let datum = root.find(&["DATUM", "ENSEMBLE"]);
    for definition in &mut definitions {
        let by_name = [datum, geographic]
            .into_iter()
            .flatten()
            .map(|node| Datum::named(&node.name));
        let mut known = (code.map(Datum::of_system).into_iter()).chain(by_name);
        definition.datums = known.find(|datums| !datums.is_empty()).unwrap_or_default();
        definition.datum_name = datum.map(|datum| datum.name.clone());
        definition.stated_shift = root
            .find(&["TOWGS84"])
            .map(|shift| Vec::from_iter(shift.numbers.iter().map(f64::to_string)).join(","));
        if projected.is_none() {
            definition.axes.degrees_per_unit = unit(system, "ANGLEUNIT").map(in_degrees);
        }
    }
    Some(Translation {
        definitions,
        method: system
            .find(&["PROJECTION", "METHOD"])
            .map(|method| method.name.clone()),
        metres_per_unit,
    })
}

/// The unit of the system's coordinates, in metres or radians.
fn unit(system: &Node, keyword: &str) -> Option<f64> {
    let units = ["UNIT", keyword];
    let unit = (system.child(&units)).or_else(|| system.child(&["AXIS"])?.child(&units));
    unit.and_then(Node::number)
        .filter(|size| size.is_normal() && *size > 0.0)
}

/// A degree is written to 15 digits or fewer, which would leave 90 as 89.99999999999999.
fn in_degrees(radians: f64) -> f64 {
    significant(radians.to_degrees(), 6)
}

/// Map files put east before north whatever their system says, but keep to any other axes.
fn turn_axes(system: &Node, definition: &mut Definition) {
    let axes = system.children.iter().filter(|node| node.keyword == "AXIS");
    let ways: Vec<_> = axes
        .filter_map(|axis| axis.words.first().map(String::as_str))
        .collect();
    let (is_north_first, counts_west, counts_south) = match ways.as_slice() {
        _ if definition.projection.contains("+axis") => return,
        ["west", "south"] => (false, true, true),
        ["south", "west"] => (true, true, true),
        ["west", "north"] => (false, true, false),
        ["north", "west"] => (true, true, false),
        ["east", "south"] => (false, false, true),
        _ => return,
    };
    definition.axes = Axes {
        is_north_first,
        counts_west,
        counts_south,
        ..definition.axes
    };
}

fn earth(root: &Node) -> Option<String> {
    let ellipsoid = root.find(&["SPHEROID", "ELLIPSOID"])?;
    let &[radius, flattening, ..] = &ellipsoid.numbers[..] else {
        return None;
    };
    let radius = radius * unit(ellipsoid, "LENGTHUNIT").unwrap_or(1.0);
    let names = [Some(root), root.find(&["PROJECTION", "METHOD"])];
    let web = ["auxiliarysphere", "pseudomercator", "webmercator"];
    let on_sphere = |node: &Node| web.iter().any(|word| node.plain_name().contains(word));
    if flattening == 0.0 || names.into_iter().flatten().any(on_sphere) {
        return Some(format!(" +a={radius} +b={radius}"));
    }
    let mut earth = format!(" +a={radius} +rf={flattening}");
    if let Some(meridian) = root.find(&["PRIMEM"]) {
        let unit = meridian.child(&["ANGLEUNIT"]).and_then(Node::number);
        let degrees = match meridian.plain_name().as_str() {
            "paris" => PARIS_MERIDIAN,
            _ => meridian.number()? * unit.map_or(1.0, in_degrees),
        };
        write!(earth, " +pm={degrees}").ok()?;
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
        "tmerc" if let Some(height) = value("height") => {
            values.push(("k_0", 1.0 + height / EARTH_RADIUS))
        }
        "lcc" if value("lat_1").is_none() => values.push(("lat_1", value("lat_0")?)),
        "merc" | "eqc" => values.extend(value("lat_1").map(|parallel| ("lat_ts", parallel))),
        "omerc" if value("alpha") == Some(90.0) => method = "somerc",
        "omerc" => {
            values.push(("lonc", value("lon_0")?));
            if !name.contains("center") && !name.contains("variantb") {
                flags = " +no_uoff";
            }
        }
        "laea" if name.contains("spherical") => flags = " +R_A",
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
    let degrees_per_unit = angle_unit.and_then(Node::number).map_or(1.0, in_degrees);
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
                "x_0" | "y_0" | "height" => unit("LENGTHUNIT").unwrap_or(metres_per_unit),
                _ => unit("ANGLEUNIT").map_or(degrees_per_unit, in_degrees),
            };
        Some((key, value))
    };
    let holder = system.child(&["CONVERSION"]).unwrap_or(system);
    (holder
        .children
        .iter()
        .filter(|node| node.keyword == "PARAMETER"))
    .filter_map(parameter)
    .collect()
}
