//! The waveform around each finding.

use std::{collections::VecDeque, ops::Range};

use serde::Serialize;
use textlcd_capture::{Capture, Report};
use textlcd_sim::{Connection, Emulator, Finding, Level, Levels, Pin, Time};

use crate::Printable;

/// A waveform reaches so many changes of its busiest wire to each side of its finding.
const REACH: usize = 500;

/// Times are in picoseconds from the end of the finding's span.
#[derive(Serialize)]
pub struct Wave {
    lanes: Vec<Lane>,
    kept: [i64; 2],
    span: Span,
}

#[derive(Serialize)]
struct Lane {
    pin: &'static str,
    source: String,
    concerned: bool,
    changes: Vec<(i64, char)>,
}

#[derive(Serialize)]
struct Span {
    from: i64,
    required: Option<i64>,
}

/// The latest changes of one wire.
struct Trace {
    pin: Pin,
    source: String,
    changes: VecDeque<(Time, Level)>,
}

/// Follows the wires, and cuts a wave out as each finding goes by.
pub struct Waves<'a> {
    report: &'a Report,
    /// The captured wires, and then a backpack's outputs, of which the findings speak.
    traces: Vec<Trace>,
    /// For each of the report's findings.
    cut: Vec<Option<Wave>>,
}

impl<'a> Waves<'a> {
    pub fn new(capture: &Capture, report: &'a Report) -> Self {
        let captured = report.channels.iter().map(|&(pin, channel)| {
            let name = Printable(capture.channels()[channel].name().path());
            Trace::new(pin, format!("channel {name}"))
        });
        let outputs = (outputs(report.connection).into_iter())
            .map(|(pin, bit)| Trace::new(pin, format!("bit {bit} of the backpack")));
        Self {
            report,
            traces: captured.chain(outputs).collect(),
            cut: report.findings.iter().map(|_| None).collect(),
        }
    }

    pub fn add(&mut self, time: Time, levels: Levels, emulator: &Emulator) {
        if self.cut.iter().all(Option::is_some) {
            return;
        }
        let (wires, outputs) = self.traces.split_at_mut(self.report.channels.len());
        wires.iter_mut().for_each(|wire| wire.add(time, levels));
        if let Some((time, levels)) = emulator.backpack_outputs() {
            outputs
                .iter_mut()
                .for_each(|output| output.add(time, levels));
        }
        let passed = wires
            .iter()
            .filter_map(|wire| wire.changes.iter().nth_back(REACH));
        if let Some(passed) = passed.map(|&(time, _)| time).max() {
            self.cut_up_to(passed, time);
        }
    }

    /// A wave for each of the report's findings, in their order.
    pub fn finish(mut self) -> impl Iterator<Item = Wave> {
        self.cut_up_to(Time::MAX, self.report.span.end);
        self.cut.into_iter().flatten()
    }

    fn cut_up_to(&mut self, passed: Time, now: Time) {
        for (wave, finding) in self.cut.iter_mut().zip(&self.report.findings) {
            if wave.is_none() && finding.span.end <= passed {
                *wave = Some(Wave::cut(
                    &self.traces,
                    finding,
                    self.report.span.start..now,
                ));
            }
        }
    }
}

/// Each of the module's pins that a backpack drives, with the expander's bit for it.
fn outputs(connection: Connection) -> Vec<(Pin, u8)> {
    let Connection::Backpack { wiring, .. } = connection else {
        return Vec::new();
    };
    let controls = [
        (Pin::Rs, Some(wiring.rs())),
        (Pin::Rw, wiring.rw()),
        (Pin::E, Some(wiring.e())),
        (Pin::E2, wiring.e2()),
    ];
    let controls = controls
        .into_iter()
        .filter_map(|(pin, bit)| Some((pin, bit?)));
    controls
        .chain(Pin::DATA[4..].iter().copied().zip(wiring.data()))
        .collect()
}

impl Trace {
    fn new(pin: Pin, source: String) -> Self {
        let changes = VecDeque::new();
        Self {
            pin,
            source,
            changes,
        }
    }

    fn add(&mut self, time: Time, levels: Levels) {
        let level = levels.get(self.pin);
        if self.changes.back().is_none_or(|&(_, last)| last != level) {
            if self.is_full() {
                self.changes.pop_front();
            }
            self.changes.push_back((time, level));
        }
    }

    fn is_full(&self) -> bool {
        self.changes.len() == 2 * REACH
    }
}

impl Wave {
    /// `read` is the stretch of the capture that the traces have seen.
    fn cut(traces: &[Trace], finding: &Finding, read: Range<Time>) -> Self {
        let offset = |time: Time| (time - finding.span.end).as_ps();
        let start = traces
            .iter()
            .filter(|trace| trace.is_full())
            .map(|trace| trace.changes[0].0)
            .fold(read.start, Time::max);
        let lane = |trace: &Trace| {
            let opening = trace
                .changes
                .partition_point(|&(time, _)| time <= start)
                .saturating_sub(1);
            Lane {
                pin: trace.pin.name(),
                source: trace.source.clone(),
                concerned: finding.pins.contains(&trace.pin),
                changes: trace
                    .changes
                    .range(opening..)
                    .map(|&(time, level)| (offset(time.max(start)), symbol(level)))
                    .collect(),
            }
        };
        Self {
            lanes: traces.iter().map(lane).collect(),
            kept: [start, read.end].map(offset),
            span: Span {
                from: offset(finding.span.start),
                required: finding.required.map(Time::as_ps),
            },
        }
    }
}

fn symbol(level: Level) -> char {
    match level {
        Level::Low => '0',
        Level::High => '1',
        Level::Unknown => 'x',
        Level::Floating => 'z',
    }
}
