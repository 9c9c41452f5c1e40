//! Faults between the host's bytes and the module's pins.

mod bridged_lines;
mod crossed_wires;
mod explainer;
mod high_halves;
mod inverted_line;
mod missing_probe;
mod shared_pin;
mod signs;
mod stretch;
mod stuck_line;
mod swapped_nibbles;
mod undersampled;
mod unseen_reads;

pub use explainer::{Explainer, Explanation};

use super::{
    Cause,
    case::{Case, Trust, is_at_the_pins},
};
use crate::{
    Rule,
    sense::{Distortion, Odds, Sample},
    settings::Wires,
};
use signs::{Signs, Suspect};

/// A distortion shows in every byte, so more strobes than this make it no surer.
const MOST_STROBES: usize = 768;

pub(super) fn examine(case: &mut Case) {
    if let Some(cause) = undersampled::of_serial_clock(case).or_else(|| stuck_line::of_enable(case))
    {
        return give_up(case, [cause]);
    }
    case.causes.extend(crossed_wires::of_names(case));
    inverted_line::undo_enable(case);
    shared_pin::undo_foreign_pulses(case);

    if unseen_reads::undo(case) {
        return;
    }

    let order = case.by_chip();
    let samples = case.samples(&order);
    let mut explainer = Explainer::new(case.width());
    let mut signs = Signs::of(&samples, case.width());
    signs.is_mid_stream = case.board.recording.is_mid_stream;
    let head = &samples[..samples.len().min(MOST_STROBES)];
    let explanation = explainer.search(head, &suspects(case, &signs));
    if let Some(cause) = undersampled::of_enable(case, &samples, &explanation) {
        // With strobes missing, any order of the wires may read best.
        case.causes.clear();
        return give_up(case, [cause]);
    }
    if let Some(causes) = high_halves::causes(case, &samples, &signs) {
        return give_up(case, causes);
    }
    // Random bytes read a little better in some other order, but a line that is lost is lost.
    let is_senseless =
        explanation.is_senseless() && !explanation.loses_bits() && !signs.has_reads();
    let mut distortions = if is_senseless {
        Vec::new()
    } else {
        explanation.distortions
    };
    distortions.extend(missing_probe::of_rs(case).filter(|_| distortions.is_empty()));
    distortions.extend(stuck_line::of_rw(case).filter(|_| distortions.is_empty()));
    if distortions.is_empty() || !undo(case, distortions, &order, &samples) {
        shared_pin::find_stretch(case, &order, &samples);
        if is_senseless {
            case.trust = case.trust.min(Trust::Timing);
        }
    }
}

/// Returns whether the replay bears them out. `order` has the place of each sample's pulse.
fn undo(
    case: &mut Case,
    mut distortions: Vec<Distortion>,
    order: &[usize],
    samples: &[Sample],
) -> bool {
    let mut pulses = case.pulses.to_vec();
    let words = Odds::new(case.width(), &distortions).undone(samples);
    (order.iter().zip(words)).for_each(|(&index, word)| pulses[index].word = word);
    // Guessed bytes may break rules that the host's own did not.
    let guesses = distortions
        .iter()
        .filter(|distortion| distortion.loses_bits())
        .count();
    if guesses < distortions.len() && case.is_spoilt_by(&pulses) {
        return false;
    }
    // What is nearest to the module hides the rest, so it is to be mended first.
    distortions.sort_unstable_by(|a, b| b.cmp(a));
    for distortion in distortions {
        case.causes.push(cause_of(distortion, case));
    }
    let is_guessed = guesses > 0;
    case.mend(
        pulses,
        if is_guessed {
            Trust::Timing
        } else {
            Trust::Everything
        },
    );
    case.excuse(|rule| match rule {
        Rule::UnknownLevel | Rule::BusContention => true,
        // A line that is not the host's alone keeps none of its timing.
        Rule::EnablePulse | Rule::EnableCycle => false,
        _ => is_guessed && is_at_the_pins(rule),
    });
    true
}

/// What may have happened on this kind of connection.
fn suspects(case: &Case, signs: &Signs) -> Vec<Suspect> {
    if case.board.wires == Wires::Serial {
        return explainer::serial_suspects(signs);
    }
    let mut suspects = explainer::usual_suspects(signs);
    if case.is_direct() && !case.observation.order_is_inferred {
        suspects.extend(crossed_wires::suspects(signs));
    }
    suspects
}

fn cause_of(distortion: Distortion, case: &Case) -> Cause {
    match distortion {
        Distortion::SwappedNibbles { in_instructions } => {
            swapped_nibbles::cause(in_instructions, case)
        }
        Distortion::InvertedRs => inverted_line::cause_of_rs(case),
        Distortion::Crossed(sources) => crossed_wires::cause_of_order(sources, case),
        Distortion::Bridged(first, second, _) => bridged_lines::cause(first, second, case),
        Distortion::Stuck { lines, high } => missing_probe::instead_of_stuck(lines, case)
            .or_else(|| bridged_lines::instead_of_stuck(lines, case))
            .or_else(|| shared_pin::instead_of_stuck(lines, high, case))
            .unwrap_or_else(|| stuck_line::cause(lines, high, case)),
    }
}

fn give_up(case: &mut Case, causes: impl IntoIterator<Item = Cause>) {
    case.causes.extend(causes);
    case.trust = Trust::Nothing;
}
