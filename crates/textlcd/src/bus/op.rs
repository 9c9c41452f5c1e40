//! An *op* is one byte for the module, or a change of the backlight: all that a bus is asked for.

use textlcd_spec::{Execution, Instruction};

/// A set of controllers. Only a 40x4 has a second.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Chips(u8);

impl Chips {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const FIRST: Self = Self(0b01);
    pub(crate) const SECOND: Self = Self(0b10);
    pub(crate) const BOTH: Self = Self(0b11);

    /// Controller 0 or 1.
    pub(crate) const fn nth(index: u8) -> Self {
        if index == 0 {
            Self::FIRST
        } else {
            Self::SECOND
        }
    }

    /// One controller, or two.
    pub(crate) const fn all(count: u8) -> Self {
        if count == 1 { Self::FIRST } else { Self::BOTH }
    }

    pub(crate) const fn has(self, chip: Self) -> bool {
        self.0 & chip.0 != 0
    }

    pub(crate) const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// One of the set, since only one controller can be read at a time.
    pub(crate) const fn lowest(self) -> Self {
        Self(self.0 & self.0.wrapping_neg())
    }
}

/// What an op's byte is, which also decides the wait after it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A character code or a row of a glyph: RS is high.
    Data,
    #[default]
    Instruction,
    /// The backlight's brightness. Nothing is strobed.
    Light,
    /// Brings the pins to rest from any levels, and carries the brightness as `Light` does.
    /// Lowering E may complete any instruction.
    Reset,
    /// Clear or Home, which take 41 times as long as the others.
    Slow,
    /// Clear or Home, in the start-up.
    SlowSetup,
    /// The first `Wake`, which may complete a half-sent byte: at worst a Return Home.
    FirstWake,
    /// A Function Set that goes as one strobe, even on four lines.
    Wake,
    /// Any other instruction of the start-up.
    Setup,
}

/// One byte, with what it is and where it goes. The default goes nowhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Op {
    pub(crate) kind: Kind,
    pub(crate) byte: u8,
    pub(crate) chips: Chips,
}

impl Op {
    pub(crate) const fn new(kind: Kind, byte: u8, chips: Chips) -> Self {
        Self { kind, byte, chips }
    }

    #[inline]
    pub(crate) const fn instruction(instruction: Instruction, chips: Chips) -> Self {
        let kind = match instruction.execution() {
            Execution::Short => Kind::Instruction,
            Execution::Long => Kind::Slow,
        };
        Self::new(kind, instruction.encode(), chips)
    }

    pub(crate) const fn data(byte: u8, chips: Chips) -> Self {
        Self::new(Kind::Data, byte, chips)
    }

    pub(crate) fn strobes(self) -> bool {
        self.chips != Chips::NONE
    }

    pub(crate) fn is_data(self) -> bool {
        self.kind == Kind::Data
    }

    /// Whether four data lines carry only its upper half.
    pub(crate) fn is_half(self) -> bool {
        matches!(self.kind, Kind::FirstWake | Kind::Wake)
    }

    /// Whether the ordinary execution time is all that has to pass after it.
    pub(crate) fn is_ordinary(self) -> bool {
        matches!(self.kind, Kind::Data | Kind::Instruction | Kind::Light)
    }

    pub(crate) fn brightness(self) -> Option<u8> {
        matches!(self.kind, Kind::Light | Kind::Reset).then_some(self.byte)
    }
}

/// The ops of one call. A bus takes as many as it can send at once.
pub trait Ops: Iterator<Item = Op> {}

impl<T: Iterator<Item = Op>> Ops for T {}
