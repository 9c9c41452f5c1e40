//! Which byte comes next, on the way to writing a position or to putting the cursor back.

use textlcd_spec::Instruction;

use super::{
    Cursor,
    ddram::{self, CGRAM, CHIP},
    plan::Prices,
};
use crate::engine::{Chips, Costs, Op};

const UNKNOWN: u8 = 0xFF;
const CURSOR_BITS: u8 = control(false, Cursor::UnderlineAndBlink) ^ control(false, Cursor::Hidden);

/// The byte of Display Control.
const fn control(display: bool, cursor: Cursor) -> u8 {
    let hidden = Instruction::DisplayControl {
        display,
        cursor: false,
        blink: false,
    };
    hidden.encode() | cursor as u8
}

/// Each controller's address counter, as a position, and its Display Control.
#[derive(Clone, Copy, Debug)]
#[repr(align(4))]
pub(super) struct Registers {
    counters: [u8; 2],
    controls: [u8; 2],
}

impl Registers {
    pub const STARTED: Self = Self {
        counters: [UNKNOWN; 2],
        controls: [control(true, Cursor::Hidden); 2],
    };
    pub const UNKNOWN: Self = Self {
        counters: [UNKNOWN; 2],
        controls: [UNKNOWN; 2],
    };
}

/// Follows the registers through a flush. A copy can run ahead, to see what a write would cost.
#[derive(Clone, Copy)]
pub(super) struct Sender {
    pub registers: Registers,
    pub prices: Prices,
    pub chips: usize,
    /// Display Control to end with, on the cursor's controller.
    control: u8,
    /// The position of a cursor that shows.
    pub cursor: Option<usize>,
}

/// A byte to send.
#[derive(Clone, Copy)]
pub(super) enum Send {
    Instruction(Op),
    /// Whatever belongs at this position, for these controllers.
    Data(usize, Chips),
}

impl Sender {
    #[inline]
    pub fn new(registers: Registers, chips: usize, costs: &Costs) -> Self {
        let instruction = i32::from(costs.instruction);
        Self {
            registers,
            prices: Prices {
                cell: costs.data.into(),
                jump: instruction + i32::from(costs.to_instruction) + i32::from(costs.to_data),
                first_jump: instruction + i32::from(costs.to_first_instruction),
                last_jump: instruction,
            },
            chips,
            control: 0,
            cursor: None,
        }
    }

    /// Sets how the flush leaves the display.
    #[inline]
    pub fn end_with(&mut self, display: bool, cursor: Cursor, position: usize) {
        self.control = control(display, cursor);
        self.cursor = (cursor != Cursor::Hidden).then_some(position);
    }

    /// Where a controller's counter stands, if that is in its DDRAM.
    pub fn counter(&self, chip: usize) -> Option<usize> {
        Some(self.registers.counters[chip & 1].into()).filter(|&position| position < CGRAM)
    }

    /// The next byte towards writing `target`, or with none, towards the end of the flush.
    #[inline(never)]
    pub fn next(&mut self, target: Option<usize>) -> Option<Send> {
        let goal = target.or(self.cursor).unwrap_or(0);
        let chip = ddram::chip(goal);
        let counter = usize::from(self.registers.counters[chip]);
        let is_finishing = target.is_none() && (self.cursor.is_none() || counter == goal);

        // The cursor follows the counter about, so it is hidden meanwhile. It stays in sight
        // where it only moves on over new text, as in typing, or straight to its place.
        let stays = target.is_none() || (counter == goal && target < self.cursor);
        for each in 0..self.chips {
            let now = &mut self.registers.controls[each & 1];
            let wanted = match (is_finishing, stays) {
                (true, _) if each == chip => self.control,
                (true, _) => self.control & !CURSOR_BITS,
                (false, true) => *now,
                (false, false) => self.control & !CURSOR_BITS & *now,
            };
            if wanted != *now {
                *now = wanted;
                return self.instruction(Op::encoded(wanted, Chips::nth(each as u8)));
            }
        }
        if is_finishing {
            return None;
        }

        let counters = &mut self.registers.counters;
        let (chips, is_near);
        if goal >= CGRAM {
            chips = if self.chips == 2 {
                Chips::BOTH
            } else {
                Chips::FIRST
            };
            is_near = *counters == [goal as u8; 2];
            *counters = [goal as u8 + u8::from(is_near); 2];
        } else {
            let base = CHIP.0 * chip;
            let jump = match target {
                Some(_) => self.prices.first_jump,
                None => self.prices.last_jump,
            };
            chips = Chips::nth(chip as u8);
            is_near = counter < CGRAM && self.prices.walk(CHIP.distance(counter, goal)) <= jump;
            counters[chip] = if is_near {
                base + CHIP.advance(counter - base, 1)
            } else {
                goal
            } as u8;
        }
        if is_near {
            self.prices.first_jump = self.prices.jump;
            Some(Send::Data(counter, chips))
        } else {
            self.instruction(Op::encoded(ddram::address(goal).encode(), chips))
        }
    }

    fn instruction(&mut self, op: Op) -> Option<Send> {
        self.prices.first_jump = self.prices.last_jump;
        Some(Send::Instruction(op))
    }
}
