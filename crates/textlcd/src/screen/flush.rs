//! One flush: a repair if one is due, then glyphs and cells in an order that shows nothing wrong.

use super::{
    Canvas,
    ddram::{self, Ddram, RING},
    plan::{Prices, Route},
    sender::{OutOfTime, Output, Registers, Sender},
    slots::SlotSet,
};
use crate::engine::{Batch, Costs, Op, Script, State};

/// What one flush leaves for the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Backlog {
    registers: Registers,
    /// Where an unfinished flush stopped. Going on from there serves every cell in its turn,
    /// however often others change.
    resume_at: Option<u8>,
    /// The positions from there on that are written whether they have changed or not.
    distrusted: u8,
}

impl Backlog {
    pub const NONE: Self = Self {
        registers: Registers::STARTED,
        resume_at: None,
        distrusted: 0,
    };

    /// Has every cell written again.
    pub fn distrust(&mut self, chips: u8) {
        self.resume_at = Some(0);
        self.distrusted = RING.0 * chips;
    }
}

/// How a flush ended.
#[derive(Clone, Copy)]
pub(super) enum Outcome {
    Done,
    /// The budget ran out after some progress.
    Paused,
    /// The budget is less than the next step needs.
    Stuck {
        needed_us: u32,
    },
}

#[derive(Clone, Copy)]
enum Phase {
    Repair,
    Backlight,
    Glyphs(SlotSet),
    /// Plans the cells of one controller.
    Plan {
        chip: u8,
    },
    /// Follows a route whose positions are counted from `base`.
    Cells {
        route: Route,
        base: u8,
        step: u8,
    },
    Cursor,
    Finish,
    Ended,
}

pub(super) struct Flush<'a> {
    canvas: &'a mut Canvas,
    /// The code that each cell should end up with.
    codes: &'a [u8],
    sender: Sender<'a>,
    resume_at: &'a mut Option<u8>,
    distrusted: &'a mut u8,
    ddram: Ddram,
    prices: Prices,
    /// Slots that the frame needs and the display does not have yet. Cells that want one wait.
    waiting: SlotSet,
    /// Slots whose cells are blanked while they wait, so that the slot can be loaded.
    evicted: SlotSet,
    /// Whether some rows of a glyph have been sent, and not yet all.
    in_glyph: bool,
    phase: Phase,
    pub outcome: Outcome,
}

impl<'a> Flush<'a> {
    /// `codes` is scratch space of a byte for each cell.
    pub fn new(
        canvas: &'a mut Canvas,
        codes: &'a mut [u8],
        backlog: &'a mut Backlog,
        state: &mut State,
        costs: Costs,
        budget_us: u32,
    ) -> Self {
        let geometry = canvas.geometry;
        if state.needs_repair() {
            backlog.registers.forget(state);
            backlog.distrust(geometry.chips());
            canvas.slots.distrust();
        }
        let ddram = Ddram {
            geometry,
            two_lines: state.two_lines(),
        };
        let mut sender = Sender::new(&mut backlog.registers, ddram, costs, budget_us);
        let (row, col) = canvas.cursor_position;
        sender.end_with(canvas.display_on, canvas.cursor, ddram.position(row, col));
        Self {
            waiting: canvas.allocate(codes).and(canvas.slots.unsent()),
            evicted: SlotSet::NONE,
            in_glyph: false,
            canvas,
            codes,
            prices: sender.prices(),
            sender,
            resume_at: &mut backlog.resume_at,
            distrusted: &mut backlog.distrusted,
            ddram,
            phase: Phase::Repair,
            outcome: Outcome::Done,
        }
    }

    /// Sends a little, or nothing, and returns what comes next.
    fn step(&mut self, out: &mut Output<'_>) -> Result<Phase, OutOfTime> {
        Ok(match self.phase {
            Phase::Repair => {
                let mut state = *out.state;
                let op = state.next_repair_op();
                if let Some(op) = op {
                    self.sender.send(out, op)?;
                }
                *out.state = state;
                op.map_or(Phase::Backlight, |_| Phase::Repair)
            }
            Phase::Backlight => {
                if out.state.backlight() != self.canvas.backlight_on {
                    self.sender.send(out, Op::REFRESH)?;
                    out.state.set_backlight(self.canvas.backlight_on);
                }
                Phase::Glyphs(self.loadable())
            }
            Phase::Glyphs(slots) => self.load_a_row(out, slots)?,
            Phase::Plan { chip } => self.plan(chip),
            Phase::Cells { route, base, step } => match route.position(step) {
                Some(place) => {
                    let done = self.visit(out, base + place)?;
                    let step = step + u8::from(done);
                    Phase::Cells { route, base, step }
                }
                None if self.resume_at.take().is_some() => self.after_the_cells(),
                None => Phase::Plan {
                    chip: ddram::split(base).0 + 1,
                },
            },
            Phase::Cursor => match self.walk_towards_the_cursor(out) {
                Some(Ok(())) => Phase::Cursor,
                _ => Phase::Finish,
            },
            Phase::Finish | Phase::Ended => {
                self.sender.finish(out)?;
                Phase::Ended
            }
        })
    }

    /// The waiting slots that can be loaded now, without a cell showing the wrong shape.
    fn loadable(&self) -> SlotSet {
        let mut in_the_way = SlotSet::NONE;
        for (cell, &code) in self.canvas.cells.iter().zip(self.codes) {
            if cell.shown != code {
                in_the_way.add(cell.shown);
            }
        }
        let blocked = in_the_way.and(self.canvas.slots.changed());
        self.waiting.without(blocked.without(self.evicted))
    }

