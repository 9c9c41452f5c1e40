//! One pass through a capture.

use std::fmt;

use textlcd_sim::Time;

use super::change::Change;
use super::clock::Picos;
use super::error::{ReadError, Warning};
use super::gap::Gap;
use super::reader::{Contents, Pass};
use super::sink::Sink;
use super::source::Source;

/// Is given the bytes read and the bytes in the file.
pub(super) type Progress = dyn Fn(u64, u64) + Send + Sync;

/// The changes of a capture in order of time, read as they are asked for.
///
/// A channel's first change is its opening level. A channel changes at most once at an instant,
/// and always to another level. Nothing follows an error.
pub struct Changes<'a> {
    file: &'a str,
    stated_resolution: Option<Picos>,
    progress: &'a Progress,
    source: Source,
    /// `None` once it has ended.
    pass: Option<Box<dyn Pass + 'a>>,
    sink: Sink,
    /// How many of the sink's changes have been handed out.
    taken: usize,
    /// What ended the pass, kept back until the changes before it are out.
    error: Option<ReadError>,
}

impl<'a> Changes<'a> {
    pub(super) fn start(
        file: &'a str,
        source: &Source,
        contents: &'a Contents,
        progress: &'a Progress,
        channels: impl IntoIterator<Item = usize>,
    ) -> Result<Self, ReadError> {
        let source = source.for_new_pass();
        let mut sink = Sink::new(contents.channels.len(), channels);
        let pass = contents
            .reader
            .start(&source, &mut sink)
            .map_err(|fault| fault.in_file(file))?;
        Ok(Self {
            file,
            stated_resolution: contents.resolution,
            progress,
            source,
            pass: Some(pass),
            sink,
            taken: 0,
            error: None,
        })
    }

    /// How finely the capture tells time: the sample period that the file states, or else the
    /// longest that fits the time stamps read so far. `None` until there are enough of those.
    ///
    /// Inferring it takes up to a millisecond.
    pub fn resolution(&self) -> Option<Time> {
        self.stated_resolution
            .or_else(|| self.sink.grid.period())
            .map(Time::from_ps)
    }

    /// Whether [`resolution`](Self::resolution) is known from the start, and will not change.
    pub fn resolution_is_stated(&self) -> bool {
        self.stated_resolution.is_some()
    }

    /// How far the file has been read. After the last change, this is the end of the capture.
    pub fn end(&self) -> Time {
        Time::from_ps(self.sink.end())
    }

    /// What has been amiss so far, such as a file that was cut short.
    pub fn warnings(&self) -> &[Warning] {
        &self.sink.warnings
    }

    /// The gaps that begin before the latest change, and maybe later ones, in order of time.
    pub(crate) fn gaps(&self) -> &[Gap] {
        self.sink.gaps.as_slice()
    }

    /// All that have been read and not handed out, after reading more if need be. There are none
    /// only at the end.
    pub(crate) fn next_batch(&mut self) -> Result<&[Change], ReadError> {
        if self.taken == self.sink.changes.len() {
            self.refill();
        }
        let taken = std::mem::replace(&mut self.taken, self.sink.changes.len());
        match &self.sink.changes[taken..] {
            [] => self.error.take().map_or(Ok(&[]), Err),
            batch => Ok(batch),
        }
    }

    /// Reads on until there are changes, or there is no more to read.
    #[cold]
    fn refill(&mut self) {
        self.sink.changes.clear();
        self.taken = 0;
        while self.sink.changes.is_empty()
            && let Some(pass) = &mut self.pass
        {
            let total = self.source.len();
            let done = match pass.read_some(&mut self.sink) {
                Ok(true) => self.source.bytes_read().min(total),
                ending => {
                    self.error = ending.err().map(|fault| fault.in_file(self.file));
                    self.sink.finish();
                    self.pass = None;
                    total
                }
            };
            (self.progress)(done, total);
        }
    }
}

impl Iterator for Changes<'_> {
    type Item = Result<Change, ReadError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.taken == self.sink.changes.len() {
            self.refill();
        }
        let Some(&change) = self.sink.changes.get(self.taken) else {
            return self.error.take().map(Err);
        };
        self.taken += 1;
        Some(Ok(change))
    }
}

impl fmt::Debug for Changes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Changes")
            .field("file", &self.file)
            .field("end", &self.end())
            .finish_non_exhaustive()
    }
}
