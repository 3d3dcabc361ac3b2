//! Writes the binary formats that cities publish.

use std::io::{Cursor, Write};

use shapefile::{Point, Polygon, PolygonRing, ShapeWriter};

pub type Ring = Vec<[f64; 2]>;

/// The `.shp` and `.shx` parts. Every ring is wound as an outer one, as careless programs do.
pub fn shp(outlines: &[Vec<Ring>]) -> (Vec<u8>, Vec<u8>) {
    let (mut shp, mut shx) = (Cursor::new(Vec::new()), Cursor::new(Vec::new()));
    let mut writer = ShapeWriter::with_shx(&mut shp, &mut shx);
    for rings in outlines {
        let ring =
            |ring: &Ring| PolygonRing::Outer(ring.iter().map(|&[x, y]| Point::new(x, y)).collect());
        let polygon = Polygon::with_rings(rings.iter().map(ring).collect());
        writer.write_shape(&polygon).expect("memory takes it");
    }
    drop(writer);
    (shp.into_inner(), shx.into_inner())
}

/// Text fields only, already encoded.
pub fn dbf(fields: &[&str], rows: &[Vec<Vec<u8>>], language: u8) -> Vec<u8> {
    const WIDTH: usize = 40;
    let mut bytes = vec![3, 124, 1, 1];
    bytes.extend((rows.len() as u32).to_le_bytes());
    bytes.extend((33 + 32 * fields.len() as u16).to_le_bytes());
    bytes.extend((1 + (WIDTH * fields.len()) as u16).to_le_bytes());
    bytes.resize(32, 0);
    bytes[29] = language;
    for field in fields {
        let mut block = field.as_bytes().to_vec();
        block.resize(32, 0);
        (block[11], block[16]) = (b'C', WIDTH as u8);
        bytes.extend(block);
    }
    bytes.push(0x0d);
    for row in rows {
        bytes.push(b' ');
        for cell in row {
            bytes.extend(cell.iter().chain(&[b' '; WIDTH]).take(WIDTH));
        }
    }
    bytes
}

pub fn zip(members: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        (archive.start_file(*name, zip::write::SimpleFileOptions::default()))
            .expect("the name is new");
        archive.write_all(bytes).expect("memory takes it");
    }
    archive.finish().expect("memory takes it").into_inner()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).expect("memory takes it");
    encoder.finish().expect("memory takes it")
}

/// New York's layout, from rows of start and end (microseconds), origin, destination and miles.
#[cfg(feature = "parquet")]
pub fn parquet(rows: &[[Option<i64>; 5]]) -> parquet::errors::Result<Vec<u8>> {
    use std::sync::Arc;

    use parquet::data_type::Int64Type;
    use parquet::file::properties::WriterProperties;
    use parquet::file::writer::SerializedFileWriter;

    let schema = parquet::schema::parser::parse_message_type(
        "message trips {
            optional int64 lpep_pickup_datetime (TIMESTAMP(MICROS, false));
            optional int64 lpep_dropoff_datetime (TIMESTAMP(MICROS, false));
            optional int64 PULocationID;
            optional int64 DOLocationID;
            optional int64 trip_distance (DECIMAL(10, 2));
        }",
    )?;
    let properties =
        WriterProperties::builder().set_compression(parquet::basic::Compression::SNAPPY);
    let mut writer =
        SerializedFileWriter::new(Vec::new(), Arc::new(schema), Arc::new(properties.build()))?;
    for rows in rows.chunks(rows.len().div_ceil(2)) {
        let mut group = writer.next_row_group()?;
        let mut cell = 0;
        while let Some(mut column) = group.next_column()? {
            let values: Vec<_> = rows.iter().filter_map(|row| row[cell]).collect();
            let levels: Vec<_> = rows
                .iter()
                .map(|row| i16::from(row[cell].is_some()))
                .collect();
            column
                .typed::<Int64Type>()
                .write_batch(&values, Some(&levels), None)?;
            column.close()?;
            cell += 1;
        }
        group.close()?;
    }
    writer.into_inner()
}
