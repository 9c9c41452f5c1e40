//! When to load each glyph, so that no cell shows a shape that is meant for another.
//!
//! A round loads the slots that are in nobody's way, and then writes the cells whose glyphs are
//! there. That clears the way for more slots in the next round.

use super::{flush::Flush, slots::SlotSet, text::MARK};

#[derive(Clone, Copy, Default)]
pub(super) struct Loading {
    /// The slots of this round, once it has begun.
    slots: Option<SlotSet>,
    /// Slots that later rounds have to load.
    waiting: SlotSet,
    /// Slots that have waited in vain, and whose cells are blanked to free them.
    evicted: SlotSet,
}

/// The one round of a canvas that has never had a glyph.
pub(super) fn no_glyphs(flush: &mut Flush<'_>) -> Option<u8> {
    for (code, cell) in flush.codes.iter_mut().zip(&flush.canvas.cells) {
        *code = cell.symbol.code().unwrap_or(MARK as u8);
    }
    flush.again = false;
    None
}

/// The CGRAM address to write next, until this round's slots are loaded.
pub(super) fn next_glyph_row(flush: &mut Flush<'_>) -> Option<u8> {
    let slots = flush.loading.slots.unwrap_or_else(|| begin_round(flush));
    let unsent = slots.and(flush.canvas.slots.unsent());
    let address = (unsent.first_from(0)).and_then(|slot| flush.canvas.slots.next_row(slot));
    flush.loading.slots = address.map(|_| slots);
    flush.again = address.is_some() || flush.loading.waiting != SlotSet::NONE;
    address
}

/// Chooses the round's codes, and returns its slots.
fn begin_round(flush: &mut Flush<'_>) -> SlotSet {
    let (canvas, loading) = (&mut *flush.canvas, &mut flush.loading);
    let needed = canvas.allocate(flush.codes).and(canvas.slots.unsent());
    let mut in_the_way = SlotSet::NONE;
    for (cell, &code) in canvas.cells.iter().zip(&*flush.codes) {
        if cell.shown() != code {
            in_the_way.add(cell.shown());
        }
    }
    let blocked = in_the_way
        .and(canvas.slots.changed())
        .without(loading.evicted);
    let waiting = needed.and(blocked);
    if waiting == loading.waiting
        && let Some(slot) = waiting.first_from(0)
    {
        // Each slot is shown by a cell that waits for another.
        loading.evicted.add(slot);
    }
    loading.waiting = waiting;

    for (cell, code) in canvas.cells.iter().zip(&mut *flush.codes) {
        if waiting.has(*code) && cell.shown() != *code {
            let is_evicted = waiting.and(loading.evicted).has(cell.shown());
            *code = if is_evicted { b' ' } else { cell.shown() };
        }
    }
    needed.without(waiting)
}
