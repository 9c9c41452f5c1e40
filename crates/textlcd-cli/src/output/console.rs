//! Where a command prints: standard output, unless a file is being saved there.

use std::{
    io::{self, IsTerminal, Write},
    sync::atomic::{AtomicBool, Ordering},
};

use anstream::AutoStream;

static IS_ON_STDERR: AtomicBool = AtomicBool::new(false);
static READER_HAS_LEFT: AtomicBool = AtomicBool::new(false);

/// Drops what it is given once its reader has left, as `head` does, so that the command still
/// saves its files and ends with its own status.
pub struct Console(Box<dyn Write + Send>);

impl Console {
    /// For a report, whose colours are left out in a pipe.
    pub fn for_report() -> Self {
        Self::choose(anstream::stdout(), anstream::stderr())
    }

    /// For the glass, which is made of its colours.
    pub(super) fn with_escapes() -> Self {
        Self::choose(
            AutoStream::always(io::stdout()),
            AutoStream::always(io::stderr()),
        )
    }

    /// For the bytes of a file, which always go to standard output.
    pub(super) fn for_file() -> Self {
        Self(Box::new(io::stdout()))
    }

    fn choose(stdout: impl Write + Send + 'static, stderr: impl Write + Send + 'static) -> Self {
        if IS_ON_STDERR.load(Ordering::Relaxed) {
            Self(Box::new(stderr))
        } else {
            Self(Box::new(stdout))
        }
    }

    /// Leaves standard output to a file from now on. A terminal shows both anyway.
    pub(super) fn move_to_stderr() {
        IS_ON_STDERR.store(!io::stdout().is_terminal(), Ordering::Relaxed);
    }

    /// Whether standard output is left to a file.
    pub fn is_on_stderr() -> bool {
        IS_ON_STDERR.load(Ordering::Relaxed)
    }

    /// For a command that could go on printing for ever.
    pub fn reader_has_left() -> bool {
        READER_HAS_LEFT.load(Ordering::Relaxed)
    }
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        outlive_reader(self.0.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        outlive_reader(self.0.flush())
    }
}

fn outlive_reader(result: io::Result<()>) -> io::Result<()> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
            READER_HAS_LEFT.store(true, Ordering::Relaxed);
            Ok(())
        }
        result => result,
    }
}
