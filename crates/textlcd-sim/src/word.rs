//! The levels that one strobe latches.

use textlcd_spec::{BusWidth, Instruction};

use crate::Pin;

/// What one strobe latches: D0 to D7, RS and R/W, from bit 0 up. A nibble is on D4 to D7.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Word(pub u16);

impl Word {
    /// The pins, in the order of their bits.
    pub const PINS: [Pin; 10] = {
        use Pin::*;
        [D0, D1, D2, D3, D4, D5, D6, D7, Rs, Rw]
    };

    /// A write.
    pub const fn new(rs: bool, byte: u8) -> Self {
        Self((rs as u16) << Pin::Rs as u16 | byte as u16)
    }

    pub(crate) const fn of(instruction: Instruction) -> Self {
        Self::new(false, instruction.encode())
    }

    /// A pin's bit.
    pub const fn mask(pin: Pin) -> u16 {
        1 << pin as u16
    }

    /// The pins that a bus of this width latches.
    pub(crate) fn pins(width: BusWidth) -> &'static [Pin] {
        match width {
            BusWidth::Four => &Self::PINS[4..],
            BusWidth::Eight => &Self::PINS,
        }
    }

    /// The level of a pin.
    pub const fn has(self, pin: Pin) -> bool {
        self.0 & Self::mask(pin) != 0
    }

    #[must_use]
    pub(crate) const fn with(self, pin: Pin, high: bool) -> Self {
        Self(self.0 & !Self::mask(pin) | (high as u16) << pin as u16)
    }

    /// D7 to D0.
    pub const fn byte(self) -> u8 {
        self.0 as u8
    }

    /// Whether it is data, and not an instruction or the status.
    pub const fn rs(self) -> bool {
        self.has(Pin::Rs)
    }

    /// Whether R/W is high.
    pub const fn is_read(self) -> bool {
        self.has(Pin::Rw)
    }

    /// What it tells the controller to do, if it is a write with RS low.
    pub(crate) fn instruction(self) -> Option<Instruction> {
        Instruction::decode(u8::try_from(self.0).ok()?)
    }

    /// Whether it is a Function Set, or the high nibble of one.
    pub const fn sets_function(self) -> bool {
        matches!(self.0, 0x20..=0x3F)
    }

    /// The byte made of this nibble and the next, if RS and R/W agree.
    pub fn with_low(self, low: Self) -> Option<Self> {
        (self.0 >> 8 == low.0 >> 8).then_some(Self(self.0 | low.0 >> 4 & 0x0F))
    }

    /// The two strobes that carry it on four wires.
    pub(crate) const fn nibbles(self) -> [Self; 2] {
        let control = self.0 & !0xFF;
        [Self(self.0 & !0x0F), Self(control | self.0 << 4 & 0xF0)]
    }
}
