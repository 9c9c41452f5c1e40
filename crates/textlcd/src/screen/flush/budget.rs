//! A flush that stops in time.

use core::time::Duration;

use super::{
    Flush,
    plan::Run,
    sender::{CGRAM, Move, Sender},
};
use crate::{
    Error,
    bus::{Chips, Costs, Op},
    engine::{Feed, State},
    screen::Progress,
};

/// The time that a sequence of ops takes.
#[derive(Clone, Copy, Default)]
struct Meter {
    previous: Option<Op>,
    micros: u32,
}

impl Meter {
    fn add(&mut self, op: Op, costs: &Costs) {
        self.micros += costs.of(op, self.previous);
        self.previous = Some(op);
    }

    /// Adds all that `sender` would send for a target, or for the end of the flush.
    fn add_way_to(&mut self, sender: &mut Sender<'_>, target: Option<u8>) {
        while let Some(next) = sender.next(target.map(Run::single)) {
            let data = Op::data(0, Chips::FIRST);
            match next {
                Move::Instruct(op) => self.add(op, sender.costs),
                Move::Walk(_) => self.add(data, sender.costs),
                Move::Write(_) => return self.add(data, sender.costs),
            }
        }
    }
}

pub(crate) struct Budgeted<'a, const CELLS: usize> {
    flush: Flush<'a, CELLS>,
    budget_us: u32,
    spent: Meter,
    /// The last position that there is known to be time for.
    granted: Option<u8>,
    /// Once time has run out, what the next step would have come to.
    needed_us: Option<u32>,
}

impl<'a, const CELLS: usize> Flush<'a, CELLS> {
    pub fn within(self, budget: Duration) -> Budgeted<'a, CELLS> {
        // `as_micros` has 128 bits, which is a lot of code on a small chip.
        let seconds = budget.as_secs().min(4000) as u32;
        Budgeted {
            flush: self,
            budget_us: seconds * 1_000_000 + budget.subsec_micros(),
            spent: Meter::default(),
            granted: None,
            needed_us: None,
        }
    }
}

impl<const CELLS: usize> Budgeted<'_, CELLS> {
    pub fn end<E>(&mut self) -> Result<Progress, Error<E>> {
        let progress = match self.needed_us {
            None => Progress::Done,
            Some(_) if self.spent.previous.is_some() => Progress::Pending,
            Some(needed_us) => return Err(Error::BudgetTooSmall { needed_us }),
        };
        self.flush.end(progress);
        Ok(progress)
    }

    fn next(&mut self, state: &mut State) -> Option<Op> {
        if self.needed_us.is_some() {
            // Time to put the cursor back was set aside when anything was granted.
            return self.granted.and_then(|_| self.flush.next_op_to(None));
        }
        let (mut after, mut meter) = (*state, self.spent);
        if let Some(op) = self.flush.next_upkeep_op(&mut after) {
            meter.add(op, self.flush.sender.costs);
            return self.affords(meter).then(|| {
                *state = after;
                op
            });
        }
        // Time is granted a cell at a time.
        let target = self.flush.target().map(|run| run.first);
        if target.is_none() || target != self.granted {
            if !self.affords(self.price(target)) {
                if let Some(position @ ..CGRAM) = target {
                    self.flush.backlog.resume_at = Some(position);
                }
                return self.granted.and_then(|_| self.flush.next_op_to(None));
            }
            self.granted = target.or(self.granted);
        }
        self.flush.next_op_to(target.map(Run::single))
    }

    /// The time used once `target` is written and the cursor is back.
    fn price(&self, target: Option<u8>) -> Meter {
        let (mut sender, mut meter) = (self.flush.sender, self.spent);
        if let Some(first) = target {
            // A glyph may be on the glass, so only the first of a call is ever left half loaded.
            let is_later = self.granted.is_some_and(|last| last / 8 != first / 8);
            let is_whole = first >= CGRAM && is_later;
            let last = if is_whole { first | 7 } else { first };
            for position in first..last + 1 {
                meter.add_way_to(&mut sender, Some(position));
            }
        }
        meter.add_way_to(&mut sender, None);
        meter
    }

    fn affords(&mut self, meter: Meter) -> bool {
        self.needed_us = Some(meter.micros).filter(|&micros| micros > self.budget_us);
        self.needed_us.is_none()
    }
}

impl<const CELLS: usize> Feed for Budgeted<'_, CELLS> {
    fn next_op(&mut self, state: &mut State) -> Option<Op> {
        let op = self.next(state)?;
        self.spent.add(op, self.flush.sender.costs);
        Some(op)
    }
}
