//! The async runner: the blocking one, with `.await`.

use embedded_hal_async::delay::DelayNs;

use super::{Batched, Engine, Feed, Queue, Repair, Script, Wait, power_on_wait_us};
use crate::{AsyncBus, Config, Error, bus::Read};

impl<B: AsyncBus, D: DelayNs> Engine<B, D> {
    pub async fn start_async(&mut self, config: &Config) -> Result<(), Error<B::Error>> {
        self.delay.delay_us(power_on_wait_us(config)).await;
        self.drain_async(&mut Repair).await
    }

    pub async fn run_async(&mut self, script: &mut dyn Script) -> Result<(), Error<B::Error>> {
        self.drain_async(&mut Batched::new(script)).await
    }

    pub async fn drain_async(&mut self, feed: &mut dyn Feed) -> Result<(), Error<B::Error>> {
        let state = &mut self.begin();
        let mut ops = Queue { state, feed };
        let mut progress = B::Progress::default();
        while let Some(wait) = self.bus.step(&mut progress, &mut ops)? {
            self.bus.send_async(&progress, &mut self.delay).await?;
            wait.pass_async(&mut self.delay).await;
        }
        self.state = ops.state.copy();
        Ok(())
    }

    pub async fn read_async(&mut self, mut read: Read) -> Result<u8, Error<B::Error>> {
        let state = self.begin();
        let mut progress = B::Progress::default();
        while let Some(wait) = self
            .bus
            .read_step(&mut progress, &mut read, state.backlight())?
        {
            self.bus.send_async(&progress, &mut self.delay).await?;
            self.bus.receive_async(&mut read).await?;
            wait.pass_async(&mut self.delay).await;
        }
        self.state = state;
        Ok(read.byte)
    }
}

impl Wait {
    pub(crate) async fn pass_async(self, delay: &mut impl DelayNs) {
        match self {
            Self::Nanos(ns) => delay.delay_ns(ns.into()).await,
            Self::NONE => {}
            Self::Micros(us) => delay.delay_us(us.into()).await,
        }
    }
}
