//! Unpacks parts of an archive. The zip library lends out one part at a time, but a capture that
//! keeps its channels apart is read from all of them at once.

use std::io::{self, BufReader, Read};

use flate2::CrcReader;
use flate2::bufread::DeflateDecoder;
use zip::CompressionMethod;
use zip::read::ZipFileEntry;
use zip::result::{ZipError, ZipResult};

use crate::read::error::Fault;
use crate::read::source::Source;

/// Where a file is in an archive.
#[derive(Clone)]
pub struct Part {
    pub name: String,
    /// Its length once unpacked.
    pub size: u64,
    header_start: u64,
    packed_size: u64,
    deflated: bool,
    checksum: u32,
}

impl Part {
    pub fn new(entry: &ZipFileEntry<'_>) -> ZipResult<Self> {
        let deflated = match entry.compression() {
            _ if entry.encrypted() => {
                return Err(ZipError::UnsupportedArchive("it has a password"));
            }
            CompressionMethod::Stored => false,
            CompressionMethod::Deflated => true,
            _ => {
                return Err(ZipError::UnsupportedArchive(
                    "it is not compressed with Deflate",
                ));
            }
        };
        Ok(Self {
            name: String::from_utf8_lossy(entry.name_raw()).into_owned(),
            size: entry.size(),
            header_start: entry.header_start(),
            packed_size: entry.compressed_size(),
            deflated,
            checksum: entry.crc32(),
        })
    }

    fn open(&self, source: &Source) -> io::Result<Box<dyn Read + Send>> {
        let mut source = source.at(self.header_start);
        let mut header = [0; 30];
        source.read_exact(&mut header)?;
        if !header.starts_with(b"PK\x03\x04") {
            return Err(damaged("no header where the directory points"));
        }
        // The header ends with the lengths of the name and the extra field that follow it.
        let length_at = |at: usize| u64::from(u16::from_le_bytes([header[at], header[at + 1]]));
        let data_start = self.header_start + header.len() as u64 + length_at(26) + length_at(28);
        let packed = source.at(data_start).take(self.packed_size);
        Ok(if self.deflated {
            Box::new(DeflateDecoder::new(BufReader::new(packed)))
        } else {
            Box::new(packed)
        })
    }
}

/// Reads parts one after another, and holds each to its stated size and checksum.
pub struct Unpacker<'a> {
    source: Source,
    /// The part being read, and those after it.
    parts: &'a [Part],
    reader: Option<CrcReader<Box<dyn Read + Send>>>,
    unpacked: u64,
    /// The name of the last part that was begun.
    place: &'a str,
}

impl<'a> Unpacker<'a> {
    pub fn new(source: &Source, parts: &'a [Part]) -> Self {
        Self {
            source: source.clone(),
            parts,
            reader: None,
            unpacked: 0,
            place: "",
        }
    }

    /// Names the part being read as the place of a fault.
    pub fn blame(&self, fault: impl Into<Fault>) -> Fault {
        fault.into().at(self.place)
    }
}

impl Read for Unpacker<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let [part, later @ ..] = self.parts
            && !buffer.is_empty()
        {
            self.place = &part.name;
            let reader = match &mut self.reader {
                Some(reader) => reader,
                unopened => unopened.insert(CrcReader::new(part.open(&self.source)?)),
            };
            let count = reader.read(buffer)?;
            self.unpacked += count as u64;
            if self.unpacked > part.size || (count == 0 && self.unpacked < part.size) {
                return Err(damaged("it is not of its stated size"));
            }
            if self.unpacked == part.size && reader.crc().sum() != part.checksum {
                return Err(damaged("its checksum is wrong"));
            }
            if count > 0 {
                return Ok(count);
            }
            (self.parts, self.reader, self.unpacked) = (later, None, 0);
        }
        Ok(0)
    }
}

fn damaged(how: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, how)
}
