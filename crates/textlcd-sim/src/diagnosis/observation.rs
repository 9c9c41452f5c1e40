//! What only the observer of the wires knows.

use crate::{Cause, Connection, Pin};

/// How a capture was made and read. The default is a bench, which sees all and guesses nothing.
#[derive(Clone, Debug, Default)]
pub struct Observation {
    /// The user did not say how large the glass is.
    pub size_is_assumed: bool,
    /// Nor which controller the module has.
    pub controller_is_assumed: bool,
    /// The order of the wires was chosen to make the most sense, so it cannot be at fault.
    pub order_is_inferred: bool,
    /// The recording may have stopped while the host was still writing.
    pub may_end_early: bool,
    /// Stretches of the traffic are missing from the capture.
    pub has_gaps: bool,
    /// The pins that were not recorded.
    pub unprobed: Vec<Pin>,
    /// The host's pins whose signal is on a channel that is named for another, with that other.
    pub crossed: Vec<(Pin, Pin)>,
    /// A serial clock that the samples are too far apart to follow.
    pub lost_clock: Option<Pin>,
    /// What is really on the wires, where the replay was on what the host believes is there.
    pub real_connection: Option<Connection>,
    /// A fault that the observer has seen for itself, and has undone for this replay.
    pub undone: Option<Cause>,
}
