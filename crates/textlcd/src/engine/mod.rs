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

use textlcd_spec::{BusWidth, Controller, Lines, Module};

pub(crate) use cursor::{LINE, SECOND_LINE};
pub(crate) use feed::{Feed, once};
pub(crate) use state::State;
pub(crate) use switches::{Control, Light};

use crate::{
    Config, Error, SetupError, Transport,
    bus::{Adjustment, Profile},
};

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
    let is_st7032 = module.controller() == Controller::St7032;
    if config.tall_font && (module.geometry().lines() == Lines::Two || is_st7032) {
        return Err(SetupError::TallFont);
    }
    let profile = bus.configure(module, config)?;
    if module.geometry().chips() == 2 && !profile.has_e2 {
        return Err(SetupError::NeedsE2);
    }
    if is_st7032 && !profile.starts_st7032 {
        return Err(SetupError::NeedsSt7032);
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

impl<B: Transport, D> Engine<B, D> {
    /// Has the bus keep an adjustment, and returns what makes it send that. A resync that is under
    /// way may be past that point, so it begins again.
    pub fn adjust(
        &mut self,
        adjustment: Adjustment,
    ) -> Result<impl Feed + use<B, D>, Error<B::Error>> {
        if !self.bus.adjust(adjustment) {
            return Err(Error::NotAdjustable);
        }
        if self.state.needs_resync() {
            self.state.request_resync();
        }
        Ok(once(|state| {
            (!state.needs_resync()).then(|| state.light.op())
        }))
    }
}
