//! The parts of a zip archive, by name.

use std::collections::BTreeMap;
use std::io::{self, BufReader, Read, Seek, SeekFrom};

use zip::ZipArchive;

use super::part::{Part, Unpacker};
use crate::read::error::{Fault, Result};
use crate::read::source::Source;
use crate::read::text::decode_name;
use crate::read::{limits, number};

pub struct Archive<'a> {
    pub source: &'a Source,
    pub parts: BTreeMap<String, Part>,
}

impl<'a> Archive<'a> {
    pub fn open(source: &'a Source) -> Result<Self> {
        let mut directory = Rationed {
            reader: BufReader::new(source.at(0)),
            left: limits::DIRECTORY_BYTES,
        };
        let parts = ZipArchive::new(&mut directory).and_then(|zip| {
            (0..zip.len())
                .map(|index| Part::new(&zip.by_index_data(index)?))
                .map(|part| part.map(|part| (part.name.clone(), part)))
                .collect::<zip::result::ZipResult<BTreeMap<_, _>>>()
        });
        if directory.left == 0 && parts.is_err() && has_directory(source)? {
            let limit = format_args!("{} MiB", limits::DIRECTORY_BYTES >> 20);
            return Err(Fault::too_large(
                "the archive's list of parts",
                limit,
                "save a shorter capture",
            ));
        }
        let parts = parts.map_err(|error| {
            Fault::broken(format_args!(
                "the zip archive is damaged or cut short ({error}); save or copy the capture again"
            ))
        })?;
        let unpacked: u128 = parts.values().map(|part| u128::from(part.size)).sum();
        if unpacked > limits::UNPACKED_BYTES.into() {
            let size = format_args!("the unpacked size, {} GiB,", unpacked >> 30);
            let limit = format_args!("{} GiB", limits::UNPACKED_BYTES >> 30);
            return Err(Fault::too_large(size, limit, "save a shorter capture"));
        }
        Ok(Self { source, parts })
    }

    /// The whole of a part that describes the capture.
    pub fn metadata(&self, name: &str) -> Result<String> {
        let part = &self.parts[name];
        if part.size > limits::METADATA_BYTES {
            let limit = format_args!("{} MiB", limits::METADATA_BYTES >> 20);
            return Err(
                Fault::too_large("its size", limit, "export the capture as CSV or VCD").at(name),
            );
        }
        let mut bytes = Vec::new();
        let mut unpacker = Unpacker::new(self.source, std::slice::from_ref(part));
        unpacker
            .read_to_end(&mut bytes)
            .map_err(|error| Fault::from(error).at(name))?;
        Ok(decode_name(
            bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&bytes),
        ))
    }

    /// The parts that are named by a number between `prefix` and `suffix`, in its order.
    pub fn numbered(&self, prefix: &str, suffix: &str) -> BTreeMap<u64, &Part> {
        let number = |name: &str| {
            number::integer(
                name.strip_prefix(prefix)?.strip_suffix(suffix)?.as_bytes(),
                10,
            )
        };
        self.parts
            .iter()
            .filter_map(|(name, part)| Some((number(name)?, part)))
            .collect()
    }

    /// The parts that hold one run of samples, numbered from `first` without a gap.
    pub fn sequence(&self, prefix: &str, first: u64) -> Result<Vec<Part>> {
        let parts = self.numbered(prefix, "");
        let first = parts
            .keys()
            .next()
            .map_or(first, |&lowest| lowest.min(first));
        match (first..)
            .zip(parts.keys())
            .find(|(expected, number)| expected != *number)
        {
            Some((missing, _)) => Err(missing_part(&format!("{prefix}{missing}"))),
            None => Ok(parts.into_values().cloned().collect()),
        }
    }
}

pub fn missing_part(name: &str) -> Fault {
    Fault::broken("this part of the archive is missing; save the capture again").at(name)
}

/// Whether the file ends as a whole archive does, with the record that locates its directory.
fn has_directory(source: &Source) -> io::Result<bool> {
    let mut end = Vec::new();
    source
        .at(source.len().saturating_sub(1 << 16))
        .read_to_end(&mut end)?;
    Ok(memchr::memmem::find(&end, b"PK\x05\x06").is_some())
}

/// Fails after so many bytes. The zip library holds the whole directory in memory, however long.
struct Rationed<R> {
    reader: R,
    left: u64,
}

impl<R: Read> Read for Rationed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.left == 0 {
            return Err(io::Error::other("no directory was found"));
        }
        let count = self.reader.read(buffer)?;
        self.left = self.left.saturating_sub(count as u64);
        Ok(count)
    }
}

impl<R: Seek> Seek for Rationed<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.reader.seek(to)
    }
}
