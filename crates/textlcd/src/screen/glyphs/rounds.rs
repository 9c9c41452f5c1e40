//! When to load each glyph, so that no cell shows a shape that is meant for another.
//!
//! A round loads the slots that are in nobody's way, and then writes the cells whose glyphs are
//! there. That clears the way for more slots in the next round.

use super::{Glyphs, slots::SlotSet};
use crate::screen::{cell::Cell, frame::Frame};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Round {
    /// The slots to load before this round's cells.
    pub(super) loads: SlotSet,
    /// Slots that later rounds have to load.
    waiting: SlotSet,
    /// Slots that have waited in vain, and whose cells are blanked to free them.
    evicted: SlotSet,
}

impl Round {
    pub fn is_last(&self) -> bool {
        self.waiting == SlotSet::NONE
    }
}

impl Glyphs {
    pub(super) fn begin_round(&mut self, frame: &mut Frame, codes: &mut [u8], round: &mut Round) {
        let stays_in_rom = |cell: &Cell| cell.shown() >= 8 && cell.symbol.code() >= Some(8);
        let reserved_are_sent = self.slots.next_row_among(self.slots.reserved()).is_none();
        if reserved_are_sent && frame.drawn_cells().iter().all(stays_in_rom) {
            *round = Round::default();
            return self.choose_from_rom(frame, codes);
        }
        // A slot that is taken or freed can change a cell anywhere.
        frame.mark_all_drawn();
        let cells = frame.drawn_cells();
        let codes = codes.get_mut(frame.drawn()).unwrap_or_default();
        let needed = self.allocate(cells, codes);
        let needed = self.slots.unsent_among(needed);
        let mut in_the_way = SlotSet::NONE;
        for (cell, &code) in cells.iter().zip(&*codes) {
            if cell.shown() != code {
                in_the_way.add(cell.shown());
            }
        }
        let blocked = in_the_way.and(self.slots.changed).without(round.evicted);
        let waiting = needed.and(blocked);
        if waiting == round.waiting
            && let Some(slot) = waiting.first_from(0)
        {
            // Each slot is shown by a cell that waits for another.
            round.evicted.add(slot);
        }
        (round.loads, round.waiting) = (needed.without(waiting), waiting);

        for (cell, code) in cells.iter().zip(codes) {
            if waiting.has(*code) && cell.shown() != *code {
                let is_evicted = waiting.and(round.evicted).has(cell.shown());
                *code = if is_evicted { b' ' } else { cell.shown() };
            }
        }
    }
}
