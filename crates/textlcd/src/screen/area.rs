//! A rectangle of the canvas, and how text is laid out in it.

use core::{fmt, mem};

use super::{
    Canvas, Cell, DrawError, Glyph,
    cell::Symbol,
    slots::five_dots_wide,
    text::{self, Spelling},
};

/// Where text sits in each row of an [`Area`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Align {
    /// From the first column.
    #[default]
    Left,
    /// In the middle, or half a cell to the left of it.
    Centre,
    /// Up to the last column.
    Right,
}

/// A part of a [`Canvas`] to draw in, with `write!` or a widget.
///
/// Text wraps between words onto the area's next row, and `\n` starts one. What does not fit is
/// cut. An area that is off the glass draws nothing, and each way of drawing in it says so.
#[derive(Debug)]
#[must_use = "an area is for drawing in"]
pub struct Area<'a> {
    pub(super) canvas: &'a mut Canvas,
    pub(super) bounds: Bounds,
    align: Align,
    /// The row of the area that is being written, and the cells that it has so far.
    row: u8,
    len: u8,
    /// The cells since the last space, and the spaces before them.
    word: u8,
    spaces: u8,
    /// The character in the last cell, which an accent may yet change. Otherwise a space.
    last: char,
    /// Cells to leave out before any is drawn.
    pub(super) skip: usize,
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
            align: Align::Left,
            row: 0,
            len: 0,
            word: 0,
            spaces: 0,
            last: ' ',
            skip: 0,
            cut: false,
        }
    }

    /// Blanks the area, and aligns each row that is written from now on.
    pub fn align(self, align: Align) -> Self {
        let mut area = Self::new(self.canvas, self.bounds);
        area.align = align;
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
        let slot = self.canvas.slot_for(&five_dots_wide(glyph));
        self.write_code(slot.ok_or(DrawError::NoFreeSlot)?)
    }

    /// Writes a character code as it is: 0 to 7 for a glyph slot, or a place in the ROM.
    pub fn write_code(&mut self, code: u8) -> Result<(), DrawError> {
        self.check()?;
        self.last = ' ';
        self.put(Symbol::from_code(code), false);
        Ok(())
    }

    /// Whether anything but spaces was left out for lack of room.
    pub fn is_cut(&self) -> bool {
        self.cut
    }

    pub(super) fn check(&self) -> Result<(), DrawError> {
        let Bounds { top, left, .. } = self.bounds;
        let last = |first: u8, len: u8| first.saturating_add(len.saturating_sub(1));
        let (row, col) = (last(top, self.bounds.height), last(left, self.bounds.width));
        self.canvas.check(row, col)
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
        Area::new(self.canvas, bounds).align(self.align)
    }

    pub(super) fn write(&mut self, character: char) {
        if character == '\n' {
            self.last = ' ';
            return self.next_row();
        }
        match self.canvas.spell(character) {
            Spelling::One(character) => self.write_cell(character),
            Spelling::Two(first, second) => {
                self.write_cell(first);
                self.write_cell(second);
            }
            Spelling::NoCell => {
                if let Some(letter) = text::compose(self.last, character) {
                    self.last = letter;
                    self.set_last_cell(self.canvas.symbol(letter));
                }
            }
        }
    }

    fn write_cell(&mut self, character: char) {
        let drawn = self.put(self.canvas.symbol(character), character == ' ');
        self.last = if drawn { character } else { ' ' };
    }

    /// Adds a cell, and returns whether it is on the canvas.
    fn put(&mut self, symbol: Symbol, is_space: bool) -> bool {
        if self.skip > 0 {
            self.skip -= 1;
            return false;
        }
        if self.word > 0 && is_space {
            (self.word, self.spaces) = (0, 0);
        }
        if self.len == self.bounds.width && !is_space && self.row + 1 < self.bounds.height {
            self.wrap();
        }
        if self.len == self.bounds.width || self.row >= self.bounds.height {
            self.cut |= !is_space;
            return false;
        }
        self.resize(self.len + 1);
        self.set_last_cell(symbol);
        if is_space {
            self.spaces += 1;
        } else {
            self.word += 1;
        }
        true
    }

    /// Ends a full row, and takes the unfinished word along unless it fills the row.
    fn wrap(&mut self) {
        let width = self.bounds.width;
        let word = if self.word < width { self.word } else { 0 };
        let kept = width - word;
        for col in 0..word {
            let symbol = self.replace(self.row, kept + col, Symbol::SPACE);
            self.replace(self.row + 1, col, symbol);
        }
        self.resize(kept - self.spaces);
        self.next_row();
        self.word = word;
        self.len = word;
        self.slide(0);
    }

    fn next_row(&mut self) {
        self.row = self.bounds.height.min(self.row + 1);
        (self.len, self.word, self.spaces) = (0, 0, 0);
    }

    fn resize(&mut self, len: u8) {
        let from = self.margin();
        self.len = len;
        self.slide(from);
    }

    /// Turns the row, whose text starts at column `from`, until the text is aligned.
    fn slide(&mut self, mut from: u8) {
        while from != self.margin() {
            let cells = self.cells(self.row);
            let mut carried = cells.first().map_or(Symbol::SPACE, |cell| cell.symbol);
            for cell in cells.iter_mut().rev() {
                carried = mem::replace(&mut cell.symbol, carried);
            }
            from = if from == 0 { self.bounds.width } else { from } - 1;
        }
    }

    /// The column where the row's text starts.
    fn margin(&self) -> u8 {
        let spare = self.bounds.width.saturating_sub(self.len.max(1));
        match self.align {
            Align::Left => 0,
            Align::Centre => spare / 2,
            Align::Right => spare,
        }
    }

    fn set_last_cell(&mut self, symbol: Symbol) {
        self.replace(self.row, self.margin() + self.len - 1, symbol);
    }

    fn replace(&mut self, row: u8, col: u8, symbol: Symbol) -> Symbol {
        let cell = self.cells(row).get_mut(usize::from(col));
        cell.map_or(symbol, |cell| mem::replace(&mut cell.symbol, symbol))
    }

    fn cells(&mut self, row: u8) -> &mut [Cell] {
        let start = self.canvas.index(self.bounds.top + row, self.bounds.left);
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
