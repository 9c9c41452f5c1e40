//! The wires of a run: all of them for `--vcd`, and their beginning for the report.

use std::{
    io::{self, Seek, Write},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use anyhow::{Context, Result};
use tempfile::SpooledTempFile;
use textlcd_capture::Capture;
use textlcd_sim::Bench;

use crate::output::{self, Draft};

/// A start-up and some screenfuls, and for a page several minutes of a busy display.
const KEPT: usize = 2 << 20;
const KEPT_FOR_PAGE: usize = 256 << 20;

pub struct Recording {
    head: Arc<Mutex<Head>>,
    is_for_page: bool,
    file: Option<(Draft, PathBuf)>,
}

struct Head {
    bytes: SpooledTempFile,
    /// What may yet be added, up to the end of the line in which that runs out.
    room: Option<usize>,
}

struct Tee {
    head: Arc<Mutex<Head>>,
    file: Box<dyn Write + Send>,
}

impl Write for Tee {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let head = &mut *self.head.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(room) = head.room {
            let end = (room..bytes.len()).find(|&index| bytes[index] == b'\n');
            head.bytes
                .write_all(end.map_or(bytes, |end| &bytes[..=end]))?;
            head.room = end.is_none().then_some(room.saturating_sub(bytes.len()));
        }
        self.file.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Recording {
    pub fn begin(bench: &Bench, vcd: Option<&Path>, is_for_page: bool) -> Result<Self> {
        let begin = |path: &Path| {
            anyhow::Ok((
                Draft::begin_recording(path).with_context(|| trouble(path))?,
                path.into(),
            ))
        };
        let file = vcd.map(begin).transpose()?;
        let room = Some(if is_for_page { KEPT_FOR_PAGE } else { KEPT });
        let head = Arc::new(Mutex::new(Head {
            bytes: SpooledTempFile::new(2 * KEPT),
            room,
        }));
        bench.record_vcd(Tee {
            head: head.clone(),
            file: match &file {
                Some((draft, _)) => draft.writer()?,
                None => Box::new(io::sink()),
            },
        });
        Ok(Self {
            head,
            is_for_page,
            file,
        })
    }

    /// `written` is how the bench's own writing went. The capture gets `name`.
    pub fn finish(self, written: io::Result<()>, name: &str) -> Result<Capture> {
        match self.file {
            Some((draft, path)) => written
                .and_then(|()| draft.finish())
                .with_context(|| trouble(&path))?,
            None => written.context("cannot keep the wires in a temporary file")?,
        }
        let head = &mut *self.head.lock().unwrap_or_else(PoisonError::into_inner);
        if self.is_for_page && head.room.is_none() {
            output::warning(
                "the run is too long for a page, so its slider and waveforms cover only the beginning",
            );
        }
        head.bytes.rewind()?;
        Ok(Capture::from_reader(name, &mut head.bytes)?)
    }
}

fn trouble(path: &Path) -> String {
    format!("cannot record the wires in {}", path.display())
}
