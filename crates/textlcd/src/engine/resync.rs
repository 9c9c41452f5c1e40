//! The way from any state of the module to the one that [`State`] describes, without a read.
//!
//! It is Hitachi's "initialising by instruction" (HD44780U datasheet, pages 45 and 46), which the
//! other two makers print as well. The first start-up differs only in clearing the display.

use core::mem::replace;

use textlcd_spec::{Direction, Instruction};

use super::{
    Control, State,
    state::{EIGHT_BITS, FULL_TURN},
};
use crate::bus::{Chips, Kind, Op};

const DISPLAY_OFF: u8 = Control::OFF.encode();
const CLEAR: u8 = Instruction::ClearDisplay.encode();
const HOME: u8 = Instruction::ReturnHome.encode();

/// What a resync sends next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    Reset,
    /// Three Function Sets for eight lines bring the module there from any nibble phase.
    FirstWake,
    SecondWake,
    ThirdWake,
    Width,
    Function,
    Display,
    /// Nothing but Home undoes a shift that noise has made.
    Home,
    EntryMode,
    /// The display's shift, of which so many cells are restored, and then Display Control.
    Shift(u8),
    Done,
}

impl State {
    pub fn needs_resync(&self) -> bool {
        !matches!(self.resync, Stage::Done)
    }

    pub fn request_resync(&mut self) {
        self.resync = Stage::Reset;
        self.forget_counter();
    }

    /// The next op of the resync that is due, if one is.
    pub fn next_resync_op(&mut self) -> Option<Op> {
        if !self.needs_resync() {
            return None;
        }
        // On eight lines, waking with the true N and F keeps the display from flickering.
        let wake = self.function | EIGHT_BITS;
        let no_cursor = self.control.without_cursor();
        let (kind, byte);
        (kind, byte, self.resync) = match self.resync {
            Stage::Reset => {
                self.resync = Stage::FirstWake;
                return Some(Op::new(Kind::Reset, self.light.level(), Chips::NONE));
            }
            Stage::FirstWake => (Kind::FirstWake, wake, Stage::SecondWake),
            Stage::SecondWake => (Kind::Wake, wake, Stage::ThirdWake),
            Stage::ThirdWake => (Kind::Wake, wake, Stage::Width),
            Stage::Width => (Kind::Wake, self.function, Stage::Function),
            Stage::Function => (Kind::Setup, self.function, Stage::Display),
            Stage::Display if self.is_first_start => (Kind::Setup, DISPLAY_OFF, Stage::Home),
            Stage::Display => (Kind::Setup, no_cursor.encode(), Stage::Home),
            Stage::Home if self.is_first_start => (Kind::SlowSetup, CLEAR, Stage::EntryMode),
            Stage::Home => (Kind::SlowSetup, HOME, Stage::EntryMode),
            Stage::EntryMode => (Kind::Setup, self.entry_mode, Stage::Shift(0)),
            Stage::Shift(restored) => return Some(self.shift_or_switch_on(restored)),
            Stage::Done => return None,
        };
        Some(Op::new(kind, byte, self.chips))
    }

    /// Shifts a cell at a time, the shorter way round.
    fn shift_or_switch_on(&mut self, restored: u8) -> Op {
        let (way, cells) = match self.shift {
            shift if shift <= FULL_TURN / 2 => (Direction::Right, shift),
            shift => (Direction::Left, FULL_TURN - shift),
        };
        if restored < cells {
            self.resync = Stage::Shift(restored + 1);
            return Op::instruction(Instruction::ShiftDisplay(way), self.chips);
        }
        // A first start-up has no cursor to show, and every controller to switch on.
        self.resync = Stage::Done;
        match replace(&mut self.is_first_start, false) {
            true => self.control.op(self.chips),
            false => self.control.op(self.cursor_chip()),
        }
    }
}
