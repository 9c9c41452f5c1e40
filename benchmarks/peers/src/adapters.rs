//! The bench's pins, bus and delay, under the traits that some drivers want.

use std::convert::Infallible;

use embedded_hal::{
    delay::DelayNs,
    digital::{ErrorType, OutputPin, StatefulOutputPin},
    i2c::I2c,
};
use embedded_hal_0_2::{blocking, digital::v2};
use textlcd_sim::{Delay, Gpio, I2cBus, ParallelPins};

/// For embedded-hal 0.2.
pub struct Old<T>(pub T);

impl blocking::delay::DelayUs<u16> for Old<Delay> {
    fn delay_us(&mut self, us: u16) {
        self.0.delay_us(us.into());
    }
}

impl blocking::delay::DelayMs<u8> for Old<Delay> {
    fn delay_ms(&mut self, ms: u8) {
        self.0.delay_ms(ms.into());
    }
}

impl blocking::i2c::Write for Old<I2cBus> {
    type Error = ();

    fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), ()> {
        self.0.write(address, bytes).map_err(drop)
    }
}

impl v2::OutputPin for Old<Gpio> {
    type Error = ();

    fn set_low(&mut self) -> Result<(), ()> {
        self.0.set_low().map_err(drop)
    }

    fn set_high(&mut self) -> Result<(), ()> {
        self.0.set_high().map_err(drop)
    }
}

/// For the `lcd` crate's own traits.
pub struct LcdHardware(pub ParallelPins<4>, pub Delay);

impl lcd::Hardware for LcdHardware {
    fn rs(&mut self, high: bool) {
        self.0.rs.set_state(high.into()).unwrap();
    }

    fn enable(&mut self, high: bool) {
        self.0.e.set_state(high.into()).unwrap();
    }

    fn data(&mut self, nibble: u8) {
        for (bit, pin) in self.0.data.iter_mut().enumerate() {
            pin.set_state((nibble >> bit & 1 == 1).into()).unwrap();
        }
    }

    /// The crate leaves the address set-up to this hook.
    fn wait_address(&mut self) {
        self.1.delay_ns(60);
    }
}

impl lcd::Delay for LcdHardware {
    fn delay_us(&mut self, us: u32) {
        self.1.delay_us(us);
    }
}

/// The type of a backlight pin that lcd1602-driver is not given.
pub enum NoBacklight {}

impl ErrorType for NoBacklight {
    type Error = Infallible;
}

impl OutputPin for NoBacklight {
    fn set_low(&mut self) -> Result<(), Infallible> {
        match *self {}
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        match *self {}
    }
}

impl StatefulOutputPin for NoBacklight {
    fn is_set_high(&mut self) -> Result<bool, Infallible> {
        match *self {}
    }

    fn is_set_low(&mut self) -> Result<bool, Infallible> {
        match *self {}
    }
}
