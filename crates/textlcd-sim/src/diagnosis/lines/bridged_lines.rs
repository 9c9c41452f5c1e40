//! `bridged-lines`: two lines always have the same level.

use super::signs::{Signs, Suspect, pins_of};
use crate::{
    Pin, Word,
    diagnosis::{Cause, CauseKind, case::Case, words},
    sense::{Distortion, Winner},
};

const PRICE: f32 = 8.0;
/// Two outputs that fight seldom leave one of them in charge at both levels.
const PRICE_OF_ONE_WINNING: f32 = 2.0;

/// Solder joins neighbours. Any other two are joined only by a slip in the program or the wiring.
const PRICE_OF_DISTANCE: f32 = 4.0;

pub fn suspects(signs: &Signs) -> Vec<Suspect> {
    let pins = Word::pins(signs.width);
    let pairs = (0..pins.len())
        .flat_map(|second| (0..second).map(move |first| (pins[first], pins[second])));
    let suspects = |(first, second)| {
        [
            (Winner::Low, 0.0),
            (Winner::High, 0.0),
            (Winner::First, PRICE_OF_ONE_WINNING),
            (Winner::Second, PRICE_OF_ONE_WINNING),
        ]
        .map(|(winner, extra)| Suspect {
            distortion: Distortion::Bridged(first, second, winner),
            price: PRICE + extra + PRICE_OF_DISTANCE * f32::from(!are_neighbours(first, second)),
        })
    };
    (pairs.filter(|&(first, second)| signs.are_twins(first, second)))
        .flat_map(suspects)
        .collect()
}

fn are_neighbours(first: Pin, second: Pin) -> bool {
    let numbers = words::number(first).zip(words::number(second));
    numbers.is_some_and(|(first, second)| first.abs_diff(second) == 1)
}

/// A line that is bridged to E is high at every strobe, and low until E rises.
pub fn instead_of_stuck(lines: u16, case: &Case) -> Option<Cause> {
    let follows_e = |&pin: &Pin| {
        let mut pulses = case.pulses.iter().skip(1);
        pulses.all(|pulse| pulse.word.has(pin) && !pulse.rise.word.has(pin))
    };
    let pin = pins_of(lines)
        .find(follows_e)
        .filter(|_| case.is_direct())?;
    Some(cause(pin, Pin::E, case))
}

pub fn cause(first: Pin, second: Pin, case: &Case) -> Cause {
    let message = format!(
        "{} always have the same level, so the module gets other bytes than the host sends.",
        words::names([first, second])
    );
    let help = if case.is_direct() {
        let [first, second] = [first, second].map(words::with_number);
        format!(
            "Look for solder or a strand of wire between {first} and {second}, and for one pin number given twice in the program."
        )
    } else {
        "The program gives both the same bit. Check its masks and shifts.".into()
    };
    Cause::new(CauseKind::BridgedLines, case.began_at(), message, help)
}
