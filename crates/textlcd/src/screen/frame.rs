//! The cells of the glass, kept in the order in which the address counters pass through them.
//!
//! A cell's *index* is its place in the frame. Its *position* also counts the DDRAM that the glass
//! lacks: 40 for each line, so 0 to 79 are in the first controller and 80 to 159 in the second.

use core::{mem, ops::Range};

use textlcd_spec::{Geometry, Lines};

use super::cell::{Cell, Symbol};
use crate::{engine::LINE, workarounds::product};

#[derive(Debug)]
pub(crate) struct Frame<Cells: ?Sized = [Cell]> {
    pub geometry: Geometry,
    /// The cells of each line that the glass shows.
    line_len: u8,
    /// The indices from the first to the last that may differ from the display.
    drawn: Range<u8>,
    pub cells: Cells,
}

const NOTHING: Range<u8> = Range { start: 255, end: 0 };

impl<const CELLS: usize> Frame<[Cell; CELLS]> {
    #[inline]
    pub fn new(geometry: Geometry) -> Self {
        let halvings = geometry.chips() - 1 + u8::from(geometry.lines() == Lines::Two);
        Self {
            geometry,
            line_len: geometry.cells() >> halvings,
            drawn: NOTHING,
            cells: const { [Cell::BLANK; CELLS] },
        }
    }
}

impl Frame {
    pub fn index(&self, row: u8, col: u8) -> u8 {
        // On one controller, rows 2 and 3 carry on the lines of rows 0 and 1.
        let is_folded = self.line_len > self.geometry.cols();
        let is_swapped = is_folded && matches!(row, 1 | 2);
        let row = if is_swapped { 3 - row } else { row };
        product(row, self.geometry.cols()).wrapping_add(col)
    }

    pub fn position_of(&self, index: u8) -> u8 {
        let (line_start, offset) = find_line(index, self.line_len, LINE);
        line_start + offset
    }

    /// The position after the last cell of an index's line.
    pub fn line_end(&self, index: u8) -> u8 {
        find_line(index, self.line_len, LINE).0 + self.line_len
    }

    /// `None` where the glass has no cell.
    pub fn index_at(&self, position: u8) -> Option<u8> {
        let (line_start, offset) = find_line(position, LINE, self.line_len);
        (offset < self.line_len).then_some(line_start + offset)
    }

    /// Draws in a cell of a [`stretch`](Self::stretch), and returns what it held.
    pub fn replace(&mut self, index: u8, symbol: Symbol) -> Symbol {
        let cell = self.cells.get_mut(usize::from(index));
        cell.map_or(symbol, |cell| mem::replace(&mut cell.symbol, symbol))
    }

    /// Cells of one row, which the next flush will look at.
    pub fn stretch(&mut self, start: u8, count: u8) -> &mut [Cell] {
        let end = start + count;
        self.drawn = self.drawn.start.min(start)..self.drawn.end.max(end);
        let cells = self.cells.get_mut(start.into()..end.into());
        cells.unwrap_or_default()
    }

    /// Has the next flush look at every cell.
    pub fn mark_all_drawn(&mut self) {
        self.drawn = 0..self.geometry.cells();
    }

    pub fn mark_flushed(&mut self) {
        self.drawn = NOTHING;
    }

    /// All that a flush has to look at, as indices.
    pub fn drawn(&self) -> Range<usize> {
        self.drawn.start.into()..self.drawn.end.into()
    }

    pub fn drawn_cells(&self) -> &[Cell] {
        self.cells.get(self.drawn()).unwrap_or_default()
    }
}

/// For a place among lines of `len`: where its line starts among lines of `other_len`, and its
/// offset in that line. There are at most four, and small chips cannot divide.
fn find_line(mut place: u8, len: u8, other_len: u8) -> (u8, u8) {
    let mut start = 0;
    while place >= len {
        place -= len;
        start += other_len;
    }
    (start, place)
}
