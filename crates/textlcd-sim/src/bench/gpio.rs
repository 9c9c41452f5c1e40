//! The host's pins.

use std::convert::Infallible;

use embedded_hal::digital::{ErrorType, InputPin, OutputPin, StatefulOutputPin};

use super::world::Shared;
use crate::{BusError, Level, Pin};

/// The pins that every parallel driver needs. Get R/W, E2 or the backlight from
/// [`Bench::pin`](crate::Bench::pin).
#[derive(Debug)]
pub struct ParallelPins<const N: usize> {
    /// Register select.
    pub rs: Gpio,
    /// Enable.
    pub e: Gpio,
    /// DB4 to DB7, or DB0 to DB7.
    pub data: [Gpio; N],
}

/// A pin of the host, wired to a pin of the module. It starts as a push-pull output.
///
/// To read the module, either make the data pins [`open_drain`](Self::open_drain) and set them
/// high, or turn them round with [`set_as_input`](Self::set_as_input).
#[derive(Debug)]
pub struct Gpio {
    world: Shared,
    station: usize,
    pin: Pin,
    high: bool,
    open_drain: bool,
    input: bool,
}

impl Gpio {
    pub(super) fn new(world: Shared, station: usize, pin: Pin, high: bool) -> Self {
        Self {
            world,
            station,
            pin,
            high,
            open_drain: false,
            input: false,
        }
    }

    /// Makes it an open-drain output: set high, it lets go of the line, which a pull-up raises.
    #[must_use]
    pub fn open_drain(mut self) -> Self {
        self.open_drain = true;
        self.put();
        self
    }

    /// The same pin with the error type of most real HALs. Injected errors pass it by.
    pub fn infallible(self) -> InfallibleGpio {
        InfallibleGpio(self)
    }

    /// Lets go of the line.
    pub fn set_as_input(&mut self) {
        self.input = true;
        self.put();
    }

    /// Drives the line again, at the level that was last set.
    pub fn set_as_output(&mut self) {
        self.input = false;
        self.put();
    }

    fn set(&mut self, high: bool) {
        self.high = high;
        self.put();
    }

    fn put(&self) {
        let (level, driven) = match (self.input, self.open_drain && self.high) {
            (true, _) => (Level::Floating, false),
            (false, released) => (self.high.into(), !released),
        };
        let mut world = self.world.lock();
        world.stations[self.station].set_driven(self.pin, driven);
        let cost = world.pin_time;
        world.put(self.station, &[(self.pin, level)], cost);
    }

    fn sample(&self) -> bool {
        let world = &mut *self.world.lock();
        let high = world.stations[self.station].sample(world.now, self.pin);
        world.now += world.pin_time;
        high
    }

    fn begin(&self) -> Result<(), BusError> {
        self.world.lock().begin_operation()
    }
}

/// A [`Gpio`] that cannot fail, for code that insists on it. From [`Gpio::infallible`].
#[derive(Debug)]
pub struct InfallibleGpio(Gpio);

impl ErrorType for Gpio {
    type Error = BusError;
}

impl OutputPin for Gpio {
    fn set_low(&mut self) -> Result<(), BusError> {
        self.begin().map(|()| self.set(false))
    }

    fn set_high(&mut self) -> Result<(), BusError> {
        self.begin().map(|()| self.set(true))
    }
}

impl StatefulOutputPin for Gpio {
    fn is_set_high(&mut self) -> Result<bool, BusError> {
        Ok(self.high)
    }

    fn is_set_low(&mut self) -> Result<bool, BusError> {
        Ok(!self.high)
    }
}

impl InputPin for Gpio {
    fn is_high(&mut self) -> Result<bool, BusError> {
        self.begin().map(|()| self.sample())
    }

    fn is_low(&mut self) -> Result<bool, BusError> {
        self.is_high().map(|high| !high)
    }
}

impl ErrorType for InfallibleGpio {
    type Error = Infallible;
}

impl OutputPin for InfallibleGpio {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0.set(false);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0.set(true);
        Ok(())
    }
}

impl InputPin for InfallibleGpio {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.0.sample())
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.0.sample())
    }
}
