//! One byte for the module, with where it goes and what wait follows it.

use core::num::NonZeroU8;

use textlcd_spec::{Execution, Instruction};

/// A set of controllers. Only a 40x4 has a second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chips(u8);

impl Chips {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const FIRST: Self = Self(0b01);
    pub(crate) const SECOND: Self = Self(0b10);
    pub(crate) const BOTH: Self = Self(0b11);

    pub(crate) const fn nth(index: u8) -> Self {
        if index == 0 {
            Self::FIRST
        } else {
            Self::SECOND
        }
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

/// A byte and its flags, packed so that it travels in registers on an 8-bit CPU.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Op {
    byte: u8,
    flags: NonZeroU8,
}

impl Default for Op {
    fn default() -> Self {
        Self::REFRESH
    }
}

const CHIPS: u8 = Chips::BOTH.0;
/// RS is high.
const DATA: u8 = 1 << 2;
/// A 4-bit bus sends the upper half alone.
const HALF: u8 = 1 << 3;
/// The long wait follows.
const LONG: u8 = 1 << 4;
/// Part of the start-up, where the busy flag means nothing and no wait is under 100 µs.
const BLIND: u8 = 1 << 5;
/// Always set, so that an `Option<Op>` takes no third byte.
const PRESENT: u8 = 1 << 6;
/// Data from a feed that may have more codes to follow it.
const LEADING: u8 = 1 << 7;

impl Op {
    /// Strobes nothing, but has an expander write its port, and with it the backlight.
    pub(crate) const REFRESH: Self = Self::encoded(0, Chips::NONE);

    /// Brings the pins to rest from any levels. Lowering E may complete any instruction.
    pub(crate) const RESET: Self = Self::REFRESH.long().blind();

    #[inline]
    pub(crate) const fn instruction(instruction: Instruction, chips: Chips) -> Self {
        let op = Self::encoded(instruction.encode(), chips);
        match instruction.execution() {
            Execution::Short => op,
            Execution::Long => op.long(),
        }
    }

    /// An instruction other than Clear and Home, from its byte.
    pub(crate) const fn encoded(byte: u8, chips: Chips) -> Self {
        Self::new(byte, chips.0)
    }

    pub(crate) const fn data(byte: u8, chips: Chips) -> Self {
        Self::encoded(byte, chips).with(DATA)
    }

    pub(crate) const fn half(self) -> Self {
        self.with(HALF)
    }

    pub(crate) const fn long(self) -> Self {
        self.with(LONG)
    }

    pub(crate) const fn blind(self) -> Self {
        self.with(BLIND)
    }

    pub(crate) const fn leading(self) -> Self {
        self.with(LEADING)
    }

    const fn with(self, flag: u8) -> Self {
        Self::new(self.byte, self.flags.get() | flag)
    }

    const fn new(byte: u8, flags: u8) -> Self {
        let flags = match NonZeroU8::new(flags | PRESENT) {
            Some(flags) => flags,
            None => NonZeroU8::MAX,
        };
        Self { byte, flags }
    }

    pub(crate) const fn byte(self) -> u8 {
        self.byte
    }

    pub(crate) const fn chips(self) -> Chips {
        Chips(self.flags.get() & CHIPS)
    }

    pub(crate) const fn strobes(self) -> bool {
        self.flags.get() & CHIPS != 0
    }

    pub(crate) const fn is_reset(self) -> bool {
        self.flags.get() == Self::RESET.flags.get()
    }

    pub(crate) const fn is_data(self) -> bool {
        self.flags.get() & DATA != 0
    }

    pub(crate) const fn is_half(self) -> bool {
        self.flags.get() & HALF != 0
    }

    pub(crate) const fn is_long(self) -> bool {
        self.flags.get() & LONG != 0
    }

    pub(crate) const fn is_blind(self) -> bool {
        self.flags.get() & BLIND != 0
    }

    pub(crate) const fn is_leading(self) -> bool {
        self.flags.get() & LEADING != 0
    }

    /// Whether the ordinary execution time is all that has to pass after it.
    pub(crate) const fn is_ordinary(self) -> bool {
        self.flags.get() & (LONG | BLIND) == 0
    }
}
