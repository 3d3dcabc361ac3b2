//! A shapefile's attribute table.
//!
//! Cells are taken as plain bytes. Readers that parse them need the encoding beforehand, and give
//! up on one bad date in a field that is never used.

use super::encoding::TextEncoding;

const BLOCK: usize = 32;
const END_OF_FIELDS: u8 = 0x0d;
const DELETED: u8 = b'*';
const LANGUAGE_BYTE: usize = 29;

pub struct Attributes {
    pub fields: Vec<String>,
    /// `None` for a deleted record, whose shape is still in the file.
    pub rows: Vec<Option<Vec<String>>>,
    pub note: Option<String>,
}

struct Field<'a> {
    name: &'a [u8],
    numeric: bool,
    bytes: std::ops::Range<usize>,
}

/// The user's encoding is `given`, and that of the `.cpg` part `stated`.
pub fn read(
    bytes: &[u8],
    given: Option<TextEncoding>,
    stated: Option<TextEncoding>,
) -> Result<Attributes, String> {
    let (fields, rows) = split(bytes).ok_or("its .dbf part is damaged or cut short")?;
    let (encoding, note) = match given {
        Some(encoding) => (encoding, None),
        None => {
            let cells =
                (rows.iter()).flat_map(|row| fields.iter().map(|field| &row[field.bytes.clone()]));
            let texts = fields.iter().map(|field| field.name).chain(cells);
            TextEncoding::detect(stated, bytes[LANGUAGE_BYTE], texts.map(unpadded))
        }
    };
    // Fields have a fixed width in bytes, which can cut the last character in two.
    let text = |bytes: &[u8]| {
        let text = encoding.decode(unpadded(bytes));
        text.trim_end_matches('\u{fffd}').to_owned()
    };
    let cell = |row: &[u8], field: &Field| match text(&row[field.bytes.clone()]) {
        // Asterisks stand for a missing number.
        value if field.numeric && value.starts_with('*') => String::new(),
        value => value,
    };
    let cells = |row: &[u8]| fields.iter().map(|field| cell(row, field)).collect();
    Ok(Attributes {
        fields: fields.iter().map(|field| text(field.name)).collect(),
        rows: (rows
            .iter()
            .map(|row| (row[0] != DELETED).then(|| cells(row))))
        .collect(),
        note,
    })
}

fn split(bytes: &[u8]) -> Option<(Vec<Field<'_>>, Vec<&[u8]>)> {
    let head = bytes.get(..BLOCK)?;
    let count = u32::from_le_bytes([head[4], head[5], head[6], head[7]]) as usize;
    let head_length = usize::from(u16::from_le_bytes([head[8], head[9]]));
    let row_length = usize::from(u16::from_le_bytes([head[10], head[11]]));
    let mut end = 1;
    let mut fields = Vec::new();
    for block in bytes.get(BLOCK..head_length)?.chunks_exact(BLOCK) {
        if block[0] == END_OF_FIELDS {
            break;
        }
        let start = end;
        end += usize::from(block[16]);
        fields.push(Field {
            name: block[..11].split(|&byte| byte == 0).next()?,
            numeric: matches!(block[11], b'N' | b'F'),
            bytes: start..end,
        });
    }
    if end > row_length || fields.iter().any(|field| field.bytes.is_empty()) {
        return None;
    }
    let body = bytes[head_length..].get(..count.checked_mul(row_length)?)?;
    Some((fields, body.chunks_exact(row_length).collect()))
}

fn unpadded(bytes: &[u8]) -> &[u8] {
    (bytes.split(|&byte| byte == 0).next().unwrap_or_default()).trim_ascii()
}
