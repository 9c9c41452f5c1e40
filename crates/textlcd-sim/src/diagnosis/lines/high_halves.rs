//! A host that sends whole bytes shows only their high halves on D4 to D7. Either the other four
//! wires are missing (`bus-width`) or their probes are (`missing-probe`), and nothing in a capture
//! says which.

use textlcd_spec::BusWidth;

use super::signs::{Signs, Suspect};
use crate::{
    Pin, Rule,
    diagnosis::{Cause, CauseKind, case::Case},
    sense::{Distortion, Sample},
};

/// As an 8-bit bus has it.
pub const SUSPECT: Suspect = Suspect {
    distortion: Distortion::Stuck {
        lines: 0x0F,
        high: 0,
    },
    price: 6.0,
};

/// Halves of bytes alternate between two kinds of value. So many of one kind in a row are not halves.
const FEWEST_CHARACTERS: usize = 6;

/// Whether there is a start-up, and it lacks the nibble 2 that asks for the 4-bit mode.
pub fn stays_eight_bit(samples: &[Sample]) -> bool {
    let start_up = samples
        .iter()
        .map(|sample| sample.word)
        .take_while(|word| !word.rs());
    let mut function_sets = start_up.filter(|word| word.sets_function()).peekable();
    function_sets.peek().is_some() && function_sets.all(|word| word.has(Pin::D4))
}

pub fn causes(case: &Case, samples: &[Sample], signs: &Signs) -> Option<Vec<Cause>> {
    let finding = case.finding(Rule::BusWidth)?;
    let are_wires_sound = case.causes.is_empty() && signs.still & 0xF0 == 0;
    let may_be = case.width() == BusWidth::Four && case.is_direct() && are_wires_sound;
    if !may_be || !stays_eight_bit(samples) || !are_unpaired(samples) {
        return None;
    }
    let unwired = Cause::new(
        Rule::BusWidth,
        finding.first_at,
        "The host sends each byte with one strobe, and only its high half arrives on D4 to D7.",
        "If D0 to D3 are not wired, set the driver to 4-bit mode, or wire them to pins 7 to 10.",
    );
    let unprobed = case.observation.unprobed.contains(&Pin::D0).then(|| {
        Cause::new(
            CauseKind::MissingProbe,
            case.began_at(),
            "The host drives an 8-bit bus, and D0 to D3 are not in the capture.",
            "If they are wired, clip probes to pins 7 to 10 as well, and capture again.",
        )
    });
    Some(unprobed.into_iter().chain([unwired]).collect())
}

/// Whether RS changes after an odd number of strobes, or all of the text could be high halves.
fn are_unpaired(samples: &[Sample]) -> bool {
    let mut runs = samples.chunk_by(|a, b| a.word.rs() == b.word.rs()).skip(1);
    let text: Vec<_> = samples.iter().filter(|sample| sample.word.rs()).collect();
    let is_high_half = |sample: &&Sample| matches!(sample.word.byte() >> 4, 0x2..=0x7 | 0xA..=0xE);
    runs.any(|run| run.len() % 2 == 1)
        || (text.len() >= FEWEST_CHARACTERS && text.iter().all(is_high_half))
}
