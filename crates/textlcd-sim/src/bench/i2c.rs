//! An I2C controller that makes real edges on SCL and SDA.

use embedded_hal::i2c::{ErrorType, Operation};

use super::{
    task::{block_on, yield_now},
    world::{Shared, World, part_of_period},
};
use crate::{BusError, Pin, Time};

/// A blocking and async `I2c`, shared by all displays on the bench. Clone it for a second driver:
/// transactions take turns.
///
/// A byte takes nine clocks, and START and STOP one each. The async form yields before every
/// byte; a transaction that fails or is dropped ends with a STOP.
#[derive(Clone, Debug)]
pub struct I2cBus {
    world: Shared,
    quarter: Time,
}

impl I2cBus {
    pub(super) fn new(world: Shared) -> Self {
        let quarter = Time::ZERO;
        Self { world, quarter }.with_clock_hz(100_000)
    }

    /// Runs SCL at `hz` rather than 100 kHz.
    #[must_use]
    pub fn with_clock_hz(self, hz: u32) -> Self {
        let quarter = part_of_period(hz, 4);
        Self { quarter, ..self }
    }

    /// For a host that decides on each byte as it goes. It ends with a STOP when it is dropped.
    #[doc(hidden)]
    pub fn begin(&self) -> Transaction {
        Transaction {
            bus: self.clone(),
            address: 0,
            reading: None,
        }
    }

    async fn run(&self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), BusError> {
        self.world.lock().begin_operation()?;
        while std::mem::replace(&mut self.world.lock().i2c_taken, true) {
            yield_now().await;
        }
        let mut transaction = self.begin();
        let mut rest = operations;
        while let [operation, later @ ..] = rest {
            let read = matches!(operation, Operation::Read(_));
            // Operations of one kind that follow each other are one message.
            if transaction.reading != Some(read) {
                yield_now().await;
                transaction.start(address, read)?;
            }
            match operation {
                Operation::Write(bytes) => {
                    for &byte in *bytes {
                        yield_now().await;
                        transaction.write(byte)?;
                    }
                }
                Operation::Read(buffer) => {
                    let continues = matches!(later.first(), Some(Operation::Read(_)));
                    let length = buffer.len();
                    for (n, byte) in (1..).zip(buffer.iter_mut()) {
                        yield_now().await;
                        *byte = transaction.read(n < length || continues)?;
                    }
                }
            }
            rest = later;
        }
        Ok(())
    }
}

#[doc(hidden)]
#[derive(Debug)]
pub struct Transaction {
    bus: I2cBus,
    address: u8,
    /// `None` before the first START.
    reading: Option<bool>,
}

impl Transaction {
    pub fn start(&mut self, address: u8, read: bool) -> Result<(), BusError> {
        self.address = address;
        let (mut world, quarter) = (self.bus.world.lock(), self.bus.quarter);
        world.begin_byte()?;
        if self.reading.replace(read).is_some() {
            self.clock(&mut world, true, quarter);
            world.put_i2c(Pin::Sda, false, quarter);
        } else {
            world.now += quarter * 2;
            world.put_i2c(Pin::Sda, false, quarter * 2);
        }
        let error = BusError::AddressNoAck(self.address);
        if world.take_nack() {
            return Err(self.unheard(&mut world, error));
        }
        let mut devices = world.stations.iter().filter_map(|station| station.i2c());
        let ack = devices.any(|device| device.answers(self.address, read));
        self.send(&mut world, (self.address << 1) + u8::from(read), ack);
        if ack { Ok(()) } else { Err(error) }
    }

    pub fn write(&mut self, byte: u8) -> Result<(), BusError> {
        let mut world = self.bus.world.lock();
        world.begin_byte()?;
        let error = BusError::DataNoAck(self.address);
        if world.take_nack() {
            return Err(self.unheard(&mut world, error));
        }
        let mut devices = world.stations.iter().filter_map(|station| station.i2c());
        let ack = devices.any(|device| device.is_receiving());
        self.send(&mut world, byte, ack);
        if ack { Ok(()) } else { Err(error) }
    }

    pub fn read(&mut self, more: bool) -> Result<u8, BusError> {
        let mut world = self.bus.world.lock();
        world.begin_byte()?;
        let outputs = world
            .stations
            .iter()
            .filter_map(|station| station.i2c()?.output(world.now, &station.emulator.board));
        let byte = outputs.fold(0xFF, |line, output| line & output);
        self.send(&mut world, byte, more);
        Ok(byte)
    }

    /// A byte that takes its time, but that no device hears.
    fn unheard(&self, world: &mut World, error: BusError) -> BusError {
        world.now += self.bus.quarter * (4 * 9);
        error
    }

    fn send(&self, world: &mut World, byte: u8, ack: bool) {
        let bits = (0..8).rev().map(|bit| byte >> bit & 1 == 1);
        for sda in bits.chain([!ack]) {
            self.clock(world, sda, self.bus.quarter * 2);
        }
    }

    /// SCL goes low for half a period, in which SDA changes, and then stays `high` for so long.
    fn clock(&self, world: &mut World, sda: bool, high: Time) {
        world.put_i2c(Pin::Scl, false, self.bus.quarter);
        world.put_i2c(Pin::Sda, sda, self.bus.quarter);
        world.put_i2c(Pin::Scl, true, high);
    }
}

impl Drop for Transaction {
    fn drop(&mut self) {
        let mut world = self.bus.world.lock();
        world.i2c_taken = false;
        if self.reading.is_some() {
            self.clock(&mut world, false, self.bus.quarter * 2);
            world.put_i2c(Pin::Sda, true, Time::ZERO);
        }
    }
}

impl ErrorType for I2cBus {
    type Error = BusError;
}

impl embedded_hal::i2c::I2c for I2cBus {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), BusError> {
        block_on(self.run(address, operations))
    }
}

impl embedded_hal_async::i2c::I2c for I2cBus {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), BusError> {
        self.run(address, operations).await
    }
}
