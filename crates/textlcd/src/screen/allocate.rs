//! Gives each cell of a frame its character code, and each shape its slot.

use super::{Canvas, Glyph, cell::Symbol, slots::SlotSet};

/// Stands for a code that is not chosen yet. No cell holds it: see [`Symbol::from_code`].
const PENDING: u8 = 8;

impl Canvas {
    /// Fills `codes` with a code for each cell, and returns the slots that are in use.
    pub(super) fn allocate(&mut self, codes: &mut [u8]) -> SlotSet {
        // Shapes that are loaded keep their slots, wherever in the frame they are.
        let mut used = self.slots.reserved();
        for (code, cell) in codes.iter_mut().zip(&self.cells) {
            *code = self.loaded_code(cell.symbol).unwrap_or(PENDING);
            used.add(*code);
        }
        for index in 0..codes.len() {
            if codes.get(index) == Some(&PENDING)
                && let Some(chosen) = self.choose_code(index, codes, used)
                && let Some(code) = codes.get_mut(index)
            {
                *code = chosen;
                used.add(chosen);
            }
        }
        used
    }

    /// The slot for a user's glyph, which cannot wait for the flush as a cell has no room for it.
    pub(super) fn slot_for(&mut self, glyph: &Glyph) -> Option<u8> {
        if let Some(slot) = self.slots.find(glyph) {
            return Some(slot);
        }
        let mut free = SlotSet::ALL.without(self.slots.reserved());
        for cell in &self.cells {
            free.remove(self.loaded_code(cell.symbol).unwrap_or(PENDING));
        }
        let off_the_glass = free.without(self.slots_on_the_glass());
        self.slots.load(glyph, &[off_the_glass, free])
    }

    /// The code that shows a symbol as it is, with the shapes that are loaded.
    pub(super) fn loaded_code(&self, symbol: Symbol) -> Option<u8> {
        symbol
            .code()
            .or_else(|| self.slots.find(&self.shape(symbol.character()?)?))
    }

    fn choose_code(&mut self, index: usize, codes: &[u8], used: SlotSet) -> Option<u8> {
        let cell = *self.cells.get(index)?;
        let mut character = cell.symbol.character()?;
        loop {
            if let Some(shape) = self.shape(character)
                && let Some(slot) = (self.slots.find(&shape))
                    .or_else(|| self.load(&shape, cell.shown(), codes, used))
            {
                return Some(slot);
            }
            character = (self.repertoire.stand_in)(character);
            if let Some(code) = self.rom.encode(character) {
                return Some(code);
            }
        }
    }

    /// Loads a shape for a cell that now shows `shown`, into the slot where that is least seen.
    fn load(&mut self, shape: &Glyph, shown: u8, codes: &[u8], used: SlotSet) -> Option<u8> {
        let free = SlotSet::ALL.without(used);
        let mut can_be_vacated = free;
        for (cell, &code) in self.cells.iter().zip(codes) {
            if code == PENDING {
                can_be_vacated.remove(cell.shown());
            }
        }
        let off_the_glass = free.without(self.slots_on_the_glass());
        let in_place = SlotSet::of(shown).without(used);
        self.slots
            .load(shape, &[off_the_glass, can_be_vacated, in_place, free])
    }

    fn slots_on_the_glass(&self) -> SlotSet {
        let mut slots = SlotSet::NONE;
        for cell in &self.cells {
            slots.add(cell.shown());
        }
        slots
    }
}
