//! The controllers' RAM, in the order in which the address counter passes through it.
//!
//! A position is 0 to 79 in the first controller's DDRAM, 80 to 159 in the second's, and from 160
//! in CGRAM. The canvas keeps its cells in the same order, less those that the glass lacks.

use textlcd_spec::{Geometry, Instruction, Lines, Location};

use super::plan::Ring;

const LINE: usize = 40;
/// The first address of a controller's second line, and the addresses that the counter skips.
const SECOND_LINE: u8 = 0x40;
const SKIPPED: u8 = SECOND_LINE - LINE as u8;
/// The positions of one controller, and of two.
pub(super) const CHIP: Ring = Ring(2 * LINE);
pub(super) const BOTH_CHIPS: Ring = Ring(4 * LINE);
pub(super) const CGRAM: usize = BOTH_CHIPS.0;

/// The controller that a position of DDRAM is in.
pub(super) fn chip(position: usize) -> usize {
    usize::from(position >= CHIP.0)
}

/// The instruction that sets the counter to a position.
pub(super) fn address(position: usize) -> Instruction {
    if position >= CGRAM {
        return Instruction::SetCgramAddress((position - CGRAM) as u8);
    }
    let place = (position - CHIP.0 * chip(position)) as u8;
    let skipped = if place >= LINE as u8 { SKIPPED } else { 0 };
    Instruction::SetDdramAddress(place + skipped)
}

/// How the rows of the glass lie on the controllers' lines.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub geometry: Geometry,
    /// The cells of each line that the glass shows.
    line_len: u8,
}

impl Layout {
    #[inline]
    pub fn new(geometry: Geometry) -> Self {
        let halvings = geometry.chips() - 1 + u8::from(geometry.lines() == Lines::Two);
        Self {
            geometry,
            line_len: geometry.cells() >> halvings,
        }
    }

    /// Where the canvas keeps a cell.
    pub fn index(self, row: u8, col: u8) -> usize {
        // On one controller, rows 2 and 3 carry on the lines of rows 0 and 1.
        let is_folded = self.line_len > self.geometry.cols();
        let row = if is_folded && matches!(row, 1 | 2) {
            3 - row
        } else {
            row
        };
        usize::from(row) * usize::from(self.geometry.cols()) + usize::from(col)
    }

    pub fn position(self, row: u8, col: u8) -> u8 {
        let location = self.geometry.locate(row, col);
        location.map_or(0, |Location { chip, address }| {
            let skipped = if address >= SECOND_LINE { SKIPPED } else { 0 };
            CHIP.0 as u8 * chip + address - skipped
        })
    }

    /// Where the canvas keeps the cell at a position, if the glass has one there.
    pub fn index_at(self, position: usize, two_lines: bool) -> Option<usize> {
        let chip = chip(position);
        let place = position - CHIP.0 * chip;
        let line = usize::from(two_lines && place >= LINE);
        let (offset, len) = (place - LINE * line, usize::from(self.line_len));
        // No multiplication: on AVR, LLVM can leave a product in a register that it then reuses.
        let skipped = if chip == 0 { 0 } else { 2 * len } + if line == 0 { 0 } else { len };
        (offset < len).then_some(skipped + offset)
    }
}
