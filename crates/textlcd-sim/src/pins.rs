//! The wires between a host and a module, and their levels.

use std::fmt;

/// A wire from the host.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Pin {
    /// DB0.
    D0,
    /// DB1.
    D1,
    /// DB2.
    D2,
    /// DB3.
    D3,
    /// DB4, the lowest of a 4-bit bus.
    D4,
    /// DB5.
    D5,
    /// DB6.
    D6,
    /// DB7, which also carries the busy flag.
    D7,
    /// Register select: low for an instruction, high for data. SPI has it too.
    Rs,
    /// Read when high, write when low.
    Rw,
    /// Enable. The controller takes a write as it falls.
    E,
    /// The enable of a 40x4's lower half.
    E2,
    /// The backlight's switch, lit when high.
    Backlight,
    /// I2C data.
    Sda,
    /// I2C clock.
    Scl,
    /// SPI chip select, active low; or the latch of a 74HC595.
    Csb,
    /// SPI clock.
    Sclk,
    /// SPI data.
    Sid,
}

impl Pin {
    /// DB0 to DB7.
    pub const DATA: [Self; 8] = {
        use Pin::*;
        [D0, D1, D2, D3, D4, D5, D6, D7]
    };

    /// Every pin, in the order in which a waveform lists them.
    pub const ALL: &'static [Self] = {
        use Pin::*;
        &[
            Csb, Sclk, Sid, Rs, Rw, E, D0, D1, D2, D3, D4, D5, D6, D7, E2, Sda, Scl, Backlight,
        ]
    };

    /// Its name in capitals, as in a recorded waveform.
    pub const fn name(self) -> &'static str {
        const NAMES: [&str; 18] = [
            "D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7", "RS", "RW", "E", "E2", "BL", "SDA",
            "SCL", "CSB", "SCLK", "SID",
        ];
        NAMES[self as usize]
    }

    pub(crate) const fn enable(chip: usize) -> Self {
        if chip == 0 { Self::E } else { Self::E2 }
    }

    pub(crate) const fn mask(self) -> Pins {
        Pins(1 << self as u32)
    }
}

impl fmt::Display for Pin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A set of pins. DB0 to DB7 are its low byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pins(u32);

impl Pins {
    pub const NONE: Self = Self(0);
    pub const ADDRESS: Self = Self::of(&[Pin::Rs, Pin::Rw]);
    pub const ENABLES: Self = Self::of(&[Pin::E, Pin::E2]);
    pub const HIGH_NIBBLE: Self = Self(0xF0);
    pub const BYTE: Self = Self(0xFF);

    pub const fn of(mut pins: &[Pin]) -> Self {
        let mut set = 0;
        while let [pin, rest @ ..] = pins {
            set |= pin.mask().0;
            pins = rest;
        }
        Self(set)
    }

    pub fn any(self) -> bool {
        self.0 != 0
    }

    pub fn has(self, pin: Pin) -> bool {
        (self & pin.mask()).any()
    }

    pub fn set(&mut self, pin: Pin, member: bool) {
        self.0 = self.0 & !pin.mask().0 | u32::from(member) << pin as u32;
    }

    /// A bit for each of the first sixteen pins.
    pub fn bits(self) -> u16 {
        self.0 as u16
    }

    pub fn iter(self) -> impl Iterator<Item = Pin> {
        Pin::ALL.iter().copied().filter(move |&pin| self.has(pin))
    }
}

impl std::ops::BitOr for Pins {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl std::ops::BitAnd for Pins {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

/// The state of one wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Level {
    /// 0.
    Low,
    /// 1.
    High,
    /// X: a simulator does not know, or two outputs disagree.
    Unknown,
    /// Z: nothing drives it.
    Floating,
}

impl From<bool> for Level {
    fn from(high: bool) -> Self {
        if high { Self::High } else { Self::Low }
    }
}

/// The state of every wire at one instant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Levels {
    // Two bits a pin, as in Verilog's VPI, so that the whole travels in registers.
    /// The pins that are 1 or X.
    marked: Pins,
    /// The pins that are X or Z.
    undefined: Pins,
}

impl Levels {
    /// Every bus at rest, and what a pin that is not wired is tied to: SDA, SCL, SCLK and the
    /// backlight high; the rest low, R/W and CSB among them.
    pub const IDLE: Self = Self {
        marked: Pins::of(&[Pin::Sda, Pin::Scl, Pin::Sclk, Pin::Backlight]),
        undefined: Pins::NONE,
    };

    /// The level of a pin.
    pub fn get(self, pin: Pin) -> Level {
        match (self.undefined.has(pin), self.marked.has(pin)) {
            (false, high) => high.into(),
            (true, true) => Level::Unknown,
            (true, false) => Level::Floating,
        }
    }

    /// Changes the level of a pin. It takes a [`Level`] or a `bool`.
    pub fn set(&mut self, pin: Pin, level: impl Into<Level>) {
        let level = level.into();
        self.marked
            .set(pin, matches!(level, Level::High | Level::Unknown));
        self.undefined
            .set(pin, matches!(level, Level::Unknown | Level::Floating));
    }

    /// The same with one pin changed.
    #[must_use]
    pub fn with(mut self, pin: Pin, level: impl Into<Level>) -> Self {
        self.set(pin, level);
        self
    }

    pub(crate) fn is_high(self, pin: Pin) -> bool {
        self.ones(pin.mask()).any()
    }

    /// The pins that read as one, which by their pull-ups includes X and Z.
    pub(crate) fn ones(self, among: Pins) -> Pins {
        (self.marked | self.undefined) & among
    }

    pub(crate) fn data(self) -> u8 {
        self.ones(Pins::BYTE).0 as u8
    }

    pub(crate) fn unknown(self) -> Pins {
        self.marked & self.undefined
    }

    pub(crate) fn undefined(self) -> Pins {
        self.undefined
    }

    pub(crate) fn changed_from(self, old: Self) -> Pins {
        let differ = |new: Pins, old: Pins| Pins(new.0 ^ old.0);
        differ(self.marked, old.marked) | differ(self.undefined, old.undefined)
    }

    /// The same, but that each of `clocks` that is X or Z keeps its `old` level: that is no edge.
    pub(crate) fn holding(mut self, clocks: Pins, old: Self) -> Self {
        let lost = clocks & self.undefined();
        if lost.any() {
            lost.iter().for_each(|pin| self.set(pin, old.is_high(pin)));
        }
        self
    }
}

impl Default for Levels {
    fn default() -> Self {
        Self::IDLE
    }
}
