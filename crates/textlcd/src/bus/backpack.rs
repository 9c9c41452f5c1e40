//! I2C backpacks.

use embedded_hal::{delay::DelayNs, i2c};
use textlcd_spec::{Expander, Module, Wiring, WiringError};

use super::{
    Bus, Ops, PinMap, Prepared, Profile, Read, ReadStage, ReadWaits, Transport,
    expander::{Stream, Transfer},
    i2c_error,
};
use crate::{Config, Error, SetupError};

/// The usual I2C backpack: a PCF8574 at 0x20 to 0x27, or a PCF8574A at 0x38 to 0x3F, wired as
/// [`Wiring::YWROBOT`]. Most come set to 0x27 or 0x3F. For any other board, use [`Backpack`].
#[derive(Debug)]
pub struct Pcf8574<I> {
    i2c: I,
    stream: Stream,
    wiring: Usual,
}

impl<I> Pcf8574<I> {
    /// A backpack at a 7-bit address.
    pub const fn new(i2c: I, address: u8) -> Self {
        Self {
            i2c,
            stream: Stream::new(address),
            wiring: Usual,
        }
    }

    /// Gives back the I2C bus.
    pub fn release(self) -> I {
        self.i2c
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
    wiring: Given,
}

impl<I> Backpack<I> {
    /// A backpack at a 7-bit address.
    pub const fn new(i2c: I, address: u8, wiring: Wiring) -> Self {
        let (pins, validity) = (PinMap::new(wiring), wiring.validate());
        Self {
            i2c,
            stream: Stream::new(address),
            wiring: Given { pins, validity },
        }
    }

    /// Gives back the I2C bus.
    pub fn release(self) -> I {
        self.i2c
    }
}

/// The two differ only in where they keep their [`PinMap`].
macro_rules! i2c_expander {
    ($Bus:ident) => {
        impl<I: i2c::ErrorType> Transport for $Bus<I> {
            type Error = I::Error;
            type Transfer = Transfer;

            fn can_read(&self) -> bool {
                let pins = self.wiring.pins();
                pins.expander == Expander::Pcf8574 && pins.rw != 0
            }

            fn configure(
                &mut self,
                module: &Module,
                config: &Config,
            ) -> Result<Profile, SetupError> {
                self.wiring.check()?;
                self.stream.configure(self.wiring.pins(), module, config)
            }

            fn prepare(&mut self, next: &mut Transfer, ops: &mut impl Ops) -> Prepared<I::Error> {
                Ok(self.stream.prepare(self.wiring.pins(), next, ops))
            }

            fn prepare_read(&mut self, next: &mut Transfer, read: &mut Read) -> Prepared<I::Error> {
                Ok(self.stream.prepare_read(self.wiring.pins(), next, read))
            }

            fn read_waits(&self) -> ReadWaits {
                self.stream.read_waits()
            }
        }

        impl<I: i2c::I2c> Bus for $Bus<I> {
            fn send(
                &mut self,
                transfer: &Transfer,
                _: &mut impl DelayNs,
            ) -> Result<(), Error<I::Error>> {
                transfer.message.send(&mut self.i2c, self.stream.address)
            }

            fn receive(&mut self, read: &mut Read) -> Result<(), Error<I::Error>> {
                if let ReadStage::Fall(half) = read.stage {
                    let (address, mut bits) = (self.stream.address, [0]);
                    let received = self.i2c.read(address, &mut bits);
                    received.map_err(i2c_error(address))?;
                    read.sample(half, self.wiring.pins().data_lines(bits[0]));
                }
                Ok(())
            }
        }

        #[cfg(feature = "async")]
        impl<I: embedded_hal_async::i2c::I2c> super::AsyncBus for $Bus<I> {
            async fn send_async(
                &mut self,
                transfer: &Transfer,
                _: &mut impl super::AsyncDelayNs,
            ) -> Result<(), Error<I::Error>> {
                let address = self.stream.address;
                transfer.message.send_async(&mut self.i2c, address).await
            }

            async fn receive_async(&mut self, read: &mut Read) -> Result<(), Error<I::Error>> {
                if let ReadStage::Fall(half) = read.stage {
                    let (address, mut bits) = (self.stream.address, [0]);
                    let received = self.i2c.read(address, &mut bits).await;
                    received.map_err(i2c_error(address))?;
                    read.sample(half, self.wiring.pins().data_lines(bits[0]));
                }
                Ok(())
            }
        }
    };
}

i2c_expander!(Pcf8574);
i2c_expander!(Backpack);

/// The usual wiring as a constant, so that firmware for that board holds no code for any other.
#[derive(Debug)]
struct Usual;

impl Usual {
    fn pins(&self) -> &'static PinMap {
        &const { PinMap::new(Wiring::YWROBOT) }
    }

    fn check(&self) -> Result<(), SetupError> {
        Ok(())
    }
}

#[derive(Debug)]
struct Given {
    pins: PinMap,
    validity: Result<(), WiringError>,
}

impl Given {
    fn pins(&self) -> &PinMap {
        &self.pins
    }

    fn check(&self) -> Result<(), SetupError> {
        match self.pins.expander {
            Expander::Hc595 => Err(SetupError::WrongExpander),
            _ => self.validity.map_err(SetupError::Wiring),
        }
    }
}
