//! Where unbuffered text goes next. Text runs in reading order, which DDRAM addresses do not.

use core::mem::replace;

use textlcd_spec::{Direction, Instruction, Location};

use super::State;
use crate::bus::{Chips, Op};

/// The bit of a column that tells the two halves of a split 16x1 apart.
const SECOND_HALF: u8 = 8;
/// The bit of an address that tells a controller's two lines apart.
pub(crate) const SECOND_LINE: u8 = 0x40;
/// The addresses in each of those lines.
pub(crate) const LINE: u8 = 40;

#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor {
    row: u8,
    col: u8,
    /// Whether it is at the start of a row only because the row before is full. A newline then
    /// leaves no empty row.
    pub has_wrapped: bool,
    /// The width of the glass. From an address off the glass, the row runs to the end of its line.
    row_len: u8,
    /// The row and column that the cursor left for such an address.
    parked: (u8, u8),
    /// The controller that shows the cursor, and answers reads.
    chip: Chips,
    counter: Counter,
}

/// Where the controller's address counter is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Counter {
    AtCursor,
    Elsewhere,
    InCgram,
    /// The cursor is on its way between the controllers of a 40x4, and neither shows it.
    ChangingChip,
}

impl Cursor {
    pub const fn new(cols: u8) -> Self {
        Self {
            row: 0,
            col: 0,
            has_wrapped: false,
            row_len: cols,
            parked: (0, 0),
            chip: Chips::FIRST,
            counter: Counter::Elsewhere,
        }
    }
}

/// Moving the cursor. Nothing is sent until text or a cursor in sight needs it.
impl State {
    /// The cursor's cell, or the one that it left for an address off the glass.
    pub fn cell(&self) -> (u8, u8) {
        match self.is_off_glass() {
            true => self.cursor.parked,
            false => (self.cursor.row, self.cursor.col),
        }
    }

    pub fn cursor_chip(&self) -> Chips {
        self.cursor.chip
    }

    pub fn move_cursor(&mut self, row: u8, col: u8) {
        (self.cursor.row, self.cursor.col) = (row, col);
        (self.cursor.has_wrapped, self.cursor.row_len) = (false, self.geometry.cols());
        self.lose_counter();
    }

    /// Moves to a DDRAM address of the cursor's controller, on the glass or off it.
    pub fn move_cursor_to_address(&mut self, address: u8) {
        let chip = u8::from(self.cursor.chip == Chips::SECOND);
        if let Some((row, col)) = self.geometry.position(Location { chip, address }) {
            return self.move_cursor(row, col);
        }
        let (line_start, line_end) = match self.has_two_lines() {
            false => (0, 2 * LINE),
            true => (address & SECOND_LINE, (address & SECOND_LINE) + LINE),
        };
        // Glass of one row has no second for the second line to carry on.
        let row = u8::from(line_start > 0 && self.geometry.rows() > 1);
        let row_start = row * SECOND_LINE;
        self.cursor.parked = self.cell();
        self.move_cursor(2 * chip + row, address - row_start);
        self.cursor.row_len = line_end.max(address + 1) - row_start;
    }

    /// Goes to the start of the row that text was last written in, or of a row after it.
    pub fn start_row(&mut self, rows_down: u8) {
        let rows_down = rows_down as i8 - i8::from(self.cursor.has_wrapped);
        self.enter_row(rows_down, self.direction());
    }

    /// Moves by one cell in reading order, or against it.
    pub fn shift_cursor(&mut self, way: Direction) {
        self.step_cursor(way);
        self.cursor.has_wrapped = false;
        self.forget_counter();
    }

    fn step_cursor(&mut self, way: Direction) {
        let col = self.cursor.col;
        let next = col.wrapping_add_signed(if way == Direction::Right { 1 } else { -1 });
        (self.cursor.col, self.cursor.has_wrapped) = (next, false);
        if next >= self.cursor.row_len {
            self.enter_row(if way == self.direction() { 1 } else { -1 }, way);
            self.cursor.has_wrapped = true;
        } else if self.geometry.is_split() && (col ^ next) & SECOND_HALF != 0 {
            self.forget_counter();
        }
    }

    fn enter_row(&mut self, rows_down: i8, way: Direction) {
        // Glass has 1, 2 or 4 rows, so a mask wraps round without a division.
        let row = self.cursor.row.wrapping_add_signed(rows_down) & (self.geometry.rows() - 1);
        match way {
            Direction::Right => self.move_cursor(row, 0),
            Direction::Left => self.move_cursor(row, self.geometry.cols() - 1),
        }
    }

    fn is_off_glass(&self) -> bool {
        self.cursor.row_len != self.geometry.cols()
    }
}

/// The ops that move the address counter, and write where it is.
impl State {
    /// Notes that the counter and the cursor have parted.
    pub fn lose_counter(&mut self) {
        if self.cursor.counter == Counter::AtCursor {
            self.forget_counter();
        }
    }

    pub(super) fn forget_counter(&mut self) {
        self.cursor.counter = Counter::Elsewhere;
    }

    /// The next op that brings the counter to the cursor, until it is there.
    #[inline]
    pub fn next_op_to_cursor(&mut self) -> Option<Op> {
        (self.cursor.counter != Counter::AtCursor).then(|| self.approach_cursor())?
    }

    /// The same for a cursor in sight. A hidden one can wait.
    pub fn next_op_to_visible_cursor(&mut self) -> Option<Op> {
        (self.control.shows_cursor()).then(|| self.next_op_to_cursor())?
    }

    /// An address. On a 40x4 a cursor in sight first has to change controllers.
    fn approach_cursor(&mut self) -> Option<Op> {
        let Cursor { row, col, .. } = self.cursor;
        let beyond = if self.is_off_glass() { col } else { 0 };
        let Location { chip, address } = self.geometry.locate(row, col - beyond)?;
        let (chip, address) = (Chips::nth(chip), address + beyond);
        let previous = replace(&mut self.cursor.chip, chip);
        if previous != chip && self.control.shows_cursor() {
            self.cursor.counter = Counter::ChangingChip;
            Some(self.control.without_cursor().op(previous))
        } else if self.cursor.counter == Counter::ChangingChip {
            self.cursor.counter = Counter::Elsewhere;
            Some(self.control.op(chip))
        } else {
            self.cursor.counter = Counter::AtCursor;
            Some(Op::instruction(Instruction::SetDdramAddress(address), chip))
        }
    }

    /// Writes a code while the counter is at the cursor, and moves the cursor on.
    pub fn write_code(&mut self, code: u8) -> Op {
        self.follow_write();
        self.step_cursor(self.direction());
        Op::data(code, self.cursor.chip)
    }

    /// Points every controller's counter into CGRAM.
    pub fn address_cgram(&mut self, address: u8) -> Op {
        self.cursor.counter = Counter::InCgram;
        Op::instruction(Instruction::SetCgramAddress(address), self.chips)
    }

    /// Writes a byte wherever the counter is.
    pub fn write_raw(&mut self, byte: u8) -> Op {
        if self.cursor.counter == Counter::InCgram {
            return Op::data(byte, self.chips);
        }
        self.lend_counter();
        self.follow_write();
        Op::data(byte, self.cursor.chip)
    }

    /// Leaves the counter to raw data. The cursor stays behind, in its cell on the glass.
    pub fn lend_counter(&mut self) {
        if self.is_off_glass() && self.cursor.counter != Counter::InCgram {
            self.move_cursor(self.cursor.parked.0, self.cursor.parked.1);
        }
        self.lose_counter();
    }
}
