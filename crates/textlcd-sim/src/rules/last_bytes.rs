//! Traffic that ends with half a byte may have slipped, or may just have been cut there. The bytes
//! before it can tell which: by their rhythm, or by reading better one nibble later.

use super::{Breach, Report, breach::Slip};
use crate::{Address, Event, EventKind, Time, time::Blur};

/// How many bytes in a row must be off the beat.
const OFF_BEAT_BYTES: u32 = 2;
/// How many codes in a row must be text when paired the other way, and how many not as they are.
const LEGIBLE_CODES: u32 = 4;
const GARBLED_CODES: u32 = 2;

#[derive(Clone, Debug, Default)]
pub(super) struct LastBytes {
    /// The last byte, and when its first half was latched.
    last: Option<(Time, Event)>,
    /// The time between the halves of the last byte that had a longer pause after it.
    beat: Option<Time>,
    off_beat: Run,
    /// A host that leaves the beat and comes back to it has none to go by.
    is_erratic: bool,
    legible: u32,
    garbled: Run,
}

#[derive(Clone, Copy, Debug, Default)]
struct Run {
    since: Option<Time>,
    length: u32,
}

impl Run {
    fn extend(&mut self, time: Time) {
        self.since.get_or_insert(time);
        self.length = self.length.saturating_add(1);
    }

    fn if_as_long_as(self, length: u32) -> Option<Time> {
        self.since.filter(|_| self.length >= length)
    }
}

impl LastBytes {
    pub fn byte(&mut self, began: Time, event: Event) {
        self.last = Some((began, event));
    }

    /// The first half of the next byte.
    pub fn half(&mut self, time: Time, kind: EventKind, nibble: u8, blur: Blur) {
        let Some((began, last)) = self.last.take() else {
            return;
        };
        let is_text = last.kind == EventKind::WriteData
            && kind == EventKind::WriteData
            && !matches!(last.target, Some(Address::Cgram(_)));

        let (within, after) = (last.time - began, time - last.time);
        let longer = |long: Time, short: Time| {
            blur.proves_short(short + Time::from_ps(short.as_ps() / 32), long)
        };
        let has_moved = |beat| longer(within, beat) && !longer(after, beat);
        if longer(within, after) && self.beat.is_some_and(has_moved) {
            self.off_beat.extend(began);
        } else {
            self.is_erratic |= is_text && self.off_beat.length > 0;
            self.off_beat = Run::default();
            self.beat = Some(within).filter(|_| longer(after, within)).or(self.beat);
        }

        let code = last.byte << 4 | nibble;
        if is_text && (code.is_ascii_alphanumeric() || b" .,:!".contains(&code)) {
            self.legible = self.legible.saturating_add(1);
            if !last.byte.is_ascii() {
                self.garbled.extend(began);
            }
        } else {
            (self.legible, self.garbled) = Default::default();
        }
    }

    /// The sign of a slip, if the traffic ends after the last [`half`](Self::half).
    pub fn slip(&self) -> Option<Report> {
        let off_beat = self.off_beat.if_as_long_as(OFF_BEAT_BYTES);
        let garbled = self.garbled.if_as_long_as(GARBLED_CODES);
        let report = |since: Option<Time>, slip| Some(Report::at(since?, Breach::Slip(slip)));
        report(off_beat.filter(|_| !self.is_erratic), Slip::PausesMoved).or(report(
            garbled.filter(|_| self.legible >= LEGIBLE_CODES),
            Slip::ShiftedText,
        ))
    }
}
