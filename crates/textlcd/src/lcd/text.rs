//! The ops that write text or codes at the cursor. This is the path that has to be quick and small.

use core::slice::Iter;

use textlcd_spec::Rom;

use crate::engine::{Feed, Op, State};

/// Stands in for a character that the ROM lacks.
const MISSING: u8 = b'?';

/// Text, after any repair that is due.
pub(super) struct Text<'a> {
    utf8: Iter<'a, u8>,
    rom: &'a Rom,
}

impl<'a> Text<'a> {
    pub fn new(text: &'a str, rom: &'a Rom) -> Self {
        let utf8 = text.as_bytes().iter();
        Self { utf8, rom }
    }

    /// The code of the next character, with `rest` moved past it. `None` if it only moves the
    /// cursor, or takes no cell.
    // Apart on AVR, so that a plain byte does not pay for saving the registers that this needs.
    #[cfg_attr(target_arch = "avr", inline(never))]
    fn encode(rest: &mut Iter<'_, u8>, rom: &Rom, state: &mut State) -> Option<u8> {
        match next_character(rest)? {
            '\n' => state.new_line(),
            '\r' => state.carriage_return(),
            // A combining accent has no cell of its own.
            '\u{300}'..='\u{36F}' => {}
            character => return Some(code_for(character, *rom)),
        }
        None
    }
}

impl Feed for Text<'_> {
    // In the runner's loop it is quicker on AVR, but 100 bytes larger on Cortex-M0.
    #[cfg_attr(not(target_arch = "avr"), inline(never))]
    fn next_op(&mut self, state: &mut State) -> Option<Op> {
        if let Some(op) = state.next_repair_op() {
            return Some(op);
        }
        loop {
            let mut rest = self.utf8.clone();
            let code = match rest.next() {
                None => return state.next_op_to_visible_cursor(),
                Some(&byte) if Rom::is_universal(byte) => Some(byte),
                Some(_) => {
                    rest = self.utf8.clone();
                    Self::encode(&mut rest, self.rom, state)
                }
            };
            if code.is_some()
                && let Some(op) = state.next_op_before_code()
            {
                return Some(op);
            }
            self.utf8 = rest;
            if let Some(code) = code {
                state.advance_cursor();
                return Some(Op::data(code, state.cursor_chip()).leading());
            }
        }
    }

    fn more_codes(&mut self, state: &mut State) -> &[u8] {
        let text = self.utf8.as_slice();
        let within_reach = text.iter().take(state.cells_in_line().into());
        let count = within_reach
            .take_while(|&&byte| Rom::is_universal(byte))
            .count();
        let (codes, rest) = text.split_at_checked(count).unwrap_or((&[], text));
        self.utf8 = rest.iter();
        state.advance_in_line(codes.len() as u8);
        codes
    }
}

fn code_for(character: char, rom: Rom) -> u8 {
    match character {
        '\0'..='\x07' => character as u8,
        _ => rom.encode(character).unwrap_or(MISSING),
    }
}

/// `str::chars`, for a text whose plain bytes are taken as bytes.
fn next_character(utf8: &mut Iter<'_, u8>) -> Option<char> {
    let mut point = u32::from(*utf8.next()?);
    if point >= 0x80 {
        // The first byte starts with a one for each byte, and they move up as bits come in.
        let mut marker = 0x40;
        point &= 0x7F;
        while point & marker != 0 {
            point = (point ^ marker) << 6 | u32::from(utf8.next()? & 0x3F);
            marker <<= 5;
        }
    }
    char::from_u32(point)
}

/// Codes as they are, for a display that needs no repair.
pub(super) struct Codes<'a>(pub Iter<'a, u8>);

impl Feed for Codes<'_> {
    fn next_op(&mut self, state: &mut State) -> Option<Op> {
        if self.0.as_slice().is_empty() {
            return state.next_op_to_visible_cursor();
        }
        state.next_op_before_code().or_else(|| {
            state.advance_cursor();
            Some(Op::data(*self.0.next()?, state.cursor_chip()))
        })
    }
}
