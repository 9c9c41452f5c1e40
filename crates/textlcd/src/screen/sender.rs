//! Turns "write this there" into instructions and data, within a time budget.

use textlcd_spec::Instruction;

use super::{
    Cursor,
    ddram::{self, Ddram, RING},
    plan::Prices,
};
use crate::engine::{Batch, Chips, Costs, Op, State};

/// Stand-ins for pricing, which goes by RS alone.
const INSTRUCTION: Op = Op::instruction(Instruction::SetDdramAddress(0), Chips::FIRST);
const DATA: Op = Op::data(0, Chips::FIRST);

/// Where an address counter stands: a place on the DDRAM ring, or this plus a CGRAM address.
const IN_CGRAM: u8 = 0x80;
const UNKNOWN: u8 = 0xFF;

/// The registers of the controllers, as the bytes sent so far have left them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Registers {
    counters: [u8; 2],
    control: Control,
}

/// What Display Control sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Control {
    pub display: bool,
    pub cursor: Cursor,
    /// The controller that shows the cursor, or 0 if none does.
    pub chip: u8,
}

impl Control {
    fn without_cursor(display: bool) -> Self {
        Self {
            display,
            cursor: Cursor::Hidden,
            chip: 0,
        }
    }

    fn record(self, state: &mut State) {
        let both = self.cursor == Cursor::UnderlineAndBlink;
        state.set_display(self.display);
        state.set_underline(both || self.cursor == Cursor::Underline);
        state.set_blink(both || self.cursor == Cursor::Blink);
        state.set_cursor_chip(Chips::nth(self.chip));
    }
}

impl Registers {
    pub const STARTED: Self = Self {
        counters: [UNKNOWN; 2],
        control: Control {
            display: true,
            cursor: Cursor::Hidden,
            chip: 0,
        },
    };

    /// Prepares for a repair, which moves the counters and so had better hide the cursor.
    pub fn forget(&mut self, state: &mut State) {
        self.counters = [UNKNOWN; 2];
        self.control = Control::without_cursor(self.control.display);
        self.control.record(state);
    }
}

/// The next step needs a budget of this many microseconds.
pub(super) struct OutOfTime(pub u32);

/// Where the bytes of one batch go.
pub(super) struct Output<'a> {
    pub state: &'a mut State,
    pub batch: &'a mut Batch,
}

/// The sending side of one flush.
pub(super) struct Sender<'a> {
    registers: &'a mut Registers,
    ddram: Ddram,
    costs: Costs,
    /// The control and the cursor's position to end with.
    control: Control,
    cursor: Option<u8>,
    previous: Option<Op>,
    budget: u32,
    spent: u32,
}

impl<'a> Sender<'a> {
    /// The most that one call adds to a batch: a 40x4's two Display Controls, and two bytes more.
    pub const MOST_OPS: u8 = 4;

    pub fn new(registers: &'a mut Registers, ddram: Ddram, costs: Costs, budget: u32) -> Self {
        Self {
            control: registers.control,
            registers,
            ddram,
            costs,
            cursor: None,
            previous: None,
            budget,
            spent: 0,
        }
    }

    /// Sets how [`finish`](Self::finish) leaves the display. Time for that is kept in hand.
    pub fn end_with(&mut self, display: bool, cursor: Cursor, position: Option<u8>) {
        self.control = Control::without_cursor(display);
        self.cursor = position.filter(|_| cursor != Cursor::Hidden);
        if let Some(position) = self.cursor {
            self.control.cursor = cursor;
            self.control.chip = ddram::split(position).0;
        }
    }

    pub fn has_sent(&self) -> bool {
        self.previous.is_some()
    }

    /// Where a controller's counter stands on its ring.
    pub fn counter(&self, chip: u8) -> Option<u8> {
        Some(self.registers.counters[usize::from(chip & 1)]).filter(|&place| place < RING.0)
    }

    pub fn cursor_position(&self) -> Option<u8> {
        self.cursor
    }

    /// Where on its ring a controller's counter has to end.
    pub fn cursor(&self, chip: u8) -> Option<u8> {
        let (cursor_chip, place) = ddram::split(self.cursor?);
        (cursor_chip == chip).then_some(place)
    }

    pub fn prices(&self) -> Prices {
        let costs = self.costs;
        let cost = |op, previous| costs.of(op, previous) as i32;
        let jump_after = |previous| {
            cost(INSTRUCTION, previous) + cost(DATA, Some(INSTRUCTION)) - cost(DATA, previous)
        };
        Prices {
            cell: costs.data.into(),
            jump: jump_after(Some(DATA)),
            first_jump: jump_after(self.previous),
            last_jump: costs.instruction.into(),
        }
    }

    /// Sends a step of a repair, or anything else that needs no tidying up after it.
    pub fn send(&mut self, out: &mut Output<'_>, op: Op) -> Result<(), OutOfTime> {
        self.afford(self.costs.of(op, self.previous))?;
        self.push(out, op);
        Ok(())
    }

