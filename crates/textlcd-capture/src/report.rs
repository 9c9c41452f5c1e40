//! What a replay found.

use std::ops::Range;

use textlcd_sim::{Connection, Diagnosis, Finding, Margin, Pin, Severity, Snapshot, Time};

use crate::{Note, Score, Warning};

/// What the display showed, what went wrong, and how the capture was understood.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// What the user must change, and the text that was meant.
    pub diagnosis: Diagnosis,
    /// The screen at the end of the capture, or [at the time asked for](crate::Replay::with_screen_at).
    pub snapshot: Snapshot,
    /// One for each rule that was broken, causes before their consequences.
    pub findings: Vec<Finding>,
    /// How close the traffic came to each timing limit.
    pub margins: Vec<Margin>,
    /// What else is worth knowing, though it breaks no rule.
    pub notes: Vec<Note>,
    /// What was amiss with the file, such as being cut short.
    pub warnings: Vec<Warning>,
    /// See [`Inference::bus`](crate::Inference::bus).
    pub bus: &'static str,
    /// What the traffic was replayed on: where `wrong-protocol` is found, not what the host believes.
    pub connection: Connection,
    /// See [`Inference::pins`](crate::Inference::pins).
    pub pins: String,
    /// See [`Inference::channels`](crate::Inference::channels).
    pub channels: Vec<(Pin, usize)>,
    /// How well those pins fit the traffic.
    pub score: Score,
    /// Whether the replay began with the display taken to be initialised already.
    pub is_mid_stream: bool,
    /// From the first sample to the last.
    pub span: Range<Time>,
    /// The time between samples, as stated or inferred.
    pub resolution: Option<Time>,
    /// On I2C, the longest pulse that was taken for noise.
    pub glitch_filter: Time,
}

impl Report {
    /// Whether any finding is an error rather than a warning.
    pub fn has_errors(&self) -> bool {
        self.findings
            .iter()
            .any(|finding| finding.severity == Severity::Error)
    }
}
