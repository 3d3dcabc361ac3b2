//! What a file holds, judged by its first bytes, and unpacked as it is read.
//!
//! A file's extension plays no part, except to pick a member of an archive.

mod archive;
mod content;
mod signature;
mod stream;

pub use archive::{Archive, is_hidden};
pub use content::{Content, Opened, kind_of, seekable, tables_in};
pub use signature::Kind;
pub use stream::BytesRead;