    fn load_a_row(&mut self, out: &mut Output<'_>, slots: SlotSet) -> Result<Phase, OutOfTime> {
        let Some(slot) = slots.and(self.waiting).first_from(0) else {
            return Ok(Phase::Plan { chip: 0 });
        };
        match self.canvas.slots.next_row(slot) {
            Some(row @ (address, _)) => {
                // The glyph may be on the glass, so it is not left half done if that can be helped.
                let starts_late = self.sender.has_sent() && !self.in_glyph;
                let rows = if starts_late { 8 - (address & 7) } else { 1 };
                self.sender.write_glyph_row(out, row, rows)?;
                self.canvas.slots.row_was_sent(address);
                self.in_glyph = true;
            }
            None => {
                self.waiting.remove(slot);
                self.in_glyph = false;
            }
        }
        Ok(Phase::Glyphs(slots))
    }

    fn plan(&mut self, chip: u8) -> Phase {
        if chip == self.ddram.geometry.chips() {
            return self.after_the_cells();
        }
        self.prices = self.sender.prices();
        let base = RING.0 * chip;
        let route = match *self.resume_at {
            Some(position) => Some(Route::round(self.ddram.all(), position)),
            None => Route::cheapest(
                RING,
                self.sender.counter(chip),
                self.sender.cursor(chip),
                &self.prices,
                |place| self.is_due(base + place, false),
            ),
        };
        let step = 0;
        route.map_or(Phase::Plan { chip: chip + 1 }, |route| Phase::Cells {
            route,
            base,
            step,
        })
    }

    fn after_the_cells(&mut self) -> Phase {
        let Some(slot) = self.waiting.first_from(0) else {
            return Phase::Cursor;
        };
        let loadable = self.loadable();
        if loadable == SlotSet::NONE {
            // Each slot is shown by a cell that waits for another.
            self.evicted.add(slot);
        }
        Phase::Glyphs(loadable)
    }

    /// Writes a position if it is due, or else a cell on the way to it. Returns which it was.
    fn visit(&mut self, out: &mut Output<'_>, position: u8) -> Result<bool, OutOfTime> {
        if self.is_due(position, *self.distrusted > 0) {
            let (from, distance) = self
                .walk(position, self.prices.first_jump)
                .unwrap_or((position, 0));
            let written = self.write(out, from, distance + 1);
            if written.is_err() {
                *self.resume_at = Some(position);
            }
            written?;
            self.prices.first_jump = self.prices.jump;
            if distance > 0 {
                return Ok(false);
            }
        }
        *self.distrusted = self.distrusted.saturating_sub(1);
        Ok(true)
    }

    fn walk_towards_the_cursor(&mut self, out: &mut Output<'_>) -> Option<Result<(), OutOfTime>> {
        // A cursor that moves on its own goes straight to its place.
        let cursor = self
            .sender
            .cursor_position()
            .filter(|_| self.sender.has_sent())?;
        let (from, distance) = self.walk(cursor, self.prices.last_jump)?;
        (distance > 0).then(|| self.write(out, from, distance))
    }

    /// The counter's position and its distance from `to`, if walking is no dearer than `jump`.
    fn walk(&self, to: u8, jump: i32) -> Option<(u8, u8)> {
        let (chip, place) = ddram::split(to);
        let counter = self.sender.counter(chip)?;
        let distance = RING.distance(counter, place);
        self.prices.walk(distance, jump)?;
        Some((to - place + counter, distance))
    }

    fn write(&mut self, out: &mut Output<'_>, position: u8, cells: u8) -> Result<(), OutOfTime> {
        let index = self.ddram.cell(position).unwrap_or(usize::MAX);
        let code = self.code_for_now(index).unwrap_or(b' ');
        self.sender.write_cell(out, position, code, cells)?;
        if let Some(cell) = self.canvas.cells.get_mut(index) {
            cell.shown = code;
        }
        Ok(())
    }

    fn is_due(&self, position: u8, distrusted: bool) -> bool {
        self.ddram.cell(position).is_some_and(|index| {
            distrusted
                || self.code_for_now(index) != self.canvas.cells.get(index).map(|cell| cell.shown)
        })
    }

    /// A cell's new code, or while that waits for its glyph, the old one.
    fn code_for_now(&self, index: usize) -> Option<u8> {
        let (code, shown) = (*self.codes.get(index)?, self.canvas.cells.get(index)?.shown);
        Some(match self.waiting.has(code) {
            false => code,
            true if self.evicted.has(shown) && shown != code => b' ',
            true => shown,
        })
    }
}

impl Script for Flush<'_> {
    fn fill(&mut self, state: &mut State, batch: &mut Batch) {
        let out = &mut Output { state, batch };
        while !matches!(self.phase, Phase::Ended) && out.batch.room() >= Sender::MOST_OPS {
            self.phase = match self.step(out) {
                Ok(next) => next,
                Err(OutOfTime(needed_us)) if !self.sender.has_sent() => {
                    self.outcome = Outcome::Stuck { needed_us };
                    Phase::Ended
                }
                Err(_) => {
                    self.outcome = Outcome::Paused;
                    match self.phase {
                        Phase::Repair | Phase::Finish => Phase::Ended,
                        _ => Phase::Finish,
                    }
                }
            };
        }
    }
}
