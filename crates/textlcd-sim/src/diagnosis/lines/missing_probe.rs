//! `missing-probe`: RS was not recorded, so it reads as a line that is stuck low.

use crate::{
    Pin, Word,
    diagnosis::{Cause, CauseKind, case::Case},
    sense::Distortion,
};

pub fn of_rs(case: &Case) -> Option<Distortion> {
    let lines = Word::mask(Pin::Rs);
    (case.observation.unprobed.contains(&Pin::Rs)).then_some(Distortion::Stuck { lines, high: 0 })
}

pub fn instead_of_stuck(lines: u16, case: &Case) -> Option<Cause> {
    (Word(lines).rs() && of_rs(case).is_some()).then(|| {
        Cause::new(
            CauseKind::MissingProbe,
            case.began_at(),
            "RS is not in the capture, so text cannot be told from instructions.",
            "Clip a probe to RS (pin 4) as well, and capture again.",
        )
    })
}
