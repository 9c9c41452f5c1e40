//! The twenty pins of an Uno.

use std::fmt;

/// A pin by its number in a sketch. A0 to A5 are 14 to 19.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnoPin(u8);

impl UnoPin {
    const FIRST_ANALOGUE: u8 = 14;
    const COUNT: u8 = 20;

    /// Every pin, in the order of their numbers.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT).map(Self)
    }

    /// The pin that is printed as `name`, such as `12` or `A0`.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|pin| pin.to_string().eq_ignore_ascii_case(name))
    }

    pub(crate) fn mask(self) -> u32 {
        1 << self.0
    }

    pub(crate) fn is_in(self, set: u32) -> bool {
        set & self.mask() != 0
    }
}

impl fmt::Display for UnoPin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.checked_sub(Self::FIRST_ANALOGUE) {
            Some(number) => write!(f, "A{number}"),
            None => write!(f, "{}", self.0),
        }
    }
}

/// All the pins at one instant. Each field has a bit for each pin, by its number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pins {
    /// What the sketch has written to them.
    pub levels: u32,
    /// Those that it has made outputs.
    pub outputs: u32,
    /// Those that the serial port has taken over.
    pub serial: u32,
    /// The levels that it gives them.
    pub serial_levels: u32,
}

impl Pins {
    /// What the sketch means: a pin that it never makes an output is driven all the same.
    pub(crate) fn meant(self, were_outputs: u32) -> Self {
        Self {
            outputs: self.outputs | !were_outputs,
            ..self
        }
    }

    /// What is really on the wires.
    pub(crate) fn real(self) -> Self {
        Self {
            levels: self.levels & !self.serial | self.serial_levels & self.serial,
            outputs: self.outputs | self.serial,
            ..self
        }
    }
}
