//! The bytes of a capture, which several readers can go through at once.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

trait Storage: Read + Seek + Send {}

impl<T: Read + Seek + Send> Storage for T {}

/// A position in shared bytes. A clone moves on its own, but adds to the same count.
#[derive(Clone)]
pub struct Source {
    storage: Arc<Mutex<dyn Storage>>,
    len: u64,
    position: u64,
    bytes_read: Arc<AtomicU64>,
}

impl Source {
    pub fn new(mut storage: impl Read + Seek + Send + 'static) -> io::Result<Self> {
        Ok(Self {
            len: storage.seek(SeekFrom::End(0))?,
            storage: Arc::new(Mutex::new(storage)),
            position: 0,
            bytes_read: Arc::default(),
        })
    }

    /// The same bytes from the start, with a count of its own.
    pub fn for_new_pass(&self) -> Self {
        Self {
            bytes_read: Arc::default(),
            ..self.at(0)
        }
    }

    pub fn at(&self, position: u64) -> Self {
        Self {
            position,
            ..self.clone()
        }
    }

    pub fn len(&self) -> u64 {
        self.len
    }

    pub fn bytes_read(&self) -> u64 {
        self.bytes_read.load(Ordering::Relaxed)
    }
}

impl Read for Source {
    /// Stops at the length that the file had when opened, so that every pass sees the same.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.len.saturating_sub(self.position);
        if left == 0 {
            return Ok(0);
        }
        let mut storage = self.storage.lock().unwrap_or_else(PoisonError::into_inner);
        storage.seek(SeekFrom::Start(self.position))?;
        let count = (&mut *storage).take(left).read(buffer)?;
        self.position += count as u64;
        self.bytes_read.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

impl Seek for Source {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => self.len.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        }
        .ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

/// Fills as much of `buffer` as `reader` can, and says how much that was.
pub fn read_up_to(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match reader.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(filled)
}
