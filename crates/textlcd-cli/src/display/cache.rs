//! What a real display shows, remembered between runs. It is only a cache: whatever is wrong with
//! it, the display is started afresh.

use std::{fs, io, path::PathBuf};

use serde::{Deserialize, Serialize};
use textlcd::screen::Glyph;
use textlcd_spec::Module;

use crate::{device::Device, output};

/// Several times what a 40x4 needs.
const MAX_LEN: u64 = 16 * 1024;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Contents {
    /// The run that touched the display last.
    pub writer: String,
    pub codes: Vec<u8>,
    pub glyphs: [Glyph; 8],
    pub backlight: bool,
    pub colour: Option<[u8; 3]>,
    pub contrast: Option<u8>,
}

impl Contents {
    pub fn blank(module: Module) -> Self {
        let codes = vec![b' '; module.geometry().cells().into()];
        Self {
            writer: String::new(),
            codes,
            glyphs: Default::default(),
            backlight: true,
            colour: None,
            contrast: None,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Record<C> {
    valid_for: String,
    contents: C,
}

#[derive(Debug)]
pub struct Cache {
    file_name: String,
    /// The boot, the size, the ROM and the supply: the contents mean nothing under others.
    valid_for: String,
    cells: usize,
}

impl Cache {
    /// The cache of a real display. Where there is no safe place for one, a warning says so.
    pub fn of(device: &Device) -> Option<Self> {
        let (identity, module) = (device.identity()?, device.module());
        if let Err(error) = private_folder() {
            output::warning(format_args!(
                "{error}; the display starts afresh on each run"
            ));
            return None;
        }
        let boot = fs::read_to_string("/proc/sys/kernel/random/boot_id").unwrap_or_default();
        Some(Self {
            file_name: format!("{identity}.json"),
            valid_for: format!(
                "{} {} {} {}",
                boot.trim(),
                module.geometry(),
                module.rom(),
                module.supply()
            ),
            cells: module.geometry().cells().into(),
        })
    }

    pub fn load(&self) -> Option<Contents> {
        let path = self.path()?;
        let file = fs::symlink_metadata(&path).ok()?;
        if !file.is_file() || file.len() > MAX_LEN {
            return None;
        }
        let record: Record<Contents> = serde_json::from_slice(&fs::read(path).ok()?).ok()?;
        let fits = record.valid_for == self.valid_for && record.contents.codes.len() == self.cells;
        fits.then_some(record.contents)
    }

    /// Replaces the record in one step. Call it with the device locked.
    pub fn store(&self, contents: &Contents) {
        let record = Record {
            valid_for: self.valid_for.clone(),
            contents,
        };
        let Some(path) = self.path() else { return };
        let draft = path.with_extension("new");
        let stored = serde_json::to_vec(&record)
            .map_err(io::Error::from)
            .and_then(|json| fs::write(&draft, json))
            .and_then(|()| fs::rename(&draft, path));
        if stored.is_err() {
            // A missing record costs one Clear, where an old one would bring back old text.
            self.forget();
        }
    }

    pub fn forget(&self) {
        if let Some(path) = self.path() {
            let _ = fs::remove_file(path);
        }
    }

    /// The folder is made and checked each time: logind removes it from `/dev/shm` when its user
    /// logs out, and then anyone may make another of that name.
    fn path(&self) -> Option<PathBuf> {
        Some(private_folder().ok()?.join(&self.file_name))
    }
}

/// A folder that only this user can enter, and the same one from a login, cron and systemd.
#[cfg(unix)]
fn private_folder() -> Result<PathBuf, String> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt};

    let user = rustix::process::geteuid().as_raw();
    // The usual runtime folder comes and goes with logins, and cron jobs are not told of it.
    let chosen = std::env::var_os("XDG_RUNTIME_DIR")
        .map(PathBuf::from)
        .filter(|folder| folder.is_absolute() && !folder.starts_with("/run/user"));
    let folder = match chosen {
        Some(folder) => folder.join("textlcd"),
        None if user == 0 => PathBuf::from("/run/textlcd"),
        None => PathBuf::from(format!("/dev/shm/textlcd-{user}")),
    };
    let found = match fs::DirBuilder::new().mode(0o700).create(&folder) {
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => Err(error),
        _ => fs::symlink_metadata(&folder),
    };
    match found {
        Ok(found) if found.is_dir() && found.uid() == user && found.mode() & 0o022 == 0 => {
            Ok(folder)
        }
        Ok(_) => Err(format!(
            "{} is open to other users, so remove it",
            folder.display()
        )),
        Err(error) => Err(format!("cannot make {}: {error}", folder.display())),
    }
}

#[cfg(not(unix))]
fn private_folder() -> Result<PathBuf, String> {
    Err("this system has no runtime folder".into())
}
