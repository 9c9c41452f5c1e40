//! The pins that the user has settled.

use textlcd_sim::Pin;

use super::wires::Wires;

#[derive(Clone, Debug, Default)]
pub struct Fixed {
    pub wires: Wires,
    /// Pins given as `none`.
    pub absent: Vec<Pin>,
}

impl Fixed {
    /// Whether the user's list leaves `pin` free to be on `line`.
    pub fn allows(&self, pin: Pin, line: usize) -> bool {
        match self.wires[pin] {
            Some(given) => given == line,
            None => !self.absent.contains(&pin) && self.wires.pin_on(line).is_none(),
        }
    }

    pub fn settles(&self, pin: Pin) -> bool {
        self.wires[pin].is_some() || self.absent.contains(&pin)
    }

    /// Whether E, RS and the data pins of a parallel bus are all given.
    pub fn has_whole_bus(&self) -> bool {
        let mut pins = self.wires.latched_pins().chain([Pin::E]);
        pins.all(|pin| self.wires[pin].is_some())
    }

    pub fn has_any(&self, pins: &[Pin]) -> bool {
        pins.iter().any(|&pin| self.wires[pin].is_some())
    }

    /// Whether a reading has every pin given, where it was given.
    pub fn agrees_with(&self, wires: &Wires) -> bool {
        self.wires
            .iter()
            .all(|(pin, line)| wires[pin] == Some(line))
            && wires.iter().all(|(pin, line)| self.allows(pin, line))
    }
}
