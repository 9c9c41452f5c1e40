//! Where unbuffered text goes next. Text runs in reading order, which DDRAM addresses do not.

use core::mem::replace;

use textlcd_spec::{Instruction, Location};

use super::{Batch, Chips, Op, State};

/// The width of each half of a split 16x1.
const HALF_ROW: u8 = 8;

/// Four bytes, the most that AVR copies without `memcpy`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cursor {
    row: u8,
    /// One past either end once a row is full. The move to the next row waits for the next
    /// character, so that a newline after a full row leaves no empty one.
    col: u8,
    /// The column at which the address counter and the cursor part. `col` if they have already.
    stop: u8,
    counter: Counter,
}

/// Where the address counter was last put.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Counter {
    #[default]
    Elsewhere,
    /// The cursor is between the controllers of a 40x4, and neither shows it.
    ChangingChip,
    /// At the start of the next row, while the cursor waits past the end of a full one.
    Ahead,
}

impl State {
    pub fn move_cursor(&mut self, row: u8, col: u8) {
        (self.cursor.row, self.cursor.col) = (row, col);
        self.lose_cursor();
    }

    /// Notes that the address counter is no longer at the cursor.
    pub fn lose_cursor(&mut self) {
        self.cursor.stop = self.cursor.col;
        self.cursor.counter = Counter::Elsewhere;
    }

    pub fn carriage_return(&mut self) {
        self.move_cursor(self.cursor.row, self.row_start(self.moves_right()));
    }

    pub fn new_line(&mut self) {
        self.move_cursor(self.row_after(true), self.row_start(self.moves_right()));
    }

    /// Moves by one cell in reading order, or against it.
    pub fn step_cursor(&mut self, right: bool) {
        let (row, col) = self.cell();
        let next = col.wrapping_add(if right { 1 } else { u8::MAX });
        self.move_cursor(row, next);
        if next >= self.geometry.cols() {
            self.move_cursor(
                self.row_after(right == self.moves_right()),
                self.row_start(right),
            );
        }
    }

    /// Whether a code that is sent now lands at the cursor.
    #[inline(always)]
    const fn counter_is_at_cursor(&self) -> bool {
        self.cursor.col != self.cursor.stop
    }

    /// Follows a code that was sent while the address counter was at the cursor.
    #[inline(always)]
    pub fn advance_cursor(&mut self) {
        let step = if self.moves_right() { 1 } else { u8::MAX };
        self.cursor.col = self.cursor.col.wrapping_add(step);
        self.wrote_cell();
    }

    /// How many codes can be sent now that do nothing but move the cursor to the right.
    #[inline(always)]
    pub const fn cells_in_line(&self) -> u8 {
        if self.only_moves_right() {
            self.cursor.stop.wrapping_sub(self.cursor.col)
        } else {
            0
        }
    }

    /// Follows at most [`cells_in_line`](Self::cells_in_line) codes.
    #[inline(always)]
    pub fn advance_in_line(&mut self, cells: u8) {
        self.cursor.col = self.cursor.col.wrapping_add(cells);
    }

    /// The next op that is needed before a code can be written at the cursor, if any is.
    #[inline(always)]
    pub fn next_op_before_code(&mut self) -> Option<Op> {
        if self.counter_is_at_cursor() {
            return None;
        }
        (self.cursor.row, self.cursor.col) = self.cell();
        self.next_op_to_cursor()
    }

    /// The next op that brings the address counter to a cursor in sight. A hidden one can wait.
    pub fn next_op_to_visible_cursor(&mut self) -> Option<Op> {
        if !self.shows_cursor() || self.is_placed() {
            return None;
        }
        self.next_op_to_cursor()
    }

    pub fn place_visible_cursor(&mut self, batch: &mut Batch) {
        while let Some(op) = self.next_op_to_visible_cursor() {
            batch.push(op);
        }
    }

    /// Points the address counter at the cursor.
    pub fn place_cursor(&mut self, batch: &mut Batch) {
        self.lose_cursor();
        while !self.is_placed()
            && let Some(op) = self.next_op_to_cursor()
        {
            batch.push(op);
        }
    }

    fn is_placed(&self) -> bool {
        self.counter_is_at_cursor() || self.cursor.counter == Counter::Ahead
    }

    /// An address. On a 40x4 a cursor in sight first has to change controllers.
    #[inline(never)]
    fn next_op_to_cursor(&mut self) -> Option<Op> {
        let (row, col) = self.cell();
        let Location { chip, address } = self.geometry.locate(row, col)?;
        let chip = Chips::nth(chip);
        let previous_chip = replace(&mut self.cursor_chip, chip);
        self.cursor.stop = self.cursor.col;
        if previous_chip != chip && self.shows_cursor() {
            self.cursor.counter = Counter::ChangingChip;
            return Some(self.control_without_cursor(previous_chip));
        }
        if replace(&mut self.cursor.counter, Counter::Elsewhere) == Counter::ChangingChip {
            return Some(Op::encoded(self.control, chip));
        }
        self.in_cgram = false;
        // The bits of a column that count within one stretch of addresses.
        let within = if self.geometry.is_split() {
            HALF_ROW - 1
        } else {
            63
        };
        if col != self.cursor.col {
            self.cursor.counter = Counter::Ahead;
        } else if self.moves_right() {
            self.cursor.stop = self.geometry.cols().min((col | within) + 1);
        } else {
            self.cursor.stop = (col & !within).wrapping_sub(1);
        }
        Some(Op::instruction(Instruction::SetDdramAddress(address), chip))
    }

    /// Points the address counter at a raw DDRAM address. The cursor follows if it is on the glass.
    pub fn address_ddram(&mut self, address: u8, batch: &mut Batch) {
        let chip = u8::from(self.cursor_chip == Chips::SECOND);
        if let Some((row, col)) = self.geometry.position(Location { chip, address }) {
            self.move_cursor(row, col);
        }
        self.lose_cursor();
        self.in_cgram = false;
        batch.push(Op::instruction(
            Instruction::SetDdramAddress(address),
            self.cursor_chip,
        ));
    }

    /// Points every controller's address counter into CGRAM.
    pub fn address_cgram(&mut self, address: u8, batch: &mut Batch) {
        self.lose_cursor();
        self.in_cgram = true;
        batch.push(Op::instruction(
            Instruction::SetCgramAddress(address),
            self.chips,
        ));
    }

    /// Writes a byte wherever the address counter points.
    pub fn put_raw(&mut self, byte: u8, batch: &mut Batch) {
        self.lose_cursor();
        if self.in_cgram {
            batch.push(Op::data(byte, self.chips));
        } else {
            batch.push(Op::data(byte, self.cursor_chip));
            self.wrote_cell();
        }
    }

    /// The controller that has the cursor, and so answers reads.
    pub const fn cursor_chip(&self) -> Chips {
        self.cursor_chip
    }

    /// The cell that the next character goes to.
    pub fn cell(&self) -> (u8, u8) {
        if self.cursor.col < self.geometry.cols() {
            (self.cursor.row, self.cursor.col)
        } else {
            (self.row_after(true), self.row_start(self.moves_right()))
        }
    }

    fn row_start(&self, right: bool) -> u8 {
        if right { 0 } else { self.geometry.cols() - 1 }
    }

    /// Glass has 1, 2 or 4 rows, so a mask wraps round without a division.
    fn row_after(&self, down: bool) -> u8 {
        let step = if down { 1 } else { u8::MAX };
        self.cursor.row.wrapping_add(step) & (self.geometry.rows() - 1)
    }
}
