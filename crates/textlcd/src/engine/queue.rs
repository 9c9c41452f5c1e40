//! The hand-over from a planner to a bus, which pulls ops one at a time.

use arrayvec::ArrayVec;

use super::{Op, State};

/// Decides what to send, and keeps the [`State`] in step with it.
pub(crate) trait Feed: Send {
    /// The next op. Once this has given `None`, it does so for ever.
    fn next_op(&mut self, state: &mut State) -> Option<Op>;

    /// After a [leading](Op::leading) op, gives at once the codes that would follow it as ops of
    /// the same kind. This is a short cut for a slow CPU, which a bus need not take.
    fn more_codes(&mut self, _: &mut State) -> &[u8] {
        &[]
    }
}

/// A planner that finds it easier to think several ops ahead. [`Batched`] makes it a [`Feed`].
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
pub(crate) struct Batch(ArrayVec<Op, { Self::CAPACITY as usize }>);

impl Batch {
    /// Holds a tall glyph with its address, and the way back to the cursor.
    pub const CAPACITY: u8 = 16;

    pub fn push(&mut self, op: Op) {
        let pushed = self.0.try_push(op);
        debug_assert!(pushed.is_ok());
    }
}

/// Hands out the ops of a script.
pub(super) struct Batched<'a> {
    /// `None` once it has ended.
    script: Option<&'a mut dyn Script>,
    taken: usize,
    batch: Batch,
}

impl<'a> Batched<'a> {
    #[inline]
    pub fn new(script: &'a mut dyn Script) -> Self {
        Self {
            script: Some(script),
            taken: 0,
            batch: Batch::default(),
        }
    }
}

impl Feed for Batched<'_> {
    fn next_op(&mut self, state: &mut State) -> Option<Op> {
        if self.taken == self.batch.0.len() {
            self.taken = 0;
            self.batch.0.clear();
            self.script.as_mut()?.fill(state, &mut self.batch);
        }
        let Some(&op) = self.batch.0.get(self.taken) else {
            self.script = None;
            return None;
        };
        self.taken += 1;
        Some(op)
    }
}

/// The ops of one run.
pub struct Queue<'a> {
    /// The state that the module will be in once it has all the ops planned so far.
    pub(crate) state: &'a mut State,
    pub(super) feed: &'a mut dyn Feed,
}

impl Queue<'_> {
    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<Op> {
        self.feed.next_op(self.state)
    }

    /// Takes codes that are to be sent just as `last`, the op popped last, is.
    #[inline(always)]
    pub(crate) fn codes_after(&mut self, last: Op) -> &[u8] {
        if last.is_leading() {
            self.feed.more_codes(self.state)
        } else {
            &[]
        }
    }
}

impl core::fmt::Debug for Queue<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Queue").finish_non_exhaustive()
    }
}
