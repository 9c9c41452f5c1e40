//! The stretches of time for which a file says that it lacks data.

use std::ops::Range;

use textlcd_sim::Time;

use super::limits;

/// A stretch in which anything may have happened. One that has no end yet lasts until `Time::MAX`,
/// and what was lost before the capture's first sample starts at `Time::MIN`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gap {
    pub span: Range<Time>,
    pub lost: Lost,
}

/// What a [`Gap`] lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lost {
    Anything,
    /// The levels of the channel with this index.
    Channel(usize),
    /// Some of what was written to this I2C address.
    WritesTo(u8),
}

/// Gaps in the order in which they were found.
#[derive(Clone, Debug, Default)]
pub(super) struct Gaps(Vec<Gap>);

impl Gaps {
    /// Past the limit, the last gap of the same kind grows instead.
    pub fn add(&mut self, span: Range<Time>, lost: Lost) {
        if self.0.len() < limits::GAPS || !self.end_last(lost, span.end) {
            self.0.push(Gap { span, lost });
        }
    }

    /// Moves the end of the last gap of a kind. Returns whether there is one.
    pub fn end_last(&mut self, lost: Lost, end: Time) -> bool {
        let last = self.0.iter_mut().rfind(|gap| gap.lost == lost);
        last.map(|gap| gap.span.end = end).is_some()
    }

    pub fn sort(&mut self) {
        self.0.sort_by_key(|gap| gap.span.start);
    }

    pub fn as_slice(&self) -> &[Gap] {
        &self.0
    }
}
