//! Which op comes next, on the way to writing a run or to putting the cursor back.

use core::mem::replace;

use textlcd_spec::Instruction;

use super::plan::{self, Prices, Ring, Run};
use crate::{
    bus::{Chips, Costs, Op},
    engine::{Control, LINE, SECOND_LINE},
    screen::Canvas,
};

/// The positions of one controller's DDRAM.
const CHIP: u8 = 2 * LINE;
/// CGRAM's addresses count as positions too, after those of both controllers.
pub(super) const CGRAM: u8 = 2 * CHIP;
/// The position of a counter that could be anywhere.
const NOWHERE: u8 = u8::MAX;

fn chip_of(position: u8) -> u8 {
    u8::from(position >= CHIP)
}

/// A position of DDRAM, counted within its controller.
pub(super) fn place(position: u8) -> u8 {
    position.checked_sub(CHIP).unwrap_or(position)
}

fn ring(chip: u8) -> Ring {
    let first = if chip == 0 { 0 } else { CHIP };
    Ring { first, len: CHIP }
}

/// Each controller's address counter, as a position, and its Display Control.
#[derive(Clone, Copy, Debug)]
pub(super) struct Registers {
    counters: [u8; 2],
    controls: [Control; 2],
}

impl Registers {
    /// The counters may be anywhere.
    pub fn new(control: Control) -> Self {
        let (counters, controls) = ([NOWHERE; 2], [control; 2]);
        Self { counters, controls }
    }
}

/// Follows the registers through a flush. A copy can run ahead, to see what a write would cost.
#[derive(Clone, Copy)]
pub(super) struct Sender<'a> {
    pub registers: Registers,
    pub costs: &'a Costs,
    /// The RS of the last op, since changing it can take time.
    last_was_data: Option<bool>,
    chips: u8,
    /// Display Control to end with, on the cursor's controller.
    control: Control,
    /// The position of a cursor that shows.
    cursor: Option<u8>,
}

/// What has to happen next.
pub(super) enum Move {
    Instruct(Op),
    /// Writes the cell at this position again, only to move the counter on.
    Walk(u8),
    /// The counter is at the run that was asked for, which now counts as written.
    Write(Run),
}

impl<'a> Sender<'a> {
    pub fn new(canvas: &Canvas, registers: Registers, costs: &'a Costs) -> Self {
        Self {
            registers,
            costs,
            last_was_data: None,
            chips: canvas.geometry().chips(),
            control: canvas.control,
            cursor: canvas.control.shows_cursor().then_some(canvas.cursor),
        }
    }

    /// Where an order may have to part neighbours. One that has a start ignores the counters.
    pub fn cuts(&self, start: Option<u8>) -> [u8; 3] {
        let [first, second] = start.map_or(self.registers.counters, |start| [start; 2]);
        [first, second, self.cursor.unwrap_or(NOWHERE)]
    }

    /// Puts rising runs into the cheapest order for each controller.
    pub fn arrange(&self, mut runs: &mut [Run]) {
        let mut prices = self.prices();
        while let Some(chip) = runs.first().map(|run| chip_of(run.first)) {
            let count = runs.iter().filter(|it| chip_of(it.first) == chip).count();
            let own;
            (own, runs) = runs.split_at_mut_checked(count).unwrap_or_default();
            plan::arrange(own, ring(chip), self.counter(chip), self.cursor, &prices);
            prices.first_jump = prices.jump;
        }
    }

    /// The next move towards writing `target`, or with none, towards the end of the flush.
    pub fn next(&mut self, target: Option<Run>) -> Option<Move> {
        let next = match target {
            Some(target) => self.towards(target),
            None => self.finish()?,
        };
        self.last_was_data = Some(!matches!(next, Move::Instruct(_)));
        Some(next)
    }

