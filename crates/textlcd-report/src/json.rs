//! The report as one JSON object.

use std::io::{self, BufWriter, Write};

use serde::Serialize;
use textlcd_capture::Replay;
use textlcd_sim::{Cause, EventKind, Margin, Time, Verdict};

use crate::{Checked, Error, ScreenJson, list, write_json};

#[derive(Serialize)]
struct ReportJson<'a> {
    diagnosis: Vec<CauseJson<'a>>,
    meant: Option<Vec<String>>,
    #[serde(flatten)]
    screen: ScreenJson,
    pins: &'a str,
    mid_stream: bool,
    format: String,
    start_ns: i64,
    end_ns: i64,
    resolution_ns: Option<f64>,
    margins: Vec<MarginJson>,
    notes: Vec<NoteJson<'a>>,
    warnings: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    program_exit: Option<Option<u8>>,
}

#[derive(Serialize)]
struct CauseJson<'a> {
    cause: &'static str,
    message: &'a str,
    help: &'a str,
    at_ns: i64,
}

#[derive(Serialize)]
struct MarginJson {
    limit: &'static str,
    required_ns: f64,
    measured_ns: f64,
    at_ns: i64,
    verdict: &'static str,
}

#[derive(Serialize)]
struct NoteJson<'a> {
    topic: &'static str,
    message: &'a str,
}

#[derive(Serialize)]
struct InstructionJson {
    at_ns: i64,
    chip: u8,
    kind: &'static str,
    byte: u8,
    text: String,
}

/// A report in JSON that has been begun with its `instructions`, which are too many to keep.
#[derive(Debug)]
#[must_use = "the object is still open"]
pub struct JsonList(());

impl JsonList {
    /// Opens the object, and lists the events that are left in `replay`.
    pub fn begin(out: &mut dyn Write, replay: &mut Replay) -> Result<Self, Error> {
        let mut out = BufWriter::new(out);
        let module = replay.emulator().module();
        out.write_all(br#"{"instructions":["#)?;
        for (index, event) in replay.enumerate() {
            let event = event?;
            let kind = match event.kind {
                EventKind::Instruction | EventKind::Setting => "instruction",
                EventKind::WriteData | EventKind::WriteIcon => "write-data",
                EventKind::ReadStatus => "read-status",
                EventKind::ReadData => "read-data",
                _ => "ignored",
            };
            let text = list::describe(&event, module);
            let json = InstructionJson {
                at_ns: event.time.as_ns(),
                chip: event.chip,
                kind,
                byte: event.byte,
                text,
            };
            out.write_all(if index == 0 { b"" } else { b"," })?;
            serde_json::to_writer(&mut out, &json).map_err(io::Error::from)?;
        }
        out.write_all(b"],")?;
        out.flush()?;
        Ok(Self(()))
    }

    /// Writes the rest of the object.
    pub fn end(self, out: &mut dyn Write, checked: Checked) -> io::Result<()> {
        let mut object = Vec::new();
        checked.write_json(&mut object)?;
        out.write_all(&object["{".len()..])
    }
}

impl Checked<'_> {
    /// Writes the whole report as one object on one line.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self {
            capture, report, ..
        } = self;
        let rows = self.rows(&report.snapshot);
        let json = ReportJson {
            diagnosis: report.diagnosis.causes.iter().map(cause).collect(),
            meant: self.meant(),
            screen: ScreenJson::new(&report.snapshot, &rows, report.bus, &report.findings),
            pins: &report.pins,
            mid_stream: report.is_mid_stream,
            format: capture.format().to_string(),
            start_ns: report.span.start.as_ns(),
            end_ns: report.span.end.as_ns(),
            resolution_ns: report.resolution.map(nanoseconds),
            margins: report.margins.iter().map(margin).collect(),
            notes: (self
                .all_notes()
                .map(|(topic, message)| NoteJson { topic, message }))
            .collect(),
            program_exit: self.program_exit,
            warnings: report.warnings.iter().map(ToString::to_string).collect(),
        };
        write_json(out, &json)
    }
}

fn cause(cause: &Cause) -> CauseJson<'_> {
    CauseJson {
        cause: cause.kind.name(),
        message: &cause.message,
        help: &cause.help,
        at_ns: cause.at.as_ns(),
    }
}

fn margin(margin: &Margin) -> MarginJson {
    MarginJson {
        limit: margin.limit.name(),
        required_ns: nanoseconds(margin.required),
        measured_ns: nanoseconds(margin.measured),
        at_ns: margin.at.as_ns(),
        verdict: match margin.verdict {
            Verdict::Met => "met",
            Verdict::TooCoarse => "too-coarse",
            Verdict::Broken => "broken",
        },
    }
}

fn nanoseconds(time: Time) -> f64 {
    time.as_ps() as f64 / 1e3
}
