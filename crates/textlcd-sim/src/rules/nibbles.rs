//! `nibble-slip`. The wires never say which half of a byte the host means, so this looks for
//! pairings that no host would make.

use super::{Breach, End, Report, Step, breach::Slip, last_bytes::LastBytes};
use crate::{EventKind, Start, Time, pins::Pins, time::Blur};

/// Some start-ups count on a lost strobe to get in step, so timing is no evidence until the
/// controller has put this many bytes together.
const SETTLED_BYTES: u8 = 2;
/// No host pauses within a byte for both this long and eight times as long as it did last.
const ABANDONED: Time = Time::from_ms(1);
/// Nor for both this long, which an interrupt may take, and twice as long as it ever did.
const INTERRUPTED: Time = Time::from_us(50);

#[derive(Clone, Debug, Default)]
pub(super) struct NibbleWatch {
    first_half: Option<(Time, EventKind)>,
    /// The two latching edges of the last byte.
    last_byte: (Time, Time),
    longest_byte: Time,
    last_bytes: LastBytes,
    bytes: u8,
    first_ignored: Option<Time>,
    odd_number_ignored: bool,
}

impl NibbleWatch {
    pub fn inspect(&mut self, step: &Step<'_>, blur: Blur) -> Option<Report> {
        let (time, kind) = (step.strobe.time, step.strobe.kind());
        if step.prior.interface == Start::EightBit {
            *self = Self::default();
            return None;
        }
        if step.ignored() {
            self.first_ignored.get_or_insert(time);
            self.odd_number_ignored ^= true;
            return None;
        }
        let mut slip = self.slip_by_ignoring(Some(time));
        (self.first_ignored, self.odd_number_ignored) = (None, false);
        if step.chip.holds_half() {
            self.first_half = Some((time, kind));
            self.last_bytes
                .half(time, kind, step.strobe.data >> 4, blur);
        } else if let Some((began, first_kind)) = self.first_half.take() {
            self.last_byte = (began, time);
            self.longest_byte = self.longest_byte.max(time - began);
            if let Some(event) = step.event {
                self.last_bytes.byte(began, event, step.rest);
            }
            self.bytes = self.bytes.saturating_add(1);
            if kind != first_kind {
                let report = Report::at(began, Breach::Slip(Slip::MixedByte));
                slip = Some(report.reaching(time).on(Pins::ADDRESS));
            }
        }
        slip
    }

    pub fn conclude(&self, end: End) -> Option<Report> {
        let Some((began, _)) = self.first_half else {
            return self.slip_by_ignoring(None);
        };
        let patience = ABANDONED.max((self.last_byte.1 - self.last_byte.0) * 8);
        let patience = patience.min(INTERRUPTED.max(self.longest_byte * 2));
        let is_late = end.time - began > patience || self.last_bytes.has_stopped(end.rest);
        let abandoned = self.bytes >= SETTLED_BYTES && is_late;
        let left_over = abandoned.then(|| Report::at(began, Breach::Slip(Slip::LeftOver)));
        self.last_bytes.slip().or(left_over)
    }

    /// Losing an odd number of strobes changes the phase: so it was wrong before, or is wrong at
    /// the `next` strobe.
    fn slip_by_ignoring(&self, next: Option<Time>) -> Option<Report> {
        let changed = self.odd_number_ignored && self.bytes >= SETTLED_BYTES;
        let ignored = self.first_ignored.filter(|_| changed)?;
        let (began, ended) = self.last_byte;
        if ended - began > (ignored - ended) * 2 {
            Some(Report::at(began, Breach::Slip(Slip::OffBeat)).reaching(ignored))
        } else {
            Some(Report::at(next?, Breach::Slip(Slip::HalfIgnored)).reaching(ignored))
        }
    }
}