    /// Sends a row of a glyph to every controller, if there is time for `rows` of them.
    pub fn write_glyph_row(
        &mut self,
        out: &mut Output<'_>,
        (address, dots): (u8, u8),
        rows: u8,
    ) -> Result<(), OutOfTime> {
        let is_there = self.registers.counters == [IN_CGRAM + address; 2];
        self.prepare(out, is_there, false, rows)?;
        let chips = out.state.chips();
        if !is_there {
            let instruction = Instruction::SetCgramAddress(address);
            self.push(out, Op::instruction(instruction, chips));
        }
        self.push(out, Op::data(dots, chips));
        self.registers.counters = [IN_CGRAM + address + 1; 2];
        Ok(())
    }

    /// Writes a code to a position, if there is time for `cells` in a row from there.
    pub fn write_cell(
        &mut self,
        out: &mut Output<'_>,
        position: u8,
        code: u8,
        cells: u8,
    ) -> Result<(), OutOfTime> {
        let (chip, place) = ddram::split(position);
        let is_there = self.counter(chip) == Some(place);
        // A cursor that only moves on over new text, as in typing, can stay in sight.
        let is_typing = is_there && self.cursor(chip) > Some(place);
        self.prepare(out, is_there, is_typing, cells)?;
        self.go_to(out, position);
        self.push(out, Op::data(code, Chips::nth(chip)));
        self.registers.counters[usize::from(chip & 1)] = RING.advance(place, 1);
        Ok(())
    }

    /// Puts the cursor back, and sets Display Control.
    pub fn finish(&mut self, out: &mut Output<'_>) -> Result<(), OutOfTime> {
        let astray = self.cursor.filter(|&position| {
            let (chip, place) = ddram::split(position);
            self.counter(chip) != Some(place)
        });
        let instructions = u8::from(astray.is_some())
            + self.instructions_between(self.registers.control, self.control);
        self.afford(self.cost(self.previous, instructions))?;
        if let Some(position) = astray {
            self.go_to(out, position);
        }
        self.set_control(out, self.control);
        Ok(())
    }

    /// Checks that there is time to write `bytes` and then finish, and takes the cursor out of
    /// sight, as it would follow the counter about.
    fn prepare(
        &mut self,
        out: &mut Output<'_>,
        is_there: bool,
        is_typing: bool,
        bytes: u8,
    ) -> Result<(), OutOfTime> {
        let now = self.registers.control;
        let meanwhile = if is_typing {
            now
        } else {
            Control::without_cursor(now.display && self.control.display)
        };
        if self.budget != u32::MAX {
            let before = u8::from(!is_there) + self.instructions_between(now, meanwhile);
            let after = u8::from(self.cursor.is_some())
                + self.instructions_between(meanwhile, self.control);
            let previous = if before > 0 {
                Some(INSTRUCTION)
            } else {
                self.previous
            };
            let data =
                self.costs.of(DATA, previous) + u32::from(bytes - 1) * u32::from(self.costs.data);
            self.afford(self.cost(self.previous, before) + data + self.cost(Some(DATA), after))?;
        }
        self.set_control(out, meanwhile);
        Ok(())
    }

    fn go_to(&mut self, out: &mut Output<'_>, position: u8) {
        let (chip, place) = ddram::split(position);
        if self.counter(chip) != Some(place) {
            let instruction = Instruction::SetDdramAddress(self.ddram.location(position).address);
            self.push(out, Op::instruction(instruction, Chips::nth(chip)));
            self.registers.counters[usize::from(chip & 1)] = place;
        }
    }

    fn set_control(&mut self, out: &mut Output<'_>, control: Control) {
        let instructions = self.instructions_between(self.registers.control, control);
        if instructions > 0 {
            self.registers.control = control;
            control.record(out.state);
            out.state.push_control(out.batch);
            self.spent += self.cost(self.previous, instructions);
            self.previous = Some(INSTRUCTION);
        }
    }

    fn instructions_between(&self, from: Control, to: Control) -> u8 {
        if from == to {
            0
        } else {
            self.ddram.geometry.chips()
        }
    }

    fn cost(&self, previous: Option<Op>, instructions: u8) -> u32 {
        instructions.checked_sub(1).map_or(0, |more| {
            self.costs.of(INSTRUCTION, previous)
                + u32::from(more) * u32::from(self.costs.instruction)
        })
    }

    fn afford(&self, cost: u32) -> Result<(), OutOfTime> {
        if self.spent + cost <= self.budget {
            Ok(())
        } else {
            Err(OutOfTime(cost))
        }
    }

    fn push(&mut self, out: &mut Output<'_>, op: Op) {
        self.spent += self.costs.of(op, self.previous);
        self.previous = Some(op);
        out.batch.push(op);
    }
}
