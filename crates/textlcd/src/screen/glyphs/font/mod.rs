//! The 5x8 font for characters that a ROM lacks. It is drawn in `glyphs.txt` and `parts.txt`.

mod sheet;

use textlcd_spec::{FlashTable, Rom, flash_table};

use super::{blocks, is_same};
use crate::screen::Glyph;
use sheet::{COUNT, ENTRY_LEN};

/// In rising order: a code point, high byte first, and its eight rows.
const TABLE: FlashTable = flash_table!(sheet::pack());

/// A character's dots, to go with the letters of `rom`.
pub(super) fn shape(character: char, rom: Rom) -> Option<Glyph> {
    let Some(index) = find(character) else {
        return blocks::shape(character);
    };
    let mut glyph = [0; 8];
    for (row, offset) in glyph.iter_mut().zip(2..) {
        *row = TABLE.get(index * ENTRY_LEN + offset)?;
    }
    // A02's letters stand on the cursor's row, one lower than those of the other ROMs.
    let joins_its_neighbours = matches!(character, '─'..='▟');
    if let [a, b, c, d, e, f, g, 0] = glyph
        && rom == Rom::A02
        && !joins_its_neighbours
    {
        glyph = [0, a, b, c, d, e, f, g];
    }
    Some(glyph)
}

/// The character that a shape of the font or the widgets stands for, on a module with `rom`.
///
/// Of letters that share a shape it gives the Latin one, or else the Cyrillic.
/// [`Canvas::identify`](crate::Canvas::identify) knows which was drawn.
pub fn identify(glyph: Glyph, rom: Rom) -> Option<char> {
    let font = (0..COUNT).filter_map(|index| char::from_u32(point_at(index)?.into()));
    let matches =
        |&character: &char| shape(character, rom).is_some_and(|shape| is_same(&shape, &glyph));
    let is_less_likely = |character: &char| matches!(character, 'ĸ' | 'Ά'..='ώ');
    blocks::characters()
        .chain(font)
        .filter(matches)
        .min_by_key(is_less_likely)
}

fn find(character: char) -> Option<usize> {
    let wanted = u16::try_from(character).ok()?;
    let (mut low, mut high) = (0, COUNT);
    while low < high {
        let middle = (low + high) / 2;
        match point_at(middle)? {
            point if point < wanted => low = middle + 1,
            point if point > wanted => high = middle,
            _ => return Some(middle),
        }
    }
    None
}

fn point_at(index: usize) -> Option<u16> {
    let at = index * ENTRY_LEN;
    Some(u16::from_be_bytes([TABLE.get(at)?, TABLE.get(at + 1)?]))
}
