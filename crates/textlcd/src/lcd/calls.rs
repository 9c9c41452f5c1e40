//! What each call of an `Lcd` sends, but for text. Arguments are checked here, before any pin
//! moves, and the state changes only as the feed runs, which is after any resync.

use textlcd_spec::{Direction, Instruction};

use crate::{
    Error, SetupError,
    bus::{Kind, Op},
    engine::{Control, Feed, Light, State, once},
};

/// The glyph slots, and the codes that show them.
const SLOTS: u8 = 8;

pub(super) fn check_cell<E>(state: &State, row: u8, col: u8) -> Result<(), Error<E>> {
    if row < state.geometry.rows() && col < state.geometry.cols() {
        Ok(())
    } else {
        Err(Error::OffGlass { row, col })
    }
}

/// Raw data goes wherever the address counter points, and a resync would move it.
pub(super) fn check_address<E>(state: &State) -> Result<(), Error<E>> {
    let is_known = !state.needs_resync();
    is_known.then_some(()).ok_or(Error::AddressLost)
}

pub(super) fn set_cursor(row: u8, col: u8) -> impl Feed {
    once(move |state| {
        state.move_cursor(row, col);
        None
    })
    .then(State::next_op_to_cursor)
}

pub(super) fn clear() -> impl Feed {
    once(|state| Some(state.clear())).then(State::next_op_to_visible_cursor)
}

pub(super) fn home() -> impl Feed {
    once(|state| Some(state.home())).then(State::next_op_to_visible_cursor)
}

/// Return Home, with no more than the shortest wait of the start-up after it.
pub(super) fn unfinished_home() -> impl Feed {
    once(|state| Some(Op::new(Kind::Setup, state.home().byte, state.chips)))
}

pub(super) fn switch(bit: Control, on: bool) -> impl Feed {
    once(move |state| {
        state.control.set(bit, on);
        None
    })
    .then(display_control())
}

/// Sends Display Control to each controller. Only one of them shows a cursor.
fn display_control() -> impl Feed {
    once(|state| {
        let other = state.chips.without(state.cursor_chip());
        Some(state.control.without_cursor().op(other)).filter(|op| op.strobes())
    })
    .then(once(|state| Some(state.control.op(state.cursor_chip()))))
    .then(State::next_op_to_visible_cursor)
}

pub(super) fn light(change: impl FnOnce(&mut Light) + Send) -> impl Feed {
    once(|state| {
        change(&mut state.light);
        Some(state.light.op())
    })
}

pub(super) fn data(mut bytes: impl Iterator<Item = u8> + Send) -> impl Feed {
    move |state: &mut State| Some(state.write_raw(bytes.next()?))
}

/// The CGRAM address of a glyph's top row, and its height.
pub(super) fn glyph_place<E>(state: &State, slot: u8, rows: usize) -> Result<(u8, u8), Error<E>> {
    // A tall glyph takes the room of two, and bit 0 of its code is ignored.
    let is_tall = state.has_tall_font();
    let (first_slot, height) = if is_tall { (slot & !1, 11) } else { (slot, 8) };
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
) -> Result<impl Feed + use<'a, E>, Error<E>> {
    let (top, height) = glyph_place(state, slot, rows.len())?;
    // The entry mode steers the counter in CGRAM too.
    let counts_up = state.direction() == Direction::Right;
    let nth_row = move |n| if counts_up { n } else { height - 1 - n };
    let dots = move |n| rows.get(usize::from(nth_row(n))).copied().unwrap_or(0);
    let address = once(move |state| Some(state.address_cgram(top + nth_row(0))));
    Ok(address
        .then(data((0..height).map(dots)))
        .then(State::next_op_to_cursor))
}

pub(super) fn execute<E>(
    state: &State,
    instruction: Instruction,
) -> Result<impl Feed + use<E>, Error<E>> {
    if matches!(instruction, Instruction::FunctionSet { width, .. } if width != state.width()) {
        return Err(SetupError::BusWidth.into());
    }
    let mut display_control = display_control();
    let rest = move |state: &mut State| match instruction {
        Instruction::ClearDisplay | Instruction::ReturnHome => state.next_op_to_visible_cursor(),
        Instruction::ShiftCursor(_) | Instruction::SetDdramAddress(_) => state.next_op_to_cursor(),
        Instruction::DisplayControl { .. } => display_control.next_op(state),
        Instruction::FunctionSet { .. } => {
            (state.next_resync_op()).or_else(|| state.next_op_to_visible_cursor())
        }
        _ => None,
    };
    Ok(once(move |state| follow(instruction, state)).then(rest))
}

/// Notes an instruction's effect, and returns its op if it can be sent as it is.
fn follow(instruction: Instruction, state: &mut State) -> Option<Op> {
    let as_it_is = Some(Op::instruction(instruction, state.chips));
    match instruction {
        Instruction::ClearDisplay => return Some(state.clear()),
        Instruction::ReturnHome => return Some(state.home()),
        Instruction::SetCgramAddress(address) => return Some(state.address_cgram(address)),
        Instruction::EntryMode { direction, shift } => {
            state.set_entry_mode(direction, shift);
            return as_it_is;
        }
        Instruction::ShiftDisplay(direction) => {
            state.follow_shift(direction);
            return as_it_is;
        }
        Instruction::DisplayControl {
            display,
            cursor,
            blink,
        } => {
            state.control.set(Control::DISPLAY, display);
            state.control.set(Control::UNDERLINE, cursor);
            state.control.set(Control::BLINK, blink);
        }
        Instruction::ShiftCursor(direction) => state.shift_cursor(direction),
        Instruction::SetDdramAddress(address) => state.move_cursor_to_address(address & 0x7F),
        Instruction::FunctionSet { lines, font, .. } => state.set_function(lines, font),
        _ => return as_it_is,
    }
    None
}