    /// The controllers that get the data for a position. Every one gets every glyph.
    pub fn chips_at(&self, position: u8) -> Chips {
        match position {
            CGRAM.. => Chips::all(self.chips),
            _ => Chips::nth(chip_of(position)),
        }
    }

    fn towards(&mut self, run: Run) -> Move {
        // The cursor follows the counter about, so it is hidden meanwhile. It stays in sight where
        // it only moves on over new text, as in typing.
        let is_there = self.is_at(run.first);
        let is_typing = is_there && Some(run.first) < self.cursor;
        let hidden = self.control.without_cursor();
        if !is_typing && let Some(op) = self.change_control(|_, now| now.and(hidden)) {
            Move::Instruct(op)
        } else if is_there {
            self.pass(run.last);
            Move::Write(run)
        } else if run.first >= CGRAM {
            self.in_cgram(run)
        } else {
            self.approach(run.first, self.prices().first_jump)
        }
    }

    fn finish(&mut self) -> Option<Move> {
        if let Some(cursor) = self.cursor.filter(|&cursor| !self.is_at(cursor)) {
            return Some(self.approach(cursor, self.prices().last_jump));
        }
        let (control, cursor_chip) = (self.control, self.cursor.map(chip_of));
        let wanted = |chip, _| match Some(chip) == cursor_chip {
            true => control,
            false => control.without_cursor(),
        };
        self.change_control(wanted).map(Move::Instruct)
    }

    /// Display Control for the first controller that does not have what it should.
    fn change_control(&mut self, wanted: impl Fn(u8, Control) -> Control) -> Option<Op> {
        (0..self.chips)
            .zip(&mut self.registers.controls)
            .find_map(|(chip, now)| {
                let wanted = wanted(chip, *now);
                (replace(now, wanted) != wanted).then(|| wanted.op(Chips::nth(chip)))
            })
    }

    fn in_cgram(&mut self, run: Run) -> Move {
        if self.registers.counters == [run.first; 2] {
            self.registers.counters = [run.last + 1; 2];
            return Move::Write(run);
        }
        self.registers.counters = [run.first; 2];
        let address = Instruction::SetCgramAddress(run.first - CGRAM);
        Move::Instruct(Op::instruction(address, Chips::all(self.chips)))
    }

    /// Walks the counter on by a cell, unless an address, at the price of `jump`, is cheaper.
    fn approach(&mut self, goal: u8, jump: i32) -> Move {
        let (chip, prices) = (chip_of(goal), self.prices());
        if let Some(at) = self.counter(chip)
            && prices.walk(ring(chip).distance(at, goal)) <= jump
        {
            self.pass(at);
            return Move::Walk(at);
        }
        self.registers.counters[usize::from(chip)] = goal;
        let address = match place(goal) {
            place @ ..LINE => place,
            place => place - LINE + SECOND_LINE,
        };
        let address = Instruction::SetDdramAddress(address);
        Move::Instruct(Op::instruction(address, Chips::nth(chip)))
    }

    /// Follows a write of the cell at a position.
    fn pass(&mut self, position: u8) {
        let chip = chip_of(position);
        self.registers.counters[usize::from(chip)] = ring(chip).after(position);
    }

    fn prices(&self) -> Prices {
        let costs = self.costs;
        let instruction = i32::from(costs.instruction);
        let jump = instruction + i32::from(costs.to_instruction) + i32::from(costs.to_data);
        Prices {
            cell: costs.data.into(),
            jump,
            first_jump: match self.last_was_data {
                None => instruction + i32::from(costs.to_first_instruction),
                Some(true) => jump,
                Some(false) => instruction,
            },
            last_jump: instruction,
        }
    }

    /// Where a controller's counter stands, if that is in its DDRAM.
    fn counter(&self, chip: u8) -> Option<u8> {
        Some(self.registers.counters[usize::from(chip)]).filter(|&position| position < CGRAM)
    }

    fn is_at(&self, position: u8) -> bool {
        self.counter(chip_of(position)) == Some(position)
    }
}
