//! The waveform around each finding.

use std::{collections::VecDeque, ops::Range};

use anyhow::Result;
use serde::Serialize;
use textlcd_capture::{Capture, Change, Report};
use textlcd_sim::{Connection, Finding, Level, Levels, Pin, Time};

use super::backpack::Backpack;
use crate::output::Printable;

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

/// A wave for each of the report's findings, in their order.
pub fn around_findings(
    capture: &Capture,
    report: &Report,
    connection: Connection,
) -> Result<Vec<Wave>> {
    let mut backpack = Backpack::of(connection, report);
    let captured = report.channels.iter().map(|&(pin, channel)| {
        (
            pin,
            format!(
                "channel {}",
                Printable(capture.channels()[channel].name().path())
            ),
        )
    });
    let derived = backpack
        .iter()
        .flat_map(|backpack| &backpack.pins)
        .map(|&(pin, bit)| (pin, format!("bit {bit} of the backpack")));
    let mut traces: Vec<_> = captured
        .chain(derived)
        .map(|(pin, source)| Trace {
            pin,
            source,
            changes: VecDeque::new(),
        })
        .collect();

    let mut waiting: Vec<_> = report.findings.iter().enumerate().collect();
    let mut waves = Vec::new();
    let mut changes = capture
        .changes(report.channels.iter().map(|&(_, channel)| channel))?
        .peekable();
    let mut levels = Levels::IDLE;
    while !waiting.is_empty()
        && let Some(Change {
            time,
            channel,
            level,
            ..
        }) = changes.next().transpose()?
    {
        let (wires, outputs) = traces.split_at_mut(report.channels.len());
        let Some((trace, _)) = wires
            .iter_mut()
            .zip(&report.channels)
            .find(|(_, wire)| wire.1 == channel)
        else {
            continue;
        };
        trace.add(time, level);
        levels.set(trace.pin, level);
        let ends_instant = !matches!(changes.peek(), Some(Ok(next)) if next.time == time);
        if let Some(backpack) = backpack.as_mut().filter(|_| ends_instant)
            && let Some((time, word)) = backpack.feed(time, levels)
        {
            for (output, (_, bit)) in outputs.iter_mut().zip(&backpack.pins) {
                output.add(time, Level::from(word >> bit & 1 == 1));
            }
        }
        if let Some(&(passed, _)) = trace.changes.iter().nth_back(REACH) {
            let reached = waiting.extract_if(.., |(_, finding)| finding.span.end <= passed);
            waves.extend(reached.map(|(index, finding)| {
                (index, Wave::cut(&traces, finding, report.span.start..time))
            }));
        }
    }
    waves.extend(
        waiting
            .into_iter()
            .map(|(index, finding)| (index, Wave::cut(&traces, finding, report.span.clone()))),
    );
    waves.sort_by_key(|(index, _)| *index);
    Ok(waves.into_iter().map(|(_, wave)| wave).collect())
}

impl Trace {
    fn add(&mut self, time: Time, level: Level) {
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
