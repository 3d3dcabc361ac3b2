//! The one table of which reader takes which bytes.

use crate::formats::text::decode;

/// Enough for the mark of a tar archive, which lies furthest in.
pub const BYTES_NEEDED: u64 = 512;
const TAR_MARK: (usize, &[u8]) = (257, b"ustar");

/// What is left when a file has been unpacked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Delimited text, or TNTP.
    Text,
    Workbook,
    Omx,
    Parquet,
    Shapefile,
    GeoPackage,
    /// GeoJSON, TopoJSON or ESRI JSON.
    Json,
    /// KML.
    Xml,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    Gzip,
    Bzip2,
    Xz,
    Zstandard,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signature {
    Plain(Kind),
    Compressed(Compression),
    /// An archive, or a workbook, which is one too.
    Zip,
    /// What it is, and what to do about it.
    Unreadable(&'static str),
}

use Signature::{Compressed, Plain, Unreadable, Zip};

const OTHER_ARCHIVE: Signature =
    Unreadable("this is a tar, 7z or RAR archive; unpack it, and name the file inside");
const OTHER_COMPRESSION: Signature =
    Unreadable("this file is compressed with LZ4, LZMA or compress; unpack it first");
const WEB_PAGE: Signature = Unreadable("this is a web page, not the data; download the file again");

const OPEN_STREET_MAP: Signature = Unreadable(
    "this is an OpenStreetMap file; turn it into GMNS tables with osm2gmns, and import those with `taxiscope import gmns`",
);

const BINARY: &[(&[u8], Signature)] = &[
    (b"\x1f\x8b", Compressed(Compression::Gzip)),
    (b"BZh", Compressed(Compression::Bzip2)),
    (b"\xfd7zXZ\0", Compressed(Compression::Xz)),
    (b"\x28\xb5\x2f\xfd", Compressed(Compression::Zstandard)),
    // The parallel compressor starts with a frame that is to be skipped.
    (b"\x50\x2a\x4d\x18", Compressed(Compression::Zstandard)),
    (b"PK\x03\x04", Zip),
    (b"PK\x05\x06", Zip),
    (b"\xd0\xcf\x11\xe0", Plain(Kind::Workbook)),
    (b"\x89HDF", Plain(Kind::Omx)),
    (b"PAR1", Plain(Kind::Parquet)),
    (b"\0\0\x27\x0a", Plain(Kind::Shapefile)),
    (b"SQLite format 3\0", Plain(Kind::GeoPackage)),
    (b"\x04\x22\x4d\x18", OTHER_COMPRESSION),
    (b"\x5d\0\0", OTHER_COMPRESSION),
    (b"\x1f\x9d", OTHER_COMPRESSION),
    (
        b"ARROW1\0",
        Unreadable("this is an Arrow or Feather file; save it as Parquet or CSV"),
    ),
    (
        b"fgb\x03",
        Unreadable("this is a FlatGeobuf file; save it as GeoJSON or GeoPackage"),
    ),
    (b"7z\xbc\xaf", OTHER_ARCHIVE),
    (b"Rar!\x1a", OTHER_ARCHIVE),
    (
        b"%PDF",
        Unreadable("this is a PDF document; get the data as a table or a map file"),
    ),
];

/// In lower case and without spaces, in whatever encoding.
const TEXT: &[(&str, Signature)] = &[
    ("{", Plain(Kind::Json)),
    ("[{", Plain(Kind::Json)),
    ("<?xml", Plain(Kind::Xml)),
    ("<kml", Plain(Kind::Xml)),
    ("<!doctypehtml", WEB_PAGE),
    ("<html", WEB_PAGE),
    ("<!--", Plain(Kind::Xml)),
    (
        "versionhttps://git-lfs",
        Unreadable("this is a Git LFS pointer, not the data; fetch it with `git lfs pull`"),
    ),
];

impl Signature {
    pub fn of(start: &[u8]) -> Self {
        if let Some(&(_, signature)) = BINARY.iter().find(|(mark, _)| start.starts_with(mark)) {
            return signature;
        }
        let (offset, mark) = TAR_MARK;
        if start.contains(&0)
            && start
                .get(offset..)
                .is_some_and(|rest| rest.starts_with(mark))
        {
            return OTHER_ARCHIVE;
        }
        let is_blank = |c: char| c.is_whitespace() || c.is_control();
        let text = decode(start).to_lowercase().replace(is_blank, "");
        if text.contains("osmheader") || text.contains("<osm") {
            return OPEN_STREET_MAP;
        }
        let found = TEXT.iter().find(|(mark, _)| text.starts_with(mark));
        found.map_or(Plain(Kind::Text), |&(_, signature)| signature)
    }
}

impl Kind {
    /// To follow "this is".
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Text => "a text file",
            Self::Workbook => "a workbook",
            Self::Omx => "an OMX file",
            Self::Parquet => "a Parquet file",
            Self::Shapefile => "part of a shapefile",
            Self::GeoPackage => "a GeoPackage or other SQLite database",
            Self::Json => "a JSON file",
            Self::Xml => "an XML file",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_told_apart_in_any_encoding() {
        let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
        assert_eq!(
            Signature::of(&utf16("\u{feff}\r\n {\"type\"")),
            Plain(Kind::Json)
        );
        assert_eq!(
            Signature::of(b"\xef\xbb\xbf<?xml version"),
            Plain(Kind::Xml)
        );
        assert_eq!(Signature::of(b"<NUMBER OF ZONES> 4"), Plain(Kind::Text));
        assert_eq!(Signature::of(b"[origin],[trips]"), Plain(Kind::Text));
        assert_eq!(Signature::of(b"<!DOCTYPE html>"), WEB_PAGE);
    }
}
