//! Zip archives: which members hold data, and a stream of any one.

use std::io::{self, Cursor, Read, Seek};
use std::path::Path;
use std::sync::mpsc::{self, Receiver};

use zip::ZipArchive;
use zip::result::ZipError;

use super::stream::{BytesRead, Stream, bounded};
use crate::formats::folder::Input;
use crate::formats::guard::guarded;
use crate::formats::message::{did_you_mean, listed, quoted};
use crate::formats::units::heading_key;
use crate::formats::{InputError, Result};

const CHUNK: u64 = 256 << 10;
const CHUNKS_AHEAD: usize = 4;

/// Endings of tables, the likelier first.
const TABLE_ENDINGS: [&str; 2] = [
    "csv tsv psv parquet pq xlsx xls ods omx tntp gz bz2 xz zst zip",
    "txt dat tab",
];
/// Publishers put these beside the data.
const DOCUMENTS: &str = "readme license licence dictionary metadata codebook changelog";

pub trait Seekable: Read + Seek + Send {}
impl<T: Read + Seek + Send> Seekable for T {}

pub struct Archive {
    /// As messages name it.
    pub name: String,
    /// In the archive's order, with `/` between folders.
    pub members: Vec<String>,
    zip: ZipArchive<Box<dyn Seekable>>,
    pub(super) bytes_read: BytesRead,
}

