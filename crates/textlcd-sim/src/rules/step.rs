//! What the watchers are shown.

use crate::{
    Event, EventKind, Time,
    controller::{Chip, State, Strobe},
};

/// One strobe, the chip before and after it, and what came of it unless it was half a byte.
pub(crate) struct Step<'a> {
    pub strobe: Strobe,
    pub prior: State,
    pub chip: &'a Chip,
    pub event: Option<Event>,
    /// On I2C, the longest that the bus has been idle since the strobe before.
    pub rest: Time,
}

impl Step<'_> {
    pub fn ignored(&self) -> bool {
        self.event
            .is_some_and(|event| event.kind == EventKind::Ignored)
    }

    /// DB7 to DB4, if the host wrote them with RS low.
    pub fn instruction_nibble(&self) -> Option<u8> {
        (self.strobe.kind() == EventKind::Instruction).then_some(self.strobe.data >> 4)
    }

    /// Whether it would be a Function Set in 8-bit mode, as every initialisation begins.
    pub fn looks_like_function_set(&self) -> bool {
        matches!(self.instruction_nibble(), Some(0x2 | 0x3))
    }
}

/// The moment at which the traffic is judged.
#[derive(Clone, Copy, Debug)]
pub(crate) struct End {
    pub time: Time,
    /// On I2C, how long the bus has been idle by then.
    pub rest: Time,
}
