//! Cells to character codes, with a glyph in CGRAM for each character that the ROM lacks.

mod accents;
mod allocate;
pub(super) mod blocks;
pub(super) mod font;
mod rounds;
mod slots;
mod stand_ins;
mod utf8;

use core::ptr;

use textlcd_spec::Rom;

pub(super) use rounds::Round;
pub(super) use slots::is_same;

use super::{Glyph, cell::Symbol, frame::Frame};
use slots::Slots;
use stand_ins::MARK;

/// The character of pinned slot 0: the first of Unicode's private use area.
pub(super) const FIRST_PINNED: u32 = 0xE000;

/// All that a canvas can show.
#[derive(Debug)]
pub(crate) struct Glyphs {
    pub rom: Rom,
    pub repertoire: &'static Repertoire,
    pub slots: Slots,
}

/// A canvas starts with the least repertoire, and moves up when a glyph, a widget or the font is
/// first asked for. As their code is reached only through here, firmware links only what it uses.
#[derive(Debug)]
pub(crate) struct Repertoire {
    /// Gives each drawn cell its code for a round of a flush.
    pub begin_round: fn(&mut Glyphs, &mut Frame, &mut [u8], &mut Round),
    /// The next CGRAM address that the round has to load.
    pub next_row: fn(&Slots, &Round) -> Option<u8>,
    pub take_row: fn(&mut Slots, u8) -> u8,
    shape: fn(char, Rom) -> Option<Glyph>,
    /// The letter that a combining mark makes of another.
    pub compose: fn(char, char) -> Option<char>,
    /// The next best character to show.
    stand_in: fn(char) -> char,
}

static ROM_ALONE: Repertoire = Repertoire {
    begin_round: |glyphs, frame, codes, _| glyphs.choose_from_rom(frame, codes),
    next_row: |_, _| None,
    take_row: |_, _| 0,
    shape: |_, _| None,
    compose: |_, _| None,
    stand_in: |_| MARK,
};

static SLOTS: Repertoire = Repertoire {
    begin_round: Glyphs::begin_round,
    next_row: |slots, round| slots.next_row_among(round.loads),
    take_row: Slots::take_row,
    shape: |character, _| blocks::shape(character),
    ..ROM_ALONE
};

pub(super) static FONT: Repertoire = Repertoire {
    shape: font::shape,
    compose: accents::compose,
    stand_in: stand_ins::stand_in,
    ..SLOTS
};

impl Glyphs {
    pub fn new(rom: Rom, tall_font: bool) -> Self {
        Self {
            rom,
            repertoire: &ROM_ALONE,
            slots: Slots::new(tall_font),
        }
    }

    pub fn enable_slots(&mut self) {
        if ptr::eq(self.repertoire, &ROM_ALONE) {
            self.repertoire = &SLOTS;
        }
    }

    pub fn shape(&self, character: char) -> Option<Glyph> {
        (self.repertoire.shape)(character, self.rom)
    }

    /// The code of a character that the ROM shows well.
    #[inline]
    pub fn rom_code(&self, character: char) -> Option<u8> {
        let code = self.rom.encode(character);
        code.filter(|_| self.poor_look_alike(character).is_none())
    }

    /// What a cell holds for a character.
    pub fn symbol(&self, character: char) -> Symbol {
        let code = self.rom_code(character);
        match code.or_else(|| self.pinned_slot(character)) {
            Some(code) => Symbol::from_code(code),
            None => Symbol::from_character(character),
        }
    }

    pub fn pinned_slot(&self, character: char) -> Option<u8> {
        let slot = u32::from(character);
        let slot = u8::try_from(slot.checked_sub(FIRST_PINNED).unwrap_or(slot)).ok()?;
        self.slots.pinned.has(slot).then_some(slot)
    }

    /// The code of a look-alike that is worth replacing if a slot is spare. There is one: the
    /// Cyrillic ROM's only ring is as large as a letter.
    fn poor_look_alike(&self, character: char) -> Option<u8> {
        (character == '°' && self.rom == Rom::ST_0T).then_some(0xEF)
    }

    /// The code that shows a symbol without the help of a shape.
    fn own_code(&self, symbol: Symbol) -> Option<u8> {
        let look_alike = || self.poor_look_alike(symbol.character()?);
        symbol.code().or_else(look_alike)
    }

    fn choose_from_rom(&self, frame: &Frame, codes: &mut [u8]) {
        let codes = codes.get_mut(frame.drawn()).unwrap_or_default();
        for (code, cell) in codes.iter_mut().zip(frame.drawn_cells()) {
            *code = self.own_code(cell.symbol).unwrap_or(MARK as u8);
        }
    }
}
