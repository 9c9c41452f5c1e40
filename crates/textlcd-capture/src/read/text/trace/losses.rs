//! What a trace lacks, by its own account.

use std::collections::{BTreeMap, BTreeSet};

use textlcd_sim::Time;

use super::event::{Action, Event};
use crate::read::gap::{Gaps, Lost};
use crate::read::number;
use crate::read::text::lines::Lines;

const LOST_EVENTS: &str = "the kernel lost events, so the screen may be wrong, and what a gap could \
    explain is not judged; raise buffer_size_kb";
const LONG_MESSAGE: &str = "the kernel traced only the start of a long message (it prints 64 bytes), \
    so text may be missing, and later traffic to that address is not judged; send shorter messages, \
    or use a logic analyser";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    LostEvents,
    LongMessage,
    CutShort,
}

#[derive(Default)]
pub struct Losses {
    gaps: Gaps,
    /// One for each kind, from the first line that shows it.
    warnings: BTreeMap<Kind, String>,
    /// The time of the latest event.
    latest: Option<Time>,
    /// The start of a gap that lasts until the next event.
    lost_since: Option<Time>,
    /// Once a buffer is known to have overflowed, the CPUs whose events have begun.
    cpus_begun: Option<BTreeSet<u16>>,
}

impl Losses {
    /// Takes in the current line, which is an event, and tells it whether it follows a loss.
    pub fn event(&mut self, time: Time, event: &mut Event, lines: &Lines) {
        self.latest = Some(time);
        // The kernel marks where a CPU's events begin only under the option `annotate`.
        if let (Some(begun), Some(cpu)) = (&mut self.cpus_begun, event.cpu)
            && begun.insert(cpu)
        {
            self.lost_since = Some(Time::MIN);
        }
        if let Some(start) = self.lost_since.take() {
            self.gaps.add(start..time, Lost::Anything);
            event.follows_loss = true;
        }
        if event.lacks_bytes {
            self.warn(Kind::LongMessage, LONG_MESSAGE, lines);
            if let Action::Send { messages, .. } = &event.action
                && let Some(address) = messages[0].address
            {
                self.gaps.add(time..time, Lost::WritesTo(address));
            }
        }
    }

    /// Takes in the current line, which is no event. Returns whether it tells of lost ones.
    pub fn remark(&mut self, lines: &Lines) -> bool {
        let line = lines.line().trim_ascii();
        let since = if marks_hole(line) {
            self.latest.unwrap_or(Time::MIN)
        } else if starts_buffer(line) || counts_overwritten(line) {
            // Each CPU overwrites its oldest events, so any up to here may be gone.
            self.cpus_begun.get_or_insert_default();
            Time::MIN
        } else {
            return false;
        };
        self.lost_since = Some(self.lost_since.map_or(since, |earlier| earlier.min(since)));
        self.warn(Kind::LostEvents, LOST_EVENTS, lines);
        true
    }

    pub fn cut_short(&mut self, lines: &Lines) {
        self.warnings.insert(Kind::CutShort, lines.cut_short());
    }

    fn warn(&mut self, kind: Kind, what: &str, lines: &Lines) {
        self.warnings
            .entry(kind)
            .or_insert_with(|| format!("line {}: {what}", lines.line_number()));
    }

    /// The gaps in order of time, and the warnings.
    pub fn finish(mut self) -> (Gaps, Vec<String>) {
        if let Some(start) = self.lost_since {
            self.gaps.add(start..Time::MAX, Lost::Anything);
        }
        self.gaps.sort();
        (self.gaps, self.warnings.into_values().collect())
    }
}

/// `CPU:2 [LOST 41 EVENTS]` in `trace_pipe`, or `CPU:2 [41 EVENTS DROPPED]` from trace-cmd.
fn marks_hole(line: &[u8]) -> bool {
    line.starts_with(b"CPU:") && (line.ends_with(b"EVENTS]") || line.ends_with(b"EVENTS DROPPED]"))
}

/// `##### CPU 1 buffer started ####`, which the kernel prints only if a buffer has overflowed.
fn starts_buffer(line: &[u8]) -> bool {
    line.starts_with(b"##### CPU ") && line.ends_with(b" buffer started ####")
}

/// `# entries-in-buffer/entries-written: 694/780   #P:4`, with fewer kept than written.
fn counts_overwritten(line: &[u8]) -> bool {
    let Some(counts) = line.strip_prefix(b"# entries-in-buffer/entries-written: ") else {
        return false;
    };
    let mut counts = counts
        .split(|c| b"/ ".contains(c))
        .map_while(|digits| number::integer(digits, 10));
    matches!((counts.next(), counts.next()), (Some(kept), Some(written)) if kept < written)
}
