//! How a command ends.

use textlcd_capture::Report;
use textlcd_sim::{Finding, Severity};

/// How a command ended that could use its input. One that could not returns an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// No finding, or only warnings.
    Clean,
    /// An error finding, or a failed test.
    Faulty,
    /// A program that was run failed by itself, with this status.
    OfProgram(u8),
}

impl Outcome {
    /// If it `is_strict`, a cause or a warning is as bad as an error.
    pub fn of_report(report: &Report, is_strict: bool) -> Self {
        let has_anything = !report.diagnosis.causes.is_empty() || !report.findings.is_empty();
        if is_strict && has_anything {
            Self::Faulty
        } else {
            Self::of(&report.findings)
        }
    }

    pub fn of(findings: &[Finding]) -> Self {
        let is_error = |finding: &Finding| finding.severity == Severity::Error;
        if findings.iter().any(is_error) {
            Self::Faulty
        } else {
            Self::Clean
        }
    }
}
