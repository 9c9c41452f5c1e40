//! The reading of one byte, on the buses that can.

use super::{Chips, Wait, Waits};

/// The HD44780U moves its address counter up to 7.9 µs after it is ready: t_ADD at 190 kHz.
const COUNTER_DELAY_US: u16 = 8;

/// Four data lines carry the upper half of a byte first. On eight, that strobe carries it all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Half {
    Upper,
    Lower,
}

/// What a read does next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ReadStage {
    /// Waits for the address counter.
    Pause,
    /// Leaves the data lines to the module.
    Turn,
    Rise(Half),
    /// E is high, and the data lines hold this half.
    Fall(Half),
    /// The byte is complete.
    TurnBack,
    /// Waits for the module to fetch its next byte.
    Execute,
    Done,
}

#[derive(Clone, Copy, Debug)]
pub struct Read {
    pub(crate) byte: u8,
    pub(super) chip: Chips,
    pub(super) is_data: bool,
    pub(super) stage: ReadStage,
}

impl Read {
    pub(crate) const fn status(chip: Chips) -> Self {
        Self::poll(chip, ReadStage::Pause)
    }

    /// A read of the status of one of some controllers, from a given stage on.
    pub(super) const fn poll(chips: Chips, stage: ReadStage) -> Self {
        Self {
            byte: 0,
            chip: chips.lowest(),
            is_data: false,
            stage,
        }
    }

    pub(crate) const fn data(chip: Chips) -> Self {
        let mut read = Self::status(chip);
        read.is_data = true;
        read
    }

    pub(super) fn pause(waits: &Waits) -> Wait {
        Wait::Micros(waits.margin.saturating_add(COUNTER_DELAY_US))
    }

    /// Takes in the data lines, of which DB7 is bit 7.
    pub(super) fn sample(&mut self, half: Half, lines: u8) {
        self.byte = match half {
            Half::Upper => lines,
            Half::Lower => self.byte & 0xF0 | lines >> 4,
        };
    }
}

/// What it takes to time a Return Home, in microseconds.
#[derive(Debug, Default)]
pub struct ReadWaits {
    /// Sure to pass between a start-up instruction and the look of a read straight after it.
    pub(crate) lead: u16,
    /// The wait that lets Home finish.
    pub(crate) long: u16,
}

impl ReadWaits {
    pub(super) fn new(waits: &Waits, on_the_bus: u16) -> Self {
        let settle = waits.settle.saturating_sub(waits.margin);
        Self {
            lead: settle.saturating_add(COUNTER_DELAY_US + on_the_bus),
            long: waits.long,
        }
    }
}
