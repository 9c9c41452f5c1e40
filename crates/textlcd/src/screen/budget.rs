//! A flush that stops in time.

use core::time::Duration;

use super::{
    Progress,
    ddram::CGRAM,
    flush::Flush,
    sender::{Byte, Sender},
};
use crate::{
    Error,
    engine::{Costs, Feed, Op, State},
};

/// The time that a sequence of ops takes.
#[derive(Clone, Copy)]
struct Meter<'a> {
    costs: &'a Costs,
    previous: Option<Op>,
    micros: u32,
}

impl Meter<'_> {
    fn add(&mut self, op: Op) {
        self.micros += self.costs.of(op, self.previous);
        self.previous = Some(op);
    }

    /// Adds all that `sender` would send for a target, or for the end of the flush.
    fn add_way_to(&mut self, sender: &mut Sender, target: Option<usize>) {
        while let Some(byte) = sender.next(target) {
            self.add(match byte {
                Byte::Instruction(op) => op,
                Byte::Data(_, chips) => Op::data(0, chips),
            });
            if matches!(byte, Byte::Data(position, _) if Some(position) == target) {
                break;
            }
        }
    }
}

pub(super) struct Budgeted<'a> {
    flush: Flush<'a>,
    budget_us: u32,
    spent: Meter<'a>,
    /// The last position that there is known to be time for.
    granted: Option<usize>,
    /// Once time has run out, what the next step would have come to.
    needed_us: Option<u32>,
}

impl<'a> Budgeted<'a> {
    #[inline]
    pub fn new(flush: Flush<'a>, costs: &'a Costs, budget: Duration) -> Self {
        // `as_micros` has 128 bits, which is a lot of code on a small chip.
        let seconds = budget.as_secs().min(4000) as u32;
        Self {
            flush,
            budget_us: seconds * 1_000_000 + budget.subsec_micros(),
            spent: Meter {
                costs,
                previous: None,
                micros: 0,
            },
            granted: None,
            needed_us: None,
        }
    }

    pub fn outcome<E>(&self) -> Result<Progress, Error<E>> {
        match self.needed_us {
            None => Ok(Progress::Done),
            Some(_) if self.spent.previous.is_some() => Ok(Progress::Pending),
            Some(needed_us) => Err(Error::BudgetTooSmall { needed_us }),
        }
    }

    fn next(&mut self, state: &mut State) -> Option<Op> {
        if self.needed_us.is_some() {
            // Time to put the cursor back was set aside when anything was granted.
            return self.granted.and_then(|_| self.flush.next(None));
        }
        let (mut after, mut meter) = (*state, self.spent);
        if let Some(op) = self.flush.upkeep(&mut after) {
            meter.add(op);
            return self.affords(meter).then(|| {
                *state = after;
                op
            });
        }
        let target = self.flush.target();
        if target.is_none() || target != self.granted {
            if !self.affords(self.price(target)) {
                if let Some(position @ ..CGRAM) = target {
                    self.flush.canvas.backlog.resume_at = Some(position as u8);
                }
                return self.granted.and_then(|_| self.flush.next(None));
            }
            self.granted = target.or(self.granted);
        }
        self.flush.next(target)
    }

    /// The time used once `target` is written and the cursor is back.
    fn price(&self, target: Option<usize>) -> Meter<'a> {
        let (mut sender, mut meter) = (self.flush.sender, self.spent);
        if let Some(first) = target {
            // A glyph may be on the glass, so only the first of a call is ever left half loaded.
            let glyph_of = |position: usize| position / 8;
            let is_later = self
                .granted
                .is_some_and(|last| glyph_of(last) != glyph_of(first));
            let last = if first >= CGRAM && is_later {
                first | 7
            } else {
                first
            };
            for position in first..last + 1 {
                meter.add_way_to(&mut sender, Some(position));
            }
        }
        meter.add_way_to(&mut sender, None);
        meter
    }

    fn affords(&mut self, meter: Meter<'_>) -> bool {
        self.needed_us = Some(meter.micros).filter(|&micros| micros > self.budget_us);
        self.needed_us.is_none()
    }
}

impl Feed for Budgeted<'_> {
    fn next_op(&mut self, state: &mut State) -> Option<Op> {
        self.next(state).inspect(|&op| self.spent.add(op))
    }
}
