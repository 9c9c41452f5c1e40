//! An SPI device, through spidev.

use std::path::{Path, PathBuf};
use std::{fs, io};

use embedded_hal::delay::DelayNs;
use embedded_hal::spi::{ErrorType, Operation, SpiDevice};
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
            options: SpidevOptions::new()
                .mode(mode)
                .bits_per_word(8)
                .max_speed_hz(clock_hz)
                .build(),
            open: None,
            longest_message: stated.trim().parse().unwrap_or(DEFAULT_BUFFER_SIZE).max(1),
        }
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let device = match self.open.take() {
            Some(device) => device,
            None => {
                let mut device = Spidev::open(&self.path)?;
                device.configure(&self.options)?;
                device
            }
        };
        for piece in bytes.chunks(self.longest_message) {
            device.transfer(&mut SpidevTransfer::write(piece))?;
        }
        self.open = Some(device);
        Ok(())
    }
}

impl ErrorType for Spi {
    type Error = Fault;
}

impl SpiDevice for Spi {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Fault> {
        for operation in operations {
            match operation {
                Operation::Write(bytes) => self.write(bytes),
                Operation::DelayNs(ns) => {
                    Delay.delay_ns(*ns);
                    Ok(())
                }
                _ => Err(io::ErrorKind::Unsupported.into()),
            }
            .map_err(|error| SPI.explain(&self.path, error))?;
        }
        Ok(())
    }
}
