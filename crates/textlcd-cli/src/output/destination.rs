//! Where the name of an output leads, and whether anything would be lost there.

use std::{
    fs::{self, File},
    io::{self, IsTerminal, Read},
    path::{self, Path, PathBuf},
};

use anyhow::{Context, Result, bail, ensure};
use same_file::Handle;
use textlcd_capture::Capture;

use super::console::Console;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// A file that the user has asked for.
#[derive(Clone, Copy, Debug)]
pub struct Output<'a> {
    kind: FileKind,
    path: &'a Path,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Png,
    Svg,
    Html,
    Vcd,
}

impl FileKind {
    /// The output that this kind's option asks for, if it is given.
    pub fn at(self, path: &Option<PathBuf>) -> Option<Output<'_>> {
        path.as_deref().map(|path| Output { kind: self, path })
    }

    fn option(self) -> &'static str {
        match self {
            Self::Png => "--png",
            Self::Svg => "--svg",
            Self::Html => "--html",
            Self::Vcd => "--vcd",
        }
    }

    /// How the program's own files of this kind begin.
    fn signature(self) -> &'static [u8] {
        match self {
            Self::Png => b"\x89PNG",
            Self::Svg => b"<svg ",
            Self::Html => b"<!doctype html>",
            Self::Vcd => b"$version textlcd $end",
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Destination {
    Stdout,
    /// A pipe, a device or a descriptor that is open already: nothing can be renamed onto these.
    Stream,
    /// A file, old or new, by a name that is no link.
    File(PathBuf),
}

impl Destination {
    pub fn of(path: &Path) -> Self {
        if path == Path::new("-") {
            return Self::Stdout;
        }
        let mut place = path::absolute(path).unwrap_or_else(|_| path.into());
        for _ in 0..MOST_LINKS {
            let folder = place.parent().and_then(|folder| folder.canonicalize().ok());
            let (Some(folder), Some(name)) = (folder, place.file_name()) else {
                break;
            };
            if lists_descriptors(&folder) {
                return if name == "1" {
                    Self::Stdout
                } else {
                    Self::Stream
                };
            }
            match fs::read_link(&place) {
                Ok(target) => place = folder.join(target),
                Err(_) if place.exists() && !place.is_file() => break,
                Err(_) if place.as_os_str().as_encoded_bytes().ends_with(b"/") => break,
                Err(_) => return Self::File(folder.join(name)),
            }
        }
        // Opening it also gives the best account of a name that leads nowhere.
        Self::Stream
    }
}

/// `/dev/fd`, which on Linux leads into `/proc`.
fn lists_descriptors(folder: &Path) -> bool {
    folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
}

/// Refuses outputs that would replace an input, a capture or each other, before any is written.
/// If one takes standard output, the [`Console`] makes way for it.
pub fn make_way_for<'a>(outputs: impl IntoIterator<Item = Output<'a>>) -> Result<()> {
    let mut taken: Vec<(FileKind, Destination)> = Vec::new();
    for output in outputs {
        let (option, path) = (output.kind.option(), output.path.display());
        if let Some(loss) = output
            .would_replace()
            .with_context(|| format!("{option} {path}"))?
        {
            bail!("{option} {path} would overwrite {loss}; name another file");
        }
        let destination = Destination::of(output.path);
        for (earlier, its_destination) in &taken {
            ensure!(
                destination == Destination::Stream || destination != *its_destination,
                "{} and {option} would both be written to {path}; give each a file of its own",
                earlier.option()
            );
        }
        if destination == Destination::Stdout {
            ensure!(
                output.kind != FileKind::Png || !io::stdout().is_terminal(),
                "{option} {path} would write a picture's bytes to the terminal; name a file, or pipe it on"
            );
            Console::move_to_stderr();
        }
        taken.push((output.kind, destination));
    }
    Ok(())
}

impl Output<'_> {
    fn would_replace(self) -> Result<Option<&'static str>> {
        // The shell may have opened a capture for appending.
        let path = if self.path == Path::new("-") {
            Path::new("/dev/stdout")
        } else {
            self.path
        };
        if !fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() > 0) {
            return Ok(None);
        }
        let signature = self.kind.signature();
        let mut start = Vec::new();
        let file = File::open(path).context("cannot tell what the file holds")?;
        (&file)
            .take(signature.len() as u64)
            .read_to_end(&mut start)?;
        let file = Handle::from_file(file)?;
        // A command that is run again replaces its own output, even a recording of the emulator.
        Ok(if start != signature && Capture::recognises(path)? {
            Some("the capture of that name")
        } else if Handle::stdin().is_ok_and(|stdin| stdin == file) {
            Some("the file on standard input")
        } else {
            None
        })
    }
}
