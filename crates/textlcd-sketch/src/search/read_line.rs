//! Finds R/W. With no display to answer, a read looks like a write, and the first may come long after
//! the other wires were found. But it shows as a strobe with D7 turned round.

use textlcd_sim::Pin;

use crate::{Hookup, Pins, UnoPin};

#[derive(Debug, Default)]
pub struct ReadLine {
    pub found: Option<UnoPin>,
    /// The outputs that are high, and whether D7 has ever been an output.
    high: u32,
    has_driven: bool,
    /// The latest to rise of the high outputs that are not the display's.
    spare: Option<UnoPin>,
}

impl ReadLine {
    pub fn watch(&mut self, hookup: &Hookup, pins: Pins) {
        let risen = pins.levels & pins.outputs & !self.high;
        self.high = pins.levels & pins.outputs;
        if risen == 0 || self.found.is_some() || hookup.wire(Pin::Rw).is_some() {
            return;
        }
        let is_spare = |pin: &UnoPin| hookup.wires.iter().all(|wire| wire.1 != *pin);
        let spare = UnoPin::all().filter(|pin| pin.is_in(risen)).find(is_spare);
        self.spare = spare.or(self.spare).filter(|pin| pin.is_in(self.high));
        let is_in = |pin, set| hookup.wire(pin).is_some_and(|on| on.is_in(set));
        let is_driving = is_in(Pin::D7, pins.outputs);
        self.has_driven |= is_driving;
        if is_in(Pin::E, risen) && self.has_driven && !is_driving {
            self.found = self.spare;
        }
    }
}
