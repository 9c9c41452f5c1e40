//! The async engine: the blocking one, with `.await`.

use core::iter;

use embedded_hal_async::delay::DelayNs;

use super::{Engine, Feed};
use crate::{AsyncBus, Error, bus::Read};

impl<B: AsyncBus, D: DelayNs> Engine<B, D> {
    pub async fn send_async(&mut self, feed: &mut dyn Feed) -> Result<(), Error<B::Error>> {
        let mut state = self.begin();
        let mut ops = iter::from_fn(|| feed.next_op(&mut state));
        let mut transfer = B::Transfer::default();
        while let Some(wait) = self.bus.prepare(&mut transfer, &mut ops)? {
            self.bus.send_async(&transfer, &mut self.delay).await?;
            wait.pass_async(&mut self.delay).await;
        }
        self.state = state;
        Ok(())
    }

    pub async fn read_async(&mut self, mut read: Read) -> Result<u8, Error<B::Error>> {
        let state = self.begin();
        let mut transfer = B::Transfer::default();
        while let Some(wait) = self.bus.prepare_read(&mut transfer, &mut read)? {
            self.bus.send_async(&transfer, &mut self.delay).await?;
            self.bus.receive_async(&mut read).await?;
            wait.pass_async(&mut self.delay).await;
        }
        self.state = state;
        Ok(read.byte)
    }
}
