//! The report for a terminal. The front end draws the screen between its two parts.

use std::io::{self, Write};

use anstyle::Style;
use textlcd_capture::Report;
use textlcd_sim::{Finding, Margin, Verdict};
use textlcd_spec::Controller;

use crate::{
    Checked,
    style::{BOLD, ERROR, Printable},
    write_findings,
};

/// Later findings are often the consequences of these.
const FINDINGS_IN_FULL: usize = 3;

impl Checked<'_> {
    /// Writes the causes, their cures and the text that was meant, and then a blank line. Where
    /// there is no cause, it writes nothing.
    pub fn write_diagnosis(&self, out: &mut dyn Write) -> io::Result<()> {
        for cause in &self.report.diagnosis.causes {
            writeln!(
                out,
                "{ERROR}cause[{}]{ERROR:#}{BOLD}: {}{BOLD:#}",
                cause.kind, cause.message
            )?;
            writeln!(out, "  {BOLD}help{BOLD:#}: {}", cause.help)?;
        }
        for (index, row) in self.meant().iter().flatten().enumerate() {
            let row = Printable(row.trim_end());
            match index {
                0 => writeln!(out, " {BOLD}meant{BOLD:#}: {row}")?,
                _ => writeln!(out, "{}", format!("        {row}").trim_end())?,
            }
        }
        if self.has_cause() {
            writeln!(out)?;
        }
        Ok(())
    }

    /// Writes the findings, the margins, the notes and what was inferred. Unless `is_verbose`, the
    /// findings that a cause accounts for, and all after the first few, are only named.
    pub fn write_details(&self, out: &mut dyn Write, is_verbose: bool) -> io::Result<()> {
        let Self {
            capture, report, ..
        } = self;
        self.write_findings(out, is_verbose)?;
        write_margins(out, report)?;
        writeln!(out)?;
        for note in self.notes() {
            writeln!(out, "{BOLD}note{BOLD:#}: {}", Printable(note))?;
        }
        let module = report.snapshot.module();
        // The three older controllers cannot be told apart by their traffic.
        let chips = match (module.controller(), module.light_chip()) {
            (chip, Some(light)) => format!(" to an {chip}, with a {} for its light", light.name()),
            (chip @ (Controller::St7032 | Controller::Aip31068), None) => format!(" to an {chip}"),
            _ => String::new(),
        };
        match self.program_exit {
            None => writeln!(
                out,
                "{BOLD}read{BOLD:#}: {} bus{chips}, --pins '{}'",
                report.bus,
                Printable(&report.pins)
            )?,
            Some(status) => {
                let end = status.map_or("until its time was up".into(), |status| {
                    format!("and ended with status {status}")
                });
                writeln!(
                    out,
                    "{BOLD}ran{BOLD:#}: on a {} bus{chips}, {end}",
                    report.bus
                )?;
            }
        }
        if is_verbose && self.remarks.is_none() {
            writeln!(out, "{BOLD}score{BOLD:#}: {}", report.score)?;
        }
        let tally = match self.tally().next() {
            Some(_) => textlcd_sim::list(self.tally().map(|(_, words)| words)),
            None => "no finding".into(),
        };
        let length = report.span.end - report.span.start;
        writeln!(
            out,
            "{BOLD}{tally}{BOLD:#} in {length} of {}",
            Printable(capture.name())
        )
    }

    fn write_findings(&self, out: &mut dyn Write, is_verbose: bool) -> io::Result<()> {
        let Report {
            findings,
            diagnosis,
            ..
        } = self.report;
        // Beside a cause, the cure for one of its consequences would lead the reader astray.
        let is_explained = |(place, finding): &(usize, &Finding)| {
            let is_cause = diagnosis
                .causes
                .iter()
                .any(|cause| cause.kind == finding.rule.into());
            is_verbose || (*place < FINDINGS_IN_FULL && (is_cause || !self.has_cause()))
        };
        let (in_full, rest): (Vec<_>, Vec<_>) = findings.iter().enumerate().partition(is_explained);
        let in_full: Vec<_> = in_full
            .into_iter()
            .map(|(_, finding)| finding.clone())
            .collect();
        write_findings(out, &in_full)?;
        if !rest.is_empty() {
            let name =
                |(_, finding): (_, &Finding)| format!("{}[{}]", finding.severity, finding.rule);
            let names: Vec<_> = rest.into_iter().map(name).collect();
            writeln!(
                out,
                "\n{BOLD}also{BOLD:#}: {} (see --verbose)",
                names.join(", ")
            )?;
        }
        Ok(())
    }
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
