//! One breach of a rule, as the bare facts.

use textlcd_spec::Lines;

use crate::{Limit, Rule, Severity, Time, controller::Work, pins::Pins, settings::Wires};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Breach {
    TooShort(Limit, Shortfall),
    /// An expander changed two pins in one write that the datasheet wants this far apart.
    SameWrite(Limit, Time),
    Busy(Work, Shortfall),
    /// The RW1063's wait after its busy flag clears.
    AfterBusy(Shortfall),
    BusyMarginal(Work, Shortfall),
    /// The instruction that was lost would have changed nothing.
    BusyHarmless(Work, Shortfall),
    Slip(Slip),
    BusWidth(Wires),
    Contention,
    UnknownLevel,
    NoAck {
        address: u8,
    },
    BackpackTraffic {
        control_byte: u8,
    },
    NativeTraffic,
    WeakInit {
        failing_states: usize,
    },
    /// The start-up gets in step by losing a strobe.
    LuckyStart,
    /// Hitachi's sequence, with too short a wait after its first nibble.
    HastyWakeUp(Shortfall),
    BadAddress {
        address: u8,
        lines: Lines,
    },
    TextInCgram {
        code: u8,
    },
    Utf8(char),
    DisplayOff,
    OneLineMode,
    StaleRead,
    /// An ST7032's display was switched on before the voltage for its glass had settled.
    Unsettled(Shortfall),
    TwoLinesDoubleHeight,
    Overvoltage {
        millivolts: u32,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shortfall {
    pub measured: Time,
    pub required: Time,
}

/// What gave a nibble slip away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slip {
    /// RS or R/W differed between the halves of a byte.
    MixedByte,
    /// The controller paired nibbles that were far apart, and so was busy for the next.
    OffBeat,
    /// It ignored one half of a byte and took the other.
    HalfIgnored,
    /// The host stopped with the controller holding half a byte.
    LeftOver,
    /// Half a byte is left, and the pauses have moved from between the bytes to within them.
    PausesMoved,
    /// Half a byte is left, and the last codes are text only when paired one nibble later.
    ShiftedText,
}

impl Breach {
    pub fn rule(self) -> Rule {
        match self {
            Self::TooShort(limit, _) | Self::SameWrite(limit, _) => limit.rule(),
            Self::Busy(..) | Self::AfterBusy(_) | Self::BusyHarmless(..) => Rule::Busy,
            Self::BusyMarginal(..) => Rule::BusyMarginal,
            Self::Slip(_) => Rule::NibbleSlip,
            Self::BusWidth(_) => Rule::BusWidth,
            Self::Contention => Rule::BusContention,
            Self::UnknownLevel => Rule::UnknownLevel,
            Self::NoAck { .. } => Rule::NoAck,
            Self::BackpackTraffic { .. } | Self::NativeTraffic => Rule::WrongProtocol,
            Self::WeakInit { .. } | Self::LuckyStart | Self::HastyWakeUp(_) => Rule::WeakInit,
            Self::BadAddress { .. } => Rule::BadAddress,
            Self::TextInCgram { .. } => Rule::TextInCgram,
            Self::Utf8(_) => Rule::Utf8Text,
            Self::DisplayOff => Rule::DisplayOff,
            Self::OneLineMode => Rule::OneLineMode,
            Self::StaleRead => Rule::StaleRead,
            Self::Unsettled(_) => Rule::PowerOn,
            Self::TwoLinesDoubleHeight | Self::Overvoltage { .. } => Rule::BadSetting,
        }
    }

    pub fn required(self) -> Option<Time> {
        match self {
            Self::SameWrite(_, required) => Some(required),
            Self::TooShort(_, shortfall)
            | Self::Busy(_, shortfall)
            | Self::AfterBusy(shortfall)
            | Self::HastyWakeUp(shortfall)
            | Self::Unsettled(shortfall)
            | Self::BusyHarmless(_, shortfall)
            | Self::BusyMarginal(_, shortfall) => Some(shortfall.required),
            _ => None,
        }
    }

    pub fn severity(self) -> Severity {
        match self {
            Self::SameWrite(..)
            | Self::BusyMarginal(..)
            | Self::WeakInit { .. }
            | Self::LuckyStart
            | Self::HastyWakeUp(_)
            | Self::BadAddress { .. }
            | Self::TextInCgram { .. }
            | Self::Utf8(_)
            | Self::DisplayOff
            | Self::OneLineMode
            | Self::BusyHarmless(..)
            | Self::Unsettled(_)
            | Self::TwoLinesDoubleHeight
            | Self::Overvoltage { .. }
            | Self::StaleRead => Severity::Warning,
            _ => Severity::Error,
        }
    }
}

/// A breach with its place on the waveform, and how many of its kind it stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Report {
    pub breach: Breach,
    pub at: Time,
    /// The other end of the span to mark, before or after `at`.
    pub other_end: Time,
    pub pins: Pins,
    pub count: u64,
}

impl Report {
    pub fn at(at: Time, breach: Breach) -> Self {
        Self {
            breach,
            at,
            other_end: at,
            pins: Pins::NONE,
            count: 1,
        }
    }

    #[must_use]
    pub fn reaching(self, other_end: Time) -> Self {
        Self { other_end, ..self }
    }

    #[must_use]
    pub fn on(self, pins: Pins) -> Self {
        Self { pins, ..self }
    }

    /// Adds `report` to a tally of one rule, which tells of the first of the gravest.
    pub fn tally(tally: &mut Option<Self>, report: Self) {
        let kept = tally.get_or_insert(Self { count: 0, ..report });
        let count = kept.count + report.count;
        if (report.breach.severity(), kept.at) > (kept.breach.severity(), report.at) {
            *kept = report;
        }
        kept.count = count;
    }
}
