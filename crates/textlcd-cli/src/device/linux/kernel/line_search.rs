//! Finding GPIO lines by name or number.

use std::io;
use std::path::{Path, PathBuf};

use gpiocdev::Chip;
use rustix::io::Errno;

use super::fault::{Fault, GPIO};
use crate::device::linux::line::Line;

/// The path that leaves the choice of chip to the lines' names.
const ANY_CHIP: &str = "auto";
/// Where bare numbers are when the device's path is not a GPIO chip.
const FIRST_CHIP: &str = "/dev/gpiochip0";

/// A pin of the module and the line that drives it.
#[derive(Clone, Debug)]
pub struct FoundLine {
    pub pin: &'static str,
    pub chip: PathBuf,
    pub offset: u32,
}

/// Finds each line. Names are sought on `own_chip` first, and then on every other.
pub fn find(
    lines: &[(&'static str, Line)],
    own_chip: Option<&Path>,
) -> Result<Vec<FoundLine>, Fault> {
    let is_any = own_chip.is_some_and(|path| path.as_os_str().eq_ignore_ascii_case(ANY_CHIP));
    let own_chip = own_chip.filter(|_| !is_any);
    let mut chips: Vec<_> = own_chip
        .map(ChipLines::read)
        .into_iter()
        .collect::<Result<_, _>>()?;
    let mut unusable = None;
    if lines.iter().any(|(_, line)| matches!(line, Line::Named(_))) {
        for path in GPIO.files() {
            match ChipLines::read(&path) {
                Ok(chip) => chips.push(chip),
                Err(fault) => unusable = unusable.or(Some(fault)),
            }
        }
    }

    let mut found: Vec<FoundLine> = Vec::new();
    for &(pin, ref line) in lines {
        let (chip, offset) = match line {
            Line::Named(name) => match find_name(&chips, name) {
                Some(place) => place,
                // The name may well be on a chip that could not be read.
                None => return Err(unusable.unwrap_or_else(|| no_such_name(&chips, pin, name))),
            },
            Line::Numbered(None, number) if is_any => {
                let cause = format!("{pin}={number} is a number, and no chip is named");
                let next_step = format!(
                    "Give the line's name, or the chip as the path. {}",
                    GPIO.inventory()
                );
                return Err(Fault::new(Path::new(ANY_CHIP), cause, next_step));
            }
            Line::Numbered(chip, offset) => {
                let path = chip
                    .as_deref()
                    .or(own_chip)
                    .unwrap_or(Path::new(FIRST_CHIP));
                (check_number(path, pin, *offset)?, *offset)
            }
        };
        if let Some(other) = found
            .iter()
            .find(|other| other.chip == chip && other.offset == offset)
        {
            let cause = format!("{} and {pin} are both on line {offset}", other.pin);
            return Err(Fault::new(&chip, cause, "Give each pin a line of its own."));
        }
        found.push(FoundLine { pin, chip, offset });
    }
    Ok(found)
}

struct ChipLines {
    path: PathBuf,
    names: Vec<String>,
}

impl ChipLines {
    fn read(path: &Path) -> Result<Self, Fault> {
        let read = || {
            let chip = Chip::from_path(path)?;
            let names = chip.line_info_iter()?.map(|line| Ok(line?.name));
            Ok(Self {
                path: chip.path().to_owned(),
                names: names.collect::<gpiocdev::Result<_>>()?,
            })
        };
        read().map_err(|error| GPIO.explain(path, os_error(error)))
    }
}

/// An exact match wins over one in another letter case.
fn find_name(chips: &[ChipLines], name: &str) -> Option<(PathBuf, u32)> {
    let search = |matches: &dyn Fn(&str) -> bool| {
        chips.iter().find_map(|chip| {
            let (offset, _) = (0..).zip(&chip.names).find(|line| matches(line.1))?;
            Some((chip.path.clone(), offset))
        })
    };
    search(&|other| other == name).or_else(|| search(&|other| other.eq_ignore_ascii_case(name)))
}

fn no_such_name(chips: &[ChipLines], pin: &str, name: &str) -> Fault {
    let path = chips.first().map_or(Path::new("/dev"), |chip| &chip.path);
    let cause = format!("no GPIO chip has a line called {name}, for {pin}");
    let next_step = format!(
        "`gpioinfo` lists the names and numbers. {}",
        GPIO.inventory()
    );
    Fault::new(path, cause, next_step)
}

/// Returns the chip's path without symbolic links.
fn check_number(path: &Path, pin: &str, offset: u32) -> Result<PathBuf, Fault> {
    let explain = |error| GPIO.explain(path, os_error(error));
    let chip = Chip::from_path(path).map_err(explain)?;
    let count = chip.info().map_err(explain)?.num_lines;
    if offset >= count {
        let cause = format!("there is no line {offset}, for {pin}: the chip has {count} lines");
        return Err(Fault::new(
            path,
            cause,
            "`gpioinfo` lists the names and numbers.",
        ));
    }
    Ok(chip.path().to_owned())
}

/// The kernel's own error inside one of gpiocdev's.
pub fn os_error(error: gpiocdev::Error) -> io::Error {
    use gpiocdev::Error::{GpioChip, Os, Uapi};
    match error {
        Os(errno) | Uapi(_, gpiocdev_uapi::Error::Os(errno)) => {
            io::Error::from_raw_os_error(errno.0)
        }
        GpioChip(..) => Errno::NOTTY.into(),
        other => io::Error::other(other),
    }
}
