//! What every form of the report is made from.

use std::fmt;

use textlcd_capture::{Capture, Report, Topic};
use textlcd_sim::{Finding, Severity, Snapshot};

/// Says what a custom glyph stands for, given its rows.
pub(crate) type GlyphNames<'a> = &'a dyn Fn(&[u8; 8]) -> Option<char>;

/// A capture with its report, ready to be written in any form.
#[derive(Clone, Copy)]
pub struct Checked<'a> {
    pub(crate) capture: &'a Capture,
    pub(crate) report: &'a Report,
    pub(crate) glyph_names: GlyphNames<'a>,
    /// For a bench's recording, what its host did that missed the display.
    pub(crate) remarks: Option<&'a [String]>,
    /// For a Linux program, its exit status unless its time ran out.
    pub(crate) program_exit: Option<Option<u8>>,
}

impl<'a> Checked<'a> {
    /// `report` is that of a replay of `capture`.
    pub fn new(capture: &'a Capture, report: &'a Report) -> Self {
        Self {
            capture,
            report,
            glyph_names: &|_| None,
            remarks: None,
            program_exit: None,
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

    /// Says that the capture is the emulator's own recording, with what its host did that missed the
    /// display.
    #[must_use]
    pub fn of_bench(self, remarks: &'a [String]) -> Self {
        Self {
            remarks: Some(remarks),
            ..self
        }
    }

    /// Says that the host was a Linux program, with its exit status unless its time ran out.
    #[must_use]
    pub fn of_program(self, status: Option<u8>) -> Self {
        Self {
            program_exit: Some(status),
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

    /// Each note's topic and message.
    pub(crate) fn all_notes(&self) -> impl Iterator<Item = (&'static str, &'a str)> {
        const WAITS: &str = "the time between a program's calls is stretched here, so a clean run does not prove its waits";
        const UNUSED: &str = "the program sent nothing to the display";
        let report = self.report;
        // An emulated trimmer is always set right.
        let is_moot = self.remarks.is_some() && report.snapshot.drive().is_none();
        let of_traffic = report
            .notes
            .iter()
            .filter(move |note| !(is_moot && note.topic == Topic::Contrast));
        let remarks = self
            .remarks
            .into_iter()
            .flatten()
            .map(|remark| ("program", remark.as_str()));
        let of_program = self.program_exit.map(|_| {
            match report.margins.is_empty() && report.findings.is_empty() {
                true => ("no-text", UNUSED),
                false => ("waits", WAITS),
            }
        });
        of_traffic
            .map(|note| (note.topic.name(), note.message.as_str()))
            .chain(remarks)
            .chain(of_program)
    }

    /// The notes that a reader needs: a cause says it better than those that only hint at one.
    #[doc(hidden)]
    pub fn notes(&self) -> impl Iterator<Item = &'a str> {
        use Topic::*;
        let (has_cause, hints) = (
            self.has_cause(),
            [Garbled, NoText, OffGlass, Backlight].map(Topic::name),
        );
        let needed = self
            .all_notes()
            .filter(move |(topic, _)| !(has_cause && hints.contains(topic)));
        needed.map(|(_, message)| message)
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
