//! Start-ups that get the nibbles in step only because the controller is too busy to take one
//! strobe. A longer wait there breaks the display, so the lost strobe is `weak-init` and not `busy`.

use super::{Breach, Judge, Report, Step};
use crate::{EventKind, Rule, Start, Time, controller::Chip, time::Blur};

/// What the lost strobe has been taken for.
const MISTAKEN_FOR: [Rule; 3] = [Rule::Busy, Rule::BusyMarginal, Rule::NibbleSlip];

/// Follows each start-up on four wires, from 8-bit mode to the first text.
#[derive(Clone, Debug, Default)]
pub(super) struct LuckWatch(Option<Trial>);

#[derive(Clone, Debug)]
struct Trial {
    began: Time,
    /// A chip that the host has always waited for.
    patient: Box<Chip>,
    first_lost: Option<Time>,
}

impl LuckWatch {
    pub fn inspect(&mut self, step: &Step<'_>, judge: &mut Judge) {
        if step.strobe.kind() == EventKind::WriteData {
            self.conclude(step.prior.interface, step.chip, judge);
            self.0 = None;
        } else if let Some(trial) = &mut self.0 {
            trial.patient.strobe(step.strobe, Blur(Time::MAX));
            trial.first_lost = trial
                .first_lost
                .or(step.ignored().then_some(step.strobe.time));
        } else if step.prior.interface == Start::EightBit || step.chip.interface == Start::EightBit
        {
            self.0 = Some(Trial {
                began: step.strobe.time,
                patient: Box::new(step.chip.clone()),
                first_lost: None,
            });
        }
    }

    /// `interface` is the real chip's at the end of the start-up.
    pub fn conclude(&self, interface: Start, chip: &Chip, judge: &mut Judge) {
        if let Some(trial) = &self.0
            && let Some(lost) = trial.first_lost
            && interface == Start::FourBit
            && trial.patient.interface != Start::FourBit
            && chip.registers.display
        {
            judge.withdraw(&MISTAKEN_FOR, trial.began);
            judge.report(Report::at(lost, Breach::LuckyStart));
        }
    }
}
