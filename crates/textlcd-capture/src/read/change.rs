//! The unit that every format is read into.

use textlcd_sim::{Level, Time};

/// A channel taking a new level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// When, on the capture's own clock.
    pub time: Time,
    /// An index into [`Capture::channels`](crate::Capture::channels).
    pub channel: usize,
    /// The level from then on.
    pub level: Level,
}
