//! `undersampled`: the analyser's samples are too far apart, and miss pulses.

use textlcd_spec::BusWidth;

use super::explainer::Explanation;
use crate::{
    Time,
    diagnosis::{Cause, CauseKind, case::Case},
    recording::Pulse,
    sense::{Odds, Sample},
};

/// At this period, a sample falls within the shortest E pulse that a datasheet allows.
const CATCHES_ANY_PULSE: Time = Time::from_ns(100);
/// Four samples to a period of the fastest I2C clock in common use.
const FOLLOWS_FAST_I2C: Time = Time::from_ns(500);
/// A host that drops a pulse does so once.
const FEWEST_MISSED: usize = 2;

pub fn of_serial_clock(case: &Case) -> Option<Cause> {
    let clock = case.observation.lost_clock?;
    Some(cause(
        case,
        &format!("some pulses of {clock}"),
        FOLLOWS_FAST_I2C,
    ))
}

/// No pulse of E outlasts one sample, so some may fall between two; and strobes are missing where
/// the data lines went on moving.
pub fn of_enable(case: &Case, samples: &[Sample], explanation: &Explanation) -> Option<Cause> {
    let period = case.board.inspector.judge.resolution();
    let pulses = case.pulses.get(1..).filter(|_| case.is_direct())?;
    // Time stamps are rounded, so one sample can come out a little longer than the period.
    let is_one_sample = |pulse: &Pulse| (pulse.time - pulse.rise.time) * 2 < period * 3;
    let has_missed = |pulse: &Pulse| pulse.moved_twice != 0;
    if period <= CATCHES_ANY_PULSE
        || !pulses.iter().all(is_one_sample)
        || !pulses.iter().any(has_missed)
    {
        return None;
    }
    let units = Odds::new(case.width(), &explanation.distortions).units(samples);
    let strays = units
        .iter()
        .filter(|unit| !unit.is_whole && !samples[unit.first].word.sets_function());
    let missed = pulses.iter().filter(|pulse| has_missed(pulse)).count();
    let is_damaged = match case.width() {
        BusWidth::Four => missed >= FEWEST_MISSED && strays.count() > 0,
        BusWidth::Eight => missed_beats(&case.pulses) >= FEWEST_MISSED,
    };
    let is_ruined = explanation.evidence < 0.0 && missed * 4 > pulses.len();
    (is_damaged || is_ruined).then(|| cause(case, "some pulses of E", CATCHES_ANY_PULSE))
}

/// How often, within text, the lines moved for a character and no strobe came for it.
fn missed_beats(pulses: &[Pulse]) -> usize {
    let text = || {
        pulses
            .windows(2)
            .filter(|pair| pair[0].word.rs() && pair[1].word.rs())
    };
    let wait = |pair: &[Pulse]| pair[1].time - pair[0].time;
    let beat = text().map(wait).min().unwrap_or_default();
    let is_late = |pair: &[Pulse]| (beat * 7..beat * 33).contains(&(wait(pair) * 4));
    text()
        .filter(|pair| pair[1].moved_twice != 0 && is_late(pair))
        .count()
}

fn cause(case: &Case, lost: &str, enough: Time) -> Cause {
    let period = case.board.inspector.judge.resolution();
    let needed = enough.min(Time::from_ps(period.as_ps() / 4));
    Cause::new(
        CauseKind::Undersampled,
        case.began_at(),
        format!(
            "At {}, {lost} fall between the samples. The capture lacks them, though the display may not.",
            rate(period)
        ),
        format!(
            "Capture again at {} or more. Nothing can be said of the program until then.",
            rate(needed)
        ),
    )
}

fn rate(period: Time) -> String {
    match 1e9 / period.as_ps().max(1) as f64 {
        khz @ ..1e3 => format!("{khz:.0} kHz"),
        khz => format!("{} MHz", (khz / 100.0).round() / 10.0),
    }
}
