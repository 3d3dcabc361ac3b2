//! A shapefile's attribute table.
//!
//! Cells are taken as plain bytes. Readers that parse them need the encoding beforehand, and give
//! up on one bad date in a field that is never used.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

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

pub fn read(bytes: &[u8], stated: Option<&'static Encoding>) -> Result<Attributes, String> {
    let (fields, rows) = split(bytes).ok_or("its .dbf part is damaged or cut short")?;
    let (encoding, note) = match stated {
        Some(encoding) => (encoding, None),
        None => unstated_encoding(bytes[LANGUAGE_BYTE], &fields, &rows),
    };
    // Fields have a fixed width in bytes, which can cut the last character in two.
    let text = |bytes: &[u8]| {
        let (text, _) = encoding.decode_without_bom_handling(unpadded(bytes));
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

/// Valid UTF-8 is never an accident. Otherwise the language byte decides, and then the text itself.
fn unstated_encoding(
    language: u8,
    fields: &[Field],
    rows: &[&[u8]],
) -> (&'static Encoding, Option<String>) {
    let cells = (rows.iter()).flat_map(|row| fields.iter().map(|field| &row[field.bytes.clone()]));
    let names = fields.iter().map(|field| field.name);
    let foreign: Vec<_> = names.chain(cells).filter(|text| !text.is_ascii()).collect();
    let cut_utf8 = |text: &&[u8]| str::from_utf8(text).is_err_and(|e| e.error_len().is_none());
    let utf8 = (foreign.iter().filter(|text| str::from_utf8(text).is_ok())).count();
    let cut = foreign.iter().copied().filter(cut_utf8).count();
    if utf8 + cut == foreign.len() && utf8 >= cut {
        return (UTF_8, None);
    }
    let encoding = code_page_of(language).and_then(encoding_named);
    let encoding = encoding.unwrap_or_else(|| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        for text in foreign {
            detector.feed(unpadded(text), false);
            detector.feed(b"\n", false);
        }
        detector.guess(None, Utf8Detection::Deny)
    });
    let note = format!(
        "the boundaries' text was read as {}; if names look wrong, give --encoding",
        encoding.name()
    );
    (encoding, Some(note))
}

/// 0x57 is left out: programs write it whatever the text is.
fn code_page_of(language: u8) -> Option<&'static str> {
    Some(match language {
        0x03 | 0x58 | 0x59 => "1252",
        0x13 | 0x7b => "932",
        0x26 | 0x65 => "866",
        0x4d | 0x7a => "936",
        0x4e | 0x79 => "949",
        0x4f | 0x78 => "950",
        0x50 | 0x7c => "874",
        0x7d => "1255",
        0x7e => "1256",
        0xc8 => "1250",
        0xc9 => "1251",
        0xca => "1254",
        0xcb => "1253",
        0xcc => "1257",
        _ => return None,
    })
}

/// Takes an encoding's name, or a code page in any of the ways that `.cpg` files write one.
pub fn encoding_named(name: &str) -> Option<&'static Encoding> {
    let name = name.trim_matches(|c: char| !c.is_ascii_alphanumeric());
    let page = name.trim_start_matches(|c: char| !c.is_ascii_digit());
    let label = match page {
        "65001" => "utf-8".to_owned(),
        "932" => "shift_jis".to_owned(),
        "936" => "gbk".to_owned(),
        "949" => "euc-kr".to_owned(),
        "950" => "big5".to_owned(),
        "866" => "ibm866".to_owned(),
        _ => match page.strip_prefix("8859") {
            Some(part) => format!("iso-8859-{}", part.trim_start_matches(['-', '_'])),
            None => format!("windows-{page}"),
        },
    };
    Encoding::for_label(name.as_bytes()).or_else(|| Encoding::for_label(label.as_bytes()))
}
