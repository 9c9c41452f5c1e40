//! The host polls the busy flag, and R/W does not show it: `missing-probe` if the module answers,
//! and `stuck-line` if it takes the polls for writes.

use textlcd_spec::{BusWidth, Status};

use crate::{
    Pin, Rule,
    controller::Registers,
    diagnosis::{
        Cause, CauseKind,
        case::{Case, Trust},
    },
    sense::{Odds, Sample},
};

/// What data lines read as when nothing drives them.
const OPEN: u8 = 0xFF;
/// The polls after so many writes, and after most of them, are no accident.
const FEWEST_POLLS: usize = 4;

#[derive(Default)]
struct Polls {
    /// The index of each strobe that was one.
    strobes: Vec<usize>,
    writes: usize,
    /// The writes after which the flag was read as clear, and those after which nothing answered.
    answered: usize,
    unanswered: usize,
}

/// Returns whether there were any.
pub fn undo(case: &mut Case) -> bool {
    let is_upset = [Rule::Busy, Rule::BadAddress]
        .into_iter()
        .any(|rule| case.finding(rule).is_some());
    let has_reads = case.pulses.iter().any(|pulse| pulse.word.is_read());
    if !is_upset || has_reads || case.module().geometry().chips() > 1 || !case.is_direct() {
        return false;
    }
    let polls = find(case, &case.samples(&case.by_chip()));
    let is_habit = |count: usize| count >= FEWEST_POLLS && count * 2 > polls.writes;
    let (kind, message, help) = if is_habit(polls.answered) {
        (
            CauseKind::MissingProbe,
            "The host reads the busy flag, but no probe shows R/W rising, so its reads look like instructions.",
            "Clip a probe to R/W (pin 5) as well, and capture again.",
        )
    } else if is_habit(polls.unanswered) {
        (
            CauseKind::StuckLine,
            "R/W stays low while the host polls the busy flag, so the module takes each poll for the instruction 0xFF.",
            "Wire R/W (pin 5) to the host, or have the driver wait instead of polling.",
        )
    } else {
        return false;
    };
    let mut pulses = case.pulses.to_vec();
    case.causes.push(Cause::new(
        kind,
        pulses[polls.strobes[0]].time,
        message,
        help,
    ));
    for index in polls.strobes {
        pulses[index].word = pulses[index].word.with(Pin::Rw, true);
    }
    // A host that polled would have waited for as long as it took.
    pulses
        .iter_mut()
        .for_each(|pulse| pulse.was_polled = !pulse.word.is_read());
    case.mend(pulses, Trust::Everything);
    // The data of a read comes after E has risen, and goes as it falls.
    case.excuse(|rule| matches!(rule, Rule::DataSetup | Rule::DataHold | Rule::UnknownLevel));
    true
}

/// After a write, a byte with RS low is a poll if it is the address counter, or all ones.
fn find(case: &Case, samples: &[Sample]) -> Polls {
    let mut registers = Registers::mid_stream(case.module().geometry().lines(), None);
    let (mut polls, mut before) = (Polls::default(), registers.counter);
    let (mut may_poll, mut is_first) = (false, false);
    for unit in Odds::new(case.width(), &[]).units(samples) {
        let Some(word) = unit.byte(samples, case.width()) else {
            continue;
        };
        let status = Status::decode(word.byte());
        let is_counter = [before, registers.counter]
            .iter()
            .any(|at| at.counter() == status.address);
        if may_poll && !word.rs() && (is_counter || word.byte() == OPEN) {
            let strobes = if case.width() == BusWidth::Four { 2 } else { 1 };
            polls.strobes.extend(unit.first..unit.first + strobes);
            // A host that sets the address after each character sends the same as a busy chip.
            polls.answered += usize::from(is_counter && !status.busy);
            polls.unanswered += usize::from(!is_counter && is_first);
            (may_poll, is_first) = (status.busy, false);
        } else {
            before = registers.counter;
            registers.take(word);
            polls.writes += 1;
            (may_poll, is_first) = (true, true);
        }
    }
    polls
}
