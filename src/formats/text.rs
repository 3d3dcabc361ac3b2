//! Bytes to text, whatever program saved them.

use std::borrow::Cow;
use std::io::{self, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const CHUNK: usize = 256 * 1024;

/// Text in UTF-8, UTF-16 or a legacy code page, with `\n` ending every line.
pub fn decode(bytes: &[u8]) -> String {
    decode_with_note(bytes).0
}

/// As [`decode`], with a note if the encoding had to be guessed.
pub(super) fn decode_with_note(bytes: &[u8]) -> (String, Option<String>) {
    let mut reader = TextReader::new(bytes);
    let mut text = String::with_capacity(bytes.len() + 1);
    // Reading from memory cannot fail.
    while reader.fill().is_ok() && !reader.text.is_empty() {
        text.push_str(&reader.text);
    }
    (text, reader.note())
}

/// Streams what [`decode`] gives. The encoding is settled by the first chunk that is not ASCII.
pub(super) struct TextReader<R> {
    source: R,
    bytes: Vec<u8>,
    text: String,
    handed_on: usize,
    scheme: Scheme,
    last_char: Option<char>,
    has_stray_bytes: bool,
}

enum Scheme {
    AsciiSoFar,
    /// Bytes that are not UTF-8 were typed in the Western code page.
    Utf8,
    Other(Decoder),
    Ended(Option<&'static Encoding>),
}

impl<R: Read> TextReader<R> {
    pub fn new(source: R) -> Self {
        Self {
            source,
            bytes: Vec::new(),
            text: String::new(),
            handed_on: 0,
            scheme: Scheme::AsciiSoFar,
            last_char: None,
            has_stray_bytes: false,
        }
    }

    /// The start of the text, without consuming it.
    pub fn peek(&mut self) -> io::Result<&str> {
        if self.last_char.is_none() {
            self.fill()?;
        }
        Ok(&self.text)
    }

    /// What was guessed about the text read so far.
    pub fn note(&self) -> Option<String> {
        let guess = match &self.scheme {
            Scheme::Other(decoder) => Some(decoder.encoding()),
            Scheme::Ended(encoding) => *encoding,
            _ => None,
        };
        let legacy = guess.filter(|guess| ![UTF_16LE, UTF_16BE].contains(guess));
        let name = legacy
            .or(self.has_stray_bytes.then_some(WINDOWS_1252))?
            .name();
        Some(format!(
            "text that is not UTF-8 was read as {name}; if names look wrong, save the file as UTF-8"
        ))
    }

    /// Replaces `text` with the next piece, which is empty only at the end.
    fn fill(&mut self) -> io::Result<()> {
        self.text.clear();
        self.handed_on = 0;
        while self.text.is_empty() && !matches!(self.scheme, Scheme::Ended(_)) {
            let mut chunk = self.source.by_ref().take(CHUNK as u64);
            let is_last = chunk.read_to_end(&mut self.bytes)? < CHUNK;
            self.settle_scheme(is_last);
            self.decode_chunk(is_last);
            self.tidy_line_ends(is_last);
        }
        Ok(())
    }

    fn settle_scheme(&mut self, is_last: bool) {
        if !matches!(self.scheme, Scheme::AsciiSoFar) {
            return;
        }
        let marked = || Encoding::for_bom(&self.bytes).map(|(encoding, _)| encoding);
        let at_start = (self.last_char.is_none())
            .then(|| marked().or_else(|| unmarked_utf16(&self.bytes)))
            .flatten();
        let encoding = match at_start {
            Some(encoding) => encoding,
            None if self.bytes.is_ascii() => return,
            None => guess_encoding(&self.bytes, is_last),
        };
        self.scheme = if encoding == UTF_8 {
            Scheme::Utf8
        } else {
            Scheme::Other(encoding.new_decoder_without_bom_handling())
        };
    }

    fn decode_chunk(&mut self, is_last: bool) {
        let mut used = self.bytes.len();
        let mut encoding = None;
        if let Scheme::Other(decoder) = &mut self.scheme {
            let room = decoder.max_utf8_buffer_length(used).unwrap_or(4 * CHUNK);
            self.text.reserve(room);
            used = (decoder.decode_to_string(&self.bytes, &mut self.text, is_last)).1;
            encoding = Some(decoder.encoding());
        } else if let Ok(text) = std::str::from_utf8(&self.bytes) {
            self.text.push_str(text);
        } else {
            used -= if is_last { 0 } else { cut_letter(&self.bytes) };
            for piece in self.bytes[..used].utf8_chunks() {
                self.text.push_str(piece.valid());
                let (stray, _) = WINDOWS_1252.decode_without_bom_handling(piece.invalid());
                self.has_stray_bytes |= !stray.is_empty();
                self.text.push_str(&stray);
            }
        }
        self.bytes.drain(..used);
        if is_last {
            self.scheme = Scheme::Ended(encoding);
        }
    }

    fn tidy_line_ends(&mut self, is_last: bool) {
        let before = self.last_char;
        self.last_char = self.text.chars().next_back().or(before);
        let surplus = match before {
            None => "\u{feff}",
            Some('\r') => "\n",
            Some(_) => "",
        };
        if self.text.starts_with(surplus) {
            self.text.drain(..surplus.len());
        }
        if self.text.contains('\r') {
            let mut pieces = self.text.split('\r');
            let mut tidy = String::with_capacity(self.text.len() + 1);
            tidy.extend(pieces.next());
            for piece in pieces {
                tidy.extend(["\n", piece.strip_prefix('\n').unwrap_or(piece)]);
            }
            self.text = tidy;
        }
        if is_last && !matches!(self.last_char, None | Some('\n' | '\r')) {
            self.text.push('\n');
        }
    }
}

impl<R: Read> Read for TextReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.handed_on == self.text.len() {
            self.fill()?;
        }
        let count = (&self.text.as_bytes()[self.handed_on..]).read(buffer)?;
        self.handed_on += count;
        Ok(count)
    }
}

