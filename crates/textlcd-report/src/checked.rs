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
    pub(crate) run: Option<Run<'a>>,
}

/// What there is to say of a program that ran on the emulator, beyond its traffic.
#[derive(Clone, Copy, Debug)]
pub struct Run<'a> {
    /// Its exit status, unless its time ran out.
    pub status: Option<u8>,
    /// What it did that missed the display.
    pub remarks: &'a [String],
}

impl<'a> Checked<'a> {
    /// `report` is that of a replay of `capture`.
    pub fn new(capture: &'a Capture, report: &'a Report) -> Self {
        Self {
            capture,
            report,
            glyph_names: &|_| None,
            run: None,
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

    /// Says that the capture is the emulator's own recording of a program.
    #[must_use]
    pub fn of_run(self, run: Run<'a>) -> Self {
        Self {
            run: Some(run),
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
        let is_moot = self.run.is_some() && report.snapshot.drive().is_none();
        let of_traffic = report
            .notes
            .iter()
            .filter(move |note| !(is_moot && note.topic == Topic::Contrast));
        let of_run = self.run.into_iter().flat_map(move |run| {
            let remarks = run
                .remarks
                .iter()
                .map(|remark| ("program", remark.as_str()));
            let is_unused = report.margins.is_empty() && report.findings.is_empty();
            remarks.chain([if is_unused {
                ("no-text", UNUSED)
            } else {
                ("waits", WAITS)
            }])
        });
        of_traffic
            .map(|note| (note.topic.name(), note.message.as_str()))
            .chain(of_run)
    }

    /// The notes that a reader needs: a cause says it better than those that only hint at one.
    pub(crate) fn notes(&self) -> impl Iterator<Item = &'a str> {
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
