//! An SPI controller that makes real edges on SCLK, SID and CSB, in mode 3.

use embedded_hal::spi::{ErrorType, Operation};

use super::{
    task::{block_on, yield_now},
    world::{Shared, part_of_period},
};
use crate::{BusError, Level, Pin, Time};

/// CSB stays high this long, so that a recording shows it between two transactions.
const DESELECT: Time = Time::from_ns(50);
/// Nothing drives the host's input.
const OPEN_LINE: u8 = 0xFF;

/// A blocking and async `SpiBus`, for a driver that works CSB itself. From [`SpiDevice::into_bus`].
#[derive(Debug)]
pub struct SpiBus {
    world: Shared,
    station: usize,
    half: Time,
}

/// A blocking and async `SpiDevice`, which lowers CSB for each transaction.
///
/// A byte takes eight clocks. The async form yields before every byte; a transaction that fails
/// or is dropped raises CSB.
#[derive(Debug)]
pub struct SpiDevice(SpiBus);

impl SpiDevice {
    pub(super) fn new(world: Shared, station: usize) -> Self {
        let half = Time::ZERO;
        let bus = SpiBus {
            world,
            station,
            half,
        };
        Self(bus).with_clock_hz(1_000_000)
    }

    /// Runs SCLK at `hz` rather than 1 MHz.
    #[must_use]
    pub fn with_clock_hz(mut self, hz: u32) -> Self {
        self.0.half = part_of_period(hz, 2);
        self
    }

    /// The bus without its chip select, which [`Bench::pin`](crate::Bench::pin) hands out.
    pub fn into_bus(self) -> SpiBus {
        self.0
    }

    async fn run(&self, operations: &mut [Operation<'_, u8>]) -> Result<(), BusError> {
        let bus = &self.0;
        bus.world.lock().begin_operation()?;
        bus.put(&[(Pin::Csb, Level::Low)], Time::ZERO);
        let _selected = Selected(bus);
        for operation in operations {
            bus.perform(operation).await?;
        }
        Ok(())
    }
}

struct Selected<'a>(&'a SpiBus);

impl Drop for Selected<'_> {
    fn drop(&mut self) {
        self.0.put(&[(Pin::Csb, Level::High)], DESELECT);
    }
}

impl SpiBus {
    async fn run(&self, mut operation: Operation<'_, u8>) -> Result<(), BusError> {
        self.world.lock().begin_operation()?;
        self.perform(&mut operation).await
    }

    async fn perform(&self, operation: &mut Operation<'_, u8>) -> Result<(), BusError> {
        let (read, write): (&mut [u8], Vec<u8>) = match operation {
            Operation::Read(read) => (read, Vec::new()),
            Operation::Write(write) => (&mut [], write.to_vec()),
            Operation::Transfer(read, write) => (read, write.to_vec()),
            Operation::TransferInPlace(words) => {
                let write = words.to_vec();
                (words, write)
            }
            Operation::DelayNs(ns) => {
                yield_now().await;
                self.put(&[], Time::ns(*ns));
                return Ok(());
            }
        };
        for index in 0..read.len().max(write.len()) {
            yield_now().await;
            self.send(write.get(index).copied().unwrap_or(0))?;
        }
        read.fill(OPEN_LINE);
        Ok(())
    }

    fn send(&self, byte: u8) -> Result<(), BusError> {
        let mut world = self.world.lock();
        world.begin_byte()?;
        for bit in (0..8).rev() {
            let sid = (Pin::Sid, Level::from(byte >> bit & 1 == 1));
            world.put(self.station, &[(Pin::Sclk, Level::Low), sid], self.half);
            world.put(self.station, &[(Pin::Sclk, Level::High)], self.half);
        }
        Ok(())
    }

    fn put(&self, changes: &[(Pin, Level)], then: Time) {
        self.world.lock().put(self.station, changes, then);
    }
}

impl ErrorType for SpiDevice {
    type Error = BusError;
}

impl embedded_hal::spi::SpiDevice for SpiDevice {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), BusError> {
        block_on(self.run(operations))
    }
}

impl embedded_hal_async::spi::SpiDevice for SpiDevice {
    async fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), BusError> {
        self.run(operations).await
    }
}

impl ErrorType for SpiBus {
    type Error = BusError;
}

impl embedded_hal::spi::SpiBus for SpiBus {
    fn read(&mut self, words: &mut [u8]) -> Result<(), BusError> {
        block_on(self.run(Operation::Read(words)))
    }

    fn write(&mut self, words: &[u8]) -> Result<(), BusError> {
        block_on(self.run(Operation::Write(words)))
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), BusError> {
        block_on(self.run(Operation::Transfer(read, write)))
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), BusError> {
        block_on(self.run(Operation::TransferInPlace(words)))
    }

    fn flush(&mut self) -> Result<(), BusError> {
        Ok(())
    }
}

impl embedded_hal_async::spi::SpiBus for SpiBus {
    async fn read(&mut self, words: &mut [u8]) -> Result<(), BusError> {
        self.run(Operation::Read(words)).await
    }

    async fn write(&mut self, words: &[u8]) -> Result<(), BusError> {
        self.run(Operation::Write(words)).await
    }

    async fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), BusError> {
        self.run(Operation::Transfer(read, write)).await
    }

    async fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), BusError> {
        self.run(Operation::TransferInPlace(words)).await
    }

    async fn flush(&mut self) -> Result<(), BusError> {
        Ok(())
    }
}