/// Mostly-ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(500);
    let mostly = |zero: usize| {
        let ascii = pairs().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0);
        2 * ascii.count() > pairs().count()
    };
    (mostly(1).then_some(UTF_16LE)).or(mostly(0).then_some(UTF_16BE))
}

fn guess_encoding(bytes: &[u8], is_last: bool) -> &'static Encoding {
    let whole = &bytes[..bytes.len() - if is_last { 0 } else { cut_letter(bytes) }];
    let (mut letters, mut strays) = (0, 0);
    for piece in whole.utf8_chunks() {
        letters += piece.valid().chars().filter(|c| !c.is_ascii()).count();
        strays += piece.invalid().len();
    }
    // East Asian code pages form valid UTF-8 by chance, but for a minority of their letters.
    if letters >= 2 * strays {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, is_last);
    detector.guess(None, Utf8Detection::Deny)
}

/// How many bytes at the end may be the start of a letter that the next chunk completes.
fn cut_letter(bytes: &[u8]) -> usize {
    (bytes.iter().rev().take(3))
        .position(|&byte| byte >= 0xc0)
        .map_or(0, |from_end| from_end + 1)
}

/// Text for a CSV cell, with an apostrophe before anything a spreadsheet would run as a formula.
pub fn spreadsheet_safe(text: &str) -> Cow<'_, str> {
    if looks_like_formula(text) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

/// Undoes [`spreadsheet_safe`], and the `="007"` that keeps a spreadsheet from dropping zeros.
pub(super) fn without_spreadsheet_guard(text: &str) -> &str {
    match text.as_bytes() {
        [b'\'', ..] if looks_like_formula(text) => &text[1..],
        [b'=', b'"', .., b'"'] => &text[2..text.len() - 1],
        _ => text,
    }
}

fn looks_like_formula(text: &str) -> bool {
    let bare = text.trim_start_matches(['\'', ' ']);
    bare.starts_with(['=', '+', '-', '@', '\t', '\r']) && bare.parse::<f64>().is_err()
}

#[cfg(test)]
mod tests {
    use encoding_rs::{BIG5, GBK, SHIFT_JIS, WINDOWS_1251};

    use super::*;

    #[test]
    fn legacy_code_pages_are_recognised_and_noted() {
        for (encoding, text) in [
            (WINDOWS_1252, "id,name\n1,Côte-des-Neiges\n2,Montréal\n"),
            (WINDOWS_1251, "id,name\n1,Центральный район\n2,Северный\n"),
            (BIG5, "id,name\n1,中西區\n2,灣仔區\n3,東區\n4,觀塘\n"),
            (GBK, "id,name\n1,朝阳区\n2,海淀区\n3,东城区\n"),
            (SHIFT_JIS, "id,name\n1,千代田区\n2,さいたま市\n"),
        ] {
            let (read, note) = decode_with_note(&encoding.encode(text).0);
            assert_eq!(read, text);
            assert!(note.unwrap().contains(encoding.name()));
        }
    }

    #[test]
    fn utf16_is_read_with_or_without_its_mark() {
        for text in ["\u{feff}id\r\né", "id\ré\r"] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            assert_eq!(decode_with_note(&little), ("id\né\n".into(), None));
            assert_eq!(decode_with_note(&big), ("id\né\n".into(), None));
        }
    }

    #[test]
    fn letters_and_line_ends_survive_the_edge_of_a_chunk() {
        for padding in CHUNK - 6..=CHUNK {
            let start = "a".repeat(padding);
            let read = decode_with_note(format!("{start}\r\n中\r\n").as_bytes());
            assert_eq!(read, (format!("{start}\n中\n"), None));
        }
    }

    #[test]
    fn a_stray_byte_in_utf8_is_a_western_letter() {
        let bytes = ["Zürich Genève ".as_bytes(), b"Neuch\xe2tel"].concat();
        assert_eq!(decode(&bytes), "Zürich Genève Neuchâtel\n");
    }

    #[test]
    fn guarded_formulas_read_back() {
        assert_eq!(spreadsheet_safe("=1+1"), "'=1+1");
        assert_eq!(spreadsheet_safe("-12"), "-12");
        for text in ["=1+1", "'=1", "'s-Hertogenbosch", "@home", "=\"a\"", "-12"] {
            assert_eq!(without_spreadsheet_guard(&spreadsheet_safe(text)), text);
        }
    }
}
