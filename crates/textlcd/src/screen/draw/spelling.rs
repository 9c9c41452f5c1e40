//! The cells that a character takes, where that is not simply one.

use textlcd_spec::{FlashTable, Rom, flash_table};

const VOICED: char = '゛';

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

/// The character for each cell that a character takes: none, one or two.
pub(super) type Spelling = [Option<char>; 2];

/// Spells a character that the ROM lacks, in the form that the ROM or the font may have.
pub(super) fn spell(character: char, rom: Rom) -> Spelling {
    let one = match character {
        // Skin tones, tags and more variation selectors.
        '\n' | '\r' | '\u{1F3FB}'..='\u{1F3FF}' | '\u{E0000}'..='\u{E0FFF}' => return [None; 2],
        '\t' | '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{3000}' => ' ',
        '℃' => return [Some('°'), Some('C')],
        'ぁ'..='ヺ' if rom.encode(VOICED).is_some() => return kana(character as u8),
        '！'..='～' => char::from(character as u8 + 0x20),
        _ if u16::try_from(character).is_ok_and(is_invisible) => return [None; 2],
        _ => character,
    };
    [Some(one), None]
}

fn is_invisible(point: u16) -> bool {
    let [page, low] = point.to_be_bytes();
    let byte = |at| INVISIBLE.get(at);
    let range = |at| Some((byte(at)?, byte(at + 1)?, byte(at + 2)?));
    let mut ranges = (0..).map_while(|nth| range(3 * nth));
    ranges.any(|(high, first, last)| high == page && (first..=last).contains(&low))
}

/// Spells U+3041 to U+30FA, given as the low byte, in the ROM's katakana and voicing marks.
fn kana(low: u8) -> Spelling {
    let low = if low <= 0x96 { low + 0x60 } else { low };
    let (plain, voicing) = match low {
        // The combining voicing marks, which take a cell of their own.
        0x99 | 0x9A => (low + 2, 0),
        // カ to チ and ツ to ト are each followed by their voiced form.
        0xAB..=0xC2 => (low - (!low & 1), !low & 1),
        0xC4..=0xC9 => (low & !1, low & 1),
        // ハ to ホ are each followed by both. 11 / 32 stands for a third, without a division.
        0xCF..=0xDD => {
            let plain = 0xCF + 3 * ((low - 0xCF) * 11 / 32);
            (plain, low - plain)
        }
        // ヴ, and ヷ to ヺ.
        0xF4 => (0xA6, 1),
        0xF7..=0xFA => (low - 8, 1),
        _ => (low, 0),
    };
    let in_page = |low: u8| char::from_u32(0x3000 | u32::from(low));
    let mark = in_page(VOICED as u8 - 1 + voicing).filter(|_| voicing > 0);
    [in_page(plain), mark]
}
