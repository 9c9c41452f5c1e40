//! One flush: a repair if one is due, then rounds of glyphs and cells, then the cursor.

use super::{
    Canvas, Cell,
    ddram::{BOTH_CHIPS, CGRAM, CHIP},
    loading::Loading,
    plan::Route,
    sender::{Byte, Registers, Sender},
};
use crate::engine::{Costs, Feed, Op, State};

/// What one flush leaves for the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Backlog {
    pub registers: Registers,
    /// Where an unfinished flush stopped. Going on from there serves every cell in its turn,
    /// however often others change.
    pub resume_at: Option<u8>,
    /// The positions from there on that are written whether they have changed or not.
    distrusted: u8,
}

impl Backlog {
    pub const NONE: Self = Self {
        registers: Registers::STARTED,
        resume_at: None,
        distrusted: 0,
    };
    const EVERYTHING: Self = Self {
        registers: Registers::UNKNOWN,
        resume_at: Some(0),
        distrusted: BOTH_CHIPS.0 as u8,
    };
}

pub(super) struct Flush<'a> {
    pub canvas: &'a mut Canvas,
    /// The code that each cell should show at the end of this round.
    pub codes: &'a mut [u8],
    pub sender: Sender,
    pub loading: Loading,
    /// Whether another round is needed.
    pub again: bool,
    two_lines: bool,
    /// The controller to plan for next, and the route and step on the one before it.
    chip: usize,
    route: Route,
    step: usize,
}

impl<'a> Flush<'a> {
    /// `codes` is scratch space of a byte for each cell.
    #[inline(always)]
    pub fn new(
        canvas: &'a mut Canvas,
        codes: &'a mut [u8],
        state: &mut State,
        costs: &Costs,
    ) -> Self {
        canvas.upkeep.before_flush(state);
        state.set_display(canvas.control.display_on());
        if state.needs_repair() {
            canvas.backlog = Backlog::EVERYTHING;
            canvas.slots.distrust();
        }
        let (geometry, sender) = (canvas.geometry(), Sender::new(canvas, costs));
        Self {
            codes: codes.get_mut(..geometry.cells().into()).unwrap_or_default(),
            canvas,
            sender,
            loading: Loading::default(),
            again: true,
            two_lines: state.two_lines(),
            chip: sender.chips,
            route: Route::NOWHERE,
            step: 0,
        }
    }

    /// The next step of a repair, or a change of the backlight. These come before all else.
    pub fn upkeep(&self, state: &mut State) -> Option<Op> {
        state.next_repair_op().or_else(|| {
            let was_on = state.backlight();
            state.set_backlight(self.canvas.backlight_on);
            (was_on != state.backlight()).then_some(Op::REFRESH)
        })
    }

    /// The position to write next. It stays the same until that is done.
    pub fn target(&mut self) -> Option<usize> {
        loop {
            while let Some(position) = self.route.position(self.step) {
                if self.is_due(position) {
                    return Some(position);
                }
                self.pass();
            }
            if self.chip >= self.sender.chips {
                if !self.again {
                    return None;
                }
                if let Some(address) = (self.canvas.repertoire.next_glyph_row)(self) {
                    return Some(CGRAM + usize::from(address));
                }
                self.chip = 0;
            }
            self.plan();
        }
    }

    /// The next byte towards `target`, or with none, towards the end.
    pub fn next(&mut self, target: Option<usize>) -> Option<Op> {
        let byte = self.sender.next(target);
        self.canvas.backlog.registers = self.sender.registers;
        Some(match byte? {
            Byte::Instruction(op) => op,
            Byte::Data(position, chips) if position >= CGRAM => {
                let take_row = self.canvas.repertoire.take_glyph_row;
                Op::data(
                    take_row(&mut self.canvas.slots, (position - CGRAM) as u8),
                    chips,
                )
            }
            Byte::Data(position, chips) => {
                if target == Some(position) {
                    self.pass();
                }
                let code = self.cell(position).map_or(b' ', |(cell, code)| {
                    // On the way to the cursor, a new code's glyph may not be loaded yet.
                    if target.is_some() {
                        cell.set_shown(code);
                    }
                    cell.shown()
                });
                Op::data(code, chips)
            }
        })
    }

    fn plan(&mut self) {
        let (chip, sender) = (self.chip, &self.sender);
        self.step = 0;
        self.chip += 1;
        self.route = Route::NOWHERE;
        if let Some(position) = self.canvas.backlog.resume_at.take() {
            self.route = Route::round(BOTH_CHIPS, position.into());
            self.chip = self.sender.chips;
        } else if (self.canvas.cells.iter().zip(&*self.codes))
            .any(|(cell, &code)| cell.shown() != code)
        {
            let (counter, cursor, prices) = (sender.counter(chip), sender.cursor, sender.prices);
            let is_due = |position| self.is_due(position);
            self.route = Route::cheapest(CHIP, CHIP.0 * chip, counter, cursor, &prices, is_due);
        }
    }

    fn pass(&mut self) {
        self.step += 1;
        self.canvas.backlog.distrusted = self.canvas.backlog.distrusted.saturating_sub(1);
    }

    #[inline(never)]
    fn is_due(&mut self, position: usize) -> bool {
        let is_distrusted = self.canvas.backlog.distrusted > 0;
        self.cell(position)
            .is_some_and(|(cell, code)| is_distrusted || cell.shown() != code)
    }

    #[inline(always)]
    fn cell(&mut self, position: usize) -> Option<(&mut Cell, u8)> {
        let index = self.canvas.layout.index_at(position, self.two_lines)?;
        Some((self.canvas.cells.get_mut(index)?, *self.codes.get(index)?))
    }
}

impl Feed for Flush<'_> {
    fn next_op(&mut self, state: &mut State) -> Option<Op> {
        self.upkeep(state).or_else(|| {
            let target = self.target();
            self.next(target)
        })
    }
}
