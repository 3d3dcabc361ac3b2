//! Streams of bytes: counted, decompressed, and kept within bounds.

use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::signature::{BYTES_NEEDED, Compression, Signature};
use crate::formats::guard::guarded;

/// Past this size, a file may unpack to at most so many times its own. Trip records reach 50.
const ANY_RATIO_MEGABYTES: u64 = 256;
const MOST_RATIO: u64 = 1000;
const DECODER_KILOBYTES: u32 = 256 << 10;

pub type Stream = Box<dyn Read + Send>;

/// How much of a file has been read, as it lies on the disk.
#[derive(Clone, Debug, Default)]
pub struct BytesRead(Arc<AtomicU64>);

impl BytesRead {
    pub fn get(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}

pub struct Counted<R> {
    pub source: R,
    pub count: BytesRead,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.count.0.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

impl<R: Seek> Seek for Counted<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.source.seek(to)
    }
}

/// The stream's signature, and the stream from its start.
pub fn identify(mut stream: Stream) -> io::Result<(Signature, Stream)> {
    let mut start = Vec::new();
    (stream.by_ref().take(BYTES_NEEDED)).read_to_end(&mut start)?;
    let signature = Signature::of(&start);
    Ok((signature, Box::new(Cursor::new(start).chain(stream))))
}

/// Files that were compressed in parts, or joined end to end, are read to their last part.
pub fn decompress(stream: Stream, compression: Compression) -> io::Result<Stream> {
    Ok(match compression {
        Compression::Gzip => Box::new(flate2::read::MultiGzDecoder::new(stream)),
        Compression::Bzip2 => Box::new(bzip2::read::MultiBzDecoder::new(stream)),
        Compression::Xz => Box::new(lzma_rust2::XzReader::new_mem_limit(
            BufReader::new(stream),
            true,
            DECODER_KILOBYTES,
        )),
        Compression::Zstandard => Box::new(zstd::Decoder::new(stream)?),
    })
}

/// Ends a stream that unpacks out of all proportion to its file, or whose decoder panics.
pub fn bounded(stream: Stream, packed: &BytesRead) -> Stream {
    Box::new(Bounded {
        stream,
        unpacked: 0,
        packed: packed.clone(),
    })
}

struct Bounded {
    stream: Stream,
    unpacked: u64,
    packed: BytesRead,
}

impl Read for Bounded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = guarded(|| self.stream.read(buffer), io::Error::other)?;
        self.unpacked += count as u64;
        if self.unpacked > (ANY_RATIO_MEGABYTES << 20).max(MOST_RATIO * self.packed.get()) {
            return Err(io::Error::other(format!(
                "it unpacks to over the limit of {MOST_RATIO} times its size; if it is sound, unpack it first"
            )));
        }
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_stream_from_a_small_file_is_stopped_at_the_limit() {
        let mut stream = bounded(Box::new(io::repeat(b'\n')), &BytesRead::default());
        let fault = io::copy(&mut stream, &mut io::sink()).unwrap_err();
        assert!(fault.to_string().contains("1000 times its size"));
    }
}
