//! What went wrong with a device file, and what to do about it.

use std::fs::File;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use embedded_hal::{digital, i2c, spi};
use rustix::io::Errno;

/// A failure of a device, in words that name its path, the cause and the next step.
#[derive(Debug)]
pub struct Fault {
    message: String,
    no_answer: bool,
}

impl Fault {
    pub fn new(path: &Path, cause: impl fmt::Display, next_step: impl fmt::Display) -> Self {
        Self {
            message: format!("{}: {cause}\n{next_step}", path.display()),
            no_answer: false,
        }
    }

    /// None of these I2C addresses was acknowledged.
    pub fn no_answer(path: &Path, addresses: &[u8], next_step: impl fmt::Display) -> Self {
        let cause = format!("nothing answers at {}", list(addresses));
        Self {
            no_answer: true,
            ..Self::new(path, cause, next_step)
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Fault {}

impl i2c::Error for Fault {
    fn kind(&self) -> i2c::ErrorKind {
        if self.no_answer {
            i2c::ErrorKind::NoAcknowledge(i2c::NoAcknowledgeSource::Unknown)
        } else {
            i2c::ErrorKind::Other
        }
    }
}

impl spi::Error for Fault {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl digital::Error for Fault {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}

pub fn list(addresses: &[u8]) -> String {
    let addresses: Vec<_> = addresses
        .iter()
        .map(|address| format!("{address:#04x}"))
        .collect();
    addresses.join(", ")
}

/// One of the kernel's families of device files.
#[derive(Debug)]
pub struct Family {
    name: &'static str,
    prefix: &'static str,
    /// Its group on Raspberry Pi OS.
    group: &'static str,
    how_to_enable: &'static str,
}

pub const I2C: Family = Family {
    name: "I2C bus",
    prefix: "i2c-",
    group: "i2c",
    how_to_enable: "To enable one, run `sudo raspi-config nonint do_i2c 0` on a Raspberry Pi, \
                    or `sudo modprobe i2c-dev` elsewhere.",
};

pub const SPI: Family = Family {
    name: "SPI device",
    prefix: "spidev",
    group: "spi",
    how_to_enable: "To enable one, run `sudo raspi-config nonint do_spi 0` on a Raspberry Pi, \
                    or load your board's spidev overlay elsewhere.",
};

pub const GPIO: Family = Family {
    name: "GPIO chip",
    prefix: "gpiochip",
    group: "gpio",
    how_to_enable: "Chips are numbered differently on each board: give the path as `auto` and \
                    the lines by name, which needs Linux 5.10 or later.",
};

impl Family {
    /// This machine's files of the family, in numerical order.
    pub fn files(&self) -> Vec<PathBuf> {
        let entries = fs::read_dir("/dev").into_iter().flatten().flatten();
        let mut files: Vec<_> = entries
            .filter(|entry| entry.file_name().to_string_lossy().starts_with(self.prefix))
            .map(|entry| entry.path())
            .collect();
        files.sort_by_key(|file| (file.as_os_str().len(), file.clone()));
        files
    }

    /// The kernel's own name for the file, whatever links lead to it.
    pub fn file_name(&self, path: &Path) -> Result<String, Fault> {
        let file = fs::canonicalize(path).map_err(|error| self.explain(path, error))?;
        Ok(file.file_name().unwrap_or_default().display().to_string())
    }

    /// The lock is on the device file itself, so it holds between users, and ends with its process.
    pub fn lock(&self, path: &Path) -> Result<File, Fault> {
        let file = File::options().read(true).write(true).open(path);
        file.and_then(|file| file.lock().map(|()| file))
            .map_err(|error| self.explain(path, error))
    }

    /// Explains an error that the kernel gave for one of the family's files.
    pub fn explain(&self, path: &Path, error: impl Into<io::Error>) -> Fault {
        let error = error.into();
        let name = self.name;
        match Errno::from_io_error(&error) {
            Some(Errno::NOENT | Errno::NOTDIR) => {
                let next_step = format!("{} {}", self.inventory(), self.how_to_enable);
                Fault::new(path, format!("there is no such {name}"), next_step)
            }
            Some(Errno::NOTTY | Errno::ISDIR) => {
                Fault::new(path, format!("this is no {name}"), self.inventory())
            }
            Some(Errno::ACCESS) => Fault::new(path, "permission denied", self.how_to_permit(path)),
            Some(Errno::PERM) => Fault::new(
                path,
                "permission denied",
                "Allow the device in the container or service that runs textlcd: \
                 `--device` for Docker, `DeviceAllow=` for systemd.",
            ),
            Some(Errno::NODEV | Errno::SHUTDOWN) => {
                Fault::new(path, format!("the {name} has gone"), "Plug it in again.")
            }
            _ => Fault::new(path, error, "Check the wiring, and what `dmesg` says."),
        }
    }

    pub fn inventory(&self) -> String {
        let files: Vec<_> = self
            .files()
            .iter()
            .map(|file| file.display().to_string())
            .collect();
        if files.is_empty() {
            format!("This machine has no {}.", self.name)
        } else {
            format!("This machine has {}.", files.join(", "))
        }
    }

    fn how_to_permit(&self, path: &Path) -> String {
        let Self { group, prefix, .. } = self;
        match group_that_may_use(path) {
            Some(owner) => format!(
                "Join the group {owner} with `sudo usermod -aG {owner} $USER`, then log in again."
            ),
            None => format!(
                "Only its owner may use it. Create and join the group {group}, and put \
                 `KERNEL==\"{prefix}*\", GROUP=\"{group}\", MODE=\"0660\"` in \
                 /etc/udev/rules.d/60-textlcd.rules; or use sudo."
            ),
        }
    }
}

/// The file's group, if that may read and write it and is one that a user should join.
fn group_that_may_use(path: &Path) -> Option<String> {
    let file = fs::metadata(path)
        .ok()
        .filter(|file| file.mode() & 0o060 == 0o060)?;
    let id = file.gid().to_string();
    let groups = fs::read_to_string("/etc/group").ok()?;
    let entry = groups
        .lines()
        .find(|entry| entry.split(':').nth(2) == Some(&id))?;
    entry
        .split(':')
        .next()
        .filter(|&name| name != "root")
        .map(str::to_owned)
}
