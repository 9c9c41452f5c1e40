//! The hand-over from a planner, which pushes ops in batches, to a bus, which pulls them singly.

use super::{Op, State};

/// Decides what to send, and keeps the [`State`] in step with it.
pub(crate) trait Script: Send {
    /// Adds ops to an empty batch. Adding none ends the run.
    fn fill(&mut self, state: &mut State, batch: &mut Batch);
}

/// A script that fits one batch.
impl<F: FnOnce(&mut State, &mut Batch) + Send> Script for Option<F> {
    fn fill(&mut self, state: &mut State, batch: &mut Batch) {
        if let Some(fill) = self.take() {
            fill(state, batch);
        }
    }
}

/// A few ops. The end of a batch does not end an I2C transaction.
#[derive(Debug, Default)]
pub(crate) struct Batch {
    len: u8,
    ops: [Op; Self::CAPACITY as usize],
}

impl Batch {
    /// Holds a tall glyph with its address, and the way back to the cursor.
    pub const CAPACITY: u8 = 16;

    #[inline]
    pub fn push(&mut self, op: Op) {
        debug_assert!(self.room() > 0);
        self.ops[usize::from(self.len % Self::CAPACITY)] = op;
        self.len += 1;
    }

    pub const fn room(&self) -> u8 {
        Self::CAPACITY - self.len
    }

    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }
}

/// The ops of one run.
pub struct Queue<'a> {
    taken: u8,
    ended: bool,
    /// The state that the module will be in once it has all the ops planned so far.
    pub(crate) state: State,
    script: &'a mut dyn Script,
    batch: Batch,
}

impl<'a> Queue<'a> {
    #[inline]
    pub(super) fn new(state: State, script: &'a mut dyn Script) -> Self {
        Self {
            taken: 0,
            ended: false,
            state,
            script,
            batch: Batch::default(),
        }
    }

    #[inline(always)]
    pub(crate) fn peek(&mut self) -> Option<Op> {
        if self.taken == self.batch.len && !self.refill() {
            return None;
        }
        Some(self.batch.ops[usize::from(self.taken % Batch::CAPACITY)])
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<Op> {
        let op = self.peek()?;
        self.taken += 1;
        Some(op)
    }

    fn refill(&mut self) -> bool {
        (self.taken, self.batch.len) = (0, 0);
        if !self.ended {
            self.script.fill(&mut self.state, &mut self.batch);
            self.ended = self.batch.is_empty();
        }
        !self.ended
    }
}

impl core::fmt::Debug for Queue<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Queue").finish_non_exhaustive()
    }
}
