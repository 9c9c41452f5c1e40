//! What each call of an `Lcd` sends. Arguments are checked here, before any pin moves, and the
//! state changes only as a script runs, which is after any repair.

use core::slice;

use textlcd_spec::{Direction, FontSize, Instruction, Lines};

use crate::{
    Error, SetupError,
    engine::{Batch, Op, Script, State},
};

/// The glyph slots, and the codes that show them.
const SLOTS: u8 = 8;

fn once(fill: impl FnOnce(&mut State, &mut Batch) + Send) -> impl Script {
    Some(fill)
}

struct Data<'a>(slice::Iter<'a, u8>);

impl Script for Data<'_> {
    fn fill(&mut self, state: &mut State, batch: &mut Batch) {
        for &byte in self.0.by_ref().take(Batch::CAPACITY.into()) {
            state.put_raw(byte, batch);
        }
    }
}

pub(super) fn data(bytes: &[u8]) -> impl Script {
    Data(bytes.iter())
}

pub(super) fn check_cell<E>(state: &State, row: u8, col: u8) -> Result<(), Error<E>> {
    let geometry = state.geometry();
    if row < geometry.rows() && col < geometry.cols() {
        Ok(())
    } else {
        Err(Error::OffGlass { row, col })
    }
}

pub(super) fn set_cursor<E>(
    state: &State,
    row: u8,
    col: u8,
) -> Result<impl Script + use<E>, Error<E>> {
    check_cell(state, row, col)?;
    Ok(once(move |state, batch| {
        state.move_cursor(row, col);
        state.place_cursor(batch);
    }))
}

pub(super) fn return_to_cursor() -> impl Script {
    once(State::place_cursor)
}

pub(super) fn clear() -> impl Script {
    once(|state, batch| {
        batch.push(Op::instruction(Instruction::ClearDisplay, state.chips()));
        state.cleared();
        state.place_visible_cursor(batch);
    })
}

pub(super) fn home() -> impl Script {
    once(|state, batch| {
        batch.push(Op::instruction(Instruction::ReturnHome, state.chips()));
        state.homed();
        state.place_visible_cursor(batch);
    })
}

/// Return Home, with no more than the shortest wait of the start-up after it.
pub(super) fn unfinished_home() -> impl Script {
    once(|state, batch| {
        batch.push(Op::encoded(Instruction::ReturnHome.encode(), state.chips()).blind());
        state.homed();
    })
}

/// Changes Display Control.
pub(super) fn control(change: impl FnOnce(&mut State) + Send) -> impl Script {
    once(|state, batch| {
        change(state);
        state.push_control(batch);
        state.place_visible_cursor(batch);
    })
}

pub(super) fn backlight(on: bool) -> impl Script {
    once(move |state, batch| {
        state.set_backlight(on);
        batch.push(Op::REFRESH);
    })
}

/// The CGRAM address of a glyph's top row, and its height.
pub(super) fn glyph_place<E>(state: &State, slot: u8, rows: usize) -> Result<(u8, u8), Error<E>> {
    // A tall glyph takes the room of two, and bit 0 of its code is ignored.
    let (first_slot, height) = if state.tall_font() {
        (slot & !1, 11)
    } else {
        (slot, 8)
    };
    if slot >= SLOTS {
        Err(Error::NoSuchSlot { slot })
    } else if rows > height.into() {
        Err(Error::GlyphTooTall)
    } else {
        Ok((first_slot * 8, height))
    }
}

pub(super) fn glyph<'a, E>(
    state: &State,
    slot: u8,
    rows: &'a [u8],
) -> Result<impl Script + use<'a, E>, Error<E>> {
    let (top, height) = glyph_place(state, slot, rows.len())?;
    Ok(once(move |state, batch| {
        // The entry mode steers the counter in CGRAM too.
        let counts_up = state.moves_right();
        let nth_row = |n| if counts_up { n } else { height - 1 - n };
        state.address_cgram(top + nth_row(0), batch);
        for row in (0..height).map(nth_row) {
            state.put_raw(rows.get(usize::from(row)).copied().unwrap_or(0), batch);
        }
        state.place_cursor(batch);
    }))
}

pub(super) fn instruction<E>(
    state: &State,
    instruction: Instruction,
) -> Result<impl Script + use<E>, Error<E>> {
    if matches!(instruction, Instruction::FunctionSet { width, .. } if width != state.width()) {
        return Err(SetupError::BusWidth.into());
    }
    Ok(once(move |state, batch| execute(instruction, state, batch)))
}

fn execute(instruction: Instruction, state: &mut State, batch: &mut Batch) {
    let op = Op::instruction(instruction, state.chips());
    match instruction {
        Instruction::ClearDisplay => clear().fill(state, batch),
        Instruction::ReturnHome => home().fill(state, batch),
        Instruction::EntryMode { direction, shift } => {
            let (row, col) = state.cell();
            state.set_entry_mode(direction, shift);
            state.move_cursor(row, col);
            batch.push(op);
        }
        Instruction::DisplayControl {
            display,
            cursor,
            blink,
        } => {
            state.set_underline(cursor);
            state.set_blink(blink);
            control(|state| state.set_display(display)).fill(state, batch);
        }
        Instruction::ShiftCursor(direction) => {
            state.step_cursor(direction == Direction::Right);
            state.place_cursor(batch);
        }
        Instruction::ShiftDisplay(direction) => {
            state.shifted(direction == Direction::Right);
            batch.push(op);
        }
        Instruction::FunctionSet { lines, font, .. } => {
            state.set_function(lines == Lines::Two, font == FontSize::Tall);
        }
        Instruction::SetCgramAddress(address) => state.address_cgram(address, batch),
        Instruction::SetDdramAddress(address) => state.address_ddram(address & 0x7F, batch),
        _ => batch.push(op),
    }
}

/// Raw data goes wherever the address counter points, and a repair would move it.
pub(super) fn require_address<E>(state: &State) -> Result<(), Error<E>> {
    if state.needs_repair() {
        Err(Error::AddressLost)
    } else {
        Ok(())
    }
}
