//! The shapes that bars and big digits are made of. They are worked out, and need no font.

use crate::screen::Glyph;

pub(crate) const FULL: char = '█';
pub(crate) const TOP_BAR: char = '▔';
pub(crate) const MIDDLE_BAR: char = '━';
pub(crate) const BOTTOM_BAR: char = '▂';
pub(crate) const BOTH_BARS: char = '⚌';

/// The cell with so many of its eight rows lit, from the bottom.
pub(crate) fn rising(rows: u8) -> char {
    match rows {
        0 => ' ',
        _ => char::from_u32(0x2580 + u32::from(rows)).unwrap_or(FULL),
    }
}

/// The cell with so many of its five columns lit, from the left.
pub(crate) fn growing(columns: u8) -> char {
    match columns {
        0 => ' ',
        5.. => FULL,
        // ▎ ▍ ▌ ▋
        _ => char::from_u32(0x258F - u32::from(columns)).unwrap_or(FULL),
    }
}

/// Every character that the widgets use.
pub(super) fn characters() -> impl Iterator<Item = char> {
    let bars = [TOP_BAR, MIDDLE_BAR, BOTH_BARS];
    (1..=8).map(rising).chain((1..5).map(growing)).chain(bars)
}

pub(super) fn shape(character: char) -> Option<Glyph> {
    // A bit for each row, the top one highest, and the dots of those rows.
    let (mut rows, dots): (u8, u8) = match character {
        '▁'..='█' => (0xFF >> (b'\x88' - character as u8), 0x1F),
        '▉'..='▏' => (0xFF, !(0x1F >> (b'\x8F' - character as u8).clamp(1, 4))),
        TOP_BAR => (0b1100_0000, 0x1F),
        MIDDLE_BAR => (0b0001_1000, 0x1F),
        BOTH_BARS => (0b1100_0011, 0x1F),
        _ => return None,
    };
    let mut glyph = [0; 8];
    for row in &mut glyph {
        if rows & 0x80 != 0 {
            *row = dots & 0x1F;
        }
        rows <<= 1;
    }
    Some(glyph)
}
