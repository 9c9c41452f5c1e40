//! All of a screen but its I/O: what the blocking and the async one share.

use core::time::Duration;

use textlcd_spec::Module;

use super::{
    Canvas, Cell, Progress,
    flush::{Backlog, Flush, Outcome},
};
use crate::{
    Config, Error, SetupError,
    engine::{Costs, State},
};

/// The cells of a 16x2, which is what a screen has room for unless it is told otherwise.
pub(super) const DEFAULT_CELLS: usize = 32;

/// A budget, in microseconds, that no flush reaches.
pub(super) const NO_LIMIT: u32 = u32::MAX;

#[derive(Debug)]
pub(super) struct Buffer<const CELLS: usize> {
    backlog: Backlog,
    pub canvas: Canvas<[Cell; CELLS]>,
}

impl<const CELLS: usize> Buffer<CELLS> {
    #[inline]
    pub fn new<E>(module: &Module, config: &Config, state: &State) -> Result<Self, Error<E>> {
        let cells = module.geometry().cells();
        if usize::from(cells) > CELLS {
            return Err(Error::Setup(SetupError::BufferTooSmall { cells }));
        }
        let mut canvas = Canvas::new(module.geometry(), module.rom(), state.backlight());
        canvas.upkeep.resync_due = config.take_over;
        Ok(Self {
            backlog: Backlog::NONE,
            canvas,
        })
    }

    pub fn begin<'a>(
        &'a mut self,
        codes: &'a mut [u8; CELLS],
        state: &mut State,
        costs: Costs,
        budget_us: u32,
    ) -> Flush<'a> {
        self.canvas.upkeep.before_flush(state);
        Flush::new(
            &mut self.canvas,
            codes,
            &mut self.backlog,
            state,
            costs,
            budget_us,
        )
    }

    pub fn end<E>(&mut self, outcome: Outcome) -> Result<Progress, Error<E>> {
        match outcome {
            Outcome::Done => {
                self.canvas.upkeep.after_finished_flush();
                Ok(Progress::Done)
            }
            Outcome::Paused => Ok(Progress::Pending),
            Outcome::Stuck { needed_us } => Err(Error::BudgetTooSmall { needed_us }),
        }
    }
}

/// Without `Duration::as_micros`, whose 128 bits are large on small chips.
#[inline]
pub(super) fn micros(budget: Duration) -> u32 {
    match budget.as_secs() {
        seconds @ 0..4_000 => seconds as u32 * 1_000_000 + budget.subsec_micros(),
        _ => NO_LIMIT,
    }
}
