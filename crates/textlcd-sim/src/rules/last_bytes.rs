//! Traffic that ends with half a byte may have slipped, or may just have been cut there. The bytes
//! before it can tell which: by their rhythm, or by reading better one nibble later.

use super::{Breach, Report, breach::Slip};
use crate::{Address, Event, EventKind, Time, time::Blur};

/// How many bytes in a row must be off the beat.
const OFF_BEAT_BYTES: u32 = 2;
/// How many codes in a row must be text when paired the other way, and how many not as they are.
const LEGIBLE_CODES: u32 = 4;
const GARBLED_CODES: u32 = 2;
/// After so many codes of plain ASCII and no other, a single code that is not gives a slip away.
const PLAIN_CODES: u32 = 4;
/// So many of the last bytes may have been paired wrongly, and say nothing of the host's pace.
const DOUBTFUL_BYTES: usize = 4;
/// The least that an I2C bus must be idle for a host to have stopped.
const STOPPED: Time = Time::from_us(30);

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
    /// How many codes were plain ASCII, and how many others came before the garbled ones.
    plain: u32,
    foreign: u32,
    /// When the last byte began, if the half after it begins no code that such a host would send.
    odd_half: Option<Time>,
    /// The longest that an I2C bus was idle within each of the last bytes, and within any before.
    rests: [Option<Time>; DOUBTFUL_BYTES],
    longest_rest: Option<Time>,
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
    pub fn byte(&mut self, began: Time, event: Event, rest: Time) {
        self.last = Some((began, event));
        self.rests.rotate_left(1);
        let settled = self.rests[DOUBTFUL_BYTES - 1].replace(rest);
        self.longest_rest = self.longest_rest.max(settled);
    }

    /// Whether an I2C bus has been idle for far longer than it ever was within a byte.
    pub fn has_stopped(&self, rest: Time) -> bool {
        (self.longest_rest).is_some_and(|longest| rest > STOPPED.max(longest * 2))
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
            if !is_plain(last.byte) {
                self.garbled.extend(began);
            }
            self.odd_half = (!(0..16).any(|low| is_plain(nibble << 4 | low))).then_some(began);
        } else {
            let is_foreign = is_text && !is_plain(last.byte);
            self.foreign =
                (self.foreign).saturating_add(self.garbled.length + u32::from(is_foreign));
            (self.legible, self.garbled, self.odd_half) = Default::default();
        }
        self.plain = self
            .plain
            .saturating_add((is_text && is_plain(last.byte)).into());
    }

    /// The sign of a slip, if the traffic ends after the last [`half`](Self::half).
    pub fn slip(&self) -> Option<Report> {
        let off_beat = self.off_beat.if_as_long_as(OFF_BEAT_BYTES);
        let garbled = if self.plain >= PLAIN_CODES && self.foreign == 0 {
            self.garbled.since.or(self.odd_half)
        } else {
            (self.garbled.if_as_long_as(GARBLED_CODES)).filter(|_| self.legible >= LEGIBLE_CODES)
        };
        let report = |since: Option<Time>, slip| Some(Report::at(since?, Breach::Slip(slip)));
        report(off_beat.filter(|_| !self.is_erratic), Slip::PausesMoved)
            .or(report(garbled, Slip::ShiftedText))
    }
}

/// ASCII, and what text in it is mixed with: glyphs, the degree sign and the full block.
fn is_plain(code: u8) -> bool {
    matches!(code, 0x00..=0x07 | b' '..=b'~' | 0xDF | 0xFF)
}
