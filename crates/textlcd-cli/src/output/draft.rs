//! Saves a file whole or not at all.

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

use super::{console::Console, destination::Destination};

/// A file that is being written. Dropped unfinished, it leaves an older file as it was.
#[derive(Debug)]
pub enum Draft {
    Beside {
        draft: NamedTempFile,
        place: PathBuf,
    },
    InPlace(File),
    Stdout,
}

pub fn save(path: &Path, bytes: &[u8]) -> Result<()> {
    let save = || {
        let draft = Draft::begin(path)?;
        let mut writer = draft.writer()?;
        writer.write_all(bytes)?;
        writer.flush()?;
        draft.finish()
    };
    save().with_context(|| format!("cannot write {}", path.display()))
}

impl Draft {
    /// For a recording. Where there is no older file to protect it grows under its own name, so
    /// that it can be watched, and survives if the program is killed.
    pub fn begin_recording(path: &Path) -> io::Result<Self> {
        match Destination::of(path) {
            Destination::File(place) if !place.exists() => File::create(place).map(Self::InPlace),
            _ => Self::begin(path),
        }
    }

    fn begin(path: &Path) -> io::Result<Self> {
        match Destination::of(path) {
            Destination::Stdout => Ok(Self::Stdout),
            Destination::Stream => File::create(path).map(Self::InPlace),
            Destination::File(place) => Self::beside(place),
        }
    }

    fn beside(place: PathBuf) -> io::Result<Self> {
        // Renaming alone would replace even a file that is read-only.
        let permissions = match File::options().write(true).open(&place) {
            Ok(older) => Some(older.metadata()?.permissions()),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let draft = tempfile::Builder::new()
            .prefix(".textlcd-")
            .make_in(place.parent().unwrap_or(&place), |path| {
                File::create_new(path)
            });
        match (draft, permissions) {
            (Ok(draft), permissions) => {
                if let Some(permissions) = permissions {
                    // FAT has none to set.
                    let _ = draft.as_file().set_permissions(permissions);
                }
                Ok(Self::Beside { draft, place })
            }
            // The user may write this file, but not its folder.
            (Err(error), Some(_)) if forbids_drafts(&error) => {
                File::create(place).map(Self::InPlace)
            }
            (Err(error), _) => Err(error),
        }
    }

    pub fn writer(&self) -> io::Result<Box<dyn Write + Send>> {
        Ok(match self {
            Self::Beside { draft, .. } => Box::new(draft.as_file().try_clone()?),
            Self::InPlace(file) => Box::new(file.try_clone()?),
            Self::Stdout => Box::new(Console::for_file()),
        })
    }

    /// Puts the file in its place. Flush the writer first.
    pub fn finish(self) -> io::Result<()> {
        let Self::Beside { draft, place } = self else {
            return Ok(());
        };
        // Some file systems tell only now that they are full.
        draft.as_file().sync_all()?;
        match draft.persist(&place) {
            Ok(_) => Ok(()),
            Err(failure) if forbids_drafts(&failure.error) => {
                fs::write(place, fs::read(failure.file.path())?)
            }
            Err(failure) => Err(failure.error),
        }
    }
}

/// A folder may be closed to the user, and a file may be mounted by itself into a container.
fn forbids_drafts(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem | ErrorKind::ResourceBusy
    )
}
