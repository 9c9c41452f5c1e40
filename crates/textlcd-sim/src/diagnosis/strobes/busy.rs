//! `busy` and `power-on`: the host does not wait for the controller.

use textlcd_spec::{BusWidth, Execution};

use super::script::{Script, Suspect};
use crate::{
    Finding, Rule, Time,
    diagnosis::{
        Cause,
        case::{Case, Trust},
    },
    recording::Pulse,
};

pub fn suspect(case: &Case, _: &Script, finding: &Finding) -> Option<Suspect> {
    let pulses = match finding.rule {
        Rule::PowerOn => {
            let delay = finding.required? + case.board.settings.power_on? - case.began_at();
            case.pulses
                .iter()
                .map(|pulse| pulse.delayed(delay))
                .collect()
        }
        Rule::Busy if !may_be_mispaired(case) || never_waits(finding, case) => {
            patient_from(finding.first_at, case)
        }
        _ => return None,
    };
    Some(Suspect {
        cause: Cause::of(finding),
        pulses,
        trust: Trust::Everything,
    })
}

/// A byte that is put together wrongly may be a slow instruction, or end where the host's does not.
fn may_be_mispaired(case: &Case) -> bool {
    let has_slipped = case
        .causes
        .iter()
        .any(|cause| cause.kind == Rule::NibbleSlip.into());
    case.trust <= Trust::Timing || has_slipped
}

/// Whether most bytes come too soon, whatever they are.
fn never_waits(finding: &Finding, case: &Case) -> bool {
    let khz = case.board.settings.khz(case.module());
    let needed = Time::ns(
        case.module()
            .controller()
            .execution_ns(Execution::Short, khz),
    );
    let strobes = if case.width() == BusWidth::Four { 2 } else { 1 };
    let is_hasty = |byte: &&[Pulse]| byte[strobes].time - byte[0].time < needed;
    finding.count > 1
        && case.pulses.windows(strobes + 1).filter(is_hasty).count() * 2 > case.pulses.len()
}

/// The same strobes, each held back until the controller is ready. Those before `start` are left
/// alone, since some start-ups count on losing one.
fn patient_from(start: Time, case: &Case) -> Vec<Pulse> {
    let (mut chips, mut delay) = (case.board.recording.chips.clone(), Time::ZERO);
    let hold_back = |pulse: &Pulse| {
        let is_poll = pulse.word.is_read() && !pulse.word.rs();
        if pulse.time >= start && !is_poll && !pulse.was_polled {
            delay = delay.max(chips[usize::from(pulse.chip)].ready_at() - pulse.time);
        }
        let pulse = pulse.delayed(delay);
        case.strobe(&pulse, &mut chips);
        pulse
    };
    case.pulses.iter().map(hold_back).collect()
}
