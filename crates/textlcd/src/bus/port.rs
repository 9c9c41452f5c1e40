//! The levels on an expander's port that put the module's pins in a given state.

use textlcd_spec::{Expander, Polarity, Wiring};

use crate::engine::{Chips, Op};

/// A [`Wiring`] as masks. A pin that is not wired has an empty one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Port {
    pub expander: Expander,
    data: [u16; 4],
    rs: u16,
    pub rw: u16,
    e: u16,
    pub e2: u16,
    backlight: u16,
    lit_when_high: bool,
}

const fn mask(bit: Option<u8>) -> u16 {
    match bit {
        Some(bit @ ..16) => 1 << bit,
        _ => 0,
    }
}

impl Port {
    #[inline(always)]
    pub const fn new(wiring: Wiring) -> Self {
        let [d4, d5, d6, d7] = wiring.data();
        Self {
            expander: wiring.expander(),
            data: [
                mask(Some(d4)),
                mask(Some(d5)),
                mask(Some(d6)),
                mask(Some(d7)),
            ],
            rs: mask(Some(wiring.rs())),
            rw: mask(wiring.rw()),
            e: mask(Some(wiring.e())),
            e2: mask(wiring.e2()),
            backlight: wiring.backlight_mask(),
            lit_when_high: matches!(wiring.backlight_polarity(), Polarity::ActiveHigh),
        }
    }

    /// The bits that have no job here. They stay inputs, or high, which on a PCF8574 is the same.
    #[inline(always)]
    pub fn spare(&self) -> u16 {
        !(self.nibble(u8::MAX) | self.rs | self.rw | self.e | self.e2 | self.backlight)
    }

    /// E and R/W low, and nothing on the data lines yet.
    #[inline(always)]
    pub fn idle(&self, is_data: bool, lit: bool) -> u16 {
        let backlight = if lit == self.lit_when_high {
            self.backlight
        } else {
            0
        };
        self.spare() | backlight | if is_data { self.rs } else { 0 }
    }

    /// E low, and the data lines left to the module.
    #[inline(always)]
    pub fn reading(&self, is_data: bool, lit: bool) -> u16 {
        self.idle(is_data, lit) | self.rw | self.nibble(u8::MAX)
    }

    #[inline(always)]
    pub fn enable(&self, chips: Chips) -> u16 {
        let first = if chips.has(Chips::FIRST) { self.e } else { 0 };
        first | if chips.has(Chips::SECOND) { self.e2 } else { 0 }
    }

    /// The bits that carry the upper half of a byte.
    #[inline(always)]
    fn nibble(&self, byte: u8) -> u16 {
        let [d4, d5, d6, d7] = self.data;
        let line = |bit: u8, mask: u16| if byte & 1 << bit == 0 { 0 } else { mask };
        line(4, d4) | line(5, d5) | line(6, d6) | line(7, d7)
    }

    /// The four data lines, from a reading of the port.
    pub fn sample(&self, levels: u8) -> u8 {
        let line = |mask: &u16| u8::from(u16::from(levels) & mask != 0);
        self.data
            .iter()
            .rfold(0, |nibble, mask| nibble << 1 | line(mask))
    }

    /// Writes out the levels for an op, after `lead` writes that leave E low.
    ///
    /// Data may change as E rises, since it is latched as E falls. RS may not.
    #[inline(always)]
    pub fn encode(&self, op: Op, lead: u8, lit: bool, mut write: impl FnMut(u16)) {
        let idle = self.idle(op.is_data(), lit);
        if op.is_reset() {
            // A PCF8574 wakes with every pin high, in the middle of a read: E has to fall alone.
            write(self.reading(true, lit));
        }
        for _ in 0..lead {
            write(idle);
        }
        if !op.strobes() {
            return;
        }
        let (mut byte, mut is_last) = (op.byte(), op.is_half());
        loop {
            let levels = idle | self.nibble(byte);
            write(levels | self.enable(op.chips()));
            write(levels);
            if is_last {
                break;
            }
            (byte, is_last) = (byte << 4, true);
        }
    }
}

/// The level that RS was left at, where it is known.
#[derive(Clone, Copy, Debug)]
pub(super) struct LastRs(pub Option<bool>);

impl LastRs {
    /// Whether the port has to be written once before an op's first strobe.
    #[inline(always)]
    pub fn needs_lead(&mut self, op: Op) -> bool {
        self.0.replace(op.is_data()) != Some(op.is_data()) || !op.strobes()
    }
}
