//! A rectangle of the canvas, and how text is laid out in it.

use core::{fmt, mem};

use super::{Align, Canvas, Cell, DrawError, Glyph, cell::Symbol, flow::Flow, text};

/// A part of a [`Canvas`] to draw in, with `write!` or a widget.
///
/// Text wraps between words onto the area's next row, and `\n` starts one. What does not fit is
/// cut. An area that is off the glass draws nothing, and each way of drawing in it says so.
#[derive(Debug)]
#[must_use = "an area is for drawing in"]
pub struct Area<'a> {
    pub(super) canvas: &'a mut Canvas,
    pub(super) bounds: Bounds,
    /// The row of the area that is being written, and the cells that it has so far.
    pub(super) row: u8,
    pub(super) len: u8,
    /// Finds the column for the next cell. A pointer, so that plain rows link no more than they use.
    place: fn(&mut Area<'_>, char) -> Option<u8>,
    pub(super) flow: Flow,
    /// The character and column of the last cell, which an accent may yet change, or else a space.
    last: char,
    last_col: u8,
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

impl<'a> Area<'a> {
    pub(super) fn new(canvas: &'a mut Canvas, bounds: Bounds) -> Self {
        Self {
            canvas,
            bounds,
            row: 0,
            len: 0,
            place: |area, character| area.append(character),
            flow: Flow::default(),
            last: ' ',
            last_col: 0,
            cut: false,
        }
    }

    /// Blanks the area, and aligns each row that is written from now on.
    pub fn align(self, align: Align) -> Self {
        let mut area = Self::new(self.canvas, self.bounds);
        area.place = |area, character| area.flow(character);
        area.flow.align = align;
        area.blank();
        area
    }

    /// Writes text after what this area has already written.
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
        let slot = self.canvas.slot_for(&glyph);
        self.write_code(slot.ok_or(DrawError::NoFreeSlot)?)
    }

    /// Writes a character code as it is: 0 to 7 for a glyph slot, or a place in the ROM.
    pub fn write_code(&mut self, code: u8) -> Result<(), DrawError> {
        self.check()?;
        self.canvas.enable_glyphs();
        self.put(Symbol::from_code(code), char::REPLACEMENT_CHARACTER);
        Ok(())
    }

    /// Whether anything but spaces was left out for lack of room.
    pub fn is_cut(&self) -> bool {
        self.cut
    }

    pub(super) fn check(&self) -> Result<(), DrawError> {
        let Bounds {
            top,
            left,
            height,
            width,
        } = self.bounds;
        let (rows, cols) = (self.canvas.geometry().rows(), self.canvas.geometry().cols());
        // The error names the first cell that is off the glass.
        let (row, col) = if top >= rows || left >= cols {
            (top, left)
        } else if width > cols - left {
            (top, cols)
        } else if height > rows - top {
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

    pub(super) fn write(&mut self, character: char) {
        if character == '\n' {
            self.row = self.bounds.height.min(self.row + 1);
            (self.len, self.last) = (0, ' ');
            return;
        }
        if let Some(code) = self.canvas.rom.encode(character) {
            return self.put(Symbol::from_code(code), character);
        }
        if let Some(letter) = (self.canvas.repertoire.compose)(self.last, character) {
            self.last = letter;
            self.replace(self.row, self.last_col, self.canvas.symbol(letter));
            return;
        }
        for &character in text::spell(character, self.canvas.rom).iter().flatten() {
            self.put(self.canvas.symbol(character), character);
        }
    }

    /// Adds the cell for a character, if there is room.
    fn put(&mut self, symbol: Symbol, character: char) {
        self.last = ' ';
        if let Some(col) = (self.place)(self, character) {
            (self.last, self.last_col) = (character, col);
            self.replace(self.row, col, symbol);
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

    pub(super) fn replace(&mut self, row: u8, col: u8, symbol: Symbol) -> Symbol {
        let cell = self.cells(row).get_mut(usize::from(col));
        cell.map_or(symbol, |cell| mem::replace(&mut cell.symbol, symbol))
    }

    pub(super) fn cells(&mut self, row: u8) -> &mut [Cell] {
        let start = self
            .canvas
            .layout
            .index(self.bounds.top + row, self.bounds.left);
        let end = start + usize::from(self.bounds.width);
        self.canvas.cells.get_mut(start..end).unwrap_or_default()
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
