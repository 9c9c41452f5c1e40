//! Whether a capture begins with the module's start-up, and if not, where its first whole byte is.

use textlcd_sim::{Connection, Explainer, Pin, Sample, Time, Word, is_for_st7032};
use textlcd_spec::{BusWidth, Expander, Port};

use super::{
    backpack,
    i2c::bus,
    line::{Line, is_high},
    make::Make,
    reading::Reading,
    spi,
    traffic::{self, Unit, latched},
};
use crate::{
    pins::{PIN_COUNT, Wires},
    read::ReadError,
    tape::Tape,
};

/// How many changes are read ahead at first, and at most.
const READ_AHEAD: std::ops::RangeInclusive<usize> = 1 << 14..=1 << 19;
/// How many strobes it takes to be sure of the nibble phase.
const STROBES: usize = 96;
/// Silence this many times longer than the wait between two bytes is no such wait.
const SILENCE: i64 = 4;
/// The least that any datasheet has a host wait after power-on.
const SHORTEST_START_UP: Time = Time::from_ms(15);

#[derive(Clone, Copy, Debug)]
pub struct Opening {
    pub is_mid_stream: bool,
    /// What comes up to this time is the rest of a byte that began before the capture.
    pub cut_byte_end: Time,
    /// Whether more traffic would leave this as it is.
    pub is_sure: bool,
    /// The time of the first sample.
    pub start: Time,
    pub make: Make,
}

impl Opening {
    /// Reads ahead until it is plain how the traffic begins, and leaves the tape where it was.
    pub fn find(tape: &mut Tape, reading: &Reading) -> Result<Self, ReadError> {
        let wires = reading.hookup.wires;
        let by_pin = wires.iter().map(|(pin, _)| (pin, pin as usize)).collect();
        let mut count = *READ_AHEAD.start();
        loop {
            let changes = tape.peek(count)?;
            let mut lines = vec![Line::default(); PIN_COUNT];
            for change in changes {
                if let Some(pin) = wires.pin_on(change.channel) {
                    lines[pin as usize].set(change.time, is_high(change.level));
                }
            }
            let start = changes.first().map_or(Time::ZERO, |change| change.time);
            let opening = Self::of(reading, &by_pin, &lines, start);
            if opening.is_sure || changes.len() < count || count >= *READ_AHEAD.end() {
                return Ok(opening);
            }
            count *= 2;
        }
    }

    /// `lines` hold the first edges of a capture that begins at `start`.
    fn of(reading: &Reading, wires: &Wires, lines: &[Line], start: Time) -> Self {
        let transfers = || match (wires[Pin::Scl], wires[Pin::Sda]) {
            (Some(scl), Some(sda)) => bus::transfers(&lines[scl], &lines[sda], reading.glitch),
            _ => Vec::new(),
        };
        let opening = match reading.hookup.connection {
            Connection::Spi => {
                let framing = spi::framing(wires, lines, usize::MAX);
                let cut_byte_end = framing.as_ref().and_then(|framing| framing.cut_byte_end);
                let bytes = framing.map(|framing| framing.bytes).unwrap_or_default();
                Self::of_bytes(&bytes).after(cut_byte_end)
            }
            Connection::I2c { address } => {
                let transfers = transfers();
                let bytes = bus::as_native(bus::writes_to(address, &transfers));
                let (opening, make) = (
                    Self::of_bytes(&bytes),
                    Make::on_i2c(address, &bytes, &transfers),
                );
                // With no start-up to go by, a later change of contrast or colour may still tell.
                let may_tell = address == Port::FIXED_I2C_ADDRESS && opening.is_mid_stream;
                Self {
                    make,
                    is_sure: opening.is_sure && !may_tell,
                    ..opening
                }
            }
            Connection::Backpack { wiring, address } => {
                let outputs = match wiring.expander() {
                    Expander::Hc595 => spi::shifted_outputs(wires, lines),
                    expander => bus::as_outputs(expander, bus::writes_to(address, &transfers())),
                };
                let resume = |strobe: Time| {
                    let write = outputs.iter().find(|write| write.time == strobe);
                    write.map_or(strobe, |write| write.transfer_end)
                };
                let ports = backpack::lines(wiring.expander(), &outputs);
                Self::of_strobes(&Wires::of_board(wiring), &ports, start, resume)
            }
            _ => Self::of_strobes(wires, lines, start, |strobe| strobe),
        };
        Self { start, ..opening }
    }

    /// A module that got power just before the capture, or during it, has had no initialisation.
    pub fn heed_power_on(&mut self, power_on: Time) {
        if power_on + SHORTEST_START_UP > self.start {
            (self.is_mid_stream, self.cut_byte_end) = (false, Time::MIN);
        }
    }

    fn after(self, time: Option<Time>) -> Self {
        let cut_byte_end = self.cut_byte_end.max(time.unwrap_or(Time::MIN));
        Self {
            cut_byte_end,
            ..self
        }
    }

