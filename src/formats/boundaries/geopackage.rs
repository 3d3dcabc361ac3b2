//! GeoPackage: an SQLite database with a table for each layer.

use geo::MultiPolygon;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB};

use super::layer::{Layer, choose_layer};
use super::wkb;

/// The bytes of the header that say whether the database keeps a log beside it.
const JOURNAL_MODE: std::ops::Range<usize> = 18..20;
/// Only tables are read: a view could run any query, for any time.
const CATALOGUE: &str = "SELECT count(*) FROM sqlite_master
    WHERE type = 'table' AND name IN ('gpkg_geometry_columns', 'gpkg_spatial_ref_sys')";
const LAYERS: &str =
    "SELECT table_name, column_name, organization, organization_coordsys_id, definition
    FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)
    WHERE geometry_type_name NOT LIKE '%POINT' AND geometry_type_name NOT LIKE '%STRING'
      AND geometry_type_name NOT LIKE '%CURVE'
      AND lower(table_name) IN (SELECT lower(name) FROM sqlite_master WHERE type = 'table')
    ORDER BY table_name";

struct Listed {
    table: String,
    shape_column: String,
    crs: Option<String>,
}

pub fn read(mut bytes: Vec<u8>, layer: Option<&str>) -> Result<Layer, String> {
    // A database in memory cannot have a log.
    bytes.get_mut(JOURNAL_MODE).unwrap_or_default().fill(1);
    let mut database = Connection::open_in_memory().map_err(damaged)?;
    (database.deserialize_read_exact(MAIN_DB, &bytes[..], bytes.len(), true)).map_err(damaged)?;
    if database
        .query_row(CATALOGUE, [], |row| row.get::<_, i64>(0))
        .map_err(damaged)?
        != 2
    {
        return Err(
            "this SQLite database is no GeoPackage; save the zones as one, or as GeoJSON".into(),
        );
    }
    let mut layers = layers(&database).map_err(damaged)?;
    let names: Vec<_> = layers.iter().map(|layer| layer.table.as_str()).collect();
    let listed = layers.swap_remove(choose_layer(&names, layer)?);
    let query = format!("SELECT * FROM \"{}\"", listed.table.replace('"', "\"\""));
    let mut statement = database.prepare(&query).map_err(damaged)?;
    let columns: Vec<_> = statement.column_names().map(str::to_owned).collect();
    let mut rows = statement.query([]).map_err(damaged)?;
    let mut features = Vec::new();
    while let Some(row) = rows.next().map_err(damaged)? {
        let (mut properties, mut outline) = (Vec::new(), MultiPolygon::empty());
        for (index, column) in columns.iter().enumerate() {
            match row.get_ref(index).map_err(damaged)? {
                ValueRef::Blob(shape) if column.eq_ignore_ascii_case(&listed.shape_column) => {
                    let record = features.len() + 1;
                    outline = areas(shape)
                        .ok_or_else(|| damaged(format!("the shape of record {record}")))?;
                }
                ValueRef::Integer(number) => properties.push((column.clone(), number.to_string())),
                ValueRef::Real(number) => properties.push((column.clone(), number.to_string())),
                ValueRef::Text(text) => {
                    properties.push((
                        column.clone(),
                        String::from_utf8_lossy(text).trim().to_owned(),
                    ));
                }
                ValueRef::Blob(_) | ValueRef::Null => {}
            }
        }
        features.push((properties, outline));
    }
    Ok(Layer::of_features(features, listed.crs))
}

fn layers(database: &Connection) -> rusqlite::Result<Vec<Listed>> {
    let mut statement = database.prepare(LAYERS)?;
    let layers = statement.query_map([], |row| {
        let text = |index| row.get::<_, String>(index).ok();
        let is_epsg = text(2).is_some_and(|authority| authority.eq_ignore_ascii_case("EPSG"));
        let code = row.get::<_, i64>(3).ok().filter(|_| is_epsg);
        let words = text(4)
            .filter(|definition| definition.contains('[') && !definition.contains("Undefined"));
        Ok(Listed {
            table: row.get(0)?,
            shape_column: row.get(1)?,
            crs: words.or(code.map(|code| format!("EPSG:{code}"))),
        })
    })?;
    layers.collect()
}

/// A shape has a header of eight bytes and a bounding box, whose size the header's flags give.
fn areas(shape: &[u8]) -> Option<MultiPolygon> {
    let [b'G', b'P', _, flags, ..] = *shape else {
        return None;
    };
    let envelope = [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7))?;
    Some(MultiPolygon(
        wkb::read(shape.get(8 + envelope..)?)?.polygons,
    ))
}

fn damaged(cause: impl std::fmt::Display) -> String {
    let cause = crate::formats::message::quoted(&cause.to_string());
    format!("the GeoPackage is damaged ({cause}); copy or export it again")
}
