//! The text of one frame: rows that fill, wrap and scroll.

use std::collections::VecDeque;

use textlcd::{Canvas, screen::DrawError};

/// The cells in a line of the controller's memory, through which a display shift turns.
const LINE_LENGTH: usize = 40;
const TAB_WIDTH: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Cell {
    #[default]
    Blank,
    /// A character and its first two accents, which is more than five dots by eight can show.
    Text([Option<char>; 3]),
    /// The second cell of a character that takes two.
    Spill,
    Glyph(u8),
}

/// What the next character finds still to be done. Putting these off keeps the last line, or the
/// last frame, on the glass until there is something to replace it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pending {
    Nothing,
    Newline,
    Frame,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Page {
    cols: usize,
    lines: VecDeque<[Cell; LINE_LENGTH]>,
    row: usize,
    /// One past the last column once the row is full: it wraps only if more follows.
    col: usize,
    /// Text that was sent to a place beyond the glass stays there, for a shift to bring into view.
    beyond_glass: bool,
    /// How far the text is shifted to the left.
    shift: usize,
    pending: Pending,
}

impl Page {
    pub fn new(cols: u8, rows: u8) -> Self {
        Self {
            cols: cols.into(),
            lines: vec![[Cell::Blank; LINE_LENGTH]; rows.into()].into(),
            row: 0,
            col: 0,
            beyond_glass: false,
            shift: 0,
            pending: Pending::Nothing,
        }
    }

    /// Writes a character that takes `width` cells. One that takes none joins the one before it.
    pub fn write(&mut self, character: char, width: usize) {
        if width > 0 {
            return self.put(Cell::Text([Some(character), None, None]), width);
        }
        if self.pending == Pending::Nothing
            && let Some(Cell::Text(cluster)) = self.lines[self.row][..self.col]
                .iter_mut()
                .rfind(|cell| **cell != Cell::Spill)
            && let Some(free) = cluster.iter_mut().find(|place| place.is_none())
        {
            *free = Some(character);
        }
    }

    pub fn write_glyph(&mut self, slot: u8) {
        self.put(Cell::Glyph(slot), 1);
    }

    pub fn newline(&mut self) {
        self.catch_up();
        self.pending = Pending::Newline;
    }

    pub fn new_frame(&mut self) {
        self.pending = Pending::Frame;
    }

    pub fn carriage_return(&mut self) {
        self.set_col(0);
    }

    pub fn tab(&mut self) {
        self.catch_up();
        let stop = (self.col + 1).next_multiple_of(TAB_WIDTH);
        self.col = stop.min(self.cols).max(self.col);
    }

    /// Steps back over a character and erases it, as `/dev/lcd` does.
    pub fn backspace(&mut self) {
        self.catch_up();
        while self.col > 0 {
            self.col -= 1;
            if std::mem::take(&mut self.lines[self.row][self.col]) != Cell::Spill {
                break;
            }
        }
    }

    /// Goes to a row, a column or both, or as near as there is.
    pub fn go_to(&mut self, row: Option<usize>, col: Option<usize>) {
        if self.pending == Pending::Newline && row.is_some() {
            (self.pending, self.col) = (Pending::Nothing, 0);
        }
        self.catch_up();
        self.row = row.map_or(self.row, |row| row.min(self.lines.len() - 1));
        self.set_col(col.unwrap_or(self.col));
    }

    pub fn move_by(&mut self, cols: isize) {
        self.catch_up();
        self.set_col(self.col.saturating_add_signed(cols));
    }

    /// Moves the text left, or right for a negative count.
    pub fn shift_left(&mut self, cols: isize) {
        self.shift = (self.shift + LINE_LENGTH).saturating_add_signed(cols) % LINE_LENGTH;
    }

    pub fn erase_rest_of_row(&mut self) {
        self.catch_up();
        self.lines[self.row][self.col..].fill(Cell::Blank);
    }

    pub fn home(&mut self) {
        self.go_to(Some(0), Some(0));
        self.shift = 0;
    }

    pub fn clear(&mut self) {
        self.lines
            .iter_mut()
            .for_each(|line| line.fill(Cell::Blank));
        self.pending = Pending::Nothing;
        self.home();
    }

    /// Draws the page on the canvas, with its first row at `top`.
    pub fn draw(&self, canvas: &mut Canvas, top: u8) -> Result<(), DrawError> {
        for (line, row) in self.lines.iter().zip(top..) {
            canvas.row(row).write_str("")?;
            let visible = line.iter().cycle().skip(self.shift).take(self.cols);
            for (cell, col) in visible.zip(0..) {
                match cell {
                    Cell::Text(cluster) => {
                        let text: String = cluster.iter().flatten().collect();
                        canvas.at(row, col).write_str(&text)?;
                    }
                    Cell::Glyph(slot) => canvas.at(row, col).write_code(*slot)?,
                    Cell::Blank | Cell::Spill => {}
                }
            }
        }
        let (row, col) = match self.pending {
            Pending::Frame => (0, 0),
            Pending::Newline if self.row + 1 < self.lines.len() => (self.row + 1, 0),
            Pending::Newline | Pending::Nothing => (self.row, self.col.min(LINE_LENGTH - 1)),
        };
        let col = ((col + LINE_LENGTH - self.shift) % LINE_LENGTH).min(self.cols - 1);
        canvas.set_cursor(top + row as u8, col as u8)
    }

    fn put(&mut self, cell: Cell, width: usize) {
        self.catch_up();
        if !self.beyond_glass && self.col + width > self.cols && self.col > 0 {
            self.next_row();
        }
        let cells = std::iter::once(cell)
            .chain(std::iter::repeat(Cell::Spill))
            .take(width);
        for (place, cell) in self.lines[self.row][self.col..].iter_mut().zip(cells) {
            *place = cell;
            self.col += 1;
        }
    }

    fn set_col(&mut self, col: usize) {
        self.col = col.min(LINE_LENGTH);
        self.beyond_glass = col >= self.cols;
    }

    fn catch_up(&mut self) {
        match std::mem::replace(&mut self.pending, Pending::Nothing) {
            Pending::Nothing => {}
            Pending::Newline => self.next_row(),
            Pending::Frame => self.clear(),
        }
    }

    fn next_row(&mut self) {
        self.set_col(0);
        if self.row + 1 < self.lines.len() {
            self.row += 1;
        } else {
            self.lines.rotate_left(1);
            self.lines[self.row].fill(Cell::Blank);
        }
    }
}
