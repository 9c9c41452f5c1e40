//! The way from any state of the module to the one that [`State`] describes, without a read.
//!
//! It is Hitachi's "initialising by instruction" (HD44780U datasheet, pages 45 and 46), which the
//! other two makers print as well. The first start differs only in clearing the display.

use textlcd_spec::{Direction, Instruction};

use super::{Batch, Op, Script, State, state::EIGHT_BITS};

/// How far a repair has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stage(u8);

impl Stage {
    pub const FIRST: Self = Self(0);
    const DONE: Self = Self(u8::MAX);
}

/// The stage from which the display shift is restored, a cell at a time.
const SHIFTING: u8 = 9;

impl State {
    pub fn needs_repair(&self) -> bool {
        self.repair != Stage::DONE
    }

    pub fn request_repair(&mut self) {
        self.repair = Stage::FIRST;
    }

    /// The next op of the repair that is due, if one is.
    pub fn next_repair_op(&mut self) -> Option<Op> {
        if !self.needs_repair() {
            return None;
        }
        let Stage(stage) = self.repair;
        self.repair = Stage(stage + 1);
        let all = |instruction| Op::instruction(instruction, self.chips);
        let function = Op::encoded(self.function, self.chips);
        // On eight lines this keeps N and F as they were, so that nothing flickers.
        let wake = Op::encoded(self.function | EIGHT_BITS, self.chips).half();
        let op = match stage {
            0 => Op::RESET,
            // This one may complete a half-sent byte, at worst a Return Home.
            1 => wake.long(),
            2 | 3 => wake,
            4 => function.half(),
            5 => function,
            6 if self.cold => all(Instruction::DisplayControl {
                display: false,
                cursor: false,
                blink: false,
            }),
            6 => self.control_without_cursor(self.chips),
            7 if self.cold => all(Instruction::ClearDisplay),
            // Nothing else undoes a shift that noise has made.
            7 => all(Instruction::ReturnHome),
            8 => Op::encoded(self.entry_mode, self.chips),
            _ if stage - SHIFTING < self.shift.unsigned_abs() => {
                let way = if self.shift > 0 {
                    Direction::Right
                } else {
                    Direction::Left
                };
                return Some(all(Instruction::ShiftDisplay(way)));
            }
            _ => {
                // A first start has no cursor to show, and every controller to switch on.
                let chips = if self.cold {
                    self.chips
                } else {
                    self.cursor_chip
                };
                (self.repair, self.cold) = (Stage::DONE, false);
                return Some(Op::encoded(self.control, chips));
            }
        };
        Some(op.blind())
    }
}

/// The whole of a repair that is due. It leaves the address counter at the cursor.
pub(crate) struct Repair;

impl Script for Repair {
    fn fill(&mut self, state: &mut State, batch: &mut Batch) {
        if let Some(op) = state.next_repair_op() {
            batch.push(op);
            if !state.needs_repair() {
                state.place_cursor(batch);
            }
        }
    }
}
