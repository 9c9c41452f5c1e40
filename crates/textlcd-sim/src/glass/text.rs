//! Reads the glass back as Unicode. One code can stand for several characters, such as Latin `P`
//! and Cyrillic `Р`, so a cell is read in the light of its neighbours.

use std::ops::RangeInclusive;

use textlcd_spec::Rom;

use super::{Cell, FIRST_ROM_CODE, FULL_ROW, HEIGHT, Snapshot, first_row, pattern};
use crate::controller::SPACE;

/// For a custom glyph that has no name, by its slot.
const STAND_INS: [char; 8] = ['⓪', '①', '②', '③', '④', '⑤', '⑥', '⑦'];

type Script = RangeInclusive<char>;

const LATIN: Script = 'A'..='ž';
const CYRILLIC: Script = 'Ё'..='ґ';
const GREEK: Script = 'Ά'..='ώ';

/// A cell's text, and the ROM code that has its dots, if one does.
pub(super) struct Reading {
    pub text: String,
    code: Option<u8>,
}

impl Reading {
    fn first(&self) -> char {
        self.text.chars().next().unwrap_or(' ')
    }

    /// Makes it read as `character`, if its dots stand for that too.
    fn prefer(&mut self, character: char, rom: Rom) {
        if self.code.is_some() && rom.encode(character) == self.code {
            self.text = character.into();
        }
    }

    /// The letter of `script` that its dots stand for. Russian letters come before the others.
    fn letter_in(&self, script: &Script, rom: Rom) -> Option<char> {
        if script.contains(&self.first()) {
            return Some(self.first());
        }
        let code = Some(self.code?);
        let letters = script.clone().filter(|letter| letter.is_alphabetic());
        let same_dots = letters.filter(|&letter| rom.encode(letter) == code);
        same_dots.min_by_key(|letter| !('А'..='я').contains(letter))
    }
}

impl Snapshot {
    pub(super) fn read_row(
        &self,
        cells: &[Cell],
        name: &dyn Fn(&[u8; 8]) -> Option<char>,
    ) -> Vec<Reading> {
        let rom = self.module.rom();
        let read = |cell: &Cell| match cell.code {
            ..FIRST_ROM_CODE => self.read_glyph(cell, name),
            code => read_code(rom, code),
        };
        let mut row: Vec<_> = cells.iter().map(read).collect();
        read_signs(&mut row, rom);
        read_words(&mut row, rom);
        row
    }

    /// The first column from which a row cannot be read as `wanted` followed by spaces.
    pub(crate) fn first_difference(
        &self,
        row: u8,
        mut wanted: &str,
        name: &dyn Fn(&[u8; 8]) -> Option<char>,
    ) -> Option<usize> {
        let (rom, cells) = (self.module.rom(), self.cell_rows().nth(row.into()));
        let cells = cells.unwrap_or_default();
        for (col, (cell, reading)) in cells.iter().zip(self.read_row(cells, name)).enumerate() {
            let slot =
                (cell.code < FIRST_ROM_CODE).then_some(STAND_INS[usize::from(cell.code % 8)]);
            let stands_for = |character: char| {
                (reading.code.is_some() && rom.encode(character) == reading.code)
                    || slot == Some(printable(character))
            };
            let blank = (wanted.is_empty() && reading.text == " ").then_some("");
            let rest = wanted.strip_prefix(&reading.text);
            match rest.or(wanted.strip_prefix(stands_for)).or(blank) {
                Some(rest) => wanted = rest,
                None => return Some(col),
            }
        }
        (!wanted.trim_end_matches(' ').is_empty()).then_some(cells.len())
    }

    fn read_glyph(&self, cell: &Cell, name: &dyn Fn(&[u8; 8]) -> Option<char>) -> Reading {
        let (registers, rom) = (&self.chips[usize::from(cell.chip)], self.module.rom());
        let rows = pattern(registers, rom, cell.code);
        let dots = std::array::from_fn(|row| rows[row]);
        let plain = |character: char| Reading {
            text: character.into(),
            code: None,
        };
        let like_rom = || {
            let same = |&code: &u8| rom.dots(code)[..HEIGHT] == dots && rom.decode(code).is_some();
            let code = (SPACE..=0xFF).chain(FIRST_ROM_CODE..SPACE).find(same)?;
            Some(read_code(rom, code))
        };
        let named = || {
            let by_caller = name(&dots).filter(|name| !name.is_control());
            by_caller
                .or_else(|| name_block(dots))
                .map(plain)
                .or_else(like_rom)
        };
        let written = registers.cgram_written >> first_row(registers, cell.code) & 0xFF != 0;
        let stand_in = || plain(STAND_INS[usize::from(cell.code % 8)]);
        written.then(named).flatten().unwrap_or_else(stand_in)
    }
}

