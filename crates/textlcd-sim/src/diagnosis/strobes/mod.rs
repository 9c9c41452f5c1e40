//! Faults in how the strobes reach the controller: too soon, out of step, or in the wrong width.

mod bus_width;
mod busy;
mod early_glyphs;
mod hasty_pins;
mod nibble_slip;
mod no_ack;
mod other_controller;
mod script;
mod weak_init;

use super::{
    Cause,
    case::{Case, Trust, is_at_the_pins},
};
use crate::{Finding, Rule, Severity};
pub use other_controller::is_for_st7032;
use script::{Script, Suspect};

/// Looks for the cause of a broken rule, and undoes it.
type Finder = fn(&Case, &Script, &Finding) -> Option<Suspect>;

/// Of two that mend as much, the one listed first is the deeper.
const SUSPECTS: [Finder; 4] = [
    weak_init::suspect,
    bus_width::suspect,
    nibble_slip::suspect,
    busy::suspect,
];

pub(super) fn examine(case: &mut Case) {
    let unheard = case.finding(Rule::WrongProtocol).map(Cause::of);
    if let Some(cause) = unheard.or_else(|| no_ack::find(case)) {
        // Where crossed wires are why nothing answers, they have been named.
        if case.observation.crossed.is_empty() {
            case.causes.push(cause);
        }
        case.trust = Trust::Nothing;
        return;
    }
    // Its times and its addresses are not this controller's, so no other sign can be trusted.
    if let Some(cause) = other_controller::find(case) {
        case.causes.push(cause);
        case.trust = Trust::Nothing;
        return;
    }
    let at_the_pins = hasty_pins::causes(case);
    let is_damaged = |cause: &Cause| {
        [Rule::BusContention, Rule::UnknownLevel]
            .map(Into::into)
            .contains(&cause.kind)
    };
    if at_the_pins.iter().any(is_damaged) {
        case.trust = case.trust.min(Trust::Timing);
    }
    let first_new = case.causes.len();
    case.causes.extend(at_the_pins);
    if let Some(suspect) = early_glyphs::suspect(case) {
        convict(case, suspect);
    }
    while let Some(suspect) = likeliest(case) {
        convict(case, suspect);
    }
    let left = case
        .errors()
        .find(|finding| !is_at_the_pins(finding.rule))
        .map(Cause::of);
    if let Some(cause) = left {
        // No undoing worked. Unless something else is to blame, the first error is all that is known.
        if case.causes.is_empty() {
            case.causes.push(cause);
        }
        case.trust = case.trust.min(Trust::Timing);
    }
    case.causes[first_new..].sort_by_key(|cause| cause.at);
}

/// The suspect that leaves the fewest errors, of those whose undoing makes their own go away.
fn likeliest(case: &Case) -> Option<Suspect> {
    let errors: Vec<_> = case
        .errors()
        .filter(|finding| !is_at_the_pins(finding.rule))
        .collect();
    errors.first()?;
    let script = Script::of(case);
    let suspects = errors.iter().flat_map(|&finding| {
        (SUSPECTS
            .iter()
            .filter_map(|suspect| suspect(case, &script, finding)))
        .map(move |suspect| (finding, suspect))
    });
    let is_new = |(_, suspect): &(_, Suspect)| {
        case.causes
            .iter()
            .all(|cause| cause.kind != suspect.cause.kind)
    };
    let tried = suspects.filter(is_new).filter_map(|(finding, suspect)| {
        let mut left = case.findings_of(&suspect.pulses);
        left.retain(|left| left.severity == Severity::Error);
        let is_mended = left
            .iter()
            .all(|left| left.rule != finding.rule || left.first_at > finding.first_at);
        is_mended.then_some((left.len(), suspect))
    });
    tried
        .min_by_key(|(left, _)| *left)
        .map(|(_, suspect)| suspect)
}

fn convict(case: &mut Case, suspect: Suspect) {
    case.causes.push(suspect.cause);
    case.mend(suspect.pulses, suspect.trust);
}
