//! A 40x4 has a second E, which latches other traffic from the same lines.

use textlcd_sim::{Pin, Time, Word};

use super::{
    hints::Hints, line::Line, shape, strobes::Strobes, traffic::latched,
    weights::verdict::SECOND_STROBE,
};
use crate::pins::Wires;

/// The four strobes that wake a controller.
const FEWEST_EDGES: usize = 8;

/// `found` with its E2 if it has one, and the same with E and E2 exchanged if that is as likely.
pub fn add(found: Wires, lines: &[Line], hints: &Hints) -> (Wires, Option<Wires>) {
    let Some(e) = found[Pin::E].filter(|_| !hints.fixed.settles(Pin::E2)) else {
        return (found.with(Pin::E2, hints.fixed.wires[Pin::E2]), None);
    };
    let text_of = |strobe: usize| -> Vec<(Time, Word)> {
        let (times, excerpt) = latched(&lines[strobe], &found, lines);
        let words = excerpt
            .samples(&found)
            .into_iter()
            .map(|strobe| strobe.word);
        times
            .into_iter()
            .zip(words)
            .filter(|(_, word)| word.rs())
            .collect()
    };
    let first_text = text_of(e);
    let is_second = |&line: &usize| {
        // A backpack gives E2 the bit that would be R/W.
        let wires = found.with(Pin::Rw, found[Pin::Rw].filter(|&rw| rw != line));
        if wires.pin_on(line).is_some() || !hints.fixed.allows(Pin::E2, line) {
            return false;
        }
        let is_copy = || {
            text_of(line)
                .iter()
                .map(|byte| byte.1)
                .eq(first_text.iter().map(|byte| byte.1))
        };
        hints.is_named(Pin::E2, line)
            || (lines[line].edge_count() >= FEWEST_EDGES
                && lines[line].steady_period().is_none()
                && shape::pulse_alike(&lines[e], &lines[line])
                && !is_copy()
                && Strobes::of(line, lines, hints).excerpt().evidence(&wires) >= SECOND_STROBE)
    };
    let Some(e2) = (0..lines.len()).find(is_second) else {
        return (found, None);
    };
    let upper_first = found
        .with(Pin::Rw, found[Pin::Rw].filter(|&rw| rw != e2))
        .with(Pin::E2, e2);
    let lower_first = upper_first.swapped(Pin::E, e2);
    let belief = |wires: &Wires| {
        let preset = hints.preset_like(wires).is_some();
        let named = wires
            .iter()
            .filter(|&(pin, line)| hints.is_named(pin, line));
        named.count() + usize::from(preset)
    };
    // With no names to go by, programs write the top rows first.
    let begins = |text: &[(Time, Word)]| text.first().map_or(Time::MAX, |byte| byte.0);
    let (kept, swapped) = (belief(&upper_first), belief(&lower_first));
    let swap = swapped > kept || (swapped == kept && begins(&text_of(e2)) < begins(&first_text));
    let (wires, other) = if swap {
        (lower_first, upper_first)
    } else {
        (upper_first, lower_first)
    };
    (wires, (swapped == kept).then_some(other))
}
