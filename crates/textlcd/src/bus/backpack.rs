//! I2C backpacks.

use core::slice;

use embedded_hal::{
    delay::DelayNs,
    i2c::{ErrorType, I2c},
};
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as AsyncDelayNs;
use textlcd_spec::{Expander, Module, Wiring, WiringError};

use super::{
    Bus, Profile, Read, ReadWaits, Step, Transport,
    expander::{Stream, Transfer},
    i2c_error,
    port::Port,
};
use crate::{Config, Error, SetupError, engine::Queue};

/// The usual I2C backpack: a PCF8574 at 0x20 to 0x27, or a PCF8574A at 0x38 to 0x3F, wired as
/// [`Wiring::YWROBOT`]. Most come set to 0x27 or 0x3F. For any other board, use [`Backpack`].
#[derive(Debug)]
pub struct Pcf8574<I> {
    i2c: I,
    stream: Stream,
}

/// A constant, so that firmware for the usual board holds no code for any other.
const USUAL: Port = Port::new(Wiring::YWROBOT);

impl<I> Pcf8574<I> {
    /// A backpack at a 7-bit address.
    pub const fn new(i2c: I, address: u8) -> Self {
        Self {
            i2c,
            stream: Stream::new(address),
        }
    }

    /// Gives back the I2C bus.
    pub fn release(self) -> I {
        self.i2c
    }

    #[inline(always)]
    fn parts(&mut self) -> (&Port, &mut Stream) {
        (&USUAL, &mut self.stream)
    }

    #[inline(always)]
    fn check(&self) -> Result<(), SetupError> {
        Ok(())
    }

    fn port(&self) -> &Port {
        &USUAL
    }
}

/// An I2C backpack with any [`Wiring`] of a PCF8574, an MCP23008 or an MCP23017.
///
/// The expander's other pins are left as inputs, so buttons on them can be read over a shared bus.
///
/// ```
/// use textlcd::{Backpack, Geometry, Lcd, Module, Wiring};
///
/// let module = Module::generic(Geometry::SIZE_16X2);
/// # let bench = textlcd_sim::Bench::new(module);
/// # let (i2c, delay) = (bench.backpack(Wiring::ADAFRUIT_I2C, 0x20), bench.delay());
/// let mut lcd = Lcd::new(Backpack::new(i2c, 0x20, Wiring::ADAFRUIT_I2C), delay, module)?;
/// lcd.write_str("Hello")?;
/// # bench.assert_rows(["Hello", ""]);
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Backpack<I> {
    i2c: I,
    stream: Stream,
    port: Port,
    validity: Result<(), WiringError>,
}

impl<I> Backpack<I> {
    /// A backpack at a 7-bit address.
    #[inline(always)]
    pub const fn new(i2c: I, address: u8, wiring: Wiring) -> Self {
        Self {
            i2c,
            stream: Stream::new(address),
            port: Port::new(wiring),
            validity: wiring.validate(),
        }
    }

    /// Gives back the I2C bus.
    pub fn release(self) -> I {
        self.i2c
    }

    #[inline(always)]
    fn parts(&mut self) -> (&Port, &mut Stream) {
        (&self.port, &mut self.stream)
    }

    #[inline(always)]
    fn check(&self) -> Result<(), SetupError> {
        if self.port.expander == Expander::Hc595 {
            return Err(SetupError::WrongExpander);
        }
        self.validity.map_err(SetupError::Wiring)
    }

    fn port(&self) -> &Port {
        &self.port
    }
}

/// The two differ only in where their [`Port`] is kept.
macro_rules! i2c_expander {
    ($Bus:ident) => {
        impl<I: ErrorType> Transport for $Bus<I> {
            type Error = I::Error;
            type Progress = Transfer;

            fn can_read(&self) -> bool {
                self.port().expander == Expander::Pcf8574 && self.port().rw != 0
            }

            fn read_waits(&self) -> ReadWaits {
                self.stream.read_waits()
            }

            #[inline(always)]
            fn configure(
                &mut self,
                module: &Module,
                config: &Config,
            ) -> Result<Profile, SetupError> {
                self.check()?;
                let (port, stream) = self.parts();
                stream.configure(port, module, config)
            }

            #[inline(always)]
            fn step(&mut self, transfer: &mut Transfer, ops: &mut Queue<'_>) -> Step<I::Error> {
                let (port, stream) = self.parts();
                Ok(stream.step(port, transfer, ops))
            }

            fn read_step(
                &mut self,
                transfer: &mut Transfer,
                read: &mut Read,
                lit: bool,
            ) -> Step<I::Error> {
                let (port, stream) = self.parts();
                Ok(stream.read_step(port, &mut transfer.message, read, lit))
            }
        }

        impl<I: I2c> Bus for $Bus<I> {
            #[inline]
            fn send(
                &mut self,
                transfer: &Transfer,
                _: &mut impl DelayNs,
            ) -> Result<(), Error<I::Error>> {
                transfer.message.send(&mut self.i2c, self.stream.address)
            }

            fn receive(&mut self, read: &mut Read) -> Result<(), Error<I::Error>> {
                let (Some(levels), address) = (&mut read.port, self.stream.address) else {
                    return Ok(());
                };
                self.i2c
                    .read(address, slice::from_mut(levels))
                    .map_err(i2c_error(address))
            }
        }

        #[cfg(feature = "async")]
        impl<I: embedded_hal_async::i2c::I2c> super::AsyncBus for $Bus<I> {
            async fn send_async(
                &mut self,
                transfer: &Transfer,
                _: &mut impl AsyncDelayNs,
            ) -> Result<(), Error<I::Error>> {
                transfer
                    .message
                    .send_async(&mut self.i2c, self.stream.address)
                    .await
            }

            async fn receive_async(&mut self, read: &mut Read) -> Result<(), Error<I::Error>> {
                let (Some(levels), address) = (&mut read.port, self.stream.address) else {
                    return Ok(());
                };
                self.i2c
                    .read(address, slice::from_mut(levels))
                    .await
                    .map_err(i2c_error(address))
            }
        }
    };
}

i2c_expander!(Pcf8574);
i2c_expander!(Backpack);
