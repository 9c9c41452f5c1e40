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

    /// Takes the next byte, if it can be sent at once and as it is.
    #[inline(always)]
    fn plain_code(&mut self, state: &State) -> Option<u8> {
        let mut rest = self.utf8.clone();
        let byte = *rest.next()?;
        (Rom::is_universal(byte) && state.counter_is_at_cursor()).then(|| {
            self.utf8 = rest;
            byte
        })
    }

    /// Apart, so that a plain byte does not pay for saving the registers that this needs.
    #[inline(never)]
    fn any_op(&mut self, state: &mut State) -> Option<Op> {
        if let Some(op) = state.next_repair_op() {
            return Some(op);
        }
        loop {
            let mut rest = self.utf8.clone();
            match next_character(&mut rest) {
                None => return state.next_op_to_visible_cursor(),
                Some('\n') => state.new_line(),
                Some('\r') => state.carriage_return(),
                // A combining accent has no cell of its own.
                Some('\u{300}'..='\u{36F}') => {}
                Some(character) => {
                    if let Some(op) = state.next_op_before_code() {
                        return Some(op);
                    }
                    self.utf8 = rest;
                    let code = code_for(character, *self.rom);
                    return Some(Op::data(code, state.cursor_chip()));
                }
            }
            self.utf8 = rest;
        }
    }
}

impl Feed for Text<'_> {
    fn next_op(&mut self, state: &mut State) -> Option<Op> {
        let op = match self.plain_code(state) {
            Some(code) => Op::data(code, state.cursor_chip()),
            None => self.any_op(state)?,
        };
        if op.is_data() {
            state.advance_cursor();
        }
        Some(op)
    }
}

fn code_for(character: char, rom: Rom) -> u8 {
    match character {
        '\0'..='\x07' => character as u8,
        _ => rom.encode(character).unwrap_or(MISSING),
    }
}

/// `str::chars`, for a text whose plain bytes have been taken one by one.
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
