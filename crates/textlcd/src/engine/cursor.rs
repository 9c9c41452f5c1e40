//! Where unbuffered text goes next. Text runs in reading order, which DDRAM addresses do not.

use textlcd_spec::{Instruction, Lines, Location};

use super::{Batch, Chips, Op, State};

/// The width of each half of a split 16x1.
const HALF_ROW: u8 = 8;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cursor {
    row: u8,
    /// One past either end once a row is full. The move to the next row waits for the next
    /// character, so that a newline after a full row leaves no empty one.
    col: u8,
    /// The cells that the address counter will pass in step with the cursor; 0 if it is elsewhere.
    run: u8,
    in_cgram: bool,
}

impl State {
    /// The most ops that one of these methods adds to a batch.
    pub const CURSOR_OPS: u8 = 4;

    pub fn move_cursor(&mut self, row: u8, col: u8) {
        (self.cursor.row, self.cursor.col) = (row, col);
        self.lose_cursor();
    }

    /// Notes that the address counter is no longer at the cursor.
    pub fn lose_cursor(&mut self) {
        self.cursor.run = 0;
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

    /// Writes a code at the cursor, and moves on.
    #[inline(always)]
    pub fn put(&mut self, code: u8, batch: &mut Batch) {
        if self.cursor.run == 0 {
            (self.cursor.row, self.cursor.col) = self.cell();
            self.place_cursor(batch);
        }
        batch.push(Op::data(code, self.cursor_chip));
        let step = if self.moves_right() { 1 } else { u8::MAX };
        self.cursor.col = self.cursor.col.wrapping_add(step);
        self.cursor.run = self.cursor.run.wrapping_sub(1);
        self.wrote_cell();
    }

    /// Brings the address counter to a cursor that can be seen. A hidden one can wait.
    pub fn place_visible_cursor(&mut self, batch: &mut Batch) {
        if self.cursor.run == 0 && self.shows_cursor() {
            self.place_cursor(batch);
        }
    }

    /// Points the address counter at the cursor.
    #[inline(never)]
    pub fn place_cursor(&mut self, batch: &mut Batch) {
        let (row, col) = self.cell();
        let Some(Location { chip, address }) = self.geometry.locate(row, col) else {
            return;
        };
        let chip = Chips::nth(chip);
        batch.push(Op::instruction(Instruction::SetDdramAddress(address), chip));
        if core::mem::replace(&mut self.cursor_chip, chip) != chip && self.shows_cursor() {
            self.push_control(batch);
        }
        let is_split = self.geometry.rows() == 1 && self.geometry.lines() == Lines::Two;
        let (cols, offset) = if is_split {
            (HALF_ROW, col % HALF_ROW)
        } else {
            (self.geometry.cols(), col)
        };
        self.cursor.in_cgram = false;
        self.cursor.run = match (col == self.cursor.col, self.moves_right()) {
            (false, _) => 0,
            (true, true) => cols - offset,
            (true, false) => offset + 1,
        };
    }

    /// Points the address counter at a raw DDRAM address. The cursor follows if it is on the glass.
    pub fn address_ddram(&mut self, address: u8, batch: &mut Batch) {
        let chip = u8::from(self.cursor_chip == Chips::SECOND);
        if let Some((row, col)) = self.geometry.position(Location { chip, address }) {
            self.move_cursor(row, col);
        }
        self.lose_cursor();
        self.cursor.in_cgram = false;
        batch.push(Op::instruction(
            Instruction::SetDdramAddress(address),
            self.cursor_chip,
        ));
    }

    /// Points every controller's address counter into CGRAM.
    pub fn address_cgram(&mut self, address: u8, batch: &mut Batch) {
        self.lose_cursor();
        self.cursor.in_cgram = true;
        batch.push(Op::instruction(
            Instruction::SetCgramAddress(address),
            self.chips,
        ));
    }

    /// Writes a byte wherever the address counter points.
    pub fn put_raw(&mut self, byte: u8, batch: &mut Batch) {
        self.lose_cursor();
        if self.cursor.in_cgram {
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
