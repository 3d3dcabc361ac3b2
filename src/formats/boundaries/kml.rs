//! KML placemarks, whose coordinates are always longitude and latitude in WGS 84.

use crate::formats::decode;
use encoding_rs::{Encoding, UTF_8};
use geo::{LineString, MultiPolygon, Polygon};
use itertools::Itertools;
use roxmltree::{Document, Node};

use super::layer::{FEATURE_ID, Feature, Layer, choose_layer};
use super::rings::point;

pub const ONLY_LINKS: &str =
    "this KML file only links to its data; export it again with the data inside";
/// ArcGIS uses this prefix without declaring it.
const XSI: &str = r#"<kml xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" "#;

/// `folder` keeps only the placemarks in the folder of that name, and in its subfolders.
pub fn read(text: &str, folder: Option<&str>) -> Result<Layer, String> {
    let text = match text.contains("xsi:") && !text.contains("xmlns:xsi") {
        true => &text.replacen("<kml ", XSI, 1),
        false => text,
    };
    let document =
        Document::parse(text.trim()).map_err(|error| format!("it is not valid KML: {error}"))?;
    let mut placemarks: Vec<_> = within(document.root(), "Placemark").collect();
    if placemarks.is_empty() {
        return Err(match within(document.root(), "NetworkLink").next() {
            Some(_) => ONLY_LINKS,
            None => "this XML file holds no KML placemarks; save the zones as KML or GeoJSON",
        }
        .into());
    }
    if folder.is_some() {
        let names = placemarks
            .iter()
            .flat_map(|&mark| folders_of(mark))
            .unique()
            .collect_vec();
        let names: Vec<_> = names.iter().map(String::as_str).collect();
        let chosen = names[choose_layer(&names, folder)?];
        placemarks.retain(|&mark| folders_of(mark).any(|name| name == chosen));
    }
    let features = placemarks.into_iter().map(feature).collect();
    Ok(Layer::of_features(features, Some("degrees".into())))
}

fn within<'a, 'i>(node: Node<'a, 'i>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.descendants()
        .filter(move |node| node.tag_name().name() == tag)
}

fn text_in(node: Node) -> String {
    let pieces = node
        .descendants()
        .filter(Node::is_text)
        .filter_map(|node| node.text());
    pieces.collect::<String>().trim().to_owned()
}

fn child_text(node: Node, tag: &str) -> Option<String> {
    node.children()
        .find(|child| child.tag_name().name() == tag)
        .map(text_in)
}

/// The names of the folders that the placemark lies in, the innermost first.
fn folders_of(placemark: Node) -> impl Iterator<Item = String> {
    placemark
        .ancestors()
        .skip(1)
        .filter_map(|folder| child_text(folder, "name"))
}

/// The file's text, in the encoding that it declares. Valid UTF-8 is never an accident.
pub fn text_of(bytes: &[u8]) -> String {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let label = start
        .split_once("encoding=")
        .and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let declared = label.and_then(|label| Encoding::for_label(label.as_bytes()));
    match declared.filter(|it| it.output_encoding() != UTF_8 && str::from_utf8(bytes).is_err()) {
        Some(encoding) => encoding.decode(bytes).0.into_owned(),
        None => decode(bytes),
    }
}

fn feature(placemark: Node) -> Feature {
    let mut properties =
        Vec::from_iter(child_text(placemark, "name").map(|name| ("name".to_owned(), name)));
    let titles = properties.len();
    for data in within(placemark, "Data").chain(within(placemark, "SimpleData")) {
        let value = match data.tag_name().name() {
            "Data" => child_text(data, "value").unwrap_or_default(),
            _ => text_in(data),
        };
        properties.extend(data.attribute("name").map(|key| (key.to_owned(), value)));
    }
    if properties.len() == titles {
        properties.extend(table_in(
            &child_text(placemark, "description").unwrap_or_default(),
        ));
    }
    properties.extend(
        placemark
            .attribute("id")
            .map(|id| (FEATURE_ID.to_owned(), id.to_owned())),
    );
    properties.push((
        "folder".to_owned(),
        folders_of(placemark).next().unwrap_or_default(),
    ));
    let outline = within(placemark, "Polygon").map(polygon).collect();
    (properties, MultiPolygon(outline))
}

/// ArcGIS writes a feature's fields into its description, as an HTML table of two columns.
fn table_in(html: &str) -> Vec<(String, String)> {
    let entities = [
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&apos;", "'"),
        ("&#39;", "'"),
        ("&amp;", "&"),
    ];
    let plain = |text: &str| {
        let text = entities
            .iter()
            .fold(text.trim().to_owned(), |text, (entity, c)| {
                text.replace(entity, c)
            });
        if text == "<Null>" {
            String::new()
        } else {
            text
        }
    };
    let pair = |row: &str| {
        let tags = row.split('<').filter_map(|piece| piece.split_once('>'));
        let cells = tags.filter(|(tag, _)| tag.starts_with("td") || tag.starts_with("th"));
        match Vec::from_iter(cells.map(|(_, text)| plain(text))).as_slice() {
            [key, value] if !key.is_empty() => Some((key.clone(), value.clone())),
            _ => None,
        }
    };
    html.split("<tr").filter_map(pair).collect()
}

fn polygon(node: Node) -> Polygon {
    let rings = |tag| {
        within(node, tag)
            .flat_map(|side| within(side, "coordinates"))
            .map(ring)
    };
    let outer = rings("outerBoundaryIs")
        .next()
        .unwrap_or_else(LineString::empty);
    Polygon::new(outer, rings("innerBoundaryIs").collect())
}

/// Spaces part the points and commas their numbers, but writers put spaces round commas too.
fn ring(coordinates: Node) -> LineString {
    let tight = Vec::from_iter(text_in(coordinates).split(',').map(str::trim)).join(",");
    let numbers =
        |text: &str| Vec::from_iter(text.split(',').map_while(|number| number.parse().ok()));
    tight
        .split_whitespace()
        .map(|text| point(&numbers(text)))
        .collect()
}
