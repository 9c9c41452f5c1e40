//! Text to codes, and codes to the ops that write them at the cursor.

use textlcd_spec::Rom;

use crate::engine::{Feed, State};

/// Stands in for a character that the ROM lacks.
const MISSING: u8 = b'?';

/// Text, after any resync that is due.
pub(super) fn text<'a>(text: &'a str, rom: &'a Rom) -> impl Feed {
    let mut characters = text.chars();
    let next_code = move |state: &mut State| characters.find_map(|it| encode(it, rom, state));
    State::next_resync_op.then(at_cursor(next_code))
}

pub(super) fn codes(codes: &[u8]) -> impl Feed {
    let mut codes = codes.iter().copied();
    at_cursor(move |_| codes.next())
}

/// `None` for a character that only moves the cursor, or takes no cell.
fn encode(character: char, rom: &Rom, state: &mut State) -> Option<u8> {
    rom.encode(character)
        .or_else(|| encode_beyond_rom(character, state))
}

// Apart on AVR, so that plain text does not load all that this needs.
#[cfg_attr(target_arch = "avr", inline(never))]
fn encode_beyond_rom(character: char, state: &mut State) -> Option<u8> {
    match character {
        '\0'..='\x07' => return Some(character as u8),
        '\n' | '\r' => state.start_row(u8::from(character == '\n')),
        // A combining accent has no cell of its own.
        '\u{300}'..='\u{36F}' => {}
        _ => return Some(MISSING),
    }
    None
}

/// Writes each code, after an address wherever the counter is not at the cursor.
fn at_cursor(mut next_code: impl FnMut(&mut State) -> Option<u8> + Send) -> impl Feed {
    let mut waiting = None;
    move |state: &mut State| {
        let Some(code) = waiting.take().or_else(|| next_code(state)) else {
            return state.next_op_to_visible_cursor();
        };
        if let Some(op) = state.next_op_to_cursor() {
            waiting = Some(code);
            return Some(op);
        }
        Some(state.write_code(code))
    }
}
