//! `check --html`: the report as one page that needs nothing else.
//!
//! The page's size is bounded whatever the capture's. It is made once the findings are known, by
//! reading the capture again and keeping only what lies near them.

mod backpack;
mod glass;
mod steps;
mod waves;

use std::path::Path;

use anyhow::Result;
use askama::Template;
use serde::Serialize;
use textlcd_capture::{Capture, Replay, Report};
use textlcd_sim::{Severity, Verdict};

use crate::output::{self, Printable};
use glass::{Frames, Glass};
use steps::{Step, Steps};
use waves::Wave;

#[derive(Template)]
#[template(path = "index.html")]
struct Page<'a> {
    file_name: String,
    capture: &'a Capture,
    report: &'a Report,
    steps: &'a Steps,
    /// [`Data`], safe inside a script element.
    data: String,
}

/// What the page's script draws. `page/types.d.ts` describes it.
#[derive(Serialize)]
struct Data<'a> {
    glass: Glass,
    #[serde(flatten)]
    frames: &'a Frames,
    steps: &'a [Step],
    findings: Vec<FindingData>,
}

#[derive(Serialize)]
struct FindingData {
    rule: String,
    severity: String,
    ns: i64,
    wave: Wave,
}

/// Saves the page for `report`. `replay` is the one that gave the report, made afresh.
pub fn write(path: &Path, capture: &Capture, report: &Report, replay: Replay<'_>) -> Result<()> {
    let waves = waves::around_findings(capture, report, replay.emulator().connection())?;
    let steps = Steps::record(replay, report)?;
    let findings = report
        .findings
        .iter()
        .zip(waves)
        .map(|(finding, wave)| FindingData {
            rule: finding.rule.to_string(),
            severity: finding.severity.to_string(),
            ns: finding.span.end.as_ns(),
            wave,
        });
    let data = Data {
        glass: Glass::of(report.snapshot.module()),
        frames: &steps.frames,
        steps: &steps.kept,
        findings: findings.collect(),
    };
    let file_name = Path::new(capture.name())
        .file_name()
        .unwrap_or(capture.name().as_ref());
    let page = Page {
        file_name: Printable(file_name.display()).to_string(),
        capture,
        report,
        steps: &steps,
        data: serde_json::to_string(&data)?.replace('<', r"\u003c"),
    };
    output::save(path, page.render()?.as_bytes())
}

impl Page<'_> {
    /// The style and the words of each badge beside the title.
    fn verdicts(&self) -> Vec<(String, String)> {
        let badge = |severity: Severity| {
            let count = self
                .report
                .findings
                .iter()
                .filter(|finding| finding.severity == severity)
                .count();
            let plural = if count == 1 { "" } else { "s" };
            (count > 0).then(|| (severity.to_string(), format!("{count} {severity}{plural}")))
        };
        let badges: Vec<_> = [Severity::Error, Severity::Warning]
            .into_iter()
            .filter_map(badge)
            .collect();
        if badges.is_empty() {
            vec![("good".into(), "No findings".into())]
        } else {
            badges
        }
    }

    fn printable(&self, text: impl ToString) -> String {
        Printable(text.to_string()).to_string()
    }
}
