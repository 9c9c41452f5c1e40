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
    /// Its `first_jump` is kept up to date: it depends on the RS of the last byte.
    pub prices: Prices,
    pub chips: usize,
    /// Display Control to end with, on the cursor's controller.
    control: Control,
    /// The position of a cursor that shows.
    pub cursor: Option<usize>,
}

/// A byte to send.
#[derive(Clone, Copy)]
pub(super) enum Byte {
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
    pub fn next(&mut self, target: Option<usize>) -> Option<Byte> {
        let goal = target.or(self.cursor).unwrap_or(0);
        let chip = ddram::chip(goal);
        let is_there = usize::from(self.registers.counters[chip]) == goal;
        let is_finishing = target.is_none() && (self.cursor.is_none() || is_there);
        // The cursor follows the counter about, so it is hidden meanwhile. It stays in sight
        // where it only moves on over new text, as in typing, or straight to its place.
        let stays = target.is_none() || (is_there && target < self.cursor);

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
                return Some(self.instruction(wanted.encode(), Chips::nth(each as u8)));
            }
        }
        match target {
            None if is_finishing => None,
            Some(CGRAM..) => Some(self.in_cgram(goal)),
            _ => Some(self.in_ddram(goal, target.is_none())),
        }
    }

    /// Every controller gets every glyph.
    fn in_cgram(&mut self, goal: usize) -> Byte {
        let chips = if self.chips == 2 {
            Chips::BOTH
        } else {
            Chips::FIRST
        };
        let is_there = self.registers.counters == [goal as u8; 2];
        self.registers.counters = [goal as u8 + u8::from(is_there); 2];
        self.data_or_address(is_there.then_some(goal), goal, chips)
    }

    fn in_ddram(&mut self, goal: usize, is_last: bool) -> Byte {
        let (chip, prices) = (ddram::chip(goal), &self.prices);
        let jump = if is_last {
            prices.last_jump
        } else {
            prices.first_jump
        };
        let is_near = |&at: &usize| at == goal || prices.walk(CHIP.distance(at, goal)) <= jump;
        let walk_from = self.counter(chip).filter(is_near);
        let base = CHIP.0 * chip;
        let after = walk_from.map_or(goal, |at| base + CHIP.advance(at - base, 1));
        self.registers.counters[chip] = after as u8;
        self.data_or_address(walk_from, goal, Chips::nth(chip as u8))
    }

    fn data_or_address(&mut self, data_at: Option<usize>, goal: usize, chips: Chips) -> Byte {
        let Some(position) = data_at else {
            return self.instruction(ddram::address(goal).encode(), chips);
        };
        self.prices.first_jump = self.prices.jump;
        Byte::Data(position, chips)
    }

    fn instruction(&mut self, byte: u8, chips: Chips) -> Byte {
        self.prices.first_jump = self.prices.last_jump;
        Byte::Instruction(Op::encoded(byte, chips))
    }
}
