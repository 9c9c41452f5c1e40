//! What `Lcd` and `Screen` share: the state of the module, and the loop that carries ops to a bus.
//!
//! A [`Feed`] plans ops and keeps the [`State`] in step. Neither it nor the preparing of a transfer
//! blocks, so the blocking and the async engine differ in one short loop.

#[cfg(feature = "async")]
mod asynch;
mod blocking;
mod cursor;
mod feed;
mod resync;
mod state;
mod switches;

use textlcd_spec::{BusWidth, Lines, Module};

pub(crate) use cursor::{LINE, SECOND_LINE};
pub(crate) use feed::{Feed, once};
pub(crate) use state::State;
pub(crate) use switches::{Control, Light};

use crate::{Config, SetupError, Transport, bus::Profile};

#[derive(Debug)]
pub(crate) struct Engine<B, D> {
    pub state: State,
    pub bus: B,
    pub delay: D,
}

/// Checks the set-up, and has the bus work out its waits. No pin moves.
#[inline]
pub(crate) fn configure(
    bus: &mut impl Transport,
    module: &Module,
    config: &Config,
) -> Result<Profile, SetupError> {
    if config.tall_font && module.geometry().lines() == Lines::Two {
        return Err(SetupError::TallFont);
    }
    let profile = bus.configure(module, config)?;
    if module.geometry().chips() == 2 && !profile.has_e2 {
        return Err(SetupError::NeedsE2);
    }
    Ok(profile)
}

impl<B, D> Engine<B, D> {
    /// Leaves the start-up due.
    #[inline]
    pub fn new(bus: B, delay: D, module: &Module, config: &Config, width: BusWidth) -> Self {
        let state = State::new(module.geometry(), width, config);
        Self { state, bus, delay }
    }

    /// Returns the state to work on, and until that is stored again leaves a resync due. So a
    /// call that fails, or whose future is dropped, counts as not made.
    fn begin(&mut self) -> State {
        let state = self.state;
        self.state.request_resync();
        state
    }
}
