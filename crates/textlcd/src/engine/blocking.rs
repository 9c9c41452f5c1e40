//! The blocking engine.

use core::iter;

use embedded_hal::delay::DelayNs;

use super::{Engine, Feed};
use crate::{Bus, Error, bus::Read};

impl<B: Bus, D: DelayNs> Engine<B, D> {
    /// Sends all that a feed plans. The module is ready again when this returns.
    pub fn send(&mut self, feed: &mut dyn Feed) -> Result<(), Error<B::Error>> {
        let mut state = self.begin();
        let mut ops = iter::from_fn(|| feed.next_op(&mut state));
        let mut transfer = B::Transfer::default();
        while let Some(wait) = self.bus.prepare(&mut transfer, &mut ops)? {
            self.bus.send(&transfer, &mut self.delay)?;
            wait.pass(&mut self.delay);
        }
        self.state = state;
        Ok(())
    }

    pub fn read(&mut self, mut read: Read) -> Result<u8, Error<B::Error>> {
        let state = self.begin();
        let mut transfer = B::Transfer::default();
        while let Some(wait) = self.bus.prepare_read(&mut transfer, &mut read)? {
            self.bus.send(&transfer, &mut self.delay)?;
            self.bus.receive(&mut read)?;
            wait.pass(&mut self.delay);
        }
        self.state = state;
        Ok(read.byte)
    }
}
