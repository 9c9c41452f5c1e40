//! What every form of the report is made from.

use std::fmt;

use textlcd_capture::{Capture, Note, Report, Topic};
use textlcd_sim::{Finding, Severity, Snapshot};

/// Says what a custom glyph stands for, given its rows.
pub(crate) type GlyphNames<'a> = &'a dyn Fn(&[u8; 8]) -> Option<char>;

/// A capture with its report, ready to be written in any form.
#[derive(Clone, Copy)]
pub struct Checked<'a> {
    pub(crate) capture: &'a Capture,
    pub(crate) report: &'a Report,
    pub(crate) glyph_names: GlyphNames<'a>,
}

impl<'a> Checked<'a> {
    /// `report` is that of a replay of `capture`.
    pub fn new(capture: &'a Capture, report: &'a Report) -> Self {
        Self {
            capture,
            report,
            glyph_names: &|_| None,
        }
    }

    /// Has `names` say what custom glyphs stand for, as in [`Snapshot::rows_with`].
    #[must_use]
    pub fn with_glyph_names(self, names: &'a dyn Fn(&[u8; 8]) -> Option<char>) -> Self {
        Self {
            glyph_names: names,
            ..self
        }
    }

    pub(crate) fn rows(&self, screen: &Snapshot) -> Vec<String> {
        screen.rows_with(self.glyph_names)
    }

    pub(crate) fn meant(&self) -> Option<Vec<String>> {
        self.report.diagnosis.meant_with(self.glyph_names)
    }

    pub(crate) fn has_cause(&self) -> bool {
        !self.report.diagnosis.causes.is_empty()
    }

    /// The notes that a reader needs: a cause says it better than those that only hint at one.
    pub(crate) fn notes(&self) -> impl Iterator<Item = &'a Note> {
        use Topic::*;
        let has_cause = self.has_cause();
        let is_hint = |note: &Note| matches!(note.topic, Garbled | NoText | OffGlass | Backlight);
        (self.report.notes.iter()).filter(move |note| !(has_cause && is_hint(note)))
    }

    /// How many causes, errors and warnings there are: each with its name, such as `2 errors`.
    pub(crate) fn tally(&self) -> impl Iterator<Item = (&'static str, String)> {
        let count = |severity| {
            let is_as_bad = |finding: &&Finding| finding.severity == severity;
            self.report.findings.iter().filter(is_as_bad).count()
        };
        let counts = [
            ("cause", self.report.diagnosis.causes.len()),
            ("error", count(Severity::Error)),
            ("warning", count(Severity::Warning)),
        ];
        counts.into_iter().filter_map(|(name, count)| match count {
            0 => None,
            1 => Some((name, format!("1 {name}"))),
            _ => Some((name, format!("{count} {name}s"))),
        })
    }
}

impl fmt::Debug for Checked<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Checked").field("capture", self.capture)).finish_non_exhaustive()
    }
}
