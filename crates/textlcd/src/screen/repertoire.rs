//! What a canvas can show beyond its ROM.
//!
//! A canvas starts with the least, and moves up when a glyph, a widget or the font is first asked
//! for. As their code is reached only through these tables, firmware links only what it uses.

use textlcd_spec::Rom;

use super::{
    Glyph, accents, blocks,
    flush::Flush,
    font, loading,
    slots::Slots,
    text::{self, MARK},
};

#[derive(Debug)]
pub(super) struct Repertoire {
    /// Sets the codes for a round of a flush, and gives each CGRAM address that it needs first.
    pub next_glyph_row: fn(&mut Flush<'_>) -> Option<u8>,
    pub take_glyph_row: fn(&mut Slots, u8) -> u8,
    pub shape: fn(char, Rom) -> Option<Glyph>,
    /// The letter that a combining mark makes of another.
    pub compose: fn(char, char) -> Option<char>,
    /// The next best character to show.
    pub stand_in: fn(char) -> char,
}

pub(super) static ROM_ALONE: Repertoire = Repertoire {
    next_glyph_row: loading::no_glyphs,
    take_glyph_row: |_, _| 0,
    shape: |_, _| None,
    compose: |_, _| None,
    stand_in: |_| MARK,
};

pub(super) static GLYPHS: Repertoire = Repertoire {
    next_glyph_row: loading::next_glyph_row,
    take_glyph_row: Slots::take_row,
    shape: |character, _| blocks::shape(character),
    ..ROM_ALONE
};

pub(super) static FONT: Repertoire = Repertoire {
    shape: font::shape,
    compose: accents::compose,
    stand_in: text::stand_in,
    ..GLYPHS
};
