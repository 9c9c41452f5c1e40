//! The ways from a host to the module. Each turns ops into steps: prepare a message or a strobe,
//! send it, wait.

mod backlit;
mod backpack;
mod expander;
mod message;
mod parallel;
mod pins;
mod polled;
mod port;
mod rw1063_i2c;
mod rw1063_spi;
mod shift_register;

use core::fmt::Debug;

use embedded_hal::delay::DelayNs;
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as AsyncDelayNs;
use textlcd_spec::{BusWidth, Module};

pub use backlit::Backlit;
pub use backpack::{Backpack, Pcf8574};
pub(crate) use message::i2c_error;
pub use parallel::Parallel;
pub use pins::{DataPins, EnablePair, ReadableDataPins};
pub use polled::PolledParallel;
pub use rw1063_i2c::Rw1063I2c;
pub use rw1063_spi::Rw1063Spi;
pub use shift_register::ShiftRegister;

use crate::{
    Config, Error, SetupError,
    engine::{Chips, Costs, Queue, Wait, timing::Waits},
};

/// The wait that ends a step, or `None` when there is no step left.
type Step<E> = Result<Option<Wait>, Error<E>>;

/// What every bus has, whether it blocks or is async.
///
/// Only this crate implements it. To reach a module some other way, implement embedded-hal's
/// traits or [`DataPins`], and pass that to one of the buses.
pub trait Transport {
    /// The HAL's error.
    type Error: Debug;

    /// What the bus remembers from step to step, and what to send.
    #[doc(hidden)]
    type Progress: Default;

    /// Whether the module can be read: through [`PolledParallel`], or a PCF8574 with R/W wired.
    fn can_read(&self) -> bool {
        false
    }

    #[doc(hidden)]
    fn read_waits(&self) -> ReadWaits {
        ReadWaits::default()
    }

    #[doc(hidden)]
    fn configure(&mut self, module: &Module, config: &Config) -> Result<Profile, SetupError>;

    #[doc(hidden)]
    fn step(&mut self, progress: &mut Self::Progress, ops: &mut Queue<'_>) -> Step<Self::Error>;

    #[doc(hidden)]
    fn read_step(
        &mut self,
        _: &mut Self::Progress,
        _: &mut Read,
        _backlight: bool,
    ) -> Step<Self::Error> {
        Err(Error::WriteOnly)
    }
}

/// A bus on embedded-hal's blocking traits. Like [`Transport`], only this crate implements it.
pub trait Bus: Transport {
    #[doc(hidden)]
    fn send(
        &mut self,
        progress: &Self::Progress,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<Self::Error>>;

    /// Sends a step, and may go on with ops that end in the same wait.
    #[doc(hidden)]
    #[inline(always)]
    fn send_ahead(
        &mut self,
        progress: &Self::Progress,
        _: &mut Queue<'_>,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<Self::Error>> {
        self.send(progress, delay)
    }

    #[doc(hidden)]
    fn receive(&mut self, _: &mut Read) -> Result<(), Error<Self::Error>> {
        Ok(())
    }
}

/// A bus on embedded-hal-async's traits. Like [`Transport`], only this crate implements it.
#[cfg(feature = "async")]
#[allow(
    async_fn_in_trait,
    reason = "as in embedded-hal-async, a future is Send if its bus is"
)]
pub trait AsyncBus: Transport {
    #[doc(hidden)]
    async fn send_async(
        &mut self,
        progress: &Self::Progress,
        delay: &mut impl AsyncDelayNs,
    ) -> Result<(), Error<Self::Error>>;

    #[doc(hidden)]
    async fn receive_async(&mut self, _: &mut Read) -> Result<(), Error<Self::Error>> {
        Ok(())
    }
}

/// What the core has to know of a bus.
#[derive(Debug)]
pub struct Profile {
    pub(crate) width: BusWidth,
    pub(crate) has_e2: bool,
    pub(crate) costs: Costs,
}

/// What it takes to time a Return Home on a bus that can read, in microseconds.
#[derive(Debug, Default)]
pub struct ReadWaits {
    /// Sure to pass between a start-up instruction and the look of a read straight after it.
    pub(crate) lead: u16,
    /// The wait that lets Home finish.
    pub(crate) long: u16,
}

impl ReadWaits {
    fn new(waits: &Waits, on_the_bus: u16) -> Self {
        let settle = waits.settle.saturating_sub(waits.margin);
        Self {
            lead: settle.saturating_add(Read::COUNTER_DELAY_US + on_the_bus),
            long: waits.long,
        }
    }
}

/// The reading of one byte.
#[derive(Clone, Copy, Debug)]
pub struct Read {
    pub(crate) byte: u8,
    chip: Chips,
    is_data: bool,
    /// The steps taken so far.
    steps: u8,
    /// An expander's port, as last seen while E was high.
    port: Option<u8>,
}

impl Read {
    /// A read waits this long first: the HD44780U moves its address counter up to 7.9 µs after it
    /// is ready (t_ADD at 190 kHz).
    const COUNTER_DELAY_US: u16 = 8;

    fn pause(waits: &Waits) -> Wait {
        Wait::Micros(waits.margin.saturating_add(Self::COUNTER_DELAY_US))
    }

    pub(crate) const fn status(chip: Chips) -> Self {
        Self {
            byte: 0,
            chip,
            is_data: false,
            steps: 0,
            port: None,
        }
    }

    pub(crate) const fn data(chip: Chips) -> Self {
        Self {
            is_data: true,
            ..Self::status(chip)
        }
    }

    /// The number of the step to take now, from 0.
    fn next_step(&mut self) -> u8 {
        self.steps += 1;
        self.steps - 1
    }
}
