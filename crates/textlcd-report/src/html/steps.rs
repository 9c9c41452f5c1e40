//! The instruction list: how the capture begins, what lies around each cause and finding, and how it ends.

use std::collections::VecDeque;

use serde::Serialize;
use textlcd_capture::{ReadError, Replay};
use textlcd_sim::{Emulator, Event, EventKind, Levels, Snapshot, Time};

use super::glass::Frames;
use crate::{Checked, list::describe};

/// So many steps are kept from the start.
pub const FIRST: usize = 10_000;

/// So many are kept on each side of a finding, and from the end.
pub const NEAR: usize = 500;

#[derive(Serialize)]
pub struct Step {
    ns: i64,
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    byte: Option<u8>,
    rows: Vec<u32>,
    palette: u32,
}

pub struct Steps<'a> {
    pub kept: Vec<Step>,
    pub frames: Frames<'a>,
    /// How many events there were, and how many of them are not in the list.
    pub total: u64,
    pub left_out: u64,
    /// How many have been left out since the last one that was kept, and the latest of them.
    gap: Option<(u64, Candidate)>,
}

/// An event that is kept if a finding or the end comes soon enough.
struct Candidate {
    event: Event,
    /// A host that polls the busy flag gets the same answer many times over.
    times: u64,
    screen: Snapshot,
    is_wanted: bool,
}

impl<'a> Steps<'a> {
    /// `watch` is shown the wires on the way.
    pub fn record(
        replay: &mut Replay<'_>,
        checked: &Checked<'a>,
        mut watch: impl FnMut(Time, Levels, &Emulator),
    ) -> Result<Self, ReadError> {
        let report = checked.report;
        let mut steps = Self {
            kept: Vec::new(),
            frames: Frames::new(checked.glyph_names),
            total: 0,
            left_out: 0,
            gap: None,
        };
        steps.add_remark(
            report.span.start,
            "start of the capture".into(),
            &replay.emulator().snapshot(),
        );

        let mut marks: Vec<_> = report
            .findings
            .iter()
            .map(|finding| finding.span.end)
            .chain(report.diagnosis.causes.iter().map(|cause| cause.at))
            .collect();
        let (mut recent, mut still_wanted) = (VecDeque::<Candidate>::new(), FIRST);
        while let Some(event) = replay.next_watching(&mut watch).transpose()? {
            steps.total += 1;
            if marks.extract_if(.., |mark| *mark <= event.time).count() > 0 {
                recent
                    .iter_mut()
                    .for_each(|candidate| candidate.is_wanted = true);
                still_wanted = still_wanted.max(NEAR);
            } else if let Some(last) = recent
                .back_mut()
                .filter(|last| is_same_status(&last.event, &event))
            {
                last.times += 1;
                continue;
            }
            recent.push_back(Candidate {
                event,
                times: 1,
                screen: replay.emulator().snapshot(),
                is_wanted: still_wanted > 0,
            });
            still_wanted = still_wanted.saturating_sub(1);
            if recent.len() > NEAR {
                steps.settle(recent.pop_front());
            }
        }
        steps.settle(recent.into_iter().map(|candidate| Candidate {
            is_wanted: true,
            ..candidate
        }));
        steps.add_remark(
            report.span.end,
            "end of the capture".into(),
            &replay.emulator().snapshot(),
        );
        Ok(steps)
    }

    fn settle(&mut self, candidates: impl IntoIterator<Item = Candidate>) {
        for candidate in candidates {
            let gap = self.gap.take();
            if !candidate.is_wanted {
                self.left_out += candidate.times;
                self.gap = Some((
                    gap.map_or(0, |(count, _)| count) + candidate.times,
                    candidate,
                ));
                continue;
            }
            if let Some((count, last)) = gap {
                self.add_remark(last.event.time, format!("{count} left out"), &last.screen);
            }
            self.add_event(&candidate);
        }
    }

    fn add_event(
        &mut self,
        Candidate {
            event,
            times,
            screen,
            ..
        }: &Candidate,
    ) {
        let mut text = describe(event, screen.module());
        if *times > 1 {
            text = format!("{text} ({times} times)");
        }
        let step = Step {
            byte: Some(event.byte),
            ..self.step(event.time, text, screen)
        };
        self.kept.push(step);
    }

    fn add_remark(&mut self, time: Time, text: String, screen: &Snapshot) {
        let step = self.step(time, text, screen);
        self.kept.push(step);
    }

    fn step(&mut self, time: Time, text: String, screen: &Snapshot) -> Step {
        Step {
            ns: time.as_ns(),
            text,
            byte: None,
            rows: self.frames.add(screen),
            palette: self.frames.add_palette(screen),
        }
    }
}

fn is_same_status(one: &Event, other: &Event) -> bool {
    one.kind == EventKind::ReadStatus
        && (one.kind, one.chip, one.byte) == (other.kind, other.chip, other.byte)
}
