//! A controller's own I2C port (RockWorks RW1063, pages 26 to 28; the ST7032's and the AiP31068's
//! are the same).

use embedded_hal::{delay::DelayNs, i2c};
use textlcd_spec::{BusWidth, Module};

use super::{
    Adjustment, Bus, Clock, Costs, I2C_BYTE, I2C_TRANSACTION, Message, Op, Ops, Prepared, Profile,
    Transport, Wait, Waits, execution_ns,
    light_chip::{Change, Lamp},
    micros,
    native_spi::serial_wait,
};
use crate::{Config, Error, SetupError};

/// In a control byte: one byte follows, and then another control byte.
const CO: u8 = 0x80;
/// In a control byte: RS.
const A0: u8 = 0x40;

/// A module with an I2C port of its own, and no backpack: an RW1063, an AiP31068, or inside
/// [`St7032`](crate::St7032) that chip. It cannot read. `Rw1063I2c` is another name for it.
///
/// It also drives the module's [light chip](Module::light_chip), which is on the same bus.
///
/// ```
/// use textlcd::{Lcd, NativeI2c, modules::GROVE_LCD_RGB_V5};
/// # let bench = textlcd_sim::Bench::new(GROVE_LCD_RGB_V5);
/// # let (i2c, delay) = (bench.native_i2c(0x3E), bench.delay());
///
/// let mut lcd = Lcd::new(NativeI2c::new(i2c, 0x3E), delay, GROVE_LCD_RGB_V5)?;
/// lcd.set_colour([255, 0, 0])?;
/// lcd.write_str("Hello")?;
/// # bench.assert_rows(["Hello", ""]);
/// # assert_eq!(bench.snapshot().light_levels(), Some([255, 0, 0]));
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct NativeI2c<I> {
    i2c: I,
    address: u8,
    /// Whether the chip keeps up with data that has no control bytes in between.
    streams: bool,
    full_at: u8,
    waits: Waits,
    lamp: Option<Lamp>,
}

/// The message in hand.
#[derive(Debug, Default)]
pub struct Transfer {
    message: Message,
    address: u8,
    /// What the light is still to be sent.
    change: Option<Change>,
    /// The op that the next message begins with.
    held_over: Option<Op>,
}

impl<I> NativeI2c<I> {
    /// A module at a 7-bit address: 0x3C to 0x3F for an RW1063, and 0x3E for the others.
    pub const fn new(i2c: I, address: u8) -> Self {
        Self {
            i2c,
            address,
            streams: false,
            full_at: 0,
            waits: Waits::UNSET,
            lamp: None,
        }
    }

    /// Gives back the I2C bus.
    pub fn release(self) -> I {
        self.i2c
    }

    /// Fills the message with the light's next write, if one is due.
    fn prepare_light(&self, next: &mut Transfer) -> Option<Wait> {
        let lamp = self.lamp.as_ref()?;
        let mut change = next.change.take()?;
        let write = lamp.next_write(&mut change)?;
        write.into_iter().for_each(|byte| next.message.push(byte));
        (next.address, next.change) = (lamp.chip.address(), Some(change));
        Some(match lamp.chip.reset() == Some(write) {
            true => Wait::Micros(Lamp::RESET_US.saturating_add(self.waits.margin)),
            false => Wait::NONE,
        })
    }
}

impl<I: i2c::ErrorType> Transport for NativeI2c<I> {
    type Error = I::Error;
    type Transfer = Transfer;

    fn configure(&mut self, module: &Module, config: &Config) -> Result<Profile, SetupError> {
        if !module.controller().i2c_addresses().contains(&self.address) {
            return Err(SetupError::Address(self.address));
        }
        let clock = Clock::new(config, Clock::I2C_PERIOD_NS)?;
        if clock.least_ns
            < module
                .controller()
                .i2c_timing(module.supply())
                .clock_period_ns
                .into()
        {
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
        self.lamp = Lamp::of(module, config);
        if let Some(lamp) = &self.lamp {
            let ((change, start_up), write_ns) = (lamp.writes(), transaction_ns + 2 * byte_ns);
            costs.settle = costs.settle.max(micros(change * write_ns));
            costs.long = costs.long.saturating_add(micros(start_up * write_ns));
        }
        Ok(Profile::new(BusWidth::Eight, false, costs))
    }

    fn prepare(&mut self, next: &mut Transfer, ops: &mut impl Ops) -> Prepared<I::Error> {
        next.message.0.clear();
        if let Some(wait) = self.prepare_light(next) {
            return Ok(Some(wait));
        }
        next.address = self.address;
        let Transfer {
            message,
            held_over,
            change,
            ..
        } = next;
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
            *change = self.lamp.as_mut().and_then(|lamp| lamp.change_for(op));
            if !op.is_ordinary() || change.is_some() || message.is_full(self.full_at) {
                break;
            }
        }
        if let ([.., last_control, _], false) = (&mut *message.0, streaming) {
            *last_control &= !CO;
        }
        Ok(wait)
    }

    fn adjust(&mut self, adjustment: Adjustment) -> bool {
        match (adjustment, &mut self.lamp) {
            (Adjustment::Colour(colour), Some(lamp)) => lamp.set_colour(colour),
            _ => false,
        }
    }
}

impl<I: i2c::I2c> Bus for NativeI2c<I> {
    fn send(&mut self, transfer: &Transfer, _: &mut impl DelayNs) -> Result<(), Error<I::Error>> {
        transfer.message.send(&mut self.i2c, transfer.address)
    }
}

#[cfg(feature = "async")]
impl<I: embedded_hal_async::i2c::I2c> super::AsyncBus for NativeI2c<I> {
    async fn send_async(
        &mut self,
        transfer: &Transfer,
        _: &mut impl super::AsyncDelayNs,
    ) -> Result<(), Error<I::Error>> {
        let Transfer {
            message, address, ..
        } = transfer;
        message.send_async(&mut self.i2c, *address).await
    }
}
