//! A rectangle of the canvas, and how text is laid out in it.

use core::{
    fmt,
    ops::{Bound, RangeBounds},
};

use super::{Align, Canvas, flow::Flow, spelling};
use crate::screen::{Cell, DrawError, Glyph, cell::Symbol};

/// A part of a [`Canvas`] to draw in, with `write!` or a widget.
///
/// Text wraps between words onto the area's next row, and `\n` starts one. What does not fit is
/// cut. An area that is off the glass draws nothing, and each way of drawing in it says so.
#[derive(Debug)]
#[must_use = "an area is for drawing in"]
pub struct Area<'a> {
    pub(super) canvas: &'a mut Canvas,
    pub(super) bounds: Bounds,
    /// The row of the area that is being written, the index of its start, and its cells so far.
    pub(super) row: u8,
    pub(super) row_start: u8,
    pub(super) len: u8,
    /// Adds a character's cell. A pointer, so that plain rows link no alignment and no wrapping.
    put: fn(&mut Area<'_>, Symbol, char),
    pub(super) flow: Flow,
    /// The character and index of the last cell, which an accent may yet change, or else a space.
    last: char,
    last_index: u8,
    pub(super) cut: bool,
}

/// A rectangle of cells, which may be off the glass.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    pub top: u8,
    pub left: u8,
    pub height: u8,
    pub width: u8,
}

/// Places to draw in.
impl Canvas {
    /// Blanks a row, to draw in it.
    pub fn row(&mut self, row: u8) -> Area<'_> {
        let mut area = self.rest_of_row(row, 0);
        area.blank();
        area
    }

    /// Blanks a rectangle, to draw in it: `area(.., ..)` is the whole glass, and `area(1..2, 8..)`
    /// the second row from its ninth column.
    pub fn area(&mut self, rows: impl RangeBounds<u8>, cols: impl RangeBounds<u8>) -> Area<'_> {
        let (top, height) = span(&rows, self.geometry().rows());
        let (left, width) = span(&cols, self.geometry().cols());
        let bounds = Bounds {
            top,
            left,
            height,
            width,
        };
        Area::new(self, bounds).align(Align::Left)
    }

    /// The rest of a row, not blanked: only the cells that are written change.
    pub fn at(&mut self, row: u8, col: u8) -> Area<'_> {
        let mut area = self.rest_of_row(row, col);
        if area.check().is_ok() {
            // This marks them as drawn, as blanking does for any other area.
            area.cells(0);
        }
        area
    }

    fn rest_of_row(&mut self, row: u8, col: u8) -> Area<'_> {
        let bounds = Bounds {
            top: row,
            left: col,
            height: 1,
            width: self.geometry().cols().saturating_sub(col),
        };
        Area::new(self, bounds)
    }
}

impl<'a> Area<'a> {
    fn new(canvas: &'a mut Canvas, bounds: Bounds) -> Self {
        Self {
            row_start: canvas.frame.index(bounds.top, bounds.left),
            canvas,
            bounds,
            row: 0,
            len: 0,
            put: |area, symbol, character| {
                let col = area.append(character);
                area.draw(col, symbol, character);
            },
            flow: Flow::default(),
            last: ' ',
            last_index: 0,
            cut: false,
        }
    }

    /// Blanks the area, and aligns each row that is written from now on.
    pub fn align(self, align: Align) -> Self {
        let mut area = Self::new(self.canvas, self.bounds);
        area.put = |area, symbol, character| {
            let col = area.flow(character);
            area.draw(col, symbol, character);
        };
        area.flow.align = align;
        area.blank();
        area
    }

    /// Writes text after what this area has already written.
    #[inline(never)]
    pub fn write_str(&mut self, text: &str) -> Result<(), DrawError> {
        self.check()?;
        text.chars().for_each(|character| self.write(character));
        Ok(())
    }

