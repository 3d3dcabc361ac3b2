//! Takes the packing off a file, layer by layer.

use std::fs::File;
use std::io::{self, Cursor, Seek};
use std::path::Path;

use super::archive::{Archive, Seekable};
use super::signature::{Kind, Signature};
use super::stream::{self, BytesRead, Counted};
use crate::formats::folder::Input;
use crate::formats::{InputError, Result};

/// An archive that is not itself a file on the disk is held in memory.
const INNER_ARCHIVE_MEGABYTES: usize = 256;
const UNPACKED_WORKBOOK_MEGABYTES: u128 = 2048;
const MOST_LAYERS: usize = 3;

/// A file's data, ready for the reader of its kind.
pub struct Content {
    pub kind: Kind,
    pub input: Input,
    /// The sheet or matrix to read.
    pub part: Option<String>,
    pub bytes_read: BytesRead,
    is_packed: bool,
}

/// A file without its compression.
pub enum Opened {
    File(Content),
    Archive(Archive),
}

impl Opened {
    pub fn at(path: &Path) -> Result<Self> {
        let (name, bytes_read) = (path.display().to_string(), BytesRead::default());
        let open = || {
            let source = File::open(path).map_err(|cause| InputError::unreadable(&name, &cause))?;
            let count = bytes_read.clone();
            Ok(Box::new(Counted { source, count }))
        };
        let (signature, reader) =
            stream::identify(open()?).map_err(|cause| InputError::unreadable(&name, &cause))?;
        if signature == Signature::Zip && path.is_file() {
            return Self::of_zip(&name, open()?, bytes_read.clone());
        }
        Self::of(Input { name, reader }, bytes_read)
    }

    fn of(Input { name, mut reader }: Input, bytes_read: BytesRead) -> Result<Self> {
        let unreadable = |cause| InputError::unreadable(&name, &cause);
        for layer in 0..MOST_LAYERS {
            let signature;
            (signature, reader) = stream::identify(reader).map_err(unreadable)?;
            match signature {
                Signature::Compressed(compression) => {
                    let unpacked = stream::decompress(reader, compression).map_err(unreadable)?;
                    reader = stream::bounded(unpacked, &bytes_read);
                }
                Signature::Zip => {
                    let input = Input {
                        name: name.clone(),
                        reader,
                    };
                    let bytes = Cursor::new(input.read(INNER_ARCHIVE_MEGABYTES)?);
                    return Self::of_zip(&name, Box::new(bytes), bytes_read);
                }
                Signature::Unreadable(problem) => return Err(InputError::at(name, problem)),
                Signature::Plain(kind) => {
                    let input = Input { name, reader };
                    return Ok(Self::file(kind, input, bytes_read, layer > 0));
                }
            }
        }
        Err(too_deep(&name))
    }

    fn of_zip(name: &str, file: Box<dyn Seekable>, bytes_read: BytesRead) -> Result<Self> {
        let archive = Archive::new(name, file, bytes_read.clone())?;
        if !archive.is_workbook() {
            return Ok(Self::Archive(archive));
        }
        if archive.unpacked_bytes() > UNPACKED_WORKBOOK_MEGABYTES << 20 {
            let problem = format!(
                "the workbook unpacks to over the limit of {UNPACKED_WORKBOOK_MEGABYTES} MB; save the table as CSV"
            );
            return Err(InputError::at(name, problem));
        }
        let reader =
            (archive.into_stream()).map_err(|cause| InputError::unreadable(name, &cause))?;
        let input = Input {
            name: name.to_owned(),
            reader,
        };
        Ok(Self::file(Kind::Workbook, input, bytes_read, true))
    }

    fn file(kind: Kind, input: Input, bytes_read: BytesRead, is_packed: bool) -> Self {
        Self::File(Content {
            kind,
            input,
            part: None,
            bytes_read,
            is_packed,
        })
    }

    /// Of an archive, the member that `part` names or else its only table.
    fn into_table(mut self, mut part: Option<&str>) -> Result<Content> {
        let mut layer = 0;
        loop {
            match self {
                Self::File(content) => {
                    return Ok(Content {
                        part: part.map(str::to_owned),
                        is_packed: content.is_packed || layer > 0,
                        ..content
                    });
                }
                Self::Archive(archive) if layer == MOST_LAYERS => {
                    return Err(too_deep(&archive.name));
                }
                Self::Archive(archive) => {
                    let (member, bytes_read);
                    ((member, part), bytes_read) =
                        (archive.choose(part)?, archive.bytes_read.clone());
                    self = Self::of(archive.into_member(&member)?, bytes_read)?;
                }
            }
            layer += 1;
        }
    }
}

fn too_deep(name: &str) -> InputError {
    InputError::at(name, "it is packed many times over; unpack it first")
}

impl Content {
    /// `part` names a member of an archive, a sheet or a matrix.
    pub fn open(path: &Path, part: Option<&str>) -> Result<Self> {
        Opened::at(path)?.into_table(part)
    }

    pub fn of(Input { name, reader }: Input, part: Option<&str>) -> Result<Self> {
        let bytes_read = BytesRead::default();
        let reader = Box::new(Counted {
            source: reader,
            count: bytes_read.clone(),
        });
        Opened::of(Input { name, reader }, bytes_read)?.into_table(part)
    }
}

pub fn kind_of(path: &Path, part: Option<&str>) -> Result<Kind> {
    Ok(Content::open(path, part)?.kind)
}

/// The members of an archive that may hold tables; none if the file is no archive.
pub fn tables_in(path: &Path) -> Result<Vec<String>> {
    Ok(match Opened::at(path)? {
        Opened::Archive(archive) => archive.tables(),
        Opened::File(_) => Vec::new(),
    })
}

/// For readers that jump about: the file itself, or a temporary one with its unpacked content.
pub fn seekable(path: &Path, part: Option<&str>) -> Result<File> {
    let mut content = Content::open(path, part)?;
    let mut unpacked = || {
        if !content.is_packed {
            return File::open(path);
        }
        let mut file = tempfile::tempfile()?;
        io::copy(&mut content.input.reader, &mut file)?;
        file.rewind().map(|()| file)
    };
    unpacked().map_err(|cause| InputError::unreadable(&content.input.name, &cause))
}
