//! Rules and findings, as users see them.

use std::{fmt, ops::Range};

use crate::{Pin, Time};

macro_rules! rules {
    ($($(#[$doc:meta])* $rule:ident $name:literal,)*) => {
        /// Something that a host must not do. Of two that are broken at the same moment, the one
        /// listed first is the cause.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = concat!("`", $name, "`:")] $(#[$doc])* $rule,)*
        }

        impl Rule {
            /// Every rule.
            pub const ALL: &'static [Self] = &[$(Self::$rule),*];

            /// Its name in reports, such as `busy-marginal`.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$rule => $name,)*
                }
            }
        }
    };
}

rules! {
    /// backpack traffic was sent to a native I2C module, or the reverse.
    WrongProtocol "wrong-protocol",
    /// nothing answered at the display's I2C address.
    NoAck "no-ack",
    /// a write came before the module was ready.
    PowerOn "power-on",
    /// X or Z was latched.
    UnknownLevel "unknown-level",
    /// both sides drove the data lines.
    BusContention "bus-contention",
    /// E was high too briefly.
    EnablePulse "enable-pulse",
    /// E rose again too soon.
    EnableCycle "enable-cycle",
    /// RS or R/W changed too late before E rose.
    AddressSetup "address-setup",
    /// RS or R/W changed too soon after E fell.
    AddressHold "address-hold",
    /// data changed too late before E fell, or was read before it was valid.
    DataSetup "data-setup",
    /// data changed too soon after E fell.
    DataHold "data-hold",
    /// a limit of the controller's SPI or I2C port was broken.
    SerialTiming "serial-timing",
    /// the start-up works from cold, but not after a reset of the host alone.
    WeakInit "weak-init",
    /// DL does not match the wires or the port.
    BusWidth "bus-width",
    /// a strobe came before the last byte was done, at the chosen oscillator.
    Busy "busy",
    /// host and controller disagree on which half of a byte comes next.
    NibbleSlip "nibble-slip",
    /// a strobe was in time for the chosen oscillator, but not for the slowest.
    BusyMarginal "busy-marginal",
    /// N is 0 on glass that needs two lines.
    OneLineMode "one-line-mode",
    /// a DDRAM address does not exist.
    BadAddress "bad-address",
    /// text followed a glyph upload without a new DDRAM address.
    TextInCgram "text-in-cgram",
    /// UTF-8 bytes were sent as character codes.
    Utf8Text "utf8-text",
    /// data was read with no address set before it.
    StaleRead "stale-read",
    /// there is text, and the display is left off.
    DisplayOff "display-off",
    /// an ST7032 is left with settings that its datasheet forbids.
    BadSetting "bad-setting",
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// How bad a finding is. An error is greater than a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// It may work, or may be meant.
    Warning,
    /// The datasheet forbids it.
    Error,
}

impl Severity {
    /// `warning` or `error`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A rule that was broken, told by the first time that it was.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The rule.
    pub rule: Rule,
    /// The worst that it got. The rest of the finding tells of the first breach that was as bad.
    pub severity: Severity,
    /// How many times it was broken.
    pub count: u64,
    /// When it was first broken.
    pub first_at: Time,
    /// What was measured, and the limit with its datasheet.
    pub problem: String,
    /// What to change.
    pub cure: String,
    /// What to mark on a waveform: for a timing limit, from one edge to the other.
    pub span: Range<Time>,
    /// For a timing limit, how long that span should have been.
    pub required: Option<Time>,
    /// The module's pins to mark. Behind a backpack they are not the host's wires.
    pub pins: Vec<Pin>,
}

impl Finding {
    /// The problem, and then the cure.
    pub fn message(&self) -> String {
        format!("{} {}", self.problem, self.cure)
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}[{}] at {:.6}",
            self.severity, self.rule, self.first_at
        )?;
        if self.count > 1 {
            write!(f, ", {} times", self.count)?;
        }
        write!(f, ": {}", self.message())
    }
}
