//! `bus-width`: DL does not match the wires.

use super::script::{Rewrite, Script, Suspect};
use crate::{
    Finding, Pin, Rule,
    diagnosis::{
        Cause,
        case::{Case, Trust},
    },
    settings::Wires,
};

/// The pin that carries DL in a Function Set.
const DL: Pin = Pin::D4;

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
