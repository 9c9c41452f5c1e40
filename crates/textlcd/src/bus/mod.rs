//! Ops to pins. A bus prepares a transfer from as many ops as it can send at once, and names the
//! wait that has to follow. Preparing never blocks, so blocking and async code share it.

mod backlit;
mod backpack;
mod costs;
mod custom;
mod expander;
mod light_chip;
mod message;
mod native_i2c;
mod native_spi;
mod op;
mod pacer;
mod parallel;
mod pin_map;
mod pins;
mod polled;
mod read;
mod shift_register;
mod st7032;
mod timing;

use core::fmt::Debug;

use embedded_hal::delay::DelayNs;
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as AsyncDelayNs;
use textlcd_spec::{BusWidth, Module};

pub use backlit::{Backlit, Dimmer};
pub use backpack::{Backpack, Pcf8574};
pub(crate) use costs::Costs;
#[cfg(feature = "async")]
pub use custom::{AsyncBoard, AsyncCustomBus};
pub use custom::{Board, CustomBus, Levels};
pub(crate) use message::i2c_error;
pub use native_i2c::NativeI2c;
pub use native_spi::NativeSpi;
pub(crate) use op::{Chips, Kind, Op, Ops};
pub use parallel::Parallel;
pub use pins::{DataPins, EnablePair, ReadableDataPins};
pub use polled::PolledParallel;
pub(crate) use read::{Read, ReadWaits};
pub use shift_register::ShiftRegister;
pub use st7032::St7032;
pub(crate) use timing::Wait;

use crate::{Config, Error, SetupError};
use message::{I2C_BYTE, I2C_TRANSACTION, Message};
use pin_map::{PinMap, Rest};
use pins::{Enable, drive};
use read::{Half, ReadStage};
use timing::{Clock, Waits, execution_ns, micros, pin_timing};

/// The wait after the transfer that is now ready, or `None` when nothing is left to send.
type Prepared<E> = Result<Option<Wait>, Error<E>>;

/// What the engine has to know of a bus.
#[derive(Debug)]
pub struct Profile {
    pub(crate) width: BusWidth,
    pub(crate) has_e2: bool,
    pub(crate) costs: Costs,
    pub(crate) starts_st7032: bool,
}

/// What only some modules can be told. The bus keeps it, so that others pay nothing for it.
#[derive(Clone, Copy, Debug)]
pub enum Adjustment {
    Contrast(u8),
    Colour([u8; 3]),
}

impl Profile {
    fn new(width: BusWidth, has_e2: bool, costs: Costs) -> Self {
        Self {
            width,
            has_e2,
            costs,
            starts_st7032: false,
        }
    }
}

/// What every bus has, whether it blocks or is async.
///
/// Only this crate implements it. To reach a module some other way, implement [`Board`].
pub trait Transport {
    /// The HAL's error.
    type Error: Debug;

    /// What to send next, and what the bus remembers for the length of a call.
    #[doc(hidden)]
    type Transfer: Default;

    /// Whether the module can be read: through [`PolledParallel`], or a PCF8574 with R/W wired.
    fn can_read(&self) -> bool {
        false
    }

    /// Checks the set-up and works out the waits. No pin moves.
    #[doc(hidden)]
    fn configure(&mut self, module: &Module, config: &Config) -> Result<Profile, SetupError>;

    /// Fills `next` from as many ops as can go in one transfer.
    #[doc(hidden)]
    fn prepare(&mut self, next: &mut Self::Transfer, ops: &mut impl Ops) -> Prepared<Self::Error>
    where
        Self: Sized;

    /// Keeps an adjustment for the next change of the light or resync, if the module takes it.
    #[doc(hidden)]
    fn adjust(&mut self, _: Adjustment) -> bool {
        false
    }

    /// Takes a read through its next stage.
    #[doc(hidden)]
    fn prepare_read(&mut self, _: &mut Self::Transfer, _: &mut Read) -> Prepared<Self::Error> {
        Err(Error::WriteOnly)
    }

    #[doc(hidden)]
    fn read_waits(&self) -> ReadWaits {
        ReadWaits::default()
    }
}

/// A bus on embedded-hal's blocking traits. For one of your own, implement [`Board`].
pub trait Bus: Transport {
    /// Puts a prepared transfer on the wires.
    #[doc(hidden)]
    fn send(
        &mut self,
        transfer: &Self::Transfer,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<Self::Error>>;

    /// Samples the data lines, on a bus where that blocks.
    #[doc(hidden)]
    fn receive(&mut self, _: &mut Read) -> Result<(), Error<Self::Error>> {
        Ok(())
    }
}

/// A bus on embedded-hal-async's traits. For one of your own, implement [`AsyncBoard`].
#[cfg(feature = "async")]
#[allow(async_fn_in_trait, reason = "a future is Send if its bus is")]
pub trait AsyncBus: Transport {
    #[doc(hidden)]
    async fn send_async(
        &mut self,
        transfer: &Self::Transfer,
        delay: &mut impl AsyncDelayNs,
    ) -> Result<(), Error<Self::Error>>;

    #[doc(hidden)]
    async fn receive_async(&mut self, _: &mut Read) -> Result<(), Error<Self::Error>> {
        Ok(())
    }
}
