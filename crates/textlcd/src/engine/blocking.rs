//! The blocking runner.

use embedded_hal::delay::DelayNs;

use super::{Batched, Engine, Feed, Queue, Repair, Script, Wait, power_on_wait_us};
use crate::{Bus, Config, Error, bus::Read};

impl<B: Bus, D: DelayNs> Engine<B, D> {
    #[inline(always)]
    pub fn start(&mut self, config: &Config) -> Result<(), Error<B::Error>> {
        self.wait_for_power(config);
        self.drain(&mut Repair)
    }

    #[inline(always)]
    pub fn wait_for_power(&mut self, config: &Config) {
        self.delay.delay_us(power_on_wait_us(config));
    }

    /// Sends all that a script plans. The module is ready again when this returns.
    pub fn run(&mut self, script: &mut dyn Script) -> Result<(), Error<B::Error>> {
        self.drain(&mut Batched::new(script))
    }

    /// The same for a feed.
    #[inline(never)]
    pub fn drain(&mut self, feed: &mut dyn Feed) -> Result<(), Error<B::Error>> {
        let state = &mut self.begin();
        let mut ops = Queue { state, feed };
        let mut progress = B::Progress::default();
        while let Some(wait) = self.bus.step(&mut progress, &mut ops)? {
            self.bus.send_ahead(&progress, &mut ops, &mut self.delay)?;
            self.wait(wait);
        }
        self.state = ops.state.copy();
        Ok(())
    }

    pub fn read(&mut self, mut read: Read) -> Result<u8, Error<B::Error>> {
        let state = self.begin();
        let mut progress = B::Progress::default();
        while let Some(wait) = self
            .bus
            .read_step(&mut progress, &mut read, state.backlight())?
        {
            self.bus.send(&progress, &mut self.delay)?;
            self.bus.receive(&mut read)?;
            self.wait(wait);
        }
        self.state = state;
        Ok(read.byte)
    }

    #[inline(always)]
    pub fn wait(&mut self, wait: Wait) {
        wait.pass(&mut self.delay);
    }
}

impl Wait {
    #[inline(always)]
    pub(crate) fn pass(self, delay: &mut impl DelayNs) {
        match self {
            Self::Nanos(ns) => delay.delay_ns(ns.into()),
            Self::NONE => {}
            Self::Micros(us) => delay.delay_us(us.into()),
        }
    }
}
