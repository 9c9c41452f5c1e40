//! The eight glyph slots of CGRAM.

use super::Glyph;

/// A set of slots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct SlotSet(u8);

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

    /// The first member, going round from `slot`.
    pub fn first_from(self, slot: u8) -> Option<u8> {
        (0..8)
            .map(|step| slot.wrapping_add(step) & 7)
            .find(|&slot| self.has(slot))
    }
}

/// What each slot should hold, and how much of that the display has.
#[derive(Clone, Debug)]
pub(super) struct Slots {
    shapes: [Glyph; 8],
    /// For each slot, a bit for each row that the display has.
    sent_rows: [u8; 8],
    /// Slots whose new shape would change the cells that show them now.
    changed: SlotSet,
    pub pinned: SlotSet,
    /// Free slots are taken in turn, so that a shape which comes back is often still loaded.
    next: u8,
}

impl Slots {
    /// Nothing is known of CGRAM.
    pub const EMPTY: Self = Self {
        shapes: [[0; 8]; 8],
        sent_rows: [0; 8],
        changed: SlotSet::NONE,
        pinned: SlotSet::NONE,
        next: 0,
    };

    pub fn shapes(&self) -> &[Glyph; 8] {
        &self.shapes
    }

    /// Takes CGRAM to hold `shapes` already.
    pub fn assume(&mut self, shapes: &[Glyph; 8]) {
        self.shapes = shapes.map(five_dots_wide);
        self.sent_rows = [0xFF; 8];
    }

    /// Takes CGRAM to be damaged.
    pub fn distrust(&mut self) {
        self.sent_rows = [0; 8];
    }

    pub fn find(&self, shape: &Glyph) -> Option<u8> {
        (0..8).find(|&slot| self.shapes[index(slot)].iter().eq(shape))
    }

    pub fn define(&mut self, slot: u8, shape: &Glyph) {
        for ((old, &new), row) in self.shapes[index(slot)].iter_mut().zip(shape).zip(0..8) {
            if *old != new {
                *old = new;
                self.sent_rows[index(slot)] &= !(1 << row);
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

    /// The slots that have rows to be sent.
    pub fn unsent(&self) -> SlotSet {
        let mut unsent = SlotSet::NONE;
        for slot in 0..8 {
            if self.sent_rows[index(slot)] != 0xFF {
                unsent.add(slot);
            }
        }
        unsent
    }

    pub fn changed(&self) -> SlotSet {
        self.changed
    }

    /// The CGRAM address of a slot's next row to be sent.
    pub fn next_row(&self, slot: u8) -> Option<u8> {
        let row = (0..8).find(|row| self.sent_rows[index(slot)] >> row & 1 == 0)?;
        Some(slot << 3 | row)
    }

    /// The dots for a CGRAM address, which then count as sent.
    pub fn take_row(&mut self, address: u8) -> u8 {
        let (slot, row) = (address >> 3, 1 << (address & 7));
        let sent = &mut self.sent_rows[index(slot)];
        *sent |= row;
        // Sending one row again is never dearer than an address to skip it.
        *sent &= *sent >> 1 | !(row << 1) | 0x80;
        if *sent == 0xFF {
            self.changed.remove(slot);
        }
        self.shapes[index(slot)][index(address)]
    }
}

/// Drops the bits that the glass does not show, so that equal shapes compare equal.
pub(super) fn five_dots_wide(glyph: Glyph) -> Glyph {
    glyph.map(|row| row & 0x1F)
}

fn index(slot: u8) -> usize {
    usize::from(slot & 7)
}
