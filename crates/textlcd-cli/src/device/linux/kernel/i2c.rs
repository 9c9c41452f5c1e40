//! An I2C bus, through i2c-dev.

use std::io;
use std::path::{Path, PathBuf};

use embedded_hal::i2c::{ErrorType, Operation};
use i2cdev::core::{I2CDevice, I2CMessage, I2CTransfer};
use i2cdev::linux::{LinuxI2CDevice, LinuxI2CError, LinuxI2CMessage};
use rustix::io::Errno;

use super::fault::{Fault, I2C};
use super::framing::Framing;
use super::sysfs;
use crate::device::linux::presence::{CHECK_FOR_A_STUCK_BUS, CHECK_THE_CABLE, Presence};

/// i2c-dev takes 8192 bytes, but USB adapters about 60, and the kernel's trace shows only 64.
pub const LONGEST_MESSAGE: usize = 60;

/// The byte of [`textlcd::detect::scan`]: a control byte with nothing after it, or a PCF8574A's
/// port with E low.
const KNOCK: u8 = 0x80;

/// How to ask on an adapter that cannot send an empty message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fallback {
    /// That can clear an expander's interrupt, and lock up a write-only controller.
    Read,
    /// Write a byte that a controller with an I2C port of its own ignores.
    Knock,
    Refrain,
}

/// Asks whether a chip acknowledges `address`, by sending the address and no data: that changes
/// nothing in any chip at a display's address.
pub fn ask(path: &Path, address: u8, fallback: Fallback) -> Result<Presence, Fault> {
    let mut device = match LinuxI2CDevice::new(path, address.into()) {
        Err(error) if errno(&error) == Some(Errno::BUSY) => return Ok(Presence::Claimed),
        device => device.map_err(|error| I2C.explain(path, error))?,
    };
    let to_empty_message = (!pads_empty_messages(path))
        .then(|| device.smbus_write_quick(false))
        .filter(|answer| !answer.as_ref().is_err_and(is_beyond_adapter));
    let answer = match (to_empty_message, fallback) {
        (Some(answer), _) => answer,
        (None, Fallback::Read) => device.smbus_read_byte().map(drop),
        (None, Fallback::Knock) => device.smbus_write_byte(KNOCK),
        (None, Fallback::Refrain) => return Ok(Presence::NotAsked),
    };
    match answer {
        Ok(()) => Ok(Presence::Answers),
        Err(error) if is_no_answer(&error) => Ok(Presence::Silent),
        Err(error) if errno(&error) == Some(Errno::TIMEDOUT) => Ok(Presence::TimedOut),
        Err(error) => Err(explain(path, address, error)),
    }
}

/// The MCP2221's driver sends 0x00 in place of no data, which sets every pin of a PCF8574 low.
fn pads_empty_messages(path: &Path) -> bool {
    sysfs::adapter_name(path).is_some_and(|name| name.starts_with("MCP2221"))
}

/// The bus, for a chip with the given framing.
#[derive(Debug)]
pub struct I2c {
    path: PathBuf,
    framing: Framing,
    /// The adapter speaks only SMBus, or limits the length of a message.
    is_limited: bool,
}

impl I2c {
    pub fn new(path: &Path, framing: Framing) -> Self {
        Self {
            path: path.to_owned(),
            framing,
            is_limited: false,
        }
    }

    /// Each read is a message of its own, which none of a display's chips minds.
    fn run(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), LinuxI2CError> {
        // The file is not kept open, or the kernel could not remove an unplugged USB adapter.
        let mut device = LinuxI2CDevice::new(&self.path, address.into())?;
        let both_write = |one: &Operation, other: &Operation| {
            matches!((one, other), (Operation::Write(_), Operation::Write(_)))
        };
        for message in operations.chunk_by_mut(both_write) {
            if let [Operation::Read(buffer)] = message {
                for byte in buffer.iter_mut() {
                    *byte = device.smbus_read_byte()?;
                }
            } else {
                let parts = message.iter().flat_map(|operation| match operation {
                    Operation::Write(bytes) => *bytes,
                    Operation::Read(_) => &[],
                });
                self.write(&mut device, &parts.copied().collect::<Vec<_>>())?;
            }
        }
        Ok(())
    }

    fn write(&mut self, device: &mut LinuxI2CDevice, bytes: &[u8]) -> Result<(), LinuxI2CError> {
        if !self.is_limited {
            match device.transfer(&mut [LinuxI2CMessage::write(bytes)]) {
                // The kernel refuses before it sends anything, so nothing is sent twice.
                Err(error) if is_beyond_adapter(&error) => self.is_limited = true,
                result => return result.map(drop),
            }
        }
        let pieces = self.framing.pieces(bytes);
        pieces.iter().try_for_each(|piece| match piece[..] {
            [] => device.smbus_write_quick(false),
            [byte] => device.smbus_write_byte(byte),
            [head, byte] => device.smbus_write_byte_data(head, byte),
            [head, low, high, ..] => {
                device.smbus_write_word_data(head, u16::from_le_bytes([low, high]))
            }
        })
    }
}

impl ErrorType for I2c {
    type Error = Fault;
}

impl embedded_hal::i2c::I2c for I2c {
    fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Fault> {
        self.run(address, operations)
            .map_err(|error| explain(&self.path, address, error))
    }
}

fn errno(error: &LinuxI2CError) -> Option<Errno> {
    match error {
        LinuxI2CError::Errno(number) => Some(Errno::from_raw_os_error(*number)),
        LinuxI2CError::Io(error) => Errno::from_io_error(error),
    }
}

/// The kernel documents ENXIO, but adapters differ: the Raspberry Pi's gives EREMOTEIO.
fn is_no_answer(error: &LinuxI2CError) -> bool {
    matches!(
        errno(error),
        Some(Errno::NXIO | Errno::REMOTEIO | Errno::IO)
    )
}

fn is_beyond_adapter(error: &LinuxI2CError) -> bool {
    matches!(errno(error), Some(Errno::OPNOTSUPP | Errno::INVAL))
}

fn explain(path: &Path, address: u8, error: LinuxI2CError) -> Fault {
    match errno(&error) {
        _ if is_no_answer(&error) => Fault::no_answer(path, &[address], CHECK_THE_CABLE),
        Some(Errno::BUSY) => claimed(path, address),
        Some(Errno::TIMEDOUT) => Fault::no_answer(path, &[address], CHECK_FOR_A_STUCK_BUS),
        Some(Errno::AGAIN) => Fault::new(
            path,
            format!("the bus is stuck ({})", io::Error::from(error)),
            "Something holds SDA or SCL low: check the display's power and the pull-up resistors.",
        ),
        _ => I2C.explain(path, error),
    }
}

pub fn claimed(path: &Path, address: u8) -> Fault {
    let owner = sysfs::driver(path, address).map(|name| format!(" {name}"));
    Fault::new(
        path,
        format!(
            "{address:#04x} is in use by the kernel driver{}",
            owner.unwrap_or_default()
        ),
        "If that chip is the display's, remove its overlay (a `dtoverlay=` line in config.txt) \
         or unbind the driver.",
    )
}
