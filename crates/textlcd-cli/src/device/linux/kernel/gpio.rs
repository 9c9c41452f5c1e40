//! A display's GPIO lines, through the character device.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;
use std::thread;
use std::time::Duration;

use embedded_hal::digital::{ErrorType, OutputPin};
use gpiocdev::line::{Bias, Values};
use gpiocdev::request::{Config, Request};
use rustix::io::Errno;
use textlcd::{DataPins, ReadableDataPins};
use textlcd_spec::BusWidth;

use super::fault::{Fault, GPIO};
use super::line_search::{FoundLine, os_error};
use crate::device::linux::description::DATA_PINS;

const CONSUMER: &str = "textlcd";
/// A process that is killed can lose its lock a moment before it loses its lines.
const BUSY_RETRIES: u32 = 10;
const BUSY_PAUSE: Duration = Duration::from_millis(10);

/// The lines of one display, which its pins share. Pins are named by their keys in a description,
/// and one that has no line is ignored.
///
/// Lines are requested as they are, and become outputs only when they are set. So a backlight
/// stays as another process left it.
#[derive(Clone, Debug)]
pub struct Gpio(Rc<RefCell<Vec<Chip>>>);

/// The lines on one chip: a single request, so that one system call changes any number of them.
#[derive(Debug)]
struct Chip {
    lines: Vec<FoundLine>,
    request: Option<Request>,
    /// What the driver last made of each pin.
    modes: HashMap<&'static str, Mode>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mode {
    Input,
    Output(bool),
}

impl Gpio {
    pub fn new(mut lines: Vec<FoundLine>) -> Self {
        lines.sort_by(|one, other| one.chip.cmp(&other.chip));
        let chips = lines
            .chunk_by(|one, other| one.chip == other.chip)
            .map(|lines| Chip {
                lines: lines.to_vec(),
                request: None,
                modes: HashMap::new(),
            });
        Self(Rc::new(RefCell::new(chips.collect())))
    }

    /// Takes the lines, and puts back the levels that the driver believes them to have.
    pub fn request(&self) -> Result<(), Fault> {
        let mut modes = Vec::new();
        for chip in self.0.borrow_mut().iter_mut() {
            chip.request = Some(request(&chip.lines)?);
            modes.extend(
                chip.modes
                    .drain()
                    .filter(|mode| !matches!(mode.0, "e" | "e2" | "backlight")),
            );
        }
        // A process that was killed may have left E high. It must fall before anything else moves.
        self.set(&[("e", Mode::Output(false)), ("e2", Mode::Output(false))])?;
        self.set(&modes)
    }

    pub fn release(&self) {
        self.0
            .borrow_mut()
            .iter_mut()
            .for_each(|chip| chip.request = None);
    }

    pub fn pin(&self, name: &'static str) -> Pin {
        Pin {
            gpio: self.clone(),
            name,
        }
    }

    pub fn data(&self, width: BusWidth) -> Data {
        Data {
            gpio: self.clone(),
            width,
        }
    }

