//! The report as one JSON object.

use std::io::{self, BufWriter, Write};

use anyhow::Result;
use serde::Serialize;
use textlcd_capture::{Capture, Note, Replay, Report};
use textlcd_sim::{EventKind, Margin, Time, Verdict};

use super::list;
use crate::output::{self, ScreenJson};

#[derive(Serialize)]
struct ReportJson<'a> {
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

/// Opens the object with its `instructions`, which are too many to keep until the end.
pub fn write_list(out: &mut dyn Write, replay: &mut Replay) -> Result<()> {
    let mut out = BufWriter::new(out);
    let module = replay.emulator().module();
    out.write_all(br#"{"instructions":["#)?;
    for (index, event) in replay.enumerate() {
        let event = event?;
        let kind = match event.kind {
            EventKind::Instruction => "instruction",
            EventKind::WriteData => "write-data",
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
    Ok(out.flush()?)
}

/// `is_open` says that [`write_list`] has begun the object.
pub fn write(
    out: &mut dyn Write,
    capture: &Capture,
    report: &Report,
    rows: &[String],
    is_open: bool,
) -> io::Result<()> {
    let json = ReportJson {
        screen: ScreenJson::new(&report.snapshot, rows, report.bus, &report.findings),
        pins: &report.pins,
        mid_stream: report.is_mid_stream,
        format: capture.format().to_string(),
        start_ns: report.span.start.as_ns(),
        end_ns: report.span.end.as_ns(),
        resolution_ns: report.resolution.map(nanoseconds),
        margins: report.margins.iter().map(margin).collect(),
        notes: report.notes.iter().map(note).collect(),
        warnings: report.warnings.iter().map(ToString::to_string).collect(),
    };
    let mut object = Vec::new();
    output::write_json(&mut object, &json)?;
    out.write_all(&object[usize::from(is_open)..])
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

fn note(note: &Note) -> NoteJson<'_> {
    NoteJson {
        topic: note.topic.name(),
        message: &note.message,
    }
}

fn nanoseconds(time: Time) -> f64 {
    time.as_ps() as f64 / 1e3
}
