//! An SPI device, through spidev.

use std::path::{Path, PathBuf};
use std::{fs, io};

use embedded_hal::delay::DelayNs;
use embedded_hal::spi::{ErrorType, Operation, SpiDevice};
use rustix::io::Errno;
use spidev::{SpiModeFlags, Spidev, SpidevOptions, SpidevTransfer};

use super::delay::Delay;
use super::fault::{Fault, SPI};

const BUFFER_SIZE: &str = "/sys/module/spidev/parameters/bufsiz";
const DEFAULT_BUFFER_SIZE: usize = 4096;

/// A write-only SPI device.
///
/// Each write is a message of its own, so chip select rises within a transaction. Neither the
/// RW1063 nor the 74HC595 minds that between bytes, and spidev's buffer holds few transfers at
/// once, since it pads each to a cache line.
#[derive(Debug)]
pub struct Spi {
    path: PathBuf,
    mode: SpiModeFlags,
    options: SpidevOptions,
    /// Dropped after an error, so that a USB adapter can be plugged in again.
    open: Option<Spidev>,
    longest_message: usize,
}

impl Spi {
    /// The kernel rounds `clock_hz` down to what the controller can do.
    pub fn new(path: &Path, mode: SpiModeFlags, clock_hz: u32) -> Self {
        let stated = fs::read_to_string(BUFFER_SIZE).unwrap_or_default();
        Self {
            path: path.to_owned(),
            mode,
            options: SpidevOptions::new()
                .bits_per_word(8)
                .max_speed_hz(clock_hz)
                .build(),
            open: None,
            longest_message: stated.trim().parse().unwrap_or(DEFAULT_BUFFER_SIZE).max(1),
        }
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        let device = self.open.take().map_or_else(|| self.set_up(), Ok)?;
        for piece in bytes.chunks(self.longest_message) {
            let sent = device.transfer(&mut SpidevTransfer::write(piece));
            sent.map_err(|error| self.explain(error))?;
        }
        self.open = Some(device);
        Ok(())
    }

    fn set_up(&self) -> Result<Spidev, Fault> {
        let mut device = Spidev::open(&self.path).map_err(|error| self.explain(error))?;
        // By itself, so that a refusal can be told from one of the clock.
        let mode = device.configure(SpidevOptions::new().mode(self.mode));
        mode.map_err(|error| match Errno::from_io_error(&error) {
            Some(Errno::INVAL) => Fault::new(
                &self.path,
                format!("this SPI controller lacks mode {}, which the display needs", self.mode.bits()),
                "Use another. On a Raspberry Pi that is the main one: /dev/spidev0.0 or /dev/spidev0.1.",
            ),
            _ => self.explain(error),
        })?;
        device
            .configure(&self.options)
            .map_err(|error| self.explain(error))?;
        Ok(device)
    }

    fn explain(&self, error: io::Error) -> Fault {
        SPI.explain(&self.path, error)
    }
}

impl ErrorType for Spi {
    type Error = Fault;
}

impl SpiDevice for Spi {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Fault> {
        for operation in operations {
            match operation {
                Operation::Write(bytes) => self.write(bytes)?,
                Operation::DelayNs(ns) => Delay.delay_ns(*ns),
                _ => return Err(self.explain(io::ErrorKind::Unsupported.into())),
            }
        }
        Ok(())
    }
}
