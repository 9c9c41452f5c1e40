//! The timing limits, and how close the traffic came to each.

use std::fmt;

use crate::{Rule, Time};

macro_rules! limits {
    ($($(#[$doc:meta])* $limit:ident $name:literal $rule:ident,)*) => {
        /// A span of time for which a datasheet states a minimum.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Limit {
            $($(#[$doc])* $limit,)*
        }

        impl Limit {
            pub(crate) const COUNT: usize = [$($name),*].len();

            /// A few words for a report, such as `E pulse`.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$limit => $name,)*
                }
            }

            /// The rule that falling short of it breaks.
            pub const fn rule(self) -> Rule {
                match self {
                    $(Self::$limit => Rule::$rule,)*
                }
            }
        }
    };
}

limits! {
    /// From power-on to a write.
    PowerOn "power-on wait" PowerOn,
    /// From an ordinary byte to the next strobe, at the chosen oscillator.
    Execution "execution time" Busy,
    /// From Clear Display or Return Home to the next strobe, at the chosen oscillator.
    ClearTime "clear or home time" Busy,
    /// t_PW: E high.
    EnablePulse "E pulse" EnablePulse,
    /// t_C: from one rise of E to the next.
    EnableCycle "E cycle" EnableCycle,
    /// t_AS: RS and R/W steady before E rises.
    AddressSetup "address set-up" AddressSetup,
    /// t_AH: RS and R/W steady after E falls.
    AddressHold "address hold" AddressHold,
    /// t_DSW: data steady before E falls.
    DataSetup "data set-up" DataSetup,
    /// t_H: data steady after E falls.
    DataHold "data hold" DataHold,
    /// t_DDR: from E rising to the host reading a data pin, which only a bench can see.
    ReadDelay "read delay" DataSetup,
    /// From one rise of SCLK to the next.
    SclkPeriod "SCLK period" SerialTiming,
    /// SCLK high, and SCLK low.
    SclkPulse "SCLK pulse" SerialTiming,
    /// SID steady before SCLK rises.
    SidSetup "SID set-up" SerialTiming,
    /// SID steady after SCLK rises.
    SidHold "SID hold" SerialTiming,
    /// RS steady before the eighth rise of SCLK.
    RsSetup "RS set-up" SerialTiming,
    /// RS steady after the eighth rise of SCLK.
    RsHold "RS hold" SerialTiming,
    /// CSB low before the first rise of SCLK.
    CsbSetup "CSB set-up" SerialTiming,
    /// CSB low after the last rise of SCLK.
    CsbHold "CSB hold" SerialTiming,
    /// From one rise of SCL to the next.
    SclPeriod "SCL period" SerialTiming,
    /// SDA steady before SCL rises.
    SdaSetup "SDA set-up" SerialTiming,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The closest that the traffic came to a limit, or the furthest that it went past it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Margin {
    /// The limit.
    pub limit: Limit,
    /// The datasheet's minimum.
    pub required: Time,
    /// What was measured. It is negative where the edges came in the wrong order.
    pub measured: Time,
    /// When.
    pub at: Time,
    /// What that proves.
    pub verdict: Verdict,
}

impl Margin {
    /// Greater is worse.
    pub(super) fn badness(&self) -> (Verdict, Time) {
        (self.verdict, self.required - self.measured)
    }
}

/// What a measurement proves about a limit, from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verdict {
    /// It was kept.
    Met,
    /// The samples are too far apart to tell.
    TooCoarse,
    /// It was broken.
    Broken,
}
