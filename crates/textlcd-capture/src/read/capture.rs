//! A capture file, open and ready to be read.

use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read, Write};
use std::path::Path;

use super::changes::{Changes, Progress};
use super::channel::Channel;
use super::error::{Fault, ReadError, ReadErrorKind, Result};
use super::format::Format;
use super::reader::Contents;
use super::source::Source;
use super::{limits, recognise};

/// A pipe that holds less than this is kept in memory.
const SHORT_PIPE: u64 = 4 << 20;

/// A capture file of any [`Format`], ready to be read any number of times.
///
/// ```
/// use textlcd_capture::{Capture, Format};
///
/// let file = "Time [s],RS,E\n0.000,0,0\n0.001,0,1\n0.002,0,0\n";
/// let capture = Capture::from_reader("pulse.csv", file.as_bytes())?;
/// assert_eq!(capture.format(), Format::Csv);
/// assert_eq!(capture.channels()[1].name().signal(), "E");
/// assert_eq!(capture.changes([1])?.count(), 3);
/// # Ok::<(), textlcd_capture::ReadError>(())
/// ```
pub struct Capture {
    name: String,
    source: Source,
    contents: Contents,
    progress: Box<Progress>,
}

impl Capture {
    /// Opens a file or a named pipe, and tells its format from its content.
    ///
    /// # Errors
    ///
    /// If it cannot be opened, is in no known format, or begins with something broken or too large.
    pub fn open(path: impl AsRef<Path>) -> std::result::Result<Self, ReadError> {
        let path = path.as_ref();
        let source = || {
            let file = File::open(path)?;
            // The kernel's own files, such as its trace, claim to be empty.
            match file.metadata()? {
                metadata if metadata.is_file() && metadata.len() > 0 => Ok(Source::new(file)?),
                _ => spool(file),
            }
        };
        Self::new(&path.display().to_string(), source())
    }

    /// Reads a capture to its end, into a temporary file if it is long. Errors call it `name`.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open).
    pub fn from_reader(name: &str, reader: impl Read) -> std::result::Result<Self, ReadError> {
        Self::new(name, spool(reader))
    }

    /// Takes a capture that is in memory, and needs no file system. Errors call it `name`.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open).
    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> std::result::Result<Self, ReadError> {
        Self::new(name, Source::new(Cursor::new(bytes)).map_err(Fault::from))
    }

    /// Whether a file is a capture, even a damaged one or one in a format that cannot be read. Ask
    /// this before replacing a file.
    ///
    /// # Errors
    ///
    /// If the system cannot open or read it.
    pub fn recognises(path: impl AsRef<Path>) -> std::result::Result<bool, ReadError> {
        match Self::open(path) {
            Err(error) if matches!(error.kind(), ReadErrorKind::Io(_)) => Err(error),
            Err(error) => Ok(!error.is_of_other_file()),
            Ok(_) => Ok(true),
        }
    }

    fn new(name: &str, source: Result<Source>) -> std::result::Result<Self, ReadError> {
        let source = source.map_err(|fault| fault.in_file(name))?;
        let contents = recognise::open(&source).map_err(|fault| fault.in_file(name))?;
        Ok(Self {
            name: name.to_owned(),
            source,
            contents,
            progress: Box::new(|_, _| {}),
        })
    }

    /// The path or name that it was opened with.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What kind of file it is.
    pub fn format(&self) -> Format {
        self.contents.format
    }

    /// The logic channels, in the file's order. Analogue ones are left out.
    pub fn channels(&self) -> &[Channel] {
        &self.contents.channels
    }

    /// Has `report` called often during each pass, with the bytes read and the bytes in the file.
    pub fn on_progress(&mut self, report: impl Fn(u64, u64) + Send + Sync + 'static) {
        self.progress = Box::new(report);
    }

    /// Reads from the start the changes of some channels, given as indices into
    /// [`channels`](Self::channels). Fewer channels are quicker to read.
    ///
    /// # Errors
    ///
    /// If the file is broken where its changes begin.
    pub fn changes(
        &self,
        channels: impl IntoIterator<Item = usize>,
    ) -> std::result::Result<Changes<'_>, ReadError> {
        Changes::start(
            &self.name,
            &self.source,
            &self.contents,
            &self.progress,
            channels,
        )
    }
}

impl fmt::Debug for Capture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Capture")
            .field("name", &self.name)
            .field("format", &self.format())
            .finish_non_exhaustive()
    }
}

/// Keeps what a pipe gives, so that it can be read again.
fn spool(mut pipe: impl Read) -> Result<Source> {
    let mut start = Vec::new();
    if (pipe.by_ref().take(SHORT_PIPE).read_to_end(&mut start)? as u64) < SHORT_PIPE {
        return Ok(Source::new(Cursor::new(start))?);
    }
    // An endless pipe of something else must not fill the disk first.
    if let Err(fault) = recognise::open(&Source::new(Cursor::new(start.clone()))?)
        && fault.kind != ReadErrorKind::Broken
    {
        return Err(fault);
    }
    let mut copy = || -> io::Result<Source> {
        let mut file = tempfile::tempfile()?;
        file.write_all(&start)?;
        io::copy(&mut pipe.by_ref().take(limits::UNPACKED_BYTES), &mut file)?;
        Source::new(file)
    };
    let source = copy().map_err(|error| Fault::from(error).at("copying it to a temporary file"))?;
    if source.len() > limits::UNPACKED_BYTES {
        let limit = format_args!("{} GiB", limits::UNPACKED_BYTES >> 30);
        return Err(Fault::too_large(
            "the input",
            limit,
            "save it and name the file",
        ));
    }
    Ok(source)
}
