//! `weak-init`, by experiment: the host's start-up is replayed on a chip in each of the 18 states
//! that a reset of the host can leave behind.

use super::{Breach, Judge, Report, Step};
use crate::{EventKind, Start, Time, controller::Chip};

/// A start-up that has shown no text after this many strobes is judged as it stands.
const MAX_STROBES: u16 = 1000;

#[derive(Clone, Debug)]
pub(super) enum StartUpWatch {
    Waiting,
    Replaying {
        began: Time,
        strobes: u16,
        /// The first is the chip from cold.
        chips: Vec<Chip>,
    },
    Done,
}

impl StartUpWatch {
    pub fn new(applies: bool) -> Self {
        if applies { Self::Waiting } else { Self::Done }
    }

    pub fn inspect(&mut self, step: &Step<'_>, judge: &mut Judge) {
        if matches!(self, Self::Waiting) && step.looks_like_function_set() {
            let chip_in = |start| {
                let mut chip = step.chip.power_cycled(None);
                chip.interface = start;
                chip
            };
            *self = Self::Replaying {
                began: step.strobe.time,
                strobes: 0,
                chips: Start::all().map(chip_in).collect(),
            };
        }
        let Self::Replaying { strobes, chips, .. } = self else {
            return;
        };
        for chip in chips.iter_mut() {
            // A host that polled the real chip would have waited for this one too.
            if step.prior.job.polled {
                chip.seen_ready(step.strobe.time);
            }
            chip.strobe(step.strobe, judge.blur());
        }
        *strobes += 1;
        let cold = &chips[0];
        let shows_text = step.strobe.kind() == EventKind::WriteData && cold.registers.display;
        let ended = (shows_text && !cold.holds_half()) || *strobes == MAX_STROBES;
        if ended || failing_states(chips) == 0 {
            if let Some(report) = self.conclude() {
                judge.report(report);
            }
            *self = Self::Done;
        }
    }

    pub fn conclude(&self) -> Option<Report> {
        let Self::Replaying { began, chips, .. } = self else {
            return None;
        };
        // A host that uses 8-bit mode never leaves the chip in any other.
        let works_from_cold = chips[0].interface == Start::FourBit && chips[0].registers.display;
        let failing_states = failing_states(chips);
        (works_from_cold && failing_states > 0)
            .then(|| Report::at(*began, Breach::WeakInit { failing_states }))
    }
}

fn failing_states(chips: &[Chip]) -> usize {
    let result = |chip: &Chip| (chip.interface, chip.registers.lines, chip.registers.display);
    let cold = result(&chips[0]);
    chips.iter().filter(|chip| result(chip) != cold).count()
}
