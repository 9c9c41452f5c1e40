//! What the reading calls of an `Lcd` ask for.

use textlcd_spec::Instruction;

use super::calls::{check_cell, glyph_place};
use crate::{
    Error, Transport,
    bus::{Chips, Op},
    engine::{Feed, State, once},
};

/// Sets the address of a byte of RAM. Each is read from an address of its own, so that neither the
/// entry mode nor the order of the rows matters, and no read is stale.
pub(super) fn seek(address: Op) -> impl Feed {
    once(move |state| {
        state.lose_counter();
        Some(address)
    })
}

pub(super) fn check<B: Transport>(bus: &B) -> Result<(), Error<B::Error>> {
    bus.can_read().then_some(()).ok_or(Error::WriteOnly)
}

/// The addresses of the cells of a row from a column on.
pub(super) fn cells<E>(
    state: &State,
    row: u8,
    col: u8,
    count: usize,
) -> Result<impl Iterator<Item = Op> + use<E>, Error<E>> {
    let geometry = state.geometry;
    check_cell(state, row, col)?;
    if count > usize::from(geometry.cols() - col) {
        let col = geometry.cols();
        return Err(Error::OffGlass { row, col });
    }
    let locations = (col..geometry.cols()).filter_map(move |col| geometry.locate(row, col));
    Ok(locations.map(|location| {
        let instruction = Instruction::SetDdramAddress(location.address);
        Op::instruction(instruction, Chips::nth(location.chip))
    }))
}

/// The addresses of the rows of a glyph, from the top.
pub(super) fn glyph<E>(
    state: &State,
    slot: u8,
    count: usize,
) -> Result<impl Iterator<Item = Op> + use<E>, Error<E>> {
    let (top, height) = glyph_place(state, slot, count)?;
    let chip = state.cursor_chip();
    let addresses = (top..top + height).map(Instruction::SetCgramAddress);
    Ok(addresses.map(move |address| Op::instruction(address, chip)))
}
