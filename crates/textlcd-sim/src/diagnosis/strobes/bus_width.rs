//! `bus-width`: DL does not match the wires.

use super::script::{Rewrite, Script, Suspect};
use crate::{
    Finding, Pin, Rule,
    diagnosis::{
        Cause, CauseKind,
        case::{Case, Trust},
    },
    settings::Wires,
};

/// The pin that carries DL in a Function Set.
const DL: Pin = Pin::D4;
/// Halves of bytes alternate between two kinds of value. So many of one kind in a row are not halves.
const FEWEST_CHARACTERS: usize = 6;

pub fn suspect(case: &Case, script: &Script, finding: &Finding) -> Option<Suspect> {
    if finding.rule != Rule::BusWidth || case.trust <= Trust::Timing {
        return None;
    }
    let has_four_wires = case.board.wires == Wires::Four;
    let mut pulses = case.pulses.to_vec();
    for transfer in script
        .0
        .iter()
        .filter(|transfer| transfer.word.sets_function())
    {
        if !(has_four_wires && transfer.wakes()) {
            let high_half = &mut pulses[transfer.pulses[0]].word;
            *high_half = high_half.with(DL, !has_four_wires);
        }
    }
    let mut rewrite = Rewrite::of(&pulses);
    if has_four_wires {
        for chip in script
            .0
            .chunk_by(|a, b| pulses[a.pulses[0]].chip == pulses[b.pulses[0]].chip)
        {
            let waking = chip
                .iter()
                .take_while(|transfer| !transfer.is_whole || transfer.wakes());
            waking.for_each(|transfer| rewrite.remove(transfer));
            rewrite.wake_before(chip[0].pulses[0]);
        }
    }
    Some(Suspect {
        cause: Cause::of(finding),
        pulses: rewrite.pulses(),
        trust: Trust::Everything,
    })
}

/// A host that sends whole bytes shows only their high halves on D4 to D7. Either the other four
/// wires or their probes are missing, and nothing in the capture says which.
pub fn of_whole_bytes(case: &Case) -> Option<Vec<Cause>> {
    let finding = case
        .finding(Rule::BusWidth)
        .filter(|_| case.board.wires == Wires::Four && case.is_direct() && case.causes.is_empty())?;
    let text: Vec<_> = case.pulses.iter().filter(|pulse| pulse.word.rs()).collect();
    let is_high_half = |byte: u8| matches!(byte >> 4, 0x2..=0x7 | 0xA..=0xE);
    let mut wakes = case
        .pulses
        .iter()
        .take_while(|pulse| !pulse.word.rs())
        .filter(|pulse| pulse.word.sets_function());
    let stays_wide = wakes.all(|pulse| pulse.word.has(DL));
    let has_odd_run = (case
        .pulses
        .chunk_by(|a, b| a.word.rs() == b.word.rs())
        .skip(1))
    .any(|run| run.len() % 2 == 1);
    let all_high =
        text.len() >= FEWEST_CHARACTERS && text.iter().all(|pulse| is_high_half(pulse.word.byte()));
    if !stays_wide || !(has_odd_run || all_high) {
        return None;
    }
    let unwired = Cause::new(
        Rule::BusWidth,
        finding.first_at,
        "The host sends each byte with one strobe, and only its high half arrives on D4 to D7.",
        "If D0 to D3 are not wired, set the driver to 4-bit mode, or wire them to pins 7 to 10.",
    );
    let unprobed = Cause::new(
        CauseKind::MissingProbe,
        case.began_at(),
        "The host drives an 8-bit bus, and D0 to D3 are not in the capture.",
        "If they are wired, clip probes to pins 7 to 10 as well, and capture again.",
    );
    let is_unprobed = case.observation.unprobed.contains(&Pin::D0);
    Some(
        is_unprobed
            .then_some(unprobed)
            .into_iter()
            .chain([unwired])
            .collect(),
    )
}
