//! A 74HC595 backpack.

use embedded_hal::{delay::DelayNs, spi};
use textlcd_spec::{Expander, Module, Wiring, WiringError};

use super::{
    Bus, Clock, Ops, PinMap, Prepared, Profile, Transport,
    pacer::{Pacer, Transfer},
};
use crate::{Config, Error, SetupError};

/// A 74HC595 on SPI mode 0, most significant bit first, with chip select as its latch clock.
///
/// ```
/// use textlcd::{Geometry, Lcd, Module, ShiftRegister, Wiring};
///
/// let module = Module::generic(Geometry::SIZE_16X2);
/// # let bench = textlcd_sim::Bench::new(module);
/// # let (spi, delay) = (bench.shift_register(Wiring::ADAFRUIT_SPI), bench.delay());
/// let mut lcd = Lcd::new(ShiftRegister::new(spi, Wiring::ADAFRUIT_SPI), delay, module)?;
/// lcd.write_str("Hello")?;
/// # bench.assert_rows(["Hello", ""]);
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct ShiftRegister<S> {
    spi: S,
    validity: Result<(), WiringError>,
    pacer: Pacer,
}

impl<S> ShiftRegister<S> {
    /// A board with a wiring for [`Expander::Hc595`].
    pub const fn new(spi: S, wiring: Wiring) -> Self {
        Self {
            spi,
            validity: wiring.validate(),
            pacer: Pacer::new(PinMap::new(wiring)),
        }
    }

    /// Gives back the SPI device.
    pub fn release(self) -> S {
        self.spi
    }
}

impl<S: spi::ErrorType> Transport for ShiftRegister<S> {
    type Error = S::Error;
    /// Each is a transaction of its own, as only its end moves the outputs.
    type Transfer = Transfer;

    fn configure(&mut self, module: &Module, config: &Config) -> Result<Profile, SetupError> {
        if self.pacer.pins.expander != Expander::Hc595 {
            return Err(SetupError::WrongExpander);
        }
        self.validity.map_err(SetupError::Wiring)?;
        let clock = Clock::new(config, 0)?;
        // A ninth clock stands for chip select.
        let (least_ns, most_ns) = (8 * clock.least_ns, 9 * clock.most_ns);
        Ok(self.pacer.configure(module, config, least_ns, most_ns))
    }

    fn prepare(&mut self, next: &mut Transfer, ops: &mut impl Ops) -> Prepared<S::Error> {
        Ok(self.pacer.prepare(next, ops))
    }
}

impl<S: spi::SpiDevice> Bus for ShiftRegister<S> {
    fn send(&mut self, transfer: &Transfer, _: &mut impl DelayNs) -> Result<(), Error<S::Error>> {
        self.spi.write(&[transfer.bits as u8]).map_err(Error::Bus)
    }
}

#[cfg(feature = "async")]
impl<S: embedded_hal_async::spi::SpiDevice> super::AsyncBus for ShiftRegister<S> {
    async fn send_async(
        &mut self,
        transfer: &Transfer,
        _: &mut impl super::AsyncDelayNs,
    ) -> Result<(), Error<S::Error>> {
        let bits = transfer.bits as u8;
        self.spi.write(&[bits]).await.map_err(Error::Bus)
    }
}
