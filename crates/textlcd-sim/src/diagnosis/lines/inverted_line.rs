//! `inverted-line`: RS or E makes sense only inverted.

use super::signs::{FEWEST_STROBES, Suspect};
use crate::{
    Connection, Rule, Time,
    diagnosis::{
        Cause, CauseKind,
        case::{Case, Trust, is_at_the_pins},
    },
    recording::{Pulse, Rise},
    sense::Distortion,
};

pub const SUSPECT: Suspect = Suspect {
    distortion: Distortion::InvertedRs,
    price: 14.0,
};

pub fn cause_of_rs(case: &Case) -> Cause {
    let help = match case.connection {
        Connection::I2c { .. } => {
            "Send the control byte 0x00 before instructions, and 0x40 before text."
        }
        _ => {
            "Drive RS low for instructions and high for text. Look for exchanged constants, or a level shifter that inverts."
        }
    };
    let message = "RS is high for instructions and low for text, which is the wrong way round.";
    Cause::new(CauseKind::InvertedLine, case.began_at(), message, help)
}

/// An E that rests high has RS change under it. Undone, the module latches as it rises.
pub fn undo_enable(case: &mut Case) {
    let is_upset = |rule| matches!(rule, Rule::AddressSetup | Rule::AddressHold);
    if case.pulses.len() < FEWEST_STROBES || !case.errors().any(|finding| is_upset(finding.rule)) {
        return;
    }
    let (mut high, mut low) = (Time::ZERO, Time::ZERO);
    for pair in case.pulses.windows(2) {
        low += pair[1].rise.time - pair[0].time;
        high += pair[1].time - pair[1].rise.time;
    }
    // A clock is high for half of the time, and a backpack's inverted E for two writes of three.
    if high * 2 < low * 3 {
        return;
    }
    let rises = case.pulses.iter().skip(1).map(|pulse| pulse.rise);
    let rises = rises.chain([case.board.recording.last_rise]);
    let lows: Vec<_> = (case.pulses.iter().zip(rises))
        .filter(|(fall, rise)| rise.time > fall.time)
        .collect();
    let inverted = |(fall, rise): (&Pulse, Rise)| Pulse {
        time: rise.time,
        word: rise.word,
        rise: Rise {
            time: fall.time,
            word: fall.word,
        },
        ..*fall
    };
    let pulses = lows.into_iter().map(inverted).collect();
    case.causes.push(Cause::new(
        CauseKind::InvertedLine,
        case.began_at(),
        "E rests high and pulses low, so the module latches as each pulse begins, and RS changes while it listens.",
        "Keep E low at rest, and pulse it high. Look for a level shifter that inverts.",
    ));
    case.mend(pulses, Trust::Everything);
    case.excuse(is_at_the_pins);
}
