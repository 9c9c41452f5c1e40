//! The blocking runner.

use embedded_hal::delay::DelayNs;

use super::{Engine, Queue, Repair, Script, Wait, power_on_wait_us};
use crate::{Bus, Config, Error, bus::Read};

impl<B: Bus, D: DelayNs> Engine<B, D> {
    #[inline(always)]
    pub fn start(&mut self, config: &Config) -> Result<(), Error<B::Error>> {
        self.delay.delay_us(power_on_wait_us(config));
        self.run(&mut Repair)
    }

    /// Repairs the display, if that is due.
    pub fn repair(&mut self) -> Result<(), Error<B::Error>> {
        if self.state.needs_repair() {
            self.run(&mut Repair)
        } else {
            Ok(())
        }
    }

    /// Sends all that a script plans. The module is ready again when this returns.
    #[inline(never)]
    pub fn run(&mut self, script: &mut dyn Script) -> Result<(), Error<B::Error>> {
        let mut ops = Queue::new(self.begin(), script);
        let mut progress = B::Progress::default();
        while let Some(wait) = self.bus.step(&mut progress, &mut ops)? {
            self.bus.send(&progress)?;
            self.wait(wait);
        }
        self.state = ops.state;
        Ok(())
    }

    pub fn read(&mut self, mut read: Read) -> Result<u8, Error<B::Error>> {
        let state = self.begin();
        let mut progress = B::Progress::default();
        while let Some(wait) = self
            .bus
            .read_step(&mut progress, &mut read, state.backlight())?
        {
            self.bus.send(&progress)?;
            self.bus.receive(&mut read)?;
            self.wait(wait);
        }
        self.state = state;
        Ok(read.byte)
    }

    #[inline(always)]
    pub fn wait(&mut self, wait: Wait) {
        match wait {
            Wait::Nanos(ns) => self.delay.delay_ns(ns.into()),
            Wait::NONE => {}
            Wait::Micros(us) => self.delay.delay_us(us.into()),
        }
    }
}
