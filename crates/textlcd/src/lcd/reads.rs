//! What the reading calls of an `Lcd` ask for.

use textlcd_spec::Instruction;

use super::scripts::{check_cell, glyph_place};
use crate::{
    Error, Transport,
    bus::Read,
    engine::{Batch, Chips, Engine, Op, Script, State},
};

/// A byte of RAM. Each is read from an address of its own, so that neither the entry mode nor the
/// order of the rows matters, and no read is stale.
#[derive(Clone, Copy)]
pub(super) struct Source(Op);

impl Source {
    pub fn seek(self) -> impl Script {
        Some(move |state: &mut State, batch: &mut Batch| {
            state.lose_cursor();
            batch.push(self.0);
        })
    }

    pub fn read(self) -> Read {
        Read::data(self.0.chips())
    }
}

pub(super) fn check<B: Transport, D>(engine: &Engine<B, D>) -> Result<(), Error<B::Error>> {
    if engine.can_read() {
        Ok(())
    } else {
        Err(Error::WriteOnly)
    }
}

/// The cells of a row from a column on.
pub(super) fn cells<E>(
    state: &State,
    row: u8,
    col: u8,
    count: usize,
) -> Result<impl Iterator<Item = Source> + use<E>, Error<E>> {
    let geometry = state.geometry();
    check_cell(state, row, col)?;
    if count > usize::from(geometry.cols() - col) {
        return Err(Error::OffGlass {
            row,
            col: geometry.cols(),
        });
    }
    let locations = (col..geometry.cols()).filter_map(move |col| geometry.locate(row, col));
    Ok(locations.map(|location| {
        let instruction = Instruction::SetDdramAddress(location.address);
        Source(Op::instruction(instruction, Chips::nth(location.chip)))
    }))
}

/// The rows of a glyph, from the top.
pub(super) fn glyph<E>(
    state: &State,
    slot: u8,
    count: usize,
) -> Result<impl Iterator<Item = Source> + use<E>, Error<E>> {
    let (top, height) = glyph_place(state, slot, count)?;
    let chip = state.cursor_chip();
    Ok((top..top + height)
        .map(move |address| Source(Op::instruction(Instruction::SetCgramAddress(address), chip))))
}
