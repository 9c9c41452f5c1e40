//! A bus for a board that this crate does not know.

use core::fmt::Debug;

use embedded_hal::delay::DelayNs;
use textlcd_spec::{BusWidth, Expander, Module, Polarity, Wiring};

use super::{
    Bus, Ops, PinMap, Prepared, Profile, Transport,
    pacer::{Pacer, Transfer},
};
use crate::{Config, Error, SetupError};

/// Anything that can set the module's pins. [`CustomBus`] makes a bus of it.
///
/// The driver works out every level and every wait, so a board knows nothing of strobes, timing or
/// the start-up. R/W stays low, and so the bus cannot read.
///
/// ```
#[doc = include_str!("../../examples/custom_bus.rs")]
/// ```
pub trait Board {
    /// What a write can fail with. It reaches the caller in [`Error::Bus`].
    type Error: Debug;

    /// How many data lines are wired.
    const WIDTH: BusWidth = BusWidth::Four;
    /// Whether E2 is wired, for a 40x4.
    const HAS_E2: bool = false;
    /// The longest that a write takes. Only time budgets use it: it never shortens a wait.
    const WRITE_TIME_US: u16 = 0;

    /// Sets the pins, and returns once they have these levels. If they cannot all change at once,
    /// lower E first and raise it last.
    ///
    /// E is high in one call for each strobe. So a port that takes whole bytes and has no E is
    /// [`BusWidth::Eight`], and sends `rs` and `data` in those calls alone.
    fn write(&mut self, levels: Levels) -> Result<(), Self::Error>;

    /// Sets up what the board forgets in a power cut, such as the direction of its pins. The
    /// start-up and every resync begin with this.
    fn set_up(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

/// A [`Board`] whose writes are async. [`AsyncCustomBus`] makes a bus of it.
#[cfg(feature = "async")]
#[allow(async_fn_in_trait, reason = "a future is Send if its board is")]
pub trait AsyncBoard {
    /// See [`Board::Error`].
    type Error: Debug;

    /// See [`Board::WIDTH`].
    const WIDTH: BusWidth = BusWidth::Four;
    /// See [`Board::HAS_E2`].
    const HAS_E2: bool = false;
    /// See [`Board::WRITE_TIME_US`].
    const WRITE_TIME_US: u16 = 0;

    /// See [`Board::write`].
    async fn write(&mut self, levels: Levels) -> Result<(), Self::Error>;

    /// See [`Board::set_up`].
    async fn set_up(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

/// The levels on the module's pins at one moment. `true` is high.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Levels {
    /// RS: high for data, and low for an instruction.
    pub rs: bool,
    /// E. The module takes the data lines as it falls.
    pub e: bool,
    /// E of a 40x4's second controller.
    pub e2: bool,
    /// The data lines: bit 7 is DB7. Four lines take the upper four bits.
    pub data: u8,
    /// Whether the backlight is to be lit.
    pub backlight: bool,
}

// To the driver, a board is an expander with the data lines on bits 0 to 7, and then these.
const RS: u8 = 8;
const E: u8 = 9;
const E2: u8 = 10;
const BACKLIGHT: u8 = 11;

impl Levels {
    const fn pin_map(width: BusWidth, has_e2: bool) -> PinMap {
        let wiring = Wiring::new(Expander::Mcp23017, [4, 5, 6, 7], RS, E)
            .with_backlight(BACKLIGHT, Polarity::ActiveHigh);
        let mut pins = PinMap::new(if has_e2 { wiring.with_e2(E2) } else { wiring });
        (pins.width, pins.spare) = (width, 0);
        pins
    }

    fn of(transfer: &Transfer) -> Self {
        let is_high = |bit: u8| transfer.bits >> bit & 1 == 1;
        Self {
            rs: is_high(RS),
            e: is_high(E),
            e2: is_high(E2),
            data: transfer.bits as u8,
            backlight: is_high(BACKLIGHT),
        }
    }
}

macro_rules! custom_bus {
    ($Bus:ident, $Board:ident) => {
        #[doc = concat!("A bus of your own: see [`", stringify!($Board), "`].")]
        #[derive(Debug)]
        pub struct $Bus<B> {
            board: B,
            pacer: Pacer,
        }

        impl<B: $Board> $Bus<B> {
            /// A bus that writes to this board.
            pub const fn new(board: B) -> Self {
                let pacer = Pacer::new(Levels::pin_map(B::WIDTH, B::HAS_E2));
                Self { board, pacer }
            }

            /// Gives back the board.
            pub fn release(self) -> B {
                self.board
            }
        }

        impl<B: $Board> Transport for $Bus<B> {
            type Error = B::Error;
            type Transfer = Transfer;

            fn configure(
                &mut self,
                module: &Module,
                config: &Config,
            ) -> Result<Profile, SetupError> {
                let write_ns = u32::from(B::WRITE_TIME_US) * 1000;
                Ok(self.pacer.configure(module, config, 0, write_ns))
            }

            fn prepare(&mut self, next: &mut Transfer, ops: &mut impl Ops) -> Prepared<B::Error> {
                Ok(self.pacer.prepare(next, ops))
            }
        }
    };
}

custom_bus!(CustomBus, Board);
#[cfg(feature = "async")]
custom_bus!(AsyncCustomBus, AsyncBoard);

impl<B: Board> Bus for CustomBus<B> {
    fn send(&mut self, transfer: &Transfer, _: &mut impl DelayNs) -> Result<(), Error<B::Error>> {
        if transfer.is_reset {
            self.board.set_up().map_err(Error::Bus)?;
        }
        self.board.write(Levels::of(transfer)).map_err(Error::Bus)
    }
}

#[cfg(feature = "async")]
impl<B: AsyncBoard> super::AsyncBus for AsyncCustomBus<B> {
    async fn send_async(
        &mut self,
        transfer: &Transfer,
        _: &mut impl super::AsyncDelayNs,
    ) -> Result<(), Error<B::Error>> {
        if transfer.is_reset {
            self.board.set_up().await.map_err(Error::Bus)?;
        }
        let written = self.board.write(Levels::of(transfer)).await;
        written.map_err(Error::Bus)
    }
}
