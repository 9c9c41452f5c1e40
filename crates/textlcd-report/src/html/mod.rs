//! The report as one page that needs nothing else.
//!
//! The page's size is bounded whatever the capture's. It is made once the findings are known, by
//! replaying the capture again and keeping only what lies near them.

mod glass;
mod steps;
mod waves;

use std::{io, path::Path};

use askama::Template;
use serde::Serialize;
use textlcd_capture::{Capture, Replay, Report};
use textlcd_sim::Verdict;

use crate::{Checked, Error, Printable};
use glass::{Frames, Glass};
use steps::{Step, Steps};
use waves::{Wave, Waves};

#[derive(Template)]
#[template(path = "index.html")]
struct Page<'a> {
    file_name: String,
    checked: &'a Checked<'a>,
    capture: &'a Capture,
    report: &'a Report,
    steps: &'a Steps<'a>,
    /// [`Data`], safe inside a script element.
    data: String,
}

/// What the page's script draws. `page/types.d.ts` describes it.
#[derive(Serialize)]
struct Data<'a> {
    glass: Glass,
    #[serde(flatten)]
    frames: &'a Frames<'a>,
    steps: &'a [Step],
    /// When each cause first showed, in nanoseconds.
    causes: Vec<i64>,
    findings: Vec<FindingData>,
}

#[derive(Serialize)]
struct FindingData {
    rule: String,
    severity: String,
    ns: i64,
    wave: Wave,
}

impl Checked<'_> {
    /// The page, with a time slider and a waveform for each finding. `replay` is the one that gave
    /// the report, [made afresh](textlcd_capture::Inference::again).
    pub fn html(&self, mut replay: Replay<'_>) -> Result<String, Error> {
        let Self {
            capture, report, ..
        } = self;
        let mut waves = Waves::new(capture, report);
        let steps = Steps::record(&mut replay, self, |time, levels, emulator| {
            waves.add(time, levels, emulator)
        })?;
        let findings = report
            .findings
            .iter()
            .zip(waves.finish())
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
            causes: (report.diagnosis.causes.iter())
                .map(|cause| cause.at.as_ns())
                .collect(),
            findings: findings.collect(),
        };
        let file_name = Path::new(capture.name())
            .file_name()
            .unwrap_or(capture.name().as_ref());
        let page = Page {
            file_name: Printable(file_name.display()).to_string(),
            checked: self,
            capture,
            report,
            steps: &steps,
            data: serde_json::to_string(&data)
                .map_err(io::Error::from)?
                .replace('<', r"\u003c"),
        };
        Ok(page.render().map_err(askama::Error::into_io_error)?)
    }
}

impl Page<'_> {
    /// The style and the words of each badge beside the title.
    fn verdicts(&self) -> Vec<(&'static str, String)> {
        let badges: Vec<_> = self.checked.tally().collect();
        if badges.is_empty() {
            vec![("good", "No findings".into())]
        } else {
            badges
        }
    }

    fn printable(&self, text: impl ToString) -> String {
        Printable(text.to_string()).to_string()
    }
}
