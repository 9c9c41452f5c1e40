//! One character cell: what is drawn in it, and what the display holds.

/// Character codes are kept where no character is, among UTF-16's surrogates.
const CODE_PAGE: u8 = 0xD8;
/// A cell is stored as its difference from a blank one, so that a new canvas is all zeros. Any
/// other pattern is first laid out on the stack, where it costs 5 % of an Arduino Uno's RAM.
const BLANK_SYMBOL: u16 = u16::from_be_bytes([CODE_PAGE, b' ']);

/// The storage for one character of a [`Canvas`](super::Canvas): three bytes.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub(super) symbol: Symbol,
    shown: u8,
}

impl Cell {
    pub(super) const BLANK: Self = Self {
        symbol: Symbol::SPACE,
        shown: 0,
    };

    /// The code that was last sent for it.
    pub(super) fn shown(self) -> u8 {
        self.shown ^ b' '
    }

    pub(super) fn set_shown(&mut self, code: u8) {
        self.shown = code ^ b' ';
    }
}

/// A character code, or a character that the ROM lacks.
///
/// Such a character gets its glyph slot only at the flush, when the whole frame is known. So the
/// order of drawing never matters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Symbol([u8; 2]);

impl Symbol {
    pub const SPACE: Self = Self::from_code(b' ');

    pub const fn from_code(code: u8) -> Self {
        // Codes 8 to 15 show the same glyphs as 0 to 7.
        Self::new(u16::from_be_bytes([
            CODE_PAGE,
            if code < 16 { code & 7 } else { code },
        ]))
    }

    pub fn from_character(character: char) -> Self {
        Self::new(u16::try_from(character).unwrap_or(0xFFFD))
    }

    pub fn code(self) -> Option<u8> {
        let [page, code] = self.value().to_be_bytes();
        (page == CODE_PAGE).then_some(code)
    }

    pub fn character(self) -> Option<char> {
        char::from_u32(self.value().into())
    }

    const fn new(value: u16) -> Self {
        Self((value ^ BLANK_SYMBOL).to_le_bytes())
    }

    fn value(self) -> u16 {
        u16::from_le_bytes(self.0) ^ BLANK_SYMBOL
    }
}
