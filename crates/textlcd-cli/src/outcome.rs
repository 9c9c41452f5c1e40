//! How a command ends.

use textlcd_sim::{Finding, Severity};

/// How a command ended that could use its input. One that could not returns an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// No finding, or only warnings.
    Clean,
    /// An error finding, or a failed test.
    Faulty,
}

impl Outcome {
    pub fn of(findings: &[Finding]) -> Self {
        let is_error = |finding: &Finding| finding.severity == Severity::Error;
        if findings.iter().any(is_error) {
            Self::Faulty
        } else {
            Self::Clean
        }
    }
}
