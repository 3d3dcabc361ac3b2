//! Measures links that have no `length`, which GMNS allows.

use std::collections::HashMap;
use std::path::Path;

use geo::{Coord, Euclidean, Geometry, Length, MapCoords};

use crate::formats::container::Content;
use crate::formats::table::{Column, Row, Shape, Table, Wanted};
use crate::formats::{Result, normal_id};
use crate::import::network::placement::Placement;
use crate::import::network::raw::Node;

pub const SHAPE: Wanted = Wanted::new("geometry", &["wkt", "geom", "the_geom"]);
pub const SHAPE_ID: Wanted = Wanted::new("geometry_id", &[]);

pub struct Lengths<'a> {
    placement: Option<&'a Placement>,
    /// `geometry.csv`, until a link needs it.
    unread: Option<&'a Path>,
    by_shape_id: HashMap<String, f64>,
    pub along_shapes: usize,
    pub straight: usize,
}

impl<'a> Lengths<'a> {
    pub fn new(placement: Option<&'a Placement>, shapes: Option<&'a Path>) -> Self {
        Self {
            placement,
            unread: shapes,
            by_shape_id: HashMap::new(),
            along_shapes: 0,
            straight: 0,
        }
    }

    /// In km: along the link's shape, or else straight between its `ends`. `None` for a network
    /// whose place on Earth is unknown.
    pub fn measure(
        &mut self,
        row: Row,
        [shape, shape_id]: [Option<Column>; 2],
        ends: [&Node; 2],
    ) -> Result<Option<f64>> {
        let Some(placement) = self.placement else {
            return Ok(None);
        };
        if let Some(path) = self.unread.take_if(|_| row.filled(shape_id).is_some()) {
            self.read_shapes(path, placement)?;
        }
        let listed = || {
            self.by_shape_id
                .get(normal_id(row.text(shape_id?)))
                .copied()
        };
        if let Some(km) = shape
            .and_then(|shape| km_along(row.text(shape), placement))
            .or_else(listed)
        {
            self.along_shapes += 1;
            return Ok(Some(km));
        }
        self.straight += 1;
        Ok((ends[0].position.zip(ends[1].position)).map(|(a, b)| (a.0 - b.0).hypot(a.1 - b.1)))
    }

    fn read_shapes(&mut self, path: &Path, placement: &Placement) -> Result<()> {
        let mut table = Table::of_shapes(Content::open(path, None)?, &[&SHAPE_ID, &SHAPE])?;
        let (id, shape) = (table.require(&SHAPE_ID)?, table.require(&SHAPE)?);
        while let Some(row) = table.next_row()? {
            let km = km_along(row.text(shape), placement);
            self.by_shape_id
                .extend(km.map(|km| (normal_id(row.text(id)).to_owned(), km)));
        }
        Ok(())
    }
}

fn km_along(text: &str, placement: &Placement) -> Option<f64> {
    let in_km = |point: Coord| placement.in_km(point).ok_or(());
    match Shape::in_text(text)?.ok()?.geometry {
        Geometry::LineString(line) => Some(Euclidean.length(&line.try_map_coords(in_km).ok()?)),
        Geometry::MultiLineString(lines) => {
            Some(Euclidean.length(&lines.try_map_coords(in_km).ok()?))
        }
        _ => None,
    }
}
