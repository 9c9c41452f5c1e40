//! A backlight on a host pin.

use embedded_hal::{delay::DelayNs, digital::OutputPin};
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as AsyncDelayNs;
use textlcd_spec::{Module, Polarity};

use super::{Bus, Profile, Read, ReadWaits, Step, Transport, pins::drive};
use crate::{BusOrPin, Config, Error, SetupError, engine::Queue};

/// Any bus, with a pin that switches the backlight.
///
/// ```
/// use textlcd::{Backlit, Lcd, Parallel, WH1602A_GBB_CT};
/// # let bench = textlcd_sim::Bench::new(WH1602A_GBB_CT);
/// # let (pins, delay) = (bench.parallel4(), bench.delay());
/// # let (rs, e, data, led) = (pins.rs, pins.e, pins.data, bench.pin(textlcd_sim::Pin::Backlight));
///
/// let mut lcd = Lcd::new(Backlit::new(Parallel::new(rs, e, data), led), delay, WH1602A_GBB_CT)?;
/// lcd.set_backlight(false)?;
/// # assert!(!bench.snapshot().backlight());
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Backlit<B, P> {
    bus: B,
    pin: P,
    polarity: Polarity,
    lit: Option<bool>,
}

impl<B, P> Backlit<B, P> {
    /// A light that is on while the pin is high.
    pub const fn new(bus: B, pin: P) -> Self {
        Self::with_polarity(bus, pin, Polarity::ActiveHigh)
    }

    /// A light that is on while the pin is low.
    pub const fn active_low(bus: B, pin: P) -> Self {
        Self::with_polarity(bus, pin, Polarity::ActiveLow)
    }

    const fn with_polarity(bus: B, pin: P, polarity: Polarity) -> Self {
        Self {
            bus,
            pin,
            polarity,
            lit: None,
        }
    }

    /// Gives back the bus and the pin.
    pub fn release(self) -> (B, P) {
        (self.bus, self.pin)
    }
}

fn of_bus<B, P>(error: Error<B>) -> Error<BusOrPin<B, P>> {
    error.map(BusOrPin::Bus)
}

impl<B: Transport, P: OutputPin> Transport for Backlit<B, P> {
    type Error = BusOrPin<B::Error, P::Error>;
    type Progress = B::Progress;

    fn can_read(&self) -> bool {
        self.bus.can_read()
    }

    fn read_waits(&self) -> ReadWaits {
        self.bus.read_waits()
    }

    #[inline(always)]
    fn configure(&mut self, module: &Module, config: &Config) -> Result<Profile, SetupError> {
        self.bus.configure(module, config)
    }

    #[inline(always)]
    fn step(&mut self, progress: &mut B::Progress, ops: &mut Queue<'_>) -> Step<Self::Error> {
        if ops.state.needs_repair() {
            // Whatever upset the module may have moved this pin too.
            self.lit = None;
        }
        let wait = self.bus.step(progress, ops).map_err(of_bus)?;
        let lit = ops.state.backlight();
        if wait.is_none() && self.lit != Some(lit) {
            self.lit = None;
            drive(
                &mut self.pin,
                lit == (self.polarity == Polarity::ActiveHigh),
            )
            .map_err(|cause| Error::Bus(BusOrPin::Pin(cause)))?;
            self.lit = Some(lit);
        }
        Ok(wait)
    }

    fn read_step(
        &mut self,
        progress: &mut B::Progress,
        read: &mut Read,
        lit: bool,
    ) -> Step<Self::Error> {
        self.bus.read_step(progress, read, lit).map_err(of_bus)
    }
}

impl<B: Bus, P: OutputPin> Bus for Backlit<B, P> {
    #[inline]
    fn send(
        &mut self,
        progress: &B::Progress,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<Self::Error>> {
        self.bus.send(progress, delay).map_err(of_bus)
    }

    #[inline(always)]
    fn send_ahead(
        &mut self,
        progress: &B::Progress,
        ops: &mut Queue<'_>,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<Self::Error>> {
        self.bus.send_ahead(progress, ops, delay).map_err(of_bus)
    }

    fn receive(&mut self, read: &mut Read) -> Result<(), Error<Self::Error>> {
        self.bus.receive(read).map_err(of_bus)
    }
}

#[cfg(feature = "async")]
impl<B: super::AsyncBus, P: OutputPin> super::AsyncBus for Backlit<B, P> {
    async fn send_async(
        &mut self,
        progress: &B::Progress,
        delay: &mut impl AsyncDelayNs,
    ) -> Result<(), Error<Self::Error>> {
        self.bus.send_async(progress, delay).await.map_err(of_bus)
    }

    async fn receive_async(&mut self, read: &mut Read) -> Result<(), Error<Self::Error>> {
        self.bus.receive_async(read).await.map_err(of_bus)
    }
}
