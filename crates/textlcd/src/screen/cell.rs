//! One character cell: what is drawn in it, and what the display holds.

/// Character codes are kept where no character is, among UTF-16's surrogates.
const CODE_PAGE: u8 = 0xD8;

/// The storage for one character of a [`Canvas`](super::Canvas): three bytes.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub(super) symbol: Symbol,
    /// The code that was last sent for it.
    pub(super) shown: u8,
}

impl Cell {
    pub(super) const BLANK: Self = Self {
        symbol: Symbol::SPACE,
        shown: b' ',
    };
}

/// A character code, or a character that the ROM lacks.
///
/// Such a character gets its glyph slot only at the flush, when the whole frame is known. So the
/// order of drawing never matters.
#[derive(Clone, Copy, Debug)]
pub(super) struct Symbol([u8; 2]);

impl Symbol {
    pub const SPACE: Self = Self::from_code(b' ');

    pub const fn from_code(code: u8) -> Self {
        // Codes 8 to 15 show the same glyphs as 0 to 7.
        Self([CODE_PAGE, if code < 16 { code & 7 } else { code }])
    }

    pub fn from_character(character: char) -> Self {
        Self(u16::try_from(character).unwrap_or(0xFFFD).to_be_bytes())
    }

    pub fn code(self) -> Option<u8> {
        (self.0[0] == CODE_PAGE).then_some(self.0[1])
    }

    pub fn character(self) -> Option<char> {
        char::from_u32(u16::from_be_bytes(self.0).into())
    }
}
