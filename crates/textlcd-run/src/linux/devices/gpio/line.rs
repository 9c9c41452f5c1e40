//! One line of the chip, and the pin of the display that it may be wired to.

use embedded_hal::digital::{InputPin, OutputPin};
use textlcd_sim::{Bench, Pin};

use super::flags::*;

#[derive(Clone, Copy)]
pub struct Setup {
    pub flags: u64,
    /// For an output, whether it is active.
    pub value: bool,
}

impl Setup {
    pub fn is_high(self) -> bool {
        self.value != (self.flags & ACTIVE_LOW != 0)
    }

    fn drives(self) -> bool {
        let lets_go = if self.is_high() {
            OPEN_DRAIN
        } else {
            OPEN_SOURCE
        };
        self.flags & (OUTPUT | lets_go) == OUTPUT
    }
}

pub struct Line {
    pub flags: u64,
    pub consumer: Option<Vec<u8>>,
    pub has_moved: bool,
    /// The level that the host drives it to, unless it has let go.
    driven: Option<bool>,
    pub pin: Option<Pin>,
}

impl Line {
    pub fn new(pin: Option<Pin>) -> Self {
        Self {
            flags: INPUT,
            consumer: None,
            has_moved: false,
            driven: None,
            pin,
        }
    }

    /// With no direction, it stays as it is.
    pub fn set_up(&mut self, setup: Setup, bench: &Bench) {
        if setup.flags & DIRECTION == 0 {
            self.flags = self.flags & DIRECTION | setup.flags;
            return;
        }
        let driven = setup.drives().then_some(setup.is_high());
        self.has_moved |= self
            .driven
            .zip(driven)
            .is_some_and(|(before, after)| before != after);
        (self.flags, self.driven) = (setup.flags, driven);
        let Some(mut wire) = self.pin.map(|pin| bench.pin(pin)) else {
            return;
        };
        // A bench with no fault put in never fails.
        let _ = match driven {
            Some(is_high) => wire.set_state(is_high.into()),
            None if setup.flags & OPEN_DRAIN != 0 => wire.open_drain().set_high(),
            None => return wire.set_as_input(),
        };
    }

    pub fn value(&self, bench: &Bench) -> bool {
        let sensed = self
            .pin
            .filter(|_| self.driven.is_none())
            .and_then(|pin| bench.pin(pin).is_high().ok());
        let is_high = self.driven.or(sensed).unwrap_or(self.flags & PULL_UP != 0);
        is_high != (self.flags & ACTIVE_LOW != 0)
    }

    pub fn release(&mut self) {
        (self.consumer, self.flags) = (None, self.flags & DIRECTION);
    }
}
