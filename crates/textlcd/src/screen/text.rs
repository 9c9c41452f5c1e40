//! How characters map to cells, and what stands in for one that cannot be shown.

use textlcd_spec::{FlashTable, Rom, flash_table};

use super::accents;

/// What shows where nothing better can.
const MARK: char = '?';
const VOICED: char = '゛';
const HALF_VOICED: char = '゜';

/// Combining marks, joiners, direction marks and variation selectors: the high byte of their code
/// points, and the first and last low byte.
#[rustfmt::skip]
const INVISIBLE: FlashTable = flash_table!([
    0x00, 0xAD, 0xAD,
    0x03, 0x00, 0x6F,
    0x04, 0x83, 0x89,
    0x05, 0x91, 0xBD,
    0x06, 0x4B, 0x5F,
    0x1A, 0xB0, 0xFF,
    0x1D, 0xC0, 0xFF,
    0x20, 0x0B, 0x0F,
    0x20, 0x2A, 0x2E,
    0x20, 0x60, 0x6F,
    0x20, 0xD0, 0xFF,
    0x30, 0x99, 0x9A,
    0xFE, 0x00, 0x0F,
    0xFE, 0x20, 0x2F,
    0xFE, 0xFF, 0xFF,
]);

/// The cells that a character takes.
#[derive(Clone, Copy)]
pub(super) enum Spelling {
    /// It may be an accent for the letter before it.
    NoCell,
    One(char),
    Two(char, char),
}

impl Spelling {
    pub fn cells(self) -> usize {
        match self {
            Self::NoCell => 0,
            Self::One(_) => 1,
            Self::Two(..) => 2,
        }
    }
}

/// Spells a character that the ROM does not have as it is.
pub(super) fn spell(character: char, rom: Rom) -> Spelling {
    let Ok(point) = u16::try_from(character) else {
        return match character {
            // Skin tones, tags and more variation selectors.
            '\u{1F3FB}'..='\u{1F3FF}' | '\u{E0000}'..='\u{E0FFF}' => Spelling::NoCell,
            _ => Spelling::One(char::REPLACEMENT_CHARACTER),
        };
    };
    Spelling::One(match point {
        0x0A | 0x0D => return Spelling::NoCell,
        0x09 | 0x2000..=0x200A | 0x202F | 0x3000 => ' ',
        0x2103 => return Spelling::Two('°', 'C'),
        0x2109 => return Spelling::Two('°', 'F'),
        0x3041..=0x30FA if rom.encode(VOICED).is_some() => return kana(point as u8),
        0xFF01..=0xFF5E => char::from(point as u8 + 0x20),
        _ if is_invisible(point) => return Spelling::NoCell,
        _ => character,
    })
}

fn is_invisible(point: u16) -> bool {
    let [page, low] = point.to_be_bytes();
    let mut at = 0;
    while let (Some(high), Some(first), Some(last)) = (
        INVISIBLE.get(at),
        INVISIBLE.get(at + 1),
        INVISIBLE.get(at + 2),
    ) {
        if high == page && (first..=last).contains(&low) {
            return true;
        }
        at += 3;
    }
    false
}

/// Spells U+3041 to U+30FA, given as the low byte, in the ROM's katakana and voicing marks.
fn kana(low: u8) -> Spelling {
    let low = if low <= 0x96 { low + 0x60 } else { low };
    let (plain, voicing) = match low {
        0x99 => return Spelling::One(VOICED),
        0x9A => return Spelling::One(HALF_VOICED),
        // カ to チ and ツ to ト are each followed by their voiced form.
        0xAB..=0xC2 => (low - (!low & 1), !low & 1),
        0xC4..=0xC9 => (low & !1, low & 1),
        // ハ to ホ are each followed by both.
        0xCF..=0xDD => {
            let mut voicing = low - 0xCF;
            while voicing >= 3 {
                voicing -= 3;
            }
            (low - voicing, voicing)
        }
        0xF4 => (0xA6, 1),              // ヴ
        0xF7..=0xFA => (low - 0x08, 1), // ヷ to ヺ
        _ => (low, 0),
    };
    let plain = to_char(0x3000 | u16::from(plain));
    match voicing {
        0 => Spelling::One(plain),
        1 => Spelling::Two(plain, VOICED),
        _ => Spelling::Two(plain, HALF_VOICED),
    }
}

/// The letter that a combining `mark` makes of `base`.
pub(super) fn compose(base: char, mark: char) -> Option<char> {
    accents::compose(base.try_into().ok()?, mark.try_into().ok()?).map(to_char)
}

/// The next best thing to show. Repeated, it ends at ASCII that every ROM has.
pub(super) fn stand_in(character: char) -> char {
    let point = u16::try_from(character).unwrap_or(0);
    to_char(accents::base_of(point).unwrap_or(match point {
        // Many Greek and Cyrillic capitals look like Latin ones, and A02 has the rest of Cyrillic.
        0x3B1..=0x3C9 | 0x430..=0x44F => point - 0x20,
        0x2010..=0x2015 | 0x2212 => return '-',
        0x2BC | 0x2018..=0x201B | 0x2032 => return '\'',
        0x201C..=0x201F | 0x2033 => return '"',
        0x2026 => return '.',
        0x30EE => return 'ワ',
        0x30F0 => return 'イ',
        0x30F1 => return 'エ',
        0x30F5 => return 'カ',
        0x30F6 => return 'ケ',
        _ => return MARK,
    }))
}

fn to_char(point: u16) -> char {
    char::from_u32(point.into()).unwrap_or(MARK)
}
