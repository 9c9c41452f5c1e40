//! Rows that fill, wrap and scroll, and where one frame of them ends and the next begins.

use std::{
    collections::VecDeque,
    mem,
    ops::Range,
    time::{Duration, Instant},
};

use super::{
    frame::View,
    line::{self, Line},
};
use crate::layout::Piece;

/// The cells in a line of the controller's memory, through which a display shift turns.
const MEMORY_LINE: usize = 40;
const TAB_WIDTH: usize = 8;
/// How long a frame may take over its next row. Until then that row keeps its old text.
pub const SLOWEST_ROW: Duration = Duration::from_secs(1);

/// What the next character finds still to be done. Putting these off keeps the last line, or the
/// last frame, on the glass until there is something to replace it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pending {
    Nothing,
    Newline,
    Frame,
}

/// The part of a row, or of the page, to erase. Each includes the cursor's cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    ToEnd,
    FromStart,
    All,
}

#[derive(Debug)]
pub struct Page {
    cols: usize,
    lines: VecDeque<Line>,
    row: usize,
    /// One past the last column once the row is full: it wraps only if more follows.
    col: usize,
    pub wraps: bool,
    /// Whether its view has long lines whole, for a marquee.
    pub shows_whole_lines: bool,
    /// Whether a frame also ends when its text is overwritten or scrolls away. A flood of lines is
    /// several times quicker without.
    pub keeps_every_frame: bool,
    /// Text that was sent to a place beyond the glass stays there, for a shift to bring into view.
    beyond_glass: bool,
    /// How far the text is shifted to the left.
    shift: usize,
    pending: Pending,
    /// The last frame's text, for each row that this frame has not reached.
    leftovers: Vec<Option<Line>>,
    reached_a_row_at: Instant,
    /// Whether anything was written since the last frame ended.
    has_news: bool,
    ended: Vec<View>,
}

/// Writing.
impl Page {
    pub fn new(cols: usize, rows: usize) -> Self {
        Self {
            cols,
            lines: vec![Line::default(); rows].into(),
            row: 0,
            col: 0,
            wraps: true,
            shows_whole_lines: false,
            keeps_every_frame: false,
            beyond_glass: false,
            shift: 0,
            pending: Pending::Nothing,
            leftovers: vec![None; rows],
            reached_a_row_at: Instant::now(),
            has_news: false,
            ended: Vec::new(),
        }
    }

    /// Writes a piece that takes `width` cells. A character that takes none joins the one before.
    pub fn write(&mut self, piece: Piece, width: usize) {
        if let (Piece::Char(accent), 0) = (piece, width) {
            if self.pending == Pending::Nothing {
                self.lines[self.row].add_accent(accent, self.col);
            }
            return;
        }
        self.catch_up();
        if self.wraps && !self.beyond_glass && self.col + width > self.cols && self.col > 0 {
            self.next_row();
        }
        let cols = self.col..self.col + width;
        if cols.end <= line::LONGEST {
            self.col = cols.end;
            self.line_to_change(self.row, &cols).put(piece, cols);
            self.has_news = true;
        }
    }

    pub fn newline(&mut self) {
        let is_empty_line = self.pending != Pending::Nothing;
        self.catch_up();
        self.reach(self.row);
        self.has_news |= is_empty_line;
        self.pending = Pending::Newline;
    }

    pub fn form_feed(&mut self) {
        self.end_frame();
        self.pending = Pending::Frame;
    }

    fn catch_up(&mut self) {
        match mem::replace(&mut self.pending, Pending::Nothing) {
            Pending::Nothing => {}
            Pending::Newline => self.next_row(),
            Pending::Frame => self.clear(),
        }
    }

    fn next_row(&mut self) {
        if self.is_on_last_row() {
            if self.keeps_every_frame {
                self.end_frame();
            }
            self.lines.rotate_left(1);
            self.lines[self.row].clear();
        } else {
            self.row += 1;
        }
        self.set_col(0);
    }

    fn is_on_last_row(&self) -> bool {
        self.row + 1 == self.lines.len()
    }
}

/// Moving.
impl Page {
    pub fn carriage_return(&mut self) {
        self.set_col(0);
    }

    pub fn tab(&mut self) {
        self.catch_up();
        let stop = (self.col + 1).next_multiple_of(TAB_WIDTH);
        let edge = if self.wraps { self.cols } else { line::LONGEST };
        self.col = stop.min(edge).max(self.col);
    }

    /// Goes to a row, a column or both, or as near as there is in the controller's memory.
    pub fn go_to(&mut self, row: Option<usize>, col: Option<usize>) {
        if self.pending == Pending::Newline && row.is_some() {
            (self.pending, self.col) = (Pending::Nothing, 0);
        }
        self.catch_up();
        self.row = row.map_or(self.row, |row| row.min(self.lines.len() - 1));
        self.set_col(col.unwrap_or(self.col));
    }

    pub fn home(&mut self) {
        self.go_to(Some(0), Some(0));
        self.shift = 0;
    }

    /// Moves along the controller's memory, as `/dev/lcd` does.
    pub fn move_in_memory(&mut self, cols: isize) {
        self.catch_up();
        self.set_col(self.col.saturating_add_signed(cols));
    }

