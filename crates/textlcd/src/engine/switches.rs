//! What can be switched on and off: the display, the two kinds of cursor, and the backlight.

use textlcd_spec::Instruction;

use crate::bus::{Chips, Kind, Op};

/// The D, C and B bits of Display Control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Control(u8);

impl Control {
    pub const OFF: Self = Self(0);
    pub const DISPLAY: Self = Self(0b100);
    pub const UNDERLINE: Self = Self(0b010);
    pub const BLINK: Self = Self(0b001);
    /// Anything may be on, and it differs from every real setting.
    pub const UNKNOWN: Self = Self(u8::MAX);

    pub fn has(self, bit: Self) -> bool {
        self.0 & bit.0 != 0
    }

    pub fn set(&mut self, bit: Self, on: bool) {
        self.0 = if on { self.0 | bit.0 } else { self.0 & !bit.0 };
    }

    /// What is on in both.
    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn without_cursor(self) -> Self {
        self.and(Self::DISPLAY)
    }

    pub fn shows_cursor(self) -> bool {
        self.has(Self::UNDERLINE) || self.has(Self::BLINK)
    }

    pub const fn encode(self) -> u8 {
        let all_off = Instruction::DisplayControl {
            display: false,
            cursor: false,
            blink: false,
        };
        all_off.encode() | self.0
    }

    pub fn op(self, chips: Chips) -> Op {
        Op::new(Kind::Instruction, self.encode(), chips)
    }
}

/// The backlight. It keeps its brightness while it is off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Light {
    pub on: bool,
    pub brightness: u8,
}

impl Light {
    pub const fn new(on: bool) -> Self {
        let brightness = u8::MAX;
        Self { on, brightness }
    }

    pub fn level(self) -> u8 {
        if self.on { self.brightness } else { 0 }
    }

    pub fn op(self) -> Op {
        Op::new(Kind::Light, self.level(), Chips::NONE)
    }
}
