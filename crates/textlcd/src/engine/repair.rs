//! The way from any state of the module to the one that [`State`] describes, without a read.
//!
//! It is Hitachi's "initialising by instruction" (HD44780U datasheet, pages 45 and 46), which the
//! other two makers print as well. The first start differs only in clearing the display.

use textlcd_spec::{Direction, Instruction};

use super::{
    Feed, Op, State,
    state::{EIGHT_BITS, FULL_TURN},
};

/// How far a repair has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stage(u8);

impl Stage {
    pub const FIRST: Self = Self(0);
    const DONE: Self = Self(u8::MAX);
}

/// So many instructions of the sequence go as one strobe, even on four lines.
const HALVES: u8 = 4;
/// The place of Clear or Home in the sequence.
const CLEAR: u8 = 6;
const DISPLAY_OFF: Instruction = Instruction::DisplayControl {
    display: false,
    cursor: false,
    blink: false,
};

impl State {
    pub fn needs_repair(&self) -> bool {
        self.repair != Stage::DONE
    }

    pub fn request_repair(&mut self) {
        self.repair = Stage::FIRST;
        self.lose_cursor();
    }

    /// The next op of the repair that is due, if one is.
    pub fn next_repair_op(&mut self) -> Option<Op> {
        if !self.needs_repair() {
            return None;
        }
        let Stage(stage) = self.repair;
        self.repair = Stage(stage + 1);
        let Some(index) = stage.checked_sub(1) else {
            return Some(Op::RESET);
        };
        let sequence = self.sequence();
        let Some(&encoded) = sequence.get(usize::from(index)) else {
            return Some(self.shift_or_finish(index - sequence.len() as u8));
        };
        let op = Op::encoded(encoded, self.chips).blind();
        let op = if index < HALVES { op.half() } else { op };
        // The first strobe may complete a half-sent byte, at worst a Return Home.
        Some(if matches!(index, 0 | CLEAR) {
            op.long()
        } else {
            op
        })
    }

    #[inline(always)]
    fn sequence(&self) -> [u8; 8] {
        // On eight lines this keeps N and F as they were, so that nothing flickers.
        let wake = self.function | EIGHT_BITS;
        let (control, clear) = if self.cold {
            (DISPLAY_OFF.encode(), Instruction::ClearDisplay.encode())
        } else {
            // Nothing but Home undoes a shift that noise has made.
            let control = self.control_without_cursor(self.chips);
            (control.byte(), Instruction::ReturnHome.encode())
        };
        let Self {
            function,
            entry_mode,
            ..
        } = *self;
        [
            wake, wake, wake, function, function, control, clear, entry_mode,
        ]
    }

    /// Restores the display shift a cell at a time, the shorter way round, and then the cursor.
    #[inline(always)]
    fn shift_or_finish(&mut self, shifted: u8) -> Op {
        let (way, cells) = if self.shift <= FULL_TURN / 2 {
            (Direction::Right, self.shift)
        } else {
            (Direction::Left, FULL_TURN - self.shift)
        };
        if shifted < cells {
            return Op::instruction(Instruction::ShiftDisplay(way), self.chips);
        }
        // A first start has no cursor to show, and every controller to switch on.
        let chips = if self.cold {
            self.chips
        } else {
            self.cursor_chip
        };
        (self.repair, self.cold) = (Stage::DONE, false);
        Op::encoded(self.control, chips)
    }
}

/// The whole of a repair that is due.
pub(crate) struct Repair;

impl Feed for Repair {
    fn next_op(&mut self, state: &mut State) -> Option<Op> {
        state.next_repair_op()
    }
}
