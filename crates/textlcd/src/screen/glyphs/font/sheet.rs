//! Turns the drawings into the font's table, at compile time. A slip in them stops the build.

use crate::screen::{
    Glyph,
    glyphs::{accents, utf8::Reader},
};

pub(super) const ENTRY_LEN: usize = 10;
pub(super) const COUNT: usize = FONT.len;

const GLYPHS: Sheet = Sheet::read(include_str!("glyphs.txt"));
const PARTS: Sheet = Sheet::read(include_str!("parts.txt"));
const FONT: Sheet = with_accented_letters(GLYPHS);

/// Drawings in the order of their characters. Those of one character keep the order of the file.
struct Sheet {
    drawings: [(char, Glyph); 512],
    len: usize,
}

impl Sheet {
    const fn read(text: &str) -> Self {
        let mut sheet = Self {
            drawings: [(' ', [0; 8]); _],
            len: 0,
        };
        let mut text = Reader(text.as_bytes());
        while !text.0.is_empty() {
            let names = text.line();
            if !matches!(names.0, [] | [b'/', b'/', ..]) {
                sheet.read_strip(names, &mut text);
            }
        }
        sheet
    }

    const fn read_strip(&mut self, mut names: Reader<'_>, text: &mut Reader<'_>) {
        let mut lines: [&[u8]; 8] = [&[]; 8];
        let mut row = 0;
        while row < 8 {
            lines[row] = text.line().0;
            row += 1;
        }
        let (mut column, mut in_name) = (0, false);
        while let Some(name) = names.next() {
            match name {
                ' ' if in_name => column += 6,
                ' ' | '◌' => {}
                _ => self.insert(name, dots_at(&lines, column)),
            }
            in_name = name != ' ';
        }
        assert!(lines[0].len() == column + 5, "a drawing has no name");
    }

    const fn insert(&mut self, character: char, glyph: Glyph) {
        let mut at = self.len;
        while at > 0 && self.drawings[at - 1].0 > character {
            self.drawings[at] = self.drawings[at - 1];
            at -= 1;
        }
        self.drawings[at] = (character, glyph);
        self.len += 1;
    }

    /// The first drawing of a character, or the last.
    const fn get(&self, character: char, last: bool) -> Option<Glyph> {
        let mut found = None;
        let mut i = 0;
        while i < self.len && self.drawings[i].0 <= character {
            if self.drawings[i].0 == character && (last || found.is_none()) {
                found = Some(self.drawings[i].1);
            }
            i += 1;
        }
        found
    }
}

const fn dots_at(lines: &[&[u8]; 8], column: usize) -> Glyph {
    let mut glyph = [0; 8];
    let mut dot = 0;
    while dot < 40 {
        glyph[dot / 5] = glyph[dot / 5] << 1
            | match lines[dot / 5][column + dot % 5] {
                b'#' => 1,
                b'.' => 0,
                _ => panic!("a drawing is five of # and . wide"),
            };
        dot += 1;
    }
    glyph
}

const fn with_accented_letters(mut font: Sheet) -> Sheet {
    let mut i = 0;
    while i < accents::COUNT {
        let accents::Accented { letter, base, mark } = accents::LIST[i];
        i += 1;
        if GLYPHS.get(letter, false).is_some() {
            continue;
        }
        let mark = PARTS.get(mark, false).expect("a mark is not drawn");
        let is_below = mark[7] != 0;
        let mut glyph = match PARTS.get(base, is_below) {
            Some(glyph) => glyph,
            None => GLYPHS.get(base, false).expect("a letter is not drawn"),
        };
        let mut row = 0;
        while row < 8 {
            assert!(glyph[row] == 0 || mark[row] == 0, "no room for a mark");
            glyph[row] |= mark[row];
            row += 1;
        }
        font.insert(letter, glyph);
    }
    font
}

pub(super) const fn pack() -> [u8; COUNT * ENTRY_LEN] {
    let mut bytes = [0; _];
    let drawings = &FONT.drawings;
    let mut i = 0;
    while i < COUNT {
        let (character, glyph) = drawings[i];
        assert!(i == 0 || drawings[i - 1].0 < character, "drawn twice");
        assert!(character <= '\u{FFFF}');
        let (point, rows) = bytes.split_at_mut(i * ENTRY_LEN).1.split_at_mut(2);
        point.copy_from_slice(&(character as u16).to_be_bytes());
        rows.split_at_mut(8).0.copy_from_slice(&glyph);
        i += 1;
    }
    bytes
}
