//! The core that `Lcd` and `Screen` share.
//!
//! A [`Feed`] or a [`Script`] plans ops and keeps the [`State`] in step. The bus turns them into
//! steps, each a transfer and a [`Wait`]. Nothing that decides also blocks, so the blocking and the
//! async runner are one loop each.

#[cfg(feature = "async")]
mod asynch;
mod blocking;
mod cursor;
mod op;
mod queue;
mod repair;
mod state;
pub(crate) mod timing;

use textlcd_spec::{Lines, Module};

pub(crate) use op::{Chips, Op};
use queue::Batched;
pub(crate) use queue::{Batch, Feed, Queue, Script};
pub(crate) use repair::Repair;
pub(crate) use state::State;
pub(crate) use timing::{Costs, Wait};

use crate::{Config, Error, SetupError, Transport, bus::ReadWaits};

#[derive(Debug)]
pub(crate) struct Engine<B, D> {
    pub state: State,
    bus: B,
    delay: D,
}

impl<B: Transport, D> Engine<B, D> {
    /// Checks the set-up and works out the waits. No pin moves.
    #[inline(always)]
    pub fn new(
        mut bus: B,
        delay: D,
        module: &Module,
        config: &Config,
    ) -> Result<(Self, Costs), Error<B::Error>> {
        let geometry = module.geometry();
        if config.tall_font && geometry.lines() == Lines::Two {
            return Err(SetupError::TallFont.into());
        }
        let profile = bus.configure(module, config)?;
        if geometry.chips() == 2 && !profile.has_e2 {
            return Err(SetupError::NeedsE2.into());
        }
        let state = State::new(geometry, profile.width, config);
        Ok((Self { state, bus, delay }, profile.costs))
    }

    pub fn can_read(&self) -> bool {
        self.bus.can_read()
    }

    pub fn read_waits(&self) -> ReadWaits {
        self.bus.read_waits()
    }
}

impl<B, D> Engine<B, D> {
    pub fn release(self) -> (B, D) {
        (self.bus, self.delay)
    }

    /// Returns the state to work on, and until that is stored again leaves a repair due. So a
    /// transfer that fails, or whose future is dropped, counts as not made.
    #[inline]
    fn begin(&mut self) -> State {
        let state = self.state.copy();
        self.state.request_repair();
        state
    }
}

#[inline(always)]
fn power_on_wait_us(config: &Config) -> u32 {
    if config.take_over {
        0
    } else {
        u32::from(config.power_on_wait_ms) * 1000
    }
}