/// The stand-in for a character that names a glyph's slot, and any other as it is.
pub(crate) fn printable(character: char) -> char {
    match character {
        '\0'..='\x07' | '\u{E000}'..='\u{E007}' => STAND_INS[character as usize % 8],
        _ => character,
    }
}

fn read_code(rom: Rom, code: u8) -> Reading {
    let text = match rom.decode(code) {
        Some(text) => text,
        None if rom.dots(code).iter().all(|&row| row == 0) => " ",
        None => "\u{FFFD}",
    };
    Reading {
        text: text.into(),
        code: Some(code),
    }
}

/// The Japanese ROMs' semi-voicing mark is a degree sign unless it follows a kana.
fn read_signs(row: &mut [Reading], rom: Rom) {
    let mut before = ' ';
    for reading in row {
        if !matches!(before, '\u{3041}'..='\u{30FA}' | '\u{FF66}'..='\u{FF9D}') {
            reading.prefer('°', rom);
            // Programs use it so even in ROM 0d, which has a ring as well.
            if reading.text == "\u{FF9F}" {
                reading.text = "°".into();
            }
        }
        before = reading.first();
    }
}

/// Spells each word in one script. A word that fits several follows the rest of its row.
fn read_words(row: &mut [Reading], rom: Rom) {
    if row.iter().all(|reading| reading.text.is_ascii()) {
        return;
    }
    let words = row.split_mut(|reading| !reading.first().is_alphabetic());
    let words: Vec<_> = words
        .filter(|word| !word.is_empty() && !is_unit(word))
        .map(|word| (spellings(word, rom), word))
        .collect();
    let certain = words.iter().filter(|(spellings, _)| spellings.len() == 1);
    let mut scripts: Vec<_> = certain
        .map(|(spellings, _)| spellings[0].0.clone())
        .collect();
    scripts.dedup();
    for (spellings, word) in words {
        let of_the_row = spellings
            .iter()
            .find(|(script, _)| scripts == [script.clone()]);
        // A letter by itself is a word in Russian, but elsewhere a symbol, such as β.
        let is_word = |(script, _): &&(Script, _)| {
            word.len() > 1 || scripts == [CYRILLIC] && *script == CYRILLIC
        };
        if let Some((_, letters)) = of_the_row.or(spellings.first()).filter(is_word) {
            for (reading, letter) in word.iter_mut().zip(letters.chars()) {
                reading.text = letter.into();
            }
        }
    }
}

/// A word in each script that has all of its letters.
fn spellings(word: &[Reading], rom: Rom) -> Vec<(Script, String)> {
    let spell = |script: Script| {
        let letters = word.iter().map(|reading| reading.letter_in(&script, rom));
        let letters = letters.collect::<Option<_>>()?;
        Some((script, letters))
    };
    [LATIN, CYRILLIC, GREEK]
        .into_iter()
        .filter_map(spell)
        .collect()
}

/// Such as the `C` of `21°C`, `MΩ` and `x̄`, which are not words of any script.
fn is_unit(word: &[Reading]) -> bool {
    match word {
        [only] => only.text == "C",
        [_, last] if last.text == "Ω" => true,
        _ => word.iter().any(|reading| reading.text.chars().count() > 1),
    }
}

/// The nearest block element, for a glyph that is filled from the bottom or from the left.
fn name_block(dots: [u8; HEIGHT]) -> Option<char> {
    let empty_rows = dots.iter().take_while(|&&row| row == 0).count();
    if dots[empty_rows..].iter().all(|&row| row == FULL_ROW) {
        return "█▇▆▅▄▃▂▁ ".chars().nth(empty_rows);
    }
    let columns = [(0x10, '▎'), (0x18, '▍'), (0x1C, '▋'), (0x1E, '▊')];
    let (_, name) = columns
        .into_iter()
        .find(|&(row, _)| dots == [row; HEIGHT])?;
    Some(name)
}
