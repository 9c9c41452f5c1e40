//! `nibble-slip`: a strobe too many or too few, or a whole write between the halves of another.

use super::script::{Rewrite, Script, Suspect, Transfer};
use crate::{
    Finding, Rule,
    diagnosis::{
        Cause,
        case::{Case, Trust},
    },
    rules::HITACHI_SEQUENCE,
};

/// An interrupt handler writes no more than a row or two.
const LONGEST_INTERRUPT: usize = 48;

pub fn suspect(case: &Case, script: &Script, finding: &Finding) -> Option<Suspect> {
    if finding.rule != Rule::NibbleSlip || case.trust <= Trust::Timing {
        return None;
    }
    let (transfers, strays) = (&script.0, strays(script));
    let first = &transfers[*strays.first()?];
    let at = case.pulses[first.pulses[0]].time;
    let mut rewrite = Rewrite::of(&case.pulses);
    let (mut rest, mut trust, mut interrupts) = (strays.as_slice(), Trust::Everything, 0);
    while let [stray, later @ ..] = rest {
        rest = later;
        if let [low, later @ ..] = later
            && let Some(interrupt) = interrupt_within(&transfers[*stray..=*low])
        {
            postpone(case, transfers, *stray + interrupt..*low, &mut rewrite);
            (rest, interrupts) = (later, interrupts + 1);
            // The lone nibble was not where an interrupt would leave it, so the pairing is a guess.
            if interrupt > 1 {
                trust = Trust::Timing;
            }
        } else {
            rewrite.remove(&transfers[*stray]);
            if !is_echo(case, transfers[*stray].pulses[0]) {
                trust = Trust::Timing;
            }
        }
    }
    let cause = if interrupts > 0 {
        Cause::new(
            Rule::NibbleSlip,
            at,
            "A whole write comes between the two halves of another byte, as from an interrupt or a second task.",
            "Let only one part of the program write to the display. Have the interrupt set a flag, and write from the main loop.",
        )
    } else {
        Cause::new(
            Rule::NibbleSlip,
            at,
            format!(
                "A nibble at {at:.6} has no partner, so the module pairs the halves of all later bytes wrongly."
            ),
            format!(
                "Look there for noise on E, a pulse that is missing, or a read with one strobe. To get back in step, send {HITACHI_SEQUENCE}."
            ),
        )
    };
    Some(Suspect {
        cause,
        pulses: rewrite.pulses(),
        trust,
    })
}

/// The lone nibbles, but for those of a start-up and what the host's powering up left before it.
fn strays(script: &Script) -> Vec<usize> {
    let is_followed_by_set_up = |end: usize| script.0.get(end).is_some_and(|next| !next.word.rs());
    let start_ups: Vec<_> = (script.wake_ups())
        .filter(|series| {
            (series.len() > 1 || series.start == 0) && is_followed_by_set_up(series.end)
        })
        .collect();
    let is_first = |series: &&std::ops::Range<usize>| {
        script.0[..series.start].iter().all(|early| !early.is_whole)
    };
    let begin = start_ups
        .first()
        .filter(is_first)
        .map_or(0, |series| series.start);
    let is_stray = |index: &usize| {
        !script.0[*index].is_whole && !start_ups.iter().any(|series| series.contains(index))
    };
    (begin..script.0.len()).filter(is_stray).collect()
}

/// Where an interrupt's write begins, if the ends are the two halves of a byte around one that sets
/// its own address.
fn interrupt_within(transfers: &[Transfer]) -> Option<usize> {
    let [high, between @ .., low] = transfers else {
        return None;
    };
    let is_instruction = |transfer: &Transfer| !transfer.word.rs();
    let begins = between
        .iter()
        .position(is_instruction)
        .or((!high.word.rs()).then_some(0))?;
    let has_one_address = between[begins..]
        .iter()
        .skip_while(|it| is_instruction(it))
        .all(|it| it.word.rs());
    let is_one = high.word.with_low(low.word).is_some() && has_one_address;
    (is_one && (1..=LONGEST_INTERRUPT).contains(&between.len())).then_some(1 + begins)
}

/// Moves an interrupt's transfers to the end of the text that they broke into.
fn postpone(
    case: &Case,
    transfers: &[Transfer],
    interrupt: std::ops::Range<usize>,
    rewrite: &mut Rewrite,
) {
    let text = transfers[interrupt.end + 1..]
        .iter()
        .take_while(|later| later.is_whole && later.word.rs());
    let last = text.last().unwrap_or(&transfers[interrupt.end]);
    for transfer in &transfers[interrupt] {
        rewrite.remove(transfer);
        let words = transfer.pulses.iter().map(|&index| case.pulses[index].word);
        rewrite.insert_after(last.pulses[last.pulses.len() - 1], words);
    }
}

/// A stray pulse latches the levels of its neighbour again, and dropping it loses nothing. Any
/// other lone nibble may be what is left of a byte.
fn is_echo(case: &Case, index: usize) -> bool {
    let word = |index: usize| case.pulses.get(index).map(|pulse| pulse.word);
    [index.wrapping_sub(1), index + 1]
        .into_iter()
        .any(|beside| word(beside) == word(index))
}
