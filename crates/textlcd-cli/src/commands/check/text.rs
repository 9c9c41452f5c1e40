//! The report below the screen: the findings, the margins, the notes and what was inferred.

use std::io::{self, Write};

use anstyle::Style;
use textlcd_capture::{Capture, Report};
use textlcd_sim::{Finding, Margin, Severity, Verdict};

use crate::output::{self, ERROR, Printable};

/// Later findings are often the consequences of these.
const FINDINGS_IN_FULL: usize = 3;
const BOLD: Style = Style::new().bold();

pub fn write(
    out: &mut dyn Write,
    capture: &Capture,
    report: &Report,
    is_verbose: bool,
) -> io::Result<()> {
    let in_full = if is_verbose {
        usize::MAX
    } else {
        FINDINGS_IN_FULL
    };
    let (first, rest) = report.findings.split_at(in_full.min(report.findings.len()));
    output::write_findings(out, first)?;
    if !rest.is_empty() {
        let name = |finding: &Finding| format!("{}[{}]", finding.severity.name(), finding.rule);
        let names: Vec<_> = rest.iter().map(name).collect();
        writeln!(
            out,
            "\n{BOLD}also{BOLD:#}: {} (--verbose explains them)",
            names.join(", ")
        )?;
    }
    write_margins(out, report)?;
    writeln!(out)?;
    for note in &report.notes {
        writeln!(out, "{BOLD}note{BOLD:#}: {}", Printable(note))?;
    }
    writeln!(
        out,
        "{BOLD}read{BOLD:#}: {} bus, --pins '{}'",
        report.bus,
        Printable(&report.pins)
    )?;
    let length = report.span.end - report.span.start;
    writeln!(
        out,
        "{BOLD}{}{BOLD:#} in {length} of {}",
        tally(report),
        Printable(capture.name())
    )
}

fn write_margins(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let (coarse, judged): (Vec<&Margin>, Vec<_>) = report
        .margins
        .iter()
        .partition(|margin| margin.verdict == Verdict::TooCoarse);
    let width = judged.iter().map(|margin| margin.limit.name().len()).max();
    if !report.margins.is_empty() {
        writeln!(out)?;
    }
    if let Some(width) = width {
        writeln!(
            out,
            "{BOLD}{:width$}  {:>8}  {:>8}  {:>9}{BOLD:#}",
            "limit", "needs", "shortest", "margin"
        )?;
        for &&Margin {
            limit,
            required,
            measured,
            verdict,
            ..
        } in &judged
        {
            let style = if verdict == Verdict::Broken {
                ERROR
            } else {
                Style::new()
            };
            let (name, margin) = (limit.name(), measured - required);
            writeln!(
                out,
                "{style}{name:width$}  {required:>8}  {measured:>8}  {margin:>9}{style:#}"
            )?;
        }
    }
    if let (false, Some(resolution)) = (coarse.is_empty(), report.resolution) {
        let names: Vec<_> = coarse.iter().map(|margin| margin.limit.name()).collect();
        writeln!(
            out,
            "samples {resolution} apart are too coarse to judge: {}",
            names.join(", ")
        )?;
    }
    Ok(())
}

fn tally(report: &Report) -> String {
    let count = |severity: Severity| match report
        .findings
        .iter()
        .filter(|finding| finding.severity == severity)
        .count()
    {
        0 => None,
        1 => Some(format!("1 {}", severity.name())),
        count => Some(format!("{count} {}s", severity.name())),
    };
    let counts: Vec<_> = [Severity::Error, Severity::Warning]
        .into_iter()
        .filter_map(count)
        .collect();
    if counts.is_empty() {
        "no finding".into()
    } else {
        counts.join(" and ")
    }
}
