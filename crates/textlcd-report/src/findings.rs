//! Findings, laid out like a compiler's diagnostics.

use std::io::{self, Write};

use textlcd_sim::{Finding, Severity};

use crate::style::{BOLD, ERROR, WARNING};

/// Writes each after a blank line, with its time and its cure.
pub fn write_findings(out: &mut dyn Write, findings: &[Finding]) -> io::Result<()> {
    for finding in findings {
        let style = if finding.severity == Severity::Error {
            ERROR
        } else {
            WARNING
        };
        let Finding {
            rule,
            severity,
            problem,
            cure,
            first_at,
            count,
            ..
        } = finding;
        writeln!(
            out,
            "\n{style}{}[{rule}]{style:#}{BOLD}: {problem}{BOLD:#}",
            severity.name()
        )?;
        match count {
            1 => writeln!(out, "  --> at {first_at:.9}")?,
            _ => writeln!(out, "  --> first at {first_at:.9}, {count} times in all")?,
        }
        writeln!(out, "   = {BOLD}cure{BOLD:#}: {cure}")?;
    }
    Ok(())
}
