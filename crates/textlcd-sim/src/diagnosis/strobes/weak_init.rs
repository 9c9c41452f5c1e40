//! `weak-init`: the host starts again, and its start-up does not suit the state that it finds.

use super::script::{Rewrite, Script, Suspect};
use crate::{
    Finding, Rule, Start,
    diagnosis::{
        Cause,
        case::{Case, Trust},
    },
    rules::HITACHI_SEQUENCE,
};

pub fn suspect(case: &Case, script: &Script, finding: &Finding) -> Option<Suspect> {
    let is_out_of_step = matches!(finding.rule, Rule::NibbleSlip | Rule::BusWidth);
    let first_text = script
        .0
        .iter()
        .position(|transfer| transfer.is_whole && transfer.word.rs());
    let recording = &case.board.recording;
    let was_in_use = !recording.is_mid_stream && recording.chips[0].interface != Start::EightBit;
    let is_restart = |series: &std::ops::Range<usize>| {
        let sets_up = script
            .0
            .get(series.end)
            .is_some_and(|next| matches!(next.word.0, 0x20..=0x2F));
        sets_up && (was_in_use || first_text.is_some_and(|text| text < series.start))
    };
    let is_short = |series: &std::ops::Range<usize>| {
        script.0[series.clone()]
            .iter()
            .map(|transfer| transfer.pulses.len())
            .sum::<usize>()
            < 4
    };
    let restarts: Vec<_> = script
        .wake_ups()
        .filter(is_restart)
        .filter(is_short)
        .collect();
    let first = restarts
        .first()
        .filter(|_| is_out_of_step && case.trust > Trust::Timing)?;
    let at = case.pulses[script.0[first.start].pulses[0]].time;
    let mut rewrite = Rewrite::of(&case.pulses);
    for series in restarts {
        script.0[series.clone()]
            .iter()
            .for_each(|transfer| rewrite.remove(transfer));
        rewrite.wake_before(script.0[series.start].pulses[0]);
    }
    Some(Suspect {
        cause: Cause::new(
            Rule::WeakInit,
            at,
            "The host starts up while the module is still in 4-bit mode, as after a reset, and its short start-up leaves the two out of step.",
            format!(
                "Begin with the HD44780U datasheet's sequence, which works from any state: {HITACHI_SEQUENCE}."
            ),
        ),
        pulses: rewrite.pulses(),
        trust: Trust::Everything,
    })
}
