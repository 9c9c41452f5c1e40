//! `shared-pin`: something else uses a line for part of the time. Sharing does no harm until it
//! reaches a strobe, so only that is reported.

use super::{signs::pins_of, stretch::Stretch};
use crate::{
    Pin, Time, Word,
    diagnosis::{
        Cause, CauseKind,
        case::{Case, Trust, is_at_the_pins},
        words,
    },
    recording::Pulse,
    sense::Sample,
};

/// So many strobes in a row of the same levels, and of another width than the host's, are not its.
const BURST: usize = 4;

/// A line that is the same at every strobe, and busy in between.
pub fn instead_of_stuck(lines: u16, high: u16, case: &Case) -> Option<Cause> {
    let is_busy = |&pin: &Pin| {
        let has = |moved: u16| Word(moved).has(pin);
        case.pulses.iter().any(|pulse| has(pulse.moved_thrice))
            || case
                .pulses
                .iter()
                .filter(|pulse| has(pulse.moved_twice))
                .count()
                > 1
    };
    let pin = pins_of(lines).find(is_busy).filter(|_| case.is_direct())?;
    let (name, level) = (words::name(pin), words::level(Word(high).has(pin)));
    let message = format!(
        "{name} is {level} at every strobe, and carries other signals in between, as the pin of a serial port does."
    );
    Some(Cause::new(
        CauseKind::SharedPin,
        case.began_at(),
        message,
        help(lines),
    ))
}

/// Lines that work, and then keep one level for a stretch in which the traffic makes no sense.
pub fn find_stretch(case: &mut Case, order: &[usize], samples: &[Sample]) {
    if !case.is_direct() {
        return;
    }
    let Some(Stretch {
        strobes: stretch,
        lines,
        high,
        ..
    }) = Stretch::stillest(samples, case.width())
    else {
        return;
    };
    let at = case.pulses[order[stretch.start]].time;
    let stay = if lines.count_ones() == 1 {
        "stays"
    } else {
        "stay"
    };
    let level = match high {
        0 => "low",
        _ if high == lines => "high",
        _ => "still",
    };
    let message = format!(
        "From {at} on, {} {stay} {level} for {} strobes, and the traffic makes no sense there. Before or after, it does.",
        words::names(pins_of(lines)),
        stretch.len(),
    );
    let help = help(lines) + " If nothing else uses it, the contact is loose.";
    case.causes
        .push(Cause::new(CauseKind::SharedPin, at, message, help));
    case.trust = Trust::Nothing;
}

/// Pulses on E that come in bursts with nothing else moving, and are not shaped like the host's.
pub fn undo_foreign_pulses(case: &mut Case) {
    let errors = case.errors().count();
    if !case.is_direct() || errors == 0 {
        return;
    }
    let width = |pulse: &Pulse| pulse.time - pulse.rise.time;
    let changing = case
        .pulses
        .windows(2)
        .filter(|pair| pair[0].word != pair[1].word);
    let mut widths: Vec<_> = changing.map(|pair| width(&pair[1])).collect();
    widths.sort_unstable();
    let Some(&usual) = widths.get(widths.len() / 2) else {
        return;
    };
    let blur = case.board.inspector.judge.resolution();
    let is_odd = |pulse: &Pulse| {
        let (short, long) = (width(pulse).min(usual), width(pulse).max(usual));
        pulse.rise.time > Time::MIN && !pulse.word.is_read() && (long - blur) * 4 > short * 5
    };
    let bursts = case
        .pulses
        .chunk_by(|a, b| a.word == b.word && is_odd(a) && is_odd(b));
    let (foreign, own): (Vec<_>, Vec<_>) = bursts.partition(|burst| burst.len() >= BURST);
    let Some(at) = foreign.first().map(|burst| burst[0].time) else {
        return;
    };
    let count: usize = foreign.iter().map(|burst| burst.len()).sum();
    let message = format!(
        "E has {count} pulses that are not the driver's: they come in bursts, have another width, and bring no new data."
    );
    case.mend(own.concat(), Trust::MostBytes);
    case.excuse(is_at_the_pins);
    let help = help_for("E (pin 6)");
    case.causes
        .push(Cause::new(CauseKind::SharedPin, at, message, help));
}

fn help(lines: u16) -> String {
    help_for(&words::list(pins_of(lines).map(words::with_number)))
}

fn help_for(pins: &str) -> String {
    format!(
        "Give {pins} a pin of the host that nothing else uses. A serial port, SPI or a keypad scan takes its pins over."
    )
}