    /// Moves down, or up for a negative count. This and the next two stop at the edge of the glass.
    pub fn move_down(&mut self, rows: isize) {
        let (row, col) = self.next_place();
        self.go_to(
            Some(row.saturating_add_signed(rows)),
            Some(col.min(self.cols - 1)),
        );
    }

    pub fn move_right(&mut self, cols: isize) {
        let col = self.next_place().1.min(self.cols - 1);
        self.go_to_col(col.saturating_add_signed(cols));
    }

    pub fn go_to_col(&mut self, col: usize) {
        self.go_to(None, Some(col.min(self.cols - 1)));
    }

    /// Moves the text left, or right for a negative count.
    pub fn shift_left(&mut self, cols: isize) {
        self.shift = (self.shift + MEMORY_LINE).saturating_add_signed(cols) % MEMORY_LINE;
    }

    /// Where the next character goes. That is below the last row if the page has yet to scroll.
    fn next_place(&self) -> (usize, usize) {
        match self.pending {
            Pending::Nothing => (self.row, self.col),
            Pending::Newline => (self.row + 1, 0),
            Pending::Frame => (0, 0),
        }
    }

    fn set_col(&mut self, col: usize) {
        self.col = col.min(MEMORY_LINE);
        self.beyond_glass = col >= self.cols;
    }
}

/// Erasing.
impl Page {
    /// Steps back over a character and erases it, as `/dev/lcd` does.
    pub fn backspace(&mut self) {
        self.catch_up();
        if let Some(last) = self.col.checked_sub(1) {
            self.col = self.lines[self.row].start_of(last);
            self.erase(self.row, self.col..last + 1);
        }
    }

    pub fn erase_in_row(&mut self, extent: Extent) {
        // A row that has yet to scroll in is blank already.
        if self.next_place().0 < self.lines.len() {
            self.catch_up();
            let cols = match extent {
                Extent::ToEnd => self.col..line::LONGEST,
                Extent::FromStart => 0..self.col + 1,
                Extent::All => 0..line::LONGEST,
            };
            self.erase(self.row, cols);
        }
    }

    /// To erase all of the page also goes home, as on `/dev/lcd`.
    pub fn erase_in_page(&mut self, extent: Extent) {
        let (row, col) = self.next_place();
        let whole_rows = match extent {
            Extent::ToEnd if (row, col) != (0, 0) => row + 1..self.lines.len(),
            Extent::FromStart => 0..row,
            Extent::ToEnd | Extent::All => return self.clear(),
        };
        self.erase_in_row(extent);
        whole_rows.for_each(|row| self.erase(row, 0..line::LONGEST));
    }

    pub fn clear(&mut self) {
        self.end_frame();
        // A script may clear twice over, and the first time left nothing.
        let is_blank = self.lines.iter().all(|line| line.len() == 0);
        if !is_blank || self.reached_a_row_at.elapsed() >= SLOWEST_ROW {
            self.leftovers = self.lines.iter_mut().map(mem::take).map(Some).collect();
            self.reached_a_row_at = Instant::now();
        }
        self.pending = Pending::Nothing;
        self.home();
    }

    fn erase(&mut self, row: usize, cols: Range<usize>) {
        self.line_to_change(row, &cols).erase(cols);
    }
}

/// Frames.
impl Page {
    /// What to show now. Rows that the frame may still reach have their old text.
    pub fn view(&self) -> View {
        let is_due =
            self.pending != Pending::Frame && self.reached_a_row_at.elapsed() < SLOWEST_ROW;
        let lines = self.lines.iter().zip(&self.leftovers);
        self.view_of(lines.map(|(line, old)| old.as_ref().filter(|_| is_due).unwrap_or(line)))
    }

    /// Takes it that nothing more belongs to this frame.
    pub fn settle(&mut self) {
        self.leftovers.fill(None);
        self.end_frame();
    }

    /// The frames that have ended since the last call.
    pub fn take_ended(&mut self) -> impl Iterator<Item = View> {
        self.ended.drain(..)
    }

    fn end_frame(&mut self) {
        if mem::take(&mut self.has_news) {
            self.ended.push(self.view_of(self.lines.iter()));
            self.lines.iter_mut().for_each(Line::mark_as_old);
        }
    }

    fn line_to_change(&mut self, row: usize, cols: &Range<usize>) -> &mut Line {
        if self.keeps_every_frame && self.lines[row].has_new_text(cols.clone()) {
            self.end_frame();
        }
        self.reach(row);
        &mut self.lines[row]
    }

    fn reach(&mut self, row: usize) {
        if self.leftovers[row].take().is_none() {
            return;
        }
        if self.reached_a_row_at.elapsed() < SLOWEST_ROW {
            self.reached_a_row_at = Instant::now();
        }
    }

    fn view_of<'a>(&self, lines: impl Iterator<Item = &'a Line>) -> View {
        let visible = |line: &Line| {
            if self.shows_whole_lines && line.len() > self.cols {
                line.row(0..line.len())
            } else {
                line.row((0..self.cols).map(|col| (col + self.shift) % MEMORY_LINE))
            }
        };
        let (row, col) = Some(self.next_place())
            .filter(|&(row, _)| row < self.lines.len())
            .unwrap_or((self.row, self.col));
        let col = (col.min(MEMORY_LINE - 1) + MEMORY_LINE - self.shift) % MEMORY_LINE;
        View {
            rows: lines.map(visible).collect(),
            cursor: (row as u8, col.min(self.cols - 1) as u8),
        }
    }
}
