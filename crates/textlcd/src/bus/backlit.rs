//! A backlight on a host pin.

use core::fmt::Debug;

use embedded_hal::{delay::DelayNs, digital::OutputPin, pwm::SetDutyCycle};
use textlcd_spec::{Module, Polarity};

use super::{Adjustment, Bus, Kind, Ops, Prepared, Profile, Read, ReadWaits, Transport, drive};
use crate::{BusOrPin, Config, Error, SetupError};

/// Any bus, with a pin that switches the backlight, or a [`Dimmer`] that dims it.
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
    /// The brightness that the pin is known to give.
    shown: Option<u8>,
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
            shown: None,
        }
    }

    /// Gives back the bus and the pin.
    pub fn release(self) -> (B, P) {
        (self.bus, self.pin)
    }
}

/// Any `SetDutyCycle` as the pin of a [`Backlit`] bus: `Backlit::new(bus, Dimmer(pwm))`. The light
/// is on for [`brightness`](crate::Lcd::set_brightness) parts in 255 of the time.
#[derive(Debug)]
pub struct Dimmer<P>(pub P);

/// A plain pin, or a [`Dimmer`].
pub trait LightPin {
    type Error: Debug;

    fn set(&mut self, brightness: u8, polarity: Polarity) -> Result<(), Self::Error>;
}

impl<P: OutputPin> LightPin for P {
    type Error = P::Error;

    fn set(&mut self, brightness: u8, polarity: Polarity) -> Result<(), P::Error> {
        drive(self, (brightness > 0) == (polarity == Polarity::ActiveHigh))
    }
}

impl<P: SetDutyCycle> LightPin for Dimmer<P> {
    type Error = P::Error;

    fn set(&mut self, brightness: u8, polarity: Polarity) -> Result<(), P::Error> {
        let period = self.0.max_duty_cycle();
        // Rounded up, so that the least brightness is not dark on a coarse timer.
        let lit = (u32::from(period) * u32::from(brightness)).div_ceil(u8::MAX.into()) as u16;
        self.0.set_duty_cycle(match polarity {
            Polarity::ActiveHigh => lit,
            Polarity::ActiveLow => period - lit,
        })
    }
}

fn of_bus<B, P>(error: Error<B>) -> Error<BusOrPin<B, P>> {
    error.map(BusOrPin::Bus)
}

impl<B: Transport, P: LightPin> Transport for Backlit<B, P> {
    type Error = BusOrPin<B::Error, P::Error>;
    /// The bus's own, and a brightness to set once the bus has sent everything.
    type Transfer = (B::Transfer, Option<u8>);

    fn can_read(&self) -> bool {
        self.bus.can_read()
    }

    fn configure(&mut self, module: &Module, config: &Config) -> Result<Profile, SetupError> {
        self.bus.configure(module, config)
    }

    fn prepare(&mut self, next: &mut Self::Transfer, ops: &mut impl Ops) -> Prepared<Self::Error> {
        let (next, wanted) = next;
        let mut ops = ops.inspect(|op| {
            *wanted = op.brightness().or(*wanted);
            // Whatever upset the module may have moved this pin too.
            self.shown = self.shown.filter(|_| op.kind != Kind::Reset);
        });
        let wait = self.bus.prepare(next, &mut ops).map_err(of_bus)?;
        if let (None, Some(brightness)) = (wait, *wanted)
            && self.shown.replace(brightness) != *wanted
        {
            let set = self.pin.set(brightness, self.polarity);
            set.map_err(|cause| Error::Bus(BusOrPin::Pin(cause)))?;
        }
        Ok(wait)
    }

    fn adjust(&mut self, adjustment: Adjustment) -> bool {
        self.bus.adjust(adjustment)
    }

    fn prepare_read(
        &mut self,
        next: &mut Self::Transfer,
        read: &mut Read,
    ) -> Prepared<Self::Error> {
        self.bus.prepare_read(&mut next.0, read).map_err(of_bus)
    }

    fn read_waits(&self) -> ReadWaits {
        self.bus.read_waits()
    }
}

impl<B: Bus, P: LightPin> Bus for Backlit<B, P> {
    fn send(
        &mut self,
        (transfer, _): &Self::Transfer,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<Self::Error>> {
        self.bus.send(transfer, delay).map_err(of_bus)
    }

    fn receive(&mut self, read: &mut Read) -> Result<(), Error<Self::Error>> {
        self.bus.receive(read).map_err(of_bus)
    }
}

#[cfg(feature = "async")]
impl<B: super::AsyncBus, P: LightPin> super::AsyncBus for Backlit<B, P> {
    async fn send_async(
        &mut self,
        (transfer, _): &Self::Transfer,
        delay: &mut impl super::AsyncDelayNs,
    ) -> Result<(), Error<Self::Error>> {
        self.bus.send_async(transfer, delay).await.map_err(of_bus)
    }

    async fn receive_async(&mut self, read: &mut Read) -> Result<(), Error<Self::Error>> {
        self.bus.receive_async(read).await.map_err(of_bus)
    }
}
