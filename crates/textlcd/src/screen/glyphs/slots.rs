//! The eight glyph slots of CGRAM.

use crate::screen::Glyph;

/// A set of slots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct SlotSet(u8);

impl SlotSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(0xFF);

    /// The slot that a character code shows. A ROM's code gives the empty set.
    pub fn of(code: u8) -> Self {
        Self(if code < 8 { 1 << code } else { 0 })
    }

    pub fn has(self, code: u8) -> bool {
        self.0 & Self::of(code).0 != 0
    }

    pub fn add(&mut self, code: u8) {
        self.0 |= Self::of(code).0;
    }

    pub fn remove(&mut self, code: u8) {
        self.0 &= !Self::of(code).0;
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    fn members(self) -> impl Iterator<Item = u8> {
        let up_to_the_last = (0..8).take_while(move |slot| self.0 >> slot != 0);
        up_to_the_last.filter(move |&slot| self.has(slot))
    }

    /// The first member, going round from `slot`.
    pub fn first_from(self, slot: u8) -> Option<u8> {
        (0..8)
            .map(|step| slot.wrapping_add(step) & 7)
            .find(|&slot| self.has(slot))
    }
}

/// The five dots of a row.
const DOTS: u8 = 0x1F;
/// A spare bit, set in each row that the display has.
const SENT: u8 = 0x80;

/// What each slot should hold, and how much of that the display has.
#[derive(Clone, Debug)]
pub(crate) struct Slots {
    rows: [[u8; 8]; 8],
    /// Slots whose new shape would change the cells that show them now.
    pub changed: SlotSet,
    pub pinned: SlotSet,
    /// With the tall font, an odd slot holds the lower rows of the glyph before it.
    lower_rows: SlotSet,
    /// Free slots are taken in turn, so that a shape which comes back is often still loaded.
    next: u8,
}

impl Slots {
    /// Nothing is known of CGRAM.
    pub const fn new(tall_font: bool) -> Self {
        Self {
            rows: [[0; 8]; 8],
            changed: SlotSet::NONE,
            pinned: SlotSet::NONE,
            lower_rows: SlotSet(if tall_font { 0b1010_1010 } else { 0 }),
            next: 0,
        }
    }

    pub fn set_tall_font(&mut self, tall_font: bool) {
        self.lower_rows = Self::new(tall_font).lower_rows;
        for slot in self.lower_rows.without(self.pinned).members() {
            self.define(slot, &[0; 8]);
        }
    }

    /// The slots that are in use whatever the cells hold.
    pub fn reserved(&self) -> SlotSet {
        SlotSet(self.pinned.0 | self.lower_rows.0)
    }

    pub fn shapes(&self) -> [Glyph; 8] {
        self.rows.map(|rows| rows.map(|row| row & DOTS))
    }

    /// Takes CGRAM to hold `shapes` already.
    pub fn assume(&mut self, shapes: &[Glyph; 8]) {
        self.rows = shapes.map(|rows| rows.map(|row| row & DOTS | SENT));
    }

    /// Takes CGRAM to be damaged.
    pub fn distrust(&mut self) {
        for row in self.rows.as_flattened_mut() {
            *row &= DOTS;
        }
    }

    pub fn find(&self, shape: &Glyph) -> Option<u8> {
        (0..8).find(|&slot| is_same(&self.rows[index(slot)], shape) && !self.lower_rows.has(slot))
    }

    pub fn define(&mut self, slot: u8, shape: &Glyph) {
        for (old, new) in self.rows[index(slot)].iter_mut().zip(shape) {
            if (*old ^ new) & DOTS != 0 {
                *old = new & DOTS;
                self.changed.add(slot);
            }
        }
    }

    /// Puts a shape into a slot of the first set that has one.
    pub fn load(&mut self, shape: &Glyph, choices: &[SlotSet]) -> Option<u8> {
        let slot = choices.iter().find_map(|set| set.first_from(self.next))?;
        self.define(slot, shape);
        self.next = slot + 1;
        Some(slot)
    }

    /// Those of some slots that have rows to be sent.
    pub fn unsent_among(&self, mut slots: SlotSet) -> SlotSet {
        for slot in slots.members() {
            if self.next_row(slot).is_none() {
                slots.remove(slot);
            }
        }
        slots
    }

    /// The CGRAM address of the next row that some slots have to be sent.
    pub fn next_row_among(&self, slots: SlotSet) -> Option<u8> {
        slots.members().find_map(|slot| self.next_row(slot))
    }

    fn next_row(&self, slot: u8) -> Option<u8> {
        let rows = &self.rows[index(slot)];
        let row = rows.iter().position(|row| row & SENT == 0)?;
        Some(slot << 3 | row as u8)
    }

    /// The dots for a CGRAM address, which then count as sent.
    pub fn take_row(&mut self, address: u8) -> u8 {
        let (slot, row) = (address >> 3, index(address));
        let rows = &mut self.rows[index(slot)];
        let dots = rows[row] & DOTS;
        rows[row] |= SENT;
        // Sending one row again is never dearer than an address to skip it.
        if let Some([next, after]) = rows.get_mut(row + 1..row + 3) {
            *next &= *after | DOTS;
        }
        if self.next_row(slot).is_none() {
            self.changed.remove(slot);
        }
        dots
    }
}

/// Whether two glyphs look the same on the glass.
pub(crate) fn is_same(one: &Glyph, other: &Glyph) -> bool {
    one.iter().zip(other).all(|(a, b)| (a ^ b) & DOTS == 0)
}

fn index(slot: u8) -> usize {
    usize::from(slot & 7)
}
