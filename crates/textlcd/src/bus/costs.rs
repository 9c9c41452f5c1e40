//! What each op costs, for a `Screen` to choose the cheapest and to keep a time budget.

use super::{Kind, Op, Waits, micros};

/// Upper bounds on the time that a bus takes, in microseconds, with pin writes taken as free.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Costs {
    pub(crate) instruction: u16,
    pub(crate) data: u16,
    /// Extra for data that begins a run or follows an instruction.
    pub(crate) to_data: u16,
    /// Extra for an instruction that follows data.
    pub(crate) to_instruction: u16,
    /// Extra for an instruction that begins a run.
    pub(crate) to_first_instruction: u16,
    /// Once for a run. What it costs to split a long run is spread over its bytes.
    pub(crate) transaction: u16,
    /// Extra for a short step of a resync, or a change of the light, with all that a bus adds to it.
    pub(crate) settle: u16,
    pub(crate) long: u16,
}

impl Costs {
    /// The costs on a bus where every byte takes the same time, and so does every change of RS.
    #[inline]
    pub(super) fn new(byte_ns: u32, turn_ns: u32, waits: &Waits) -> Self {
        let (byte, turn) = (micros(byte_ns), micros(turn_ns));
        Self {
            instruction: byte,
            data: byte,
            to_data: turn,
            to_instruction: turn,
            to_first_instruction: turn,
            transaction: 0,
            settle: waits.settle,
            long: waits.long,
        }
    }

    pub(crate) fn of(&self, op: Op, previous: Option<Op>) -> u32 {
        // A wait ends a transaction.
        let previous = previous.filter(|previous| previous.is_ordinary());
        let start = previous.map_or(self.transaction, |_| 0);
        let (byte, turn) = match (previous.map(Op::is_data), op.is_data()) {
            (Some(true), true) => (self.data, 0),
            (_, true) => (self.data, self.to_data),
            (Some(true), false) => (self.instruction, self.to_instruction),
            (Some(false), false) => (self.instruction, 0),
            (None, false) => (self.instruction, self.to_first_instruction),
        };
        let wait = match op.kind {
            Kind::Data | Kind::Instruction => 0,
            Kind::Wake | Kind::Setup | Kind::Light => self.settle,
            _ => self.long,
        };
        u32::from(start) + u32::from(byte) + u32::from(turn) + u32::from(wait)
    }
}
