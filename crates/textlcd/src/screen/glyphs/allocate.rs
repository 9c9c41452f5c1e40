//! Gives each cell of a frame its character code, and each shape its slot.

use super::{Glyphs, slots::SlotSet};
use crate::screen::{
    Glyph,
    cell::{Cell, Symbol},
};

/// Stands for a code that is not chosen yet. No cell holds it: see [`Symbol::from_code`].
const PENDING: u8 = 8;

/// The codes and slots that a frame has so far.
struct Choices<'a> {
    cells: &'a [Cell],
    codes: &'a mut [u8],
    used: SlotSet,
}

impl Choices<'_> {
    fn set(&mut self, index: usize, chosen: u8) {
        if let Some(code) = self.codes.get_mut(index) {
            *code = chosen;
            self.used.add(chosen);
        }
    }
}

impl Glyphs {
    /// Fills `codes` with a code for each cell, and returns the slots that are in use.
    pub(super) fn allocate(&mut self, cells: &[Cell], codes: &mut [u8]) -> SlotSet {
        let used = self.slots.reserved();
        let mut choices = Choices { cells, codes, used };
        // Shapes that are loaded keep their slots, wherever in the frame they are.
        for (index, cell) in cells.iter().enumerate() {
            choices.set(index, self.loaded_code(cell.symbol).unwrap_or(PENDING));
        }
        for (index, cell) in cells.iter().enumerate() {
            if choices.codes.get(index) == Some(&PENDING)
                && let Some(character) = cell.symbol.character()
            {
                let code = self.glyph_or_stand_in(character, cell.shown(), &choices);
                choices.set(index, code);
            }
        }
        // A poor look-alike gets only a slot that is left over.
        for (index, cell) in cells.iter().enumerate() {
            if let Some(character) = cell.symbol.character()
                && self.poor_look_alike(character).is_some()
                && let Some(slot) = self.load(character, cell.shown(), &choices)
            {
                choices.set(index, slot);
            }
        }
        choices.used
    }

    /// The slot for a user's glyph, which cannot wait for the flush as a cell has no room for it.
    pub fn slot_for(&mut self, glyph: &Glyph, cells: &[Cell]) -> Option<u8> {
        if let Some(slot) = self.slots.find(glyph) {
            return Some(slot);
        }
        let mut free = SlotSet::ALL.without(self.slots.reserved());
        for cell in cells {
            free.remove(self.loaded_code(cell.symbol).unwrap_or(PENDING));
        }
        let off_the_glass = free.without(on_the_glass(cells));
        self.slots.load(glyph, &[off_the_glass, free])
    }

    /// The code that shows a symbol as it is, with the shapes that are loaded.
    pub fn loaded_code(&self, symbol: Symbol) -> Option<u8> {
        let slot = || self.slots.find(&self.shape(symbol.character()?)?);
        self.own_code(symbol).or_else(slot)
    }

    fn glyph_or_stand_in(&mut self, mut character: char, shown: u8, choices: &Choices<'_>) -> u8 {
        loop {
            if let Some(slot) = self.load(character, shown, choices) {
                return slot;
            }
            character = (self.repertoire.stand_in)(character);
            if let Some(code) = self.rom.encode(character) {
                return code;
            }
        }
    }

    /// Finds a character's shape in a slot. Failing that it loads it, for a cell that now shows
    /// `shown`, into the slot where that is least seen.
    fn load(&mut self, character: char, shown: u8, choices: &Choices<'_>) -> Option<u8> {
        let shape = self.shape(character)?;
        if let Some(slot) = self.slots.find(&shape) {
            return Some(slot);
        }
        let free = SlotSet::ALL.without(choices.used);
        let mut can_be_vacated = free;
        for (cell, &code) in choices.cells.iter().zip(&*choices.codes) {
            if code == PENDING {
                can_be_vacated.remove(cell.shown());
            }
        }
        let off_the_glass = free.without(on_the_glass(choices.cells));
        let in_place = SlotSet::of(shown).and(free);
        self.slots
            .load(&shape, &[off_the_glass, can_be_vacated, in_place, free])
    }
}

fn on_the_glass(cells: &[Cell]) -> SlotSet {
    let mut slots = SlotSet::NONE;
    cells.iter().for_each(|cell| slots.add(cell.shown()));
    slots
}