    /// What `write!` calls.
    pub fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) -> Result<(), DrawError> {
        self.check()?;
        fmt::write(self, arguments).map_err(|_| DrawError::Format)
    }

    /// Writes a glyph of your own, which holds a slot for as long as it is in a cell.
    ///
    /// It needs a slot now, so clear what held the slots first, or [`pin`](Canvas::pin) it.
    pub fn write_glyph(&mut self, glyph: Glyph) -> Result<(), DrawError> {
        self.check()?;
        let Canvas { glyphs, frame, .. } = &mut *self.canvas;
        let slot = glyphs.slot_for(&glyph, &frame.cells);
        self.write_code(slot.ok_or(DrawError::NoFreeSlot)?)
    }

    /// Writes a character code as it is: 0 to 7 for a glyph slot, or a place in the ROM.
    pub fn write_code(&mut self, code: u8) -> Result<(), DrawError> {
        self.check()?;
        self.canvas.glyphs.enable_slots();
        (self.put)(self, Symbol::from_code(code), char::REPLACEMENT_CHARACTER);
        Ok(())
    }

    /// Whether anything but spaces was left out for lack of room.
    pub fn is_cut(&self) -> bool {
        self.cut
    }

    pub(super) fn check(&self) -> Result<(), DrawError> {
        let Bounds { top, left, .. } = self.bounds;
        let (rows, cols) = (self.canvas.geometry().rows(), self.canvas.geometry().cols());
        // The error names the first cell that is off the glass.
        let (row, col) = if top >= rows || left >= cols {
            (top, left)
        } else if self.bounds.width > cols - left {
            (top, cols)
        } else if self.bounds.height > rows - top {
            (rows, left)
        } else {
            return Ok(());
        };
        Err(DrawError::OffGlass { row, col })
    }

    pub(super) fn blank(&mut self) {
        if self.check().is_ok() {
            for row in 0..self.bounds.height {
                for cell in self.cells(row) {
                    cell.symbol = Symbol::SPACE;
                }
            }
        }
    }

    /// One row of this area, blanked, as an area of its own.
    pub(super) fn single_row(&mut self, row: u8) -> Area<'_> {
        let bounds = Bounds {
            top: self.bounds.top + row,
            height: 1,
            ..self.bounds
        };
        Area::new(self.canvas, bounds).align(self.flow.align)
    }

    /// Goes on at the start of the next row.
    pub(super) fn next_row(&mut self) {
        self.row = self.bounds.height.min(self.row + 1);
        (self.row_start, self.len) = (self.start_of(self.row), 0);
    }

    pub(super) fn write(&mut self, character: char) {
        match self.canvas.glyphs.rom_code(character) {
            Some(code) => (self.put)(self, Symbol::from_code(code), character),
            None => self.write_beyond_rom(character),
        }
    }

    #[cold]
    fn write_beyond_rom(&mut self, character: char) {
        let Canvas { glyphs, frame, .. } = &mut *self.canvas;
        if character == '\n' {
            self.next_row();
            self.last = ' ';
        } else if let Some(letter) = (glyphs.repertoire.compose)(self.last, character) {
            self.last = letter;
            frame.replace(self.last_index, glyphs.symbol(letter));
        } else {
            for &character in spelling::spell(character, glyphs.rom).iter().flatten() {
                (self.put)(self, self.canvas.glyphs.symbol(character), character);
            }
        }
    }

    /// Draws a character in the column that it was given, if any.
    fn draw(&mut self, col: Option<u8>, symbol: Symbol, character: char) {
        self.last = col.map_or(' ', |_| character);
        if let Some(col) = col {
            self.last_index = self.row_start + col;
            self.canvas.frame.replace(self.last_index, symbol);
        }
    }

    /// Takes the next column of the row, if there is one.
    pub(super) fn append(&mut self, character: char) -> Option<u8> {
        if self.len == self.bounds.width || self.row == self.bounds.height {
            self.cut |= character != ' ';
            return None;
        }
        self.len += 1;
        Some(self.len - 1)
    }

    pub(super) fn cells(&mut self, row: u8) -> &mut [Cell] {
        let start = self.start_of(row);
        self.canvas.frame.stretch(start, self.bounds.width)
    }

    pub(super) fn start_of(&self, row: u8) -> u8 {
        let Bounds { top, left, .. } = self.bounds;
        self.canvas.frame.index(top + row, left)
    }
}

impl fmt::Write for Area<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        Area::write_str(self, text).map_err(|_| fmt::Error)
    }
}

#[cfg(feature = "ufmt")]
impl ufmt_write::uWrite for Area<'_> {
    type Error = DrawError;

    fn write_str(&mut self, text: &str) -> Result<(), DrawError> {
        Area::write_str(self, text)
    }
}

/// The start and length of a range that is open up to `size`.
fn span(range: &impl RangeBounds<u8>, size: u8) -> (u8, u8) {
    let start = match range.start_bound() {
        Bound::Included(&start) => start,
        Bound::Excluded(&start) => start.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let end = match range.end_bound() {
        Bound::Included(&end) => end.saturating_add(1),
        Bound::Excluded(&end) => end,
        Bound::Unbounded => size,
    };
    (start, end.saturating_sub(start))
}
