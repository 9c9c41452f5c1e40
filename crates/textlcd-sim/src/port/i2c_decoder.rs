//! From the levels of SCL and SDA to addresses and bytes.

use crate::Time;

/// One step of an I2C transaction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum I2cEvent {
    /// A START or a repeated START, and the byte after it.
    Address {
        /// The 7-bit address.
        address: u8,
        /// Whether the host asks to read.
        read: bool,
        /// Whether a device answered.
        ack: bool,
    },
    /// A byte, in the direction that the address gave.
    Byte {
        /// Its value.
        value: u8,
        /// Whether the receiver acknowledged it.
        ack: bool,
    },
    /// A STOP.
    Stop,
}

/// Decodes I2C from its two wires. It is silent until the first START.
///
/// SDA changing in the same instant as SCL counts as changing while SCL is low.
///
/// ```
/// use textlcd_sim::{I2cDecoder, I2cEvent, Time};
///
/// let mut levels = vec![(true, true), (true, false)];
/// for bit in [0, 1, 0, 0, 1, 1, 1, 0, 0] {
///     levels.extend([(false, bit == 1), (true, bit == 1)]);
/// }
/// let (mut decoder, mut events) = (I2cDecoder::new(Time::ZERO), Vec::new());
/// for (n, (scl, sda)) in (0..).zip(levels) {
///     decoder.feed(Time::from_us(5 * n), scl, sda, |_, event| events.push(event));
/// }
/// assert_eq!(events, [I2cEvent::Address { address: 0x27, read: false, ack: true }]);
/// ```
#[derive(Clone, Debug)]
pub struct I2cDecoder {
    glitch: Time,
    /// For SCL and SDA, an edge that may yet turn out to begin a glitch, or else `Time::MAX`.
    pending: [Time; 2],
    /// The levels after the filter. `None` until the opening ones.
    lines: Option<Lines>,
    phase: Phase,
    byte: u8,
    bits: u8,
    scl_rose: Option<Time>,
    sda_changed: Option<Time>,
    pace: Pace,
}

/// The levels of SCL and SDA, in bits 0 and 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lines(u8);

impl Lines {
    #[inline]
    pub fn new(scl: bool, sda: bool) -> Self {
        Self(u8::from(scl) | u8::from(sda) << 1)
    }

    #[inline]
    fn each(self) -> [bool; 2] {
        [self.0 & 1 != 0, self.0 & 2 != 0]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Idle,
    /// In a transaction whose START was not seen.
    Lost,
    Address,
    Data,
}

/// The tightest spans within a byte, each from one edge to another.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pace {
    pub period: Option<(Time, Time)>,
    pub setup: Option<(Time, Time)>,
    /// For an address, how long the bus was idle before its START.
    pub rest: Time,
}

impl I2cDecoder {
    /// A decoder that drops pulses no longer than `glitch` on either wire.
    pub fn new(glitch: Time) -> Self {
        Self {
            glitch: glitch.max(Time::ZERO),
            pending: [Time::MAX; 2],
            lines: None,
            phase: Phase::Idle,
            byte: 0,
            bits: 0,
            scl_rose: None,
            sda_changed: None,
            pace: Pace::default(),
        }
    }

    /// Takes the levels from `time` on, and calls `sink` with each event that is now certain. The
    /// time of an address or a byte is the rise of its ninth clock.
    pub fn feed(&mut self, time: Time, scl: bool, sda: bool, mut sink: impl FnMut(Time, I2cEvent)) {
        self.feed_paced(time, Lines::new(scl, sda), |time, event, _| {
            sink(time, event)
        });
    }

    /// Lets time pass, so that the last edges get through the glitch filter.
    pub fn advance(&mut self, time: Time, mut sink: impl FnMut(Time, I2cEvent)) {
        self.advance_paced(time, |time, event, _| sink(time, event));
    }

    /// The time of the last STOP, if nothing has come since.
    pub(crate) fn idle_since(&self) -> Option<Time> {
        let is_idle = self.phase == Phase::Idle && self.pending == [Time::MAX; 2];
        self.sda_changed.filter(|_| is_idle)
    }

    #[inline]
    pub(crate) fn feed_paced(
        &mut self,
        time: Time,
        levels: Lines,
        mut sink: impl FnMut(Time, I2cEvent, Pace),
    ) {
        if self.glitch == Time::ZERO {
            return self.step(time, levels, sink);
        }
        self.advance_paced(time, &mut sink);
        let filtered = *self.lines.get_or_insert(levels);
        let differs = Lines(levels.0 ^ filtered.0).each();
        for (pending, differs) in self.pending.iter_mut().zip(differs) {
            *pending = if differs {
                time.min(*pending)
            } else {
                Time::MAX
            };
        }
    }

    #[inline]
    pub(crate) fn advance_paced(&mut self, now: Time, mut sink: impl FnMut(Time, I2cEvent, Pace)) {
        let settled = now - self.glitch;
        while let time = self.pending[0].min(self.pending[1])
            && time < settled
            && let Some(levels) = self.lines
        {
            let [scl, sda] = self.pending.map(|pending| pending == time);
            self.pending = self
                .pending
                .map(|pending| if pending == time { Time::MAX } else { pending });
            self.step(time, Lines(levels.0 ^ Lines::new(scl, sda).0), &mut sink);
        }
    }

    #[inline]
    fn step(&mut self, time: Time, levels: Lines, mut sink: impl FnMut(Time, I2cEvent, Pace)) {
        let [scl, sda] = levels.each();
        let [old_scl, old_sda] = self.lines.replace(levels).unwrap_or(levels).each();
        let stopped = self.sda_changed;
        if sda != old_sda {
            self.sda_changed = Some(time);
        }
        // On an idle bus SDA can only fall for a START, even if SCL falls in the same sample.
        let scl_high = old_scl && (scl || self.phase == Phase::Idle);
        if scl_high && old_sda && !sda {
            (self.phase, self.bits, self.scl_rose) = (Phase::Address, 0, None);
            let rest = stopped.map_or(Time::ZERO, |stopped| time - stopped);
            self.pace = Pace {
                rest,
                ..Pace::default()
            };
        } else if old_scl && scl && sda && !old_sda {
            if matches!(self.phase, Phase::Address | Phase::Data) {
                sink(time, I2cEvent::Stop, Pace::default());
            }
            self.phase = Phase::Idle;
        } else if scl != old_scl && matches!(self.phase, Phase::Idle | Phase::Lost) {
            self.phase = Phase::Lost;
        } else if scl
            && !old_scl
            && let Some(event) = self.take_bit(time, sda)
        {
            sink(time, event, std::mem::take(&mut self.pace));
        }
    }

    #[inline]
    fn take_bit(&mut self, time: Time, sda: bool) -> Option<I2cEvent> {
        let tighten = |tightest: &mut Option<(Time, Time)>, from: Option<Time>| {
            if let Some(from) = from
                && tightest.is_none_or(|(start, end)| time - from < end - start)
            {
                *tightest = Some((from, time));
            }
        };
        tighten(&mut self.pace.period, self.scl_rose.replace(time));
        if self.bits < 8 {
            tighten(&mut self.pace.setup, self.sda_changed);
            self.byte = (self.byte << 1) + u8::from(sda);
            self.bits += 1;
            return None;
        }
        self.bits = 0;
        let (value, ack) = (self.byte, !sda);
        Some(match std::mem::replace(&mut self.phase, Phase::Data) {
            Phase::Address => I2cEvent::Address {
                address: value >> 1,
                read: value & 1 == 1,
                ack,
            },
            _ => I2cEvent::Byte { value, ack },
        })
    }
}
