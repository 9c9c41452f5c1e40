//! `weak-init`, by experiment: the host's start-up is replayed on a chip in each of the 18 states
//! that a reset of the host can leave behind.

use super::{Breach, Judge, Report, Step, breach::Shortfall};
use crate::{
    EventKind, Start, Time,
    controller::{Chip, Outcome},
    time::Blur,
};

/// A start-up that has shown no text after this many strobes is judged as it stands.
const MAX_STROBES: u16 = 1000;

#[derive(Clone, Debug)]
pub(super) enum StartUpWatch {
    Waiting,
    Replaying {
        began: Time,
        strobes: u16,
        /// When the latest series of the nibble 3 had its first two.
        threes: [Time; 2],
        hasty: Option<Report>,
        /// The first is the chip from cold.
        trials: Vec<Trial>,
    },
    Done,
}

#[derive(Clone, Debug)]
pub(super) struct Trial {
    chip: Chip,
    lost_a_strobe: bool,
}

impl StartUpWatch {
    pub fn new(applies: bool) -> Self {
        if applies { Self::Waiting } else { Self::Done }
    }

    /// The step is the `nth_three` in a row with the nibble 3. Strobes that were lost before the
    /// first no longer count.
    pub fn inspect(&mut self, step: &Step<'_>, nth_three: u8, wake_up: Time, judge: &mut Judge) {
        if matches!(self, Self::Waiting) && step.looks_like_function_set() {
            let trial = |start| {
                let mut chip = step.chip.power_cycled(None);
                chip.interface = start;
                Trial {
                    chip,
                    lost_a_strobe: false,
                }
            };
            *self = Self::Replaying {
                began: step.strobe.time,
                strobes: 0,
                threes: [Time::MIN; 2],
                hasty: None,
                trials: Start::all().map(trial).collect(),
            };
        }
        let Self::Replaying {
            strobes,
            trials,
            threes,
            hasty,
            ..
        } = self
        else {
            return;
        };
        match nth_three {
            1 | 2 => threes[usize::from(nth_three) - 1] = step.strobe.time,
            3 => {
                *hasty = hasty_wake_up(
                    [threes[0], threes[1], step.strobe.time],
                    wake_up,
                    judge.blur(),
                )
            }
            _ => {}
        }
        for Trial {
            chip,
            lost_a_strobe,
        } in trials.iter_mut()
        {
            // A host that polled the real chip would have waited for this one too.
            if step.prior.job.polled {
                chip.seen_ready(step.strobe.time);
            }
            *lost_a_strobe &= nth_three != 1;
            *lost_a_strobe |= chip.strobe(step.strobe, judge.blur()) == Outcome::Ignored;
        }
        *strobes += 1;
        let cold = &trials[0].chip;
        let shows_text = step.strobe.kind() == EventKind::WriteData && cold.registers.display;
        let ended = (shows_text || *strobes >= MAX_STROBES) && !cold.holds_half();
        if ended || (hasty.is_none() && failing_states(trials) == 0) {
            if let Some(report) = self.conclude() {
                judge.report(report);
            }
            *self = Self::Done;
        }
    }

    pub fn conclude(&self) -> Option<Report> {
        let Self::Replaying {
            began,
            trials,
            hasty,
            ..
        } = self
        else {
            return None;
        };
        // A host that uses 8-bit mode never leaves the chip in any other.
        let cold = &trials[0].chip;
        let works_from_cold = cold.interface == Start::FourBit && cold.registers.display;
        let failing_states = failing_states(trials);
        let failing =
            (failing_states > 0).then(|| Report::at(*began, Breach::WeakInit { failing_states }));
        hasty.or(failing).filter(|_| works_from_cold)
    }
}

/// The first of the three may be a twitch of the host's pins, so either wait may be the long one.
fn hasty_wake_up([first, second, third]: [Time; 3], required: Time, blur: Blur) -> Option<Report> {
    let measured = second - first;
    let breach = Breach::HastyWakeUp(Shortfall { measured, required });
    let is_hasty = blur.proves_short(measured.max(third - second), required);
    is_hasty.then(|| Report::at(second, breach).reaching(first))
}

/// To get in step only by losing a strobe is to fail, unless the chip from cold loses one too.
fn failing_states(trials: &[Trial]) -> usize {
    let result =
        |Trial { chip, .. }: &Trial| (chip.interface, chip.registers.lines, chip.registers.display);
    let cold = &trials[0];
    let fails = |trial: &&Trial| {
        result(trial) != result(cold) || trial.lost_a_strobe && !cold.lost_a_strobe
    };
    trials.iter().filter(fails).count()
}
