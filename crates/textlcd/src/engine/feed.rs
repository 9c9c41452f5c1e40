//! The planners from which a bus pulls its ops, one at a time.

use super::State;
use crate::bus::Op;

/// Decides what to send, and keeps the [`State`] in step with it.
pub(crate) trait Feed: Send {
    /// The next op. A feed that has given `None` may be asked again.
    fn next_op(&mut self, state: &mut State) -> Option<Op>;

    /// The ops of this feed, and then those of another.
    fn then(mut self, mut next: impl Feed) -> impl Feed
    where
        Self: Sized,
    {
        move |state: &mut State| self.next_op(state).or_else(|| next.next_op(state))
    }
}

impl<F: FnMut(&mut State) -> Option<Op> + Send> Feed for F {
    fn next_op(&mut self, state: &mut State) -> Option<Op> {
        self(state)
    }
}

/// A feed of at most one op.
pub(crate) fn once(plan: impl FnOnce(&mut State) -> Option<Op> + Send) -> impl Feed {
    let mut plan = Some(plan);
    move |state: &mut State| plan.take()?(state)
}
