//! The encoding of a shapefile's text: as named, or as its language byte and its letters suggest.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;

const WESTERN_DOS: TextEncoding = TextEncoding::Dos(850);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextEncoding {
    Standard(&'static Encoding),
    /// One of the code pages that the web's list of encodings left behind.
    Dos(u16),
}

impl TextEncoding {
    /// Takes an encoding's name, or a code page in any of the ways that `.cpg` files write one.
    pub fn named(name: &str) -> Option<Self> {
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
        let standard =
            Encoding::for_label(name.as_bytes()).or_else(|| Encoding::for_label(label.as_bytes()));
        let dos = page
            .parse()
            .ok()
            .filter(|page| DECODING_TABLE_CP_MAP.get(page).is_some());
        (standard.map(Self::Standard)).or(dos.map(Self::Dos))
    }

    pub(super) fn decode(self, bytes: &[u8]) -> String {
        match self {
            Self::Standard(encoding) => encoding.decode_without_bom_handling(bytes).0.into_owned(),
            Self::Dos(page) => (DECODING_TABLE_CP_MAP.get(&page))
                .map(|table| table.decode_string_lossy(bytes))
                .unwrap_or_default(),
        }
    }

    /// Valid UTF-8 is never an accident. Otherwise a `stated` code page decides, then the language
    /// byte, and then the text itself. Those two come with a note.
    pub(super) fn detect<'a>(
        stated: Option<Self>,
        language: u8,
        texts: impl Iterator<Item = &'a [u8]>,
    ) -> (Self, Option<String>) {
        let foreign: Vec<_> = texts.filter(|text| !text.is_ascii()).collect();
        // A field of fixed width can cut its last letter in two.
        let is_cut = |text: &&&[u8]| str::from_utf8(text).is_err_and(|e| e.error_len().is_none());
        let utf8 = (foreign.iter().filter(|text| str::from_utf8(text).is_ok())).count();
        let cut = foreign.iter().filter(is_cut).count();
        if utf8 + cut == foreign.len() && utf8 >= cut {
            return (Self::Standard(UTF_8), None);
        }
        if let Some(stated) = stated.filter(|&stated| stated != Self::Standard(UTF_8)) {
            return (stated, None);
        }
        let western = Self::Standard(WINDOWS_1252);
        // No Western word is mostly accents, so a language byte that says so is a program's habit.
        let bytes = || foreign.iter().copied().flatten();
        let is_latin = 2 * bytes().filter(|byte| byte.is_ascii()).count() > bytes().count();
        let by_language = code_page_of(language)
            .and_then(Self::named)
            .filter(|&page| is_latin || page != western);
        let beats = |a: Self, b: Self| a.small_letters(&foreign) > b.small_letters(&foreign);
        let encoding = match by_language {
            // Programs write the first two language bytes over Windows text too.
            Some(dos @ Self::Dos(437 | 850)) if beats(western, dos) => western,
            Some(stated) => stated,
            None => match guess(&foreign) {
                guess if guess.is_single_byte() && beats(WESTERN_DOS, Self::Standard(guess)) => {
                    WESTERN_DOS
                }
                guess => Self::Standard(guess),
            },
        };
        let name = match encoding {
            Self::Standard(encoding) => encoding.name().to_owned(),
            Self::Dos(page) => format!("the DOS code page {page}"),
        };
        let note = format!(
            "the boundaries' text was read as {name}; if names look wrong, give --encoding"
        );
        (encoding, Some(note))
    }

    /// How many accented small letters follow a plain one. Windows' dash is DOS's `û`, so not that.
    fn small_letters(self, texts: &[&[u8]]) -> usize {
        let pairs = texts.iter().flat_map(|text| text.windows(2));
        let accented = pairs
            .filter(|pair| pair[0].is_ascii_alphabetic() && pair[1] >= 0x80 && pair[1] != 0x96);
        accented
            .filter(|pair| self.decode(&pair[1..]).starts_with(char::is_lowercase))
            .count()
    }
}

fn guess(texts: &[&[u8]]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for text in texts {
        detector.feed(text, false);
        detector.feed(b"\n", false);
    }
    detector.guess(None, Utf8Detection::Deny)
}

/// dBase's language drivers. 0x57 is left out: programs write it whatever the text is.
fn code_page_of(language: u8) -> Option<&'static str> {
    Some(match language {
        0x01 | 0x09 | 0x0b | 0x0d | 0x0f | 0x11 | 0x15 | 0x18 | 0x19 | 0x1b => "437",
        0x02 | 0x0a | 0x0e | 0x10 | 0x12 | 0x14 | 0x16 | 0x1a | 0x1d | 0x25 | 0x37 => "850",
        0x03 | 0x58 | 0x59 => "1252",
        0x04 => "macintosh",
        0x08 | 0x17 | 0x66 => "865",
        0x13 | 0x7b => "932",
        0x1c | 0x6c => "863",
        0x1f | 0x22 | 0x23 | 0x40 | 0x64 | 0x87 => "852",
        0x24 => "860",
        0x26 | 0x65 => "866",
        0x4d | 0x7a => "936",
        0x4e | 0x79 => "949",
        0x4f | 0x78 => "950",
        0x50 | 0x7c => "874",
        0x67 => "861",
        0x6a | 0x86 => "737",
        0x6b | 0x88 => "857",
        0x7d => "1255",
        0x7e => "1256",
        0x96 => "x-mac-cyrillic",
        0xc8 => "1250",
        0xc9 => "1251",
        0xca => "1254",
        0xcb => "1253",
        0xcc => "1257",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dos_and_windows_text_are_told_apart_whatever_the_language_byte() {
        let read = |language, text: &[u8]| {
            TextEncoding::detect(None, language, [text].into_iter())
                .0
                .decode(text)
        };
        for language in [0x00, 0x02, 0x57] {
            assert_eq!(
                read(language, b"Gl\xa2ria, Pra\x87a Mau\xa0."),
                "Glória, Praça Mauá."
            );
            assert_eq!(
                read(language, b"Gl\xf3ria, Pra\xe7a Mau\xe1."),
                "Glória, Praça Mauá."
            );
        }
        assert_eq!(read(0x64, b"\x9d\xa2d\xab."), "Łódź.");
        assert_eq!(
            read(0x03, b"\xd5\xe0\xec\xee\xe2\xed\xe8\xea\xe8"),
            "Хамовники"
        );
        for (cpg, text) in [("1252", "Köln".as_bytes()), ("UTF-8", b"K\xf6ln")] {
            let (encoding, _) =
                TextEncoding::detect(TextEncoding::named(cpg), 0x03, [text].into_iter());
            assert_eq!(encoding.decode(text), "Köln");
        }
        assert_eq!(TextEncoding::named("OEM 437"), Some(TextEncoding::Dos(437)));
    }
}