    fn set(&self, modes: &[(&'static str, Mode)]) -> Result<(), Fault> {
        self.0
            .borrow_mut()
            .iter_mut()
            .try_for_each(|chip| chip.set(modes))
    }
}

impl Chip {
    fn set(&mut self, wanted: &[(&'static str, Mode)]) -> Result<(), Fault> {
        let mut modes = self.modes.clone();
        let mut values = Values::default();
        let mut needs_config = false;
        for &(pin, mode) in wanted {
            let Some(line) = self.lines.iter().find(|line| line.pin == pin) else {
                continue;
            };
            match (modes.insert(pin, mode), mode) {
                (Some(old), new) if old == new => {}
                (Some(Mode::Output(_)), Mode::Output(level)) if pin != "backlight" => {
                    values.set(line.offset, level.into());
                }
                _ => needs_config = true,
            }
        }
        if needs_config {
            // Not every chip has resistors to switch, and a few refuse to be asked.
            let [with, without] = [true, false].map(|pulls| self.config(&modes, pulls));
            self.call(|request| {
                request
                    .reconfigure(&with)
                    .or_else(|_| request.reconfigure(&without))
            })?;
        } else if !values.is_empty() {
            self.call(|request| request.set_values(&values))?;
        }
        self.modes = modes;
        Ok(())
    }

    fn config(&self, modes: &HashMap<&str, Mode>, with_pulls: bool) -> Config {
        let mut config = Config::default();
        for line in &self.lines {
            config.with_line(line.offset);
            match modes.get(line.pin) {
                None => config.as_is(),
                Some(Mode::Input) => config.as_input(),
                Some(&Mode::Output(level)) => config
                    .as_output(level.into())
                    .with_bias(pull(line.pin, level).filter(|_| with_pulls)),
            };
        }
        config
    }

    /// The data lines that are high, as on DB7 to DB0.
    fn read_data(&self) -> Result<u8, Fault> {
        let mut values = Values::default();
        self.call(|request| request.values(&mut values))?;
        let is_high = |line: &&FoundLine| values.get(line.offset).is_some_and(bool::from);
        let bit = |line: &FoundLine| DATA_PINS.iter().position(|&pin| pin == line.pin);
        Ok(self
            .lines
            .iter()
            .filter(is_high)
            .filter_map(bit)
            .map(|bit| 1 << bit)
            .sum())
    }

    fn call(&self, call: impl FnOnce(&Request) -> gpiocdev::Result<()>) -> Result<(), Fault> {
        let request = self
            .request
            .as_ref()
            .expect("the lines are only used under the lock");
        call(request).map_err(|error| GPIO.explain(&self.lines[0].chip, os_error(error)))
    }
}

/// Some kernels turn released lines into inputs. A resistor then holds the level of those that
/// must not drift between one update and the next.
fn pull(pin: &str, level: bool) -> Option<Bias> {
    match pin {
        "backlight" if level => Some(Bias::PullUp),
        "backlight" | "e" | "e2" => Some(Bias::PullDown),
        _ => None,
    }
}

fn request(lines: &[FoundLine]) -> Result<Request, Fault> {
    let chip = &lines[0].chip;
    let offsets: Vec<_> = lines.iter().map(|line| line.offset).collect();
    let mut builder = Request::builder();
    builder
        .on_chip(chip)
        .with_consumer(CONSUMER)
        .with_lines(&offsets)
        .as_is();
    let mut retries = 0..BUSY_RETRIES;
    loop {
        let error = match builder.request() {
            Ok(request) => return Ok(request),
            Err(error) => os_error(error),
        };
        let taken = match Errno::from_io_error(&error) {
            Some(Errno::BUSY) if retries.next().is_some() => {
                thread::sleep(BUSY_PAUSE);
                continue;
            }
            // A pin that belongs to another function is refused as invalid.
            Some(Errno::BUSY | Errno::INVAL) => busy(chip, lines),
            _ => None,
        };
        return Err(taken.unwrap_or_else(|| GPIO.explain(chip, error)));
    }
}

/// Names the first of `lines` that is in use, and its user.
fn busy(path: &Path, lines: &[FoundLine]) -> Option<Fault> {
    let chip = gpiocdev::Chip::from_path(path).ok()?;
    let (pin, info) = lines.iter().find_map(|line| {
        Some((
            line.pin,
            chip.line_info(line.offset).ok().filter(|info| info.used)?,
        ))
    })?;
    let name = if info.name.is_empty() {
        String::new()
    } else {
        format!(" ({})", info.name)
    };
    let user = if info.consumer.is_empty() {
        "the kernel"
    } else {
        &info.consumer
    };
    let cause = format!("line {}{name}, for {pin}, is in use by {user}", info.offset);
    Some(Fault::new(
        path,
        cause,
        "Stop that program or remove that overlay, or wire the pin to a free line.",
    ))
}

/// One line of a [`Gpio`].
#[derive(Debug)]
pub struct Pin {
    gpio: Gpio,
    name: &'static str,
}

impl ErrorType for Pin {
    type Error = Fault;
}

impl OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), Fault> {
        self.gpio.set(&[(self.name, Mode::Output(false))])
    }

    fn set_high(&mut self) -> Result<(), Fault> {
        self.gpio.set(&[(self.name, Mode::Output(true))])
    }
}

/// The data lines of a [`Gpio`].
#[derive(Debug)]
pub struct Data {
    gpio: Gpio,
    width: BusWidth,
}

impl DataPins for Data {
    type Error = Fault;

    fn width(&self) -> BusWidth {
        self.width
    }

    fn write(&mut self, levels: u8) -> Result<(), Fault> {
        let modes: [_; 8] =
            std::array::from_fn(|bit| (DATA_PINS[bit], Mode::Output(levels >> bit & 1 == 1)));
        self.gpio.set(&modes)
    }
}

impl ReadableDataPins for Data {
    fn release(&mut self) -> Result<(), Fault> {
        self.gpio.set(&DATA_PINS.map(|pin| (pin, Mode::Input)))
    }

    fn read(&mut self) -> Result<u8, Fault> {
        self.gpio.0.borrow().iter().map(Chip::read_data).sum()
    }
}
