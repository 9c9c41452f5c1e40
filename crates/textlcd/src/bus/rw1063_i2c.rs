//! The RW1063's own I2C port (RockWorks RW1063 datasheet, pages 26 to 28).

use embedded_hal::{delay::DelayNs, i2c};
use textlcd_spec::{BusWidth, I2cTiming, Module, Port};

use super::{
    Bus, Clock, Costs, I2C_BYTE, I2C_TRANSACTION, Message, Op, Ops, Prepared, Profile, Transport,
    Waits, execution_ns, micros, rw1063_spi::serial_wait,
};
use crate::{Config, Error, SetupError};

/// In a control byte: one byte follows, and then another control byte.
const CO: u8 = 0x80;
/// In a control byte: RS.
const A0: u8 = 0x40;

/// A module with an I2C port of its own, and no backpack: an RW1063, or an AiP31068 described as
/// a [`Module::generic`]. It cannot read.
///
/// ```
/// use textlcd::{Controller, Geometry, Lcd, Module, Rw1063I2c};
///
/// let module = Module::generic(Geometry::SIZE_16X2).with_controller(Controller::Rw1063);
/// # let bench = textlcd_sim::Bench::new(module);
/// # let (i2c, delay) = (bench.native_i2c(0x3C), bench.delay());
/// let mut lcd = Lcd::new(Rw1063I2c::new(i2c, 0x3C), delay, module)?;
/// lcd.write_str("Hello")?;
/// # bench.assert_rows(["Hello", ""]);
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Rw1063I2c<I> {
    i2c: I,
    address: u8,
    /// Whether the chip keeps up with data that has no control bytes in between.
    streams: bool,
    full_at: u8,
    waits: Waits,
}

/// The message in hand.
#[derive(Debug, Default)]
pub struct Transfer {
    message: Message,
    /// The op that the next message begins with.
    held_over: Option<Op>,
}

impl<I> Rw1063I2c<I> {
    /// A module at a 7-bit address from 0x3C to 0x3F.
    pub const fn new(i2c: I, address: u8) -> Self {
        Self {
            i2c,
            address,
            streams: false,
            full_at: 0,
            waits: Waits::UNSET,
        }
    }

    /// Gives back the I2C bus.
    pub fn release(self) -> I {
        self.i2c
    }
}

impl<I: i2c::ErrorType> Transport for Rw1063I2c<I> {
    type Error = I::Error;
    type Transfer = Transfer;

    fn configure(&mut self, module: &Module, config: &Config) -> Result<Profile, SetupError> {
        if !Port::I2C_ADDRESSES.contains(&self.address) {
            return Err(SetupError::Address(self.address));
        }
        let clock = Clock::new(config, Clock::I2C_PERIOD_NS)?;
        if clock.least_ns < I2cTiming::rw1063(module.supply()).clock_period_ns.into() {
            return Err(SetupError::BusClock);
        }
        // The port does not stretch the clock, so the bytes themselves must give the chip its time.
        let (byte_ns, execution_ns) = (I2C_BYTE * clock.least_ns, execution_ns(module, config));
        let full_at = Message::full_at(config, 2, 2)?;
        self.streams = byte_ns >= execution_ns;
        self.full_at = if 2 * byte_ns >= execution_ns {
            full_at
        } else {
            0
        };
        self.waits = Waits::new(module, config, 3 * byte_ns);

        let byte_ns = I2C_BYTE * clock.most_ns;
        let transaction_ns = I2C_TRANSACTION * clock.most_ns + u32::from(self.waits.execute) * 1000;
        let pair_ns = 2 * byte_ns + transaction_ns / u32::from(1 + self.full_at / 2);
        let mut costs = Costs::new(pair_ns, 0, &self.waits);
        costs.transaction = micros(transaction_ns);
        if self.streams {
            costs.data =
                micros(byte_ns + (transaction_ns + byte_ns) / u32::from(self.full_at.max(1)));
            costs.to_data = micros(byte_ns);
            costs.to_instruction = costs.transaction;
        }
        Ok(Profile::new(BusWidth::Eight, false, costs))
    }

    fn prepare(&mut self, next: &mut Transfer, ops: &mut impl Ops) -> Prepared<I::Error> {
        let Transfer { message, held_over } = next;
        message.0.clear();
        let (mut wait, mut streaming) = (None, false);
        while let Some(op) = held_over.take().or_else(|| ops.next()) {
            // Nothing but a STOP ends a stream of data.
            if streaming && !op.is_data() {
                *held_over = Some(op);
                break;
            }
            if op.strobes() {
                if !streaming {
                    streaming = self.streams && op.is_data();
                    let rs = if op.is_data() { A0 } else { 0 };
                    message.push(if streaming { rs } else { rs | CO });
                }
                message.push(op.byte);
            }
            wait = Some(serial_wait(&self.waits, op));
            if !op.is_ordinary() || message.is_full(self.full_at) {
                break;
            }
        }
        if let ([.., last_control, _], false) = (&mut *message.0, streaming) {
            *last_control &= !CO;
        }
        Ok(wait)
    }
}

impl<I: i2c::I2c> Bus for Rw1063I2c<I> {
    fn send(&mut self, transfer: &Transfer, _: &mut impl DelayNs) -> Result<(), Error<I::Error>> {
        transfer.message.send(&mut self.i2c, self.address)
    }
}

#[cfg(feature = "async")]
impl<I: embedded_hal_async::i2c::I2c> super::AsyncBus for Rw1063I2c<I> {
    async fn send_async(
        &mut self,
        transfer: &Transfer,
        _: &mut impl super::AsyncDelayNs,
    ) -> Result<(), Error<I::Error>> {
        let Transfer { message, .. } = transfer;
        message.send_async(&mut self.i2c, self.address).await
    }
}
