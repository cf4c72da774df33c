//! A large picture, document or archive inside an archive. Only its beginning is held, and the rest
//! is read as a stream when it is wanted, so that a download of scans takes little memory.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, PoisonError};

use zip::ZipArchive;

use crate::base::fingerprint::Fingerprint;

/// So much of such a file is held: enough to say what it is. In bytes.
pub(super) const HEAD: usize = 4096;

pub(super) trait Source: Read + Seek + Send {}
impl<S: Read + Seek + Send> Source for S {}

/// One open file that several threads read, each at its own position.
#[derive(Clone)]
pub(super) struct Shared {
    source: Arc<Mutex<dyn Source>>,
    position: u64,
}

impl Shared {
    pub(super) fn new(source: impl Source + 'static) -> Self {
        Self { source: Arc::new(Mutex::new(source)), position: 0 }
    }
}

impl Read for Shared {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut source = self.source.lock().unwrap_or_else(PoisonError::into_inner);
        if source.stream_position()? != self.position {
            source.seek(SeekFrom::Start(self.position))?;
        }
        let count = source.read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Shared {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let to = match to {
            SeekFrom::Current(offset) => {
                SeekFrom::Start(self.position.saturating_add_signed(offset))
            }
            absolute => absolute,
        };
        self.position = self.source.lock().unwrap_or_else(PoisonError::into_inner).seek(to)?;
        Ok(self.position)
    }
}

pub(super) enum Place {
    Zip {
        archive: ZipArchive<Shared>,
        index: usize,
    },
    /// A tar can only be read from its start, so its large files wait in a [`Spool`].
    Spool {
        file: Shared,
        start: u64,
    },
}

pub(crate) struct Packed {
    pub(super) head: Vec<u8>,
    pub(super) size: u64,
    pub(super) checksum: u32,
    pub(super) place: Place,
}

impl std::fmt::Debug for Packed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Packed({} bytes)", self.size)
    }
}

impl Packed {
    /// No more is written than the size that the archive declares.
    pub(super) fn copy_to(&self, out: &mut dyn Write) -> io::Result<()> {
        let copied = match &self.place {
            Place::Zip { archive, index } => {
                io::copy(&mut archive.clone().by_index(*index)?.take(self.size + 1), out)?
            }
            Place::Spool { file, start } => {
                io::copy(&mut Shared { position: *start, ..file.clone() }.take(self.size), out)?
            }
        };
        if copied == self.size { Ok(()) } else { Err(io::Error::other("wrong size")) }
    }

    /// For an archive, which is read out of order.
    pub(super) fn open(&self) -> io::Result<Shared> {
        const MOST_BYTES_IN_MEMORY: usize = 4 << 20;
        let mut copy = tempfile::spooled_tempfile(MOST_BYTES_IN_MEMORY);
        self.copy_to(&mut copy)?;
        Ok(Shared::new(io::BufReader::new(copy)))
    }
}

/// What tells a large picture or document from any other. A zip lists the size and the CRC-32 of all
/// the bytes, so this is had without unpacking, and is the same once the file is unpacked.
pub(super) fn digest(head: &[u8], size: u64, checksum: u32) -> Fingerprint {
    Fingerprint::of(head).and(size.to_le_bytes()).and(checksum.to_le_bytes())
}

/// A file without a name, which the system deletes when the run ends, however it does.
#[derive(Default)]
pub(super) struct Spool {
    open: Option<(std::fs::File, Shared)>,
}

impl Spool {
    /// Takes a file of which the `head` has been read. Nothing may be read back until all are added.
    pub(super) fn add(&mut self, head: Vec<u8>, rest: impl Read) -> io::Result<Packed> {
        let (writer, reader) = match &mut self.open {
            Some(open) => open,
            empty => {
                let file = tempfile::tempfile()?;
                empty.insert((file.try_clone()?, Shared::new(file)))
            }
        };
        let start = writer.seek(SeekFrom::End(0))?;
        let mut whole = flate2::CrcReader::new(head.as_slice().chain(rest));
        let size = io::copy(&mut whole, writer)?;
        let checksum = whole.crc().sum();
        Ok(Packed { head, size, checksum, place: Place::Spool { file: reader.clone(), start } })
    }
}
