//! Ops as the bits of an expander, which sets all of the module's pins in one write.

use core::mem::replace;

use textlcd_spec::{BusWidth, Expander, Polarity, Wiring};

use super::op::{Chips, Kind, Op};

/// What the pins were left at. Any levels will do at first, since a reset sets them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rest {
    pub rs: bool,
    brightness: u8,
}

impl Rest {
    pub const UNKNOWN: Self = Self {
        rs: false,
        brightness: 0,
    };

    /// Follows an op, and tells whether a write with E low has to come before its first strobe.
    pub fn follow(&mut self, op: Op) -> bool {
        self.brightness = op.brightness().unwrap_or(self.brightness);
        // Data may change as E rises, since it is taken as E falls. RS may not.
        replace(&mut self.rs, op.is_data()) != op.is_data() || !op.strobes()
    }
}

/// A [`Wiring`] as masks. A pin that is not wired has an empty one.
#[derive(Clone, Copy, Debug)]
pub(super) struct PinMap {
    pub expander: Expander,
    /// Eight lines are for a custom bus alone, which has DB0 to DB3 on bits 0 to 3.
    pub width: BusWidth,
    data: [u16; 4],
    rs: u16,
    pub rw: u16,
    e: u16,
    pub e2: u16,
    backlight: u16,
    lit_when_high: bool,
    /// The bits that have no job here. They stay inputs, or high, which on a PCF8574 is the same.
    pub spare: u16,
}

const fn mask(bit: Option<u8>) -> u16 {
    match bit {
        Some(bit @ ..16) => 1 << bit,
        _ => 0,
    }
}

impl PinMap {
    #[inline]
    pub const fn new(wiring: Wiring) -> Self {
        let [d4, d5, d6, d7] = wiring.data();
        let (d4, d5) = (mask(Some(d4)), mask(Some(d5)));
        let (d6, d7) = (mask(Some(d6)), mask(Some(d7)));
        let (rs, rw) = (mask(Some(wiring.rs())), mask(wiring.rw()));
        let (e, e2) = (mask(Some(wiring.e())), mask(wiring.e2()));
        let backlight = wiring.backlight_mask();
        Self {
            expander: wiring.expander(),
            width: BusWidth::Four,
            data: [d4, d5, d6, d7],
            rs,
            rw,
            e,
            e2,
            backlight,
            lit_when_high: matches!(wiring.backlight_polarity(), Polarity::ActiveHigh),
            spare: !(d4 | d5 | d6 | d7 | rs | rw | e | e2 | backlight),
        }
    }

    /// Writes the bits for an op, after `lead` writes that leave E low.
    pub fn encode(&self, op: Op, rest: Rest, lead: u8, mut write: impl FnMut(u16)) {
        let idle = self.idle(rest);
        if op.kind == Kind::Reset {
            // A PCF8574 wakes with every pin high, in the middle of a read: E has to fall alone.
            write(self.reading(rest) | self.rs);
        }
        (0..lead).for_each(|_| write(idle));
        let mut strobe = |byte| {
            let bits = idle | self.carrying(byte);
            write(bits | self.enable(op.chips));
            write(bits);
        };
        if op.strobes() {
            strobe(op.byte);
            if self.width == BusWidth::Four && !op.is_half() {
                strobe(op.byte << 4);
            }
        }
    }

    /// E and R/W low, and nothing on the data lines.
    pub fn idle(&self, rest: Rest) -> u16 {
        let light_is_high = (rest.brightness > 0) == self.lit_when_high;
        self.spare | high_if(rest.rs, self.rs) | high_if(light_is_high, self.backlight)
    }

    /// E low, and the data lines left to the module.
    pub fn reading(&self, rest: Rest) -> u16 {
        self.idle(rest) | self.rw | self.carrying(u8::MAX)
    }

    pub fn enable(&self, chips: Chips) -> u16 {
        high_if(chips.has(Chips::FIRST), self.e) | high_if(chips.has(Chips::SECOND), self.e2)
    }

    fn carrying(&self, byte: u8) -> u16 {
        let [d4, d5, d6, d7] = self.data;
        let line = |bit: u8, mask| high_if(byte & 1 << bit != 0, mask);
        let lower = high_if(self.width == BusWidth::Eight, u16::from(byte & 0x0F));
        line(4, d4) | line(5, d5) | line(6, d6) | line(7, d7) | lower
    }

    /// The data lines, from a reading of the expander. Bit 7 is DB7.
    pub fn data_lines(&self, bits: u8) -> u8 {
        let line = |mask: &u16| u8::from(u16::from(bits) & mask != 0);
        self.data
            .iter()
            .fold(0, |lines, mask| lines >> 1 | line(mask) << 7)
    }
}

fn high_if(is_high: bool, mask: u16) -> u16 {
    if is_high { mask } else { 0 }
}
