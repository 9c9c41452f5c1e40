//! Causes and the diagnosis, as users see them.

use std::fmt;

use super::meant::Meant;
use crate::{Finding, Rule, Time};

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident $name:literal,)*) => {
        /// What sort of thing has to change.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum CauseKind {
            /// Breaking this rule is itself the cause.
            Rule(Rule),
            $(#[doc = concat!("`", $name, "`:")] $(#[$doc])* $kind,)*
        }

        impl CauseKind {
            /// Its name in reports, such as `stuck-line`.
            pub const fn name(self) -> &'static str {
                match self {
                    Self::Rule(rule) => rule.name(),
                    $(Self::$kind => $name,)*
                }
            }
        }
    };
}

kinds! {
    /// a line stays at one level, and the traffic needs it to move.
    StuckLine "stuck-line",
    /// two lines always have the same level.
    BridgedLines "bridged-lines",
    /// the lines make sense only in another order.
    CrossedWires "crossed-wires",
    /// RS or E makes sense only inverted.
    InvertedLine "inverted-line",
    /// something else uses a line for part of the time.
    SharedPin "shared-pin",
    /// each byte goes low half first.
    SwappedNibbles "swapped-nibbles",
    /// a line that the display needs was not recorded.
    MissingProbe "missing-probe",
    /// the sample rate loses strobes or bits.
    Undersampled "undersampled",
    /// CR, LF or a string's closing NUL is sent as a character.
    LineEnding "line-ending",
    /// a visible code from 0 to 15 has no glyph.
    UndefinedGlyph "undefined-glyph",
    /// there are too many glyphs, or they go to the wrong place or at the wrong time.
    GlyphUpload "glyph-upload",
    /// a field is rewritten shorter, and its old end stays beside it.
    StaleText "stale-text",
    /// Clear comes several times a second, and mostly the same text follows.
    Flicker "flicker",
    /// the entry mode makes text run backwards or off the glass.
    EntryMode "entry-mode",
    /// text goes to addresses that are never shown.
    OffGlass "off-glass",
    /// text runs past the end of its row, onto other text.
    RowOverflow "row-overflow",
    /// there is text, and the light of a backpack or of an I2C module is off.
    BacklightOff "backlight-off",
    /// an ST7032's follower, booster or contrast leaves the glass blank.
    NoContrast "no-contrast",
    /// the traffic is for a related controller.
    OtherController "other-controller",
}

impl fmt::Display for CauseKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl From<Rule> for CauseKind {
    fn from(rule: Rule) -> Self {
        Self::Rule(rule)
    }
}

/// One thing that the user must change.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cause {
    /// What sort of thing it is.
    pub kind: CauseKind,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: String,
    /// When it first showed.
    pub at: Time,
}

impl Cause {
    #[doc(hidden)]
    pub fn new(
        kind: impl Into<CauseKind>,
        at: Time,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Self {
        Self {
            kind: kind.into(),
            message: message.into(),
            help: help.into(),
            at,
        }
    }

    /// A broken rule that is its own cause.
    pub(super) fn of(finding: &Finding) -> Self {
        Self::new(
            finding.rule,
            finding.first_at,
            &finding.problem,
            &finding.cure,
        )
    }

    /// Whether the fault is the capture's, so that nothing can be held against the host.
    pub fn is_in_capture(&self) -> bool {
        matches!(self.kind, CauseKind::MissingProbe | CauseKind::Undersampled)
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "cause[{}]: {}\n  help: {}",
            self.kind, self.message, self.help
        )
    }
}

/// Why a display misbehaves, and what it was meant to show.
///
/// A [`Finding`] is a rule that was broken. One loose wire breaks five rules, and a line ending on
/// the glass breaks none; either way there is one [`Cause`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// The first to mend comes first, and consequences are left out. There is none if nothing went
    /// wrong in this run.
    pub causes: Vec<Cause>,
    pub(super) meant: Option<Meant>,
}

impl Diagnosis {
    /// The rows as they would be with the causes undone, unless there is no cause or they cannot
    /// be told.
    pub fn meant(&self) -> Option<Vec<String>> {
        self.meant_with(|_| None)
    }

    /// Like [`meant`](Self::meant), but `name` says what each custom glyph stands for, as in
    /// [`Snapshot::rows_with`](crate::Snapshot::rows_with).
    pub fn meant_with(&self, name: impl Fn(&[u8; 8]) -> Option<char>) -> Option<Vec<String>> {
        self.meant.as_ref().map(|meant| meant.rows(name))
    }
}

impl fmt::Display for Diagnosis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines: Vec<_> = self.causes.iter().map(Cause::to_string).collect();
        for (index, row) in self.meant().iter().flatten().enumerate() {
            let label = if index == 0 { "meant:" } else { "" };
            lines.push(format!("{label:>7} {row}").trim_end().into());
        }
        f.write_str(&lines.join("\n"))
    }
}