/// macOS puts a `._name` twin of each file into the archives that it makes.
pub fn is_hidden(path: &Path) -> bool {
    (path.file_name()).is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

impl Archive {
    pub(super) fn new(name: &str, file: Box<dyn Seekable>, bytes_read: BytesRead) -> Result<Self> {
        let open = || {
            let mut zip = ZipArchive::new(file)?;
            let indices = 0..zip.len();
            let name_at = |index| Ok(zip.by_index_raw(index)?.name()?.replace('\\', "/"));
            let members: std::result::Result<_, ZipError> = indices.map(name_at).collect();
            Ok((members?, zip))
        };
        let (members, zip) = guarded(open, |cause| ZipError::Io(io::Error::other(cause)))
            .map_err(|cause| InputError::at(name, fault(cause)))?;
        Ok(Self {
            name: name.to_owned(),
            members,
            zip,
            bytes_read,
        })
    }

    pub(super) fn is_workbook(&self) -> bool {
        let marks = ["[Content_Types].xml", "xl/workbook.xml", "content.xml"];
        (self.members.iter()).any(|member| marks.contains(&member.as_str()))
    }

    /// What the members say that they unpack to.
    pub(super) fn unpacked_bytes(&self) -> u128 {
        self.zip.decompressed_size().unwrap_or(0)
    }

    pub(super) fn into_stream(self) -> io::Result<Stream> {
        let mut file = self.zip.into_inner();
        file.rewind()?;
        Ok(Box::new(file))
    }

    /// The members that may hold tables, in the order of their names.
    pub fn tables(&self) -> Vec<String> {
        let is_table = |member: &str, endings: &str| {
            let (path, mut endings) = (Path::new(member), endings.split(' '));
            let name = heading_key(&path.file_name().unwrap_or_default().to_string_lossy());
            !is_hidden(path)
                && (name.contains("trip") && !name.contains("dictionary")
                    || !DOCUMENTS.split(' ').any(|word| name.contains(word)))
                && (path.extension())
                    .is_some_and(|own| endings.any(|e| own.eq_ignore_ascii_case(e)))
        };
        let with = |endings| {
            Vec::from_iter((self.files().filter(|member| is_table(member, endings))).cloned())
        };
        let found = TABLE_ENDINGS
            .into_iter()
            .map(with)
            .find(|found| !found.is_empty());
        let mut tables = found.unwrap_or_else(|| self.files().cloned().collect());
        tables.sort();
        tables
    }

    fn files(&self) -> impl Iterator<Item = &String> {
        (self.members.iter()).filter(|name| !name.ends_with('/') && !is_hidden(Path::new(name)))
    }

    /// The member that `part` names, or the only table, and what is left of `part` for its reader.
    pub(super) fn choose<'a>(&self, part: Option<&'a str>) -> Result<(String, Option<&'a str>)> {
        let is_named = |member: &&String| {
            part.is_some_and(|part| *member == part || member.ends_with(&format!("/{part}")))
        };
        if let Some(member) = self.files().filter(is_named).min_by_key(|name| name.len()) {
            return Ok((member.clone(), None));
        }
        let tables = self.tables();
        let problem = match (tables.as_slice(), part) {
            ([only], _) => return Ok((only.clone(), part)),
            ([], _) => "the zip archive is empty".to_owned(),
            (_, Some(part)) => format!(
                "the zip archive holds no {}; {}",
                quoted(part),
                did_you_mean(part, tables.iter().map(String::as_str))
            ),
            (_, None) => format!(
                "the zip archive holds {}; unpack it, or name one as FILE#NAME in a scenario, or as an import's matrix",
                listed(tables.iter().map(|table| quoted(table)))
            ),
        };
        Err(InputError::at(&self.name, problem))
    }

    fn index_of(&self, member: &str) -> usize {
        let index = self.members.iter().position(|name| name == member);
        index.unwrap_or(usize::MAX)
    }

    /// A whole member, unless it is longer than `megabytes`.
    pub fn read(&mut self, member: &str, megabytes: usize) -> Result<Vec<u8>> {
        let (index, most) = (self.index_of(member), (megabytes as u64) << 20);
        let read = || {
            let mut bytes = Vec::new();
            let entry = self.zip.by_index(index).map_err(fault)?;
            (entry.take(most + 1).read_to_end(&mut bytes)).map_err(|cause| fault(cause.into()))?;
            if bytes.len() as u64 > most {
                return Err(format!(
                    "{} is over the limit of {megabytes} MB",
                    quoted(member)
                ));
            }
            Ok(bytes)
        };
        guarded(read, |cause| cause).map_err(|problem| InputError::at(&self.name, problem))
    }

    /// A member borrows its archive, so a thread keeps both, and unpacks ahead of the reader.
    pub(super) fn into_member(self, member: &str) -> Result<Input> {
        let (index, mut zip) = (self.index_of(member), self.zip);
        (zip.by_index(index).map(drop))
            .map_err(|cause| InputError::at(&self.name, fault(cause)))?;
        let (sender, chunks) = mpsc::sync_channel(CHUNKS_AHEAD);
        let unpack = move || {
            let send_all = || {
                let mut entry = zip.by_index(index)?;
                loop {
                    let mut chunk = Vec::new();
                    let count = entry.by_ref().take(CHUNK).read_to_end(&mut chunk)?;
                    if count == 0 || sender.send(Ok(chunk)).is_err() {
                        return Ok(());
                    }
                }
            };
            if let Err(cause) = guarded(send_all, io::Error::other) {
                // The reader may have stopped early, and then has no use for the error.
                let _ = sender.send(Err(cause));
            }
        };
        (std::thread::Builder::new().spawn(unpack))
            .map_err(|cause| InputError::unreadable(&self.name, &cause))?;
        let current = Cursor::default();
        Ok(Input {
            name: format!("{} ({})", self.name, quoted(member).trim_matches('`')),
            reader: bounded(Box::new(Member { chunks, current }), &self.bytes_read),
        })
    }
}

fn fault(cause: ZipError) -> String {
    match cause {
        ZipError::Io(_) | ZipError::InvalidArchive(_) => {
            format!("the zip archive cannot be read ({cause}); download it again")
        }
        _ => format!("the zip archive cannot be read here ({cause}); unpack it first"),
    }
}

struct Member {
    chunks: Receiver<io::Result<Vec<u8>>>,
    current: Cursor<Vec<u8>>,
}

impl Read for Member {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.current.position() == self.current.get_ref().len() as u64
            && let Ok(chunk) = self.chunks.recv()
        {
            self.current = Cursor::new(chunk?);
        }
        self.current.read(buffer)
    }
}
