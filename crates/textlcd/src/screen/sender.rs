//! Which byte comes next, on the way to writing a position or to putting the cursor back.

use textlcd_spec::Instruction;

use super::{
    Canvas,
    ddram::{self, CGRAM, CHIP},
    plan::Prices,
};
use crate::engine::{Chips, Costs, Op};

const UNKNOWN: u8 = 0xFF;

/// The D, C and B bits of Display Control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Control(u8);

impl Control {
    pub const DISPLAY: Self = Self(0b100);
    pub const UNDERLINE: Self = Self(0b010);
    pub const BLINK: Self = Self(0b001);

    pub fn set(&mut self, bit: Self, on: bool) {
        self.0 = if on { self.0 | bit.0 } else { self.0 & !bit.0 };
    }

    pub fn display_on(self) -> bool {
        self.without_cursor() == Self::DISPLAY
    }

    fn without_cursor(self) -> Self {
        self.and(Self::DISPLAY)
    }

    fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    fn encode(self) -> u8 {
        let all_off = Instruction::DisplayControl {
            display: false,
            cursor: false,
            blink: false,
        };
        all_off.encode() | self.0
    }
}

/// Each controller's address counter, as a position, and its Display Control.
#[derive(Clone, Copy, Debug)]
pub(super) struct Registers {
    counters: [u8; 2],
    controls: [Control; 2],
}

impl Registers {
    pub const STARTED: Self = Self {
        counters: [UNKNOWN; 2],
        controls: [Control::DISPLAY; 2],
    };
    pub const UNKNOWN: Self = Self {
        counters: [UNKNOWN; 2],
        controls: [Control(UNKNOWN); 2],
    };
}

/// Follows the registers through a flush. A copy can run ahead, to see what a write would cost.
#[derive(Clone, Copy)]
pub(super) struct Sender {
    pub registers: Registers,
    pub prices: Prices,
    pub chips: usize,
    /// Display Control to end with, on the cursor's controller.
    control: Control,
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
    pub fn new(canvas: &Canvas, costs: &Costs) -> Self {
        let control = canvas.control;
        let instruction = i32::from(costs.instruction);
        Self {
            registers: canvas.backlog.registers,
            prices: Prices {
                cell: costs.data.into(),
                jump: instruction + i32::from(costs.to_instruction) + i32::from(costs.to_data),
                first_jump: instruction + i32::from(costs.to_first_instruction),
                last_jump: instruction,
            },
            chips: canvas.geometry().chips().into(),
            control,
            cursor: (control != control.without_cursor()).then_some(canvas.cursor.into()),
        }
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
                (true, _) => self.control.without_cursor(),
                (false, true) => *now,
                (false, false) => self.control.without_cursor().and(*now),
            };
            if wanted != *now {
                *now = wanted;
                return self.instruction(Op::encoded(wanted.encode(), Chips::nth(each as u8)));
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
            is_near = counter == goal
                || (counter < CGRAM && self.prices.walk(CHIP.distance(counter, goal)) <= jump);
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
