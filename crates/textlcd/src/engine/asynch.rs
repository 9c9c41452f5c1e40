//! The async runner: the blocking one, with `.await`.

use embedded_hal_async::delay::DelayNs;

use super::{Engine, Queue, Repair, Script, Wait, power_on_wait_us};
use crate::{AsyncBus, Config, Error, bus::Read};

impl<B: AsyncBus, D: DelayNs> Engine<B, D> {
    pub async fn start_async(&mut self, config: &Config) -> Result<(), Error<B::Error>> {
        self.delay.delay_us(power_on_wait_us(config)).await;
        self.run_async(&mut Repair).await
    }

    pub async fn repair_async(&mut self) -> Result<(), Error<B::Error>> {
        if self.state.needs_repair() {
            self.run_async(&mut Repair).await
        } else {
            Ok(())
        }
    }

    pub async fn run_async(&mut self, script: &mut dyn Script) -> Result<(), Error<B::Error>> {
        let mut ops = Queue::new(self.begin(), script);
        let mut progress = B::Progress::default();
        while let Some(wait) = self.bus.step(&mut progress, &mut ops)? {
            self.bus.send_async(&progress).await?;
            self.wait_async(wait).await;
        }
        self.state = ops.state;
        Ok(())
    }

    pub async fn read_async(&mut self, mut read: Read) -> Result<u8, Error<B::Error>> {
        let state = self.begin();
        let mut progress = B::Progress::default();
        while let Some(wait) = self
            .bus
            .read_step(&mut progress, &mut read, state.backlight())?
        {
            self.bus.send_async(&progress).await?;
            self.bus.receive_async(&mut read).await?;
            self.wait_async(wait).await;
        }
        self.state = state;
        Ok(read.byte)
    }

    async fn wait_async(&mut self, wait: Wait) {
        match wait {
            Wait::Nanos(ns) => self.delay.delay_ns(ns.into()).await,
            Wait::NONE => {}
            Wait::Micros(us) => self.delay.delay_us(us.into()).await,
        }
    }
}