    fn of_bytes(bytes: &[(Time, Word)]) -> Self {
        let sample = |&(_, word): &(Time, Word)| Sample {
            word,
            after_pause: false,
        };
        let samples: Vec<_> = bytes.iter().take(STROBES).map(sample).collect();
        let mut explainer = Explainer::new(BusWidth::Eight);
        let explanation = explainer.explain_serial(&samples);
        let undone = explainer.undone(&samples, &explanation);
        let words = Vec::from_iter(undone.iter().map(|sample| sample.word));
        let setup = words
            .split(|&word| is_text(word))
            .next()
            .unwrap_or_default();
        let has_start_up =
            setup.iter().any(|word| word.sets_function()) && !only_sets_contrast(setup);
        Self {
            make: Make::of_bytes(&words),
            is_mid_stream: !bytes.is_empty() && !has_start_up,
            cut_byte_end: Time::MIN,
            is_sure: bytes.len() >= STROBES / 2,
            start: Time::ZERO,
        }
    }

    /// `resume` gives the first moment after a strobe at which a replay could begin.
    fn of_strobes(
        wires: &Wires,
        lines: &[Line],
        start: Time,
        resume: impl Fn(Time) -> Time,
    ) -> Self {
        let of_chip = |e: usize| {
            let (times, excerpt) = latched(&lines[e], wires, lines);
            let mut samples = excerpt.samples(wires);
            samples.truncate(STROBES);
            // A start-up that a fault has garbled is a start-up still.
            let mut explainer = Explainer::new(wires.width());
            let explanation = explainer.explain(&samples);
            let units = traffic::units(&explainer.undone(&samples, &explanation), wires.width());
            let is_woken = !explanation.is_sound() && wakes_up(&samples, &times);
            let is_mid_stream =
                !units.is_empty() && !is_woken && !starts_up(&units, &times, start, wires.width());
            let end_before = |unit: &Unit| match unit.first.checked_sub(1) {
                None => Some(Time::MIN),
                Some(last) => Some(resume(times[last])).filter(|&end| end < times[unit.first]),
            };
            let mut whole = units.iter().filter(|unit| is_mid_stream && unit.is_whole);
            let bytes = units.iter().filter(|unit| unit.is_whole);
            Self {
                make: Make::of_bytes(&Vec::from_iter(bytes.map(|unit| unit.word))),
                is_mid_stream,
                cut_byte_end: whole.find_map(end_before).unwrap_or(Time::MIN),
                is_sure: times.len() >= STROBES,
                start,
            }
        };
        let chips = [Pin::E, Pin::E2]
            .into_iter()
            .filter_map(|pin| wires[pin])
            .map(of_chip);
        chips.fold(Self::of_bytes(&[]), |all, chip| Self {
            is_mid_stream: all.is_mid_stream || chip.is_mid_stream,
            is_sure: all.is_sure || chip.is_sure,
            make: chip.make,
            ..all.after(Some(chip.cut_byte_end))
        })
    }
}

/// A host that is powering up may strobe with every line high, or every data line low.
fn is_text(word: Word) -> bool {
    word.rs() && !word.is_read() && !matches!(word.byte(), 0x00 | 0xFF)
}

/// A running ST7032 is sent Function Sets too, around each change of its contrast.
fn only_sets_contrast(setup: &[Word]) -> bool {
    let starts_up = |word: &Word| matches!(word.0, 0x04..=0x1F | 0x60..=0x6F);
    is_for_st7032(setup) && !setup.iter().any(starts_up)
}

/// Whether it begins with the same levels three times and a long wait, whatever those levels are.
fn wakes_up(samples: &[Sample], times: &[Time]) -> bool {
    let is_thrice = matches!(samples, [a, b, c, ..] if a.word == b.word && b.word == c.word);
    is_thrice && times[1] - times[0] >= Time::from_ms(1)
}

/// Whether the traffic before the first text is meant for a module in its reset state.
fn starts_up(units: &[Unit], times: &[Time], start: Time, width: BusWidth) -> bool {
    let setup = units
        .iter()
        .take_while(|unit| !(unit.is_whole && is_text(unit.word)));
    let mut sets = setup
        .enumerate()
        .filter(|(_, unit)| unit.word.sets_function());
    let Some((index, first)) = sets.next() else {
        return false;
    };
    let is_doubtful = if first.is_whole {
        // 28 as two nibbles needs the 4-bit mode, which 02 or 22 before it would have set.
        let follows_two = units[..index]
            .last()
            .is_some_and(|before| before.word.byte() == 0x02);
        matches!(first.word.byte(), 0x20 | 0x24..=0x2F) && !follows_two
    } else {
        // It may be the low half of anything.
        index == 0 && sets.next().is_none()
    };
    let follows_silence = match times {
        [first, second, third, ..] => {
            (*first - start).as_ps() / SILENCE > (*second - *first).max(*third - *second).as_ps()
        }
        _ => true,
    };
    width == BusWidth::Eight || !is_doubtful || follows_silence
}
