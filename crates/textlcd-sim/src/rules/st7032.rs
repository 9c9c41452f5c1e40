//! The rules that only an ST7032 has (Sitronix ST7032 V1.4, pages 23, 29 and 48).

use textlcd_spec::{
    FontSize, Instruction, Lines,
    st7032::{MAX_MILLIVOLTS, SETTLING_MS},
};

use super::{Breach, Report, breach::Shortfall};
use crate::{Event, Time, controller::Registers, time::Blur};

#[derive(Clone, Debug, Default)]
pub(super) struct St7032Watch {
    /// When the follower came on, if the display was off then and still is.
    settling_since: Option<Time>,
    is_driven: bool,
    last_set_at: Time,
}

impl St7032Watch {
    pub fn inspect(&mut self, event: Event, registers: &Registers, blur: Blur) -> Option<Report> {
        let is_driven = registers.extras?.drive.follower;
        if !std::mem::replace(&mut self.is_driven, is_driven) && is_driven && !registers.display {
            self.settling_since = Some(event.time);
        }
        let sets_function = matches!(event.instruction(), Some(Instruction::FunctionSet { .. }));
        if sets_function || event.setting().is_some() {
            self.last_set_at = event.time;
        }
        let since = self.settling_since.take_if(|_| registers.display)?;
        let (measured, required) = (event.time - since, Time::from_ms(SETTLING_MS.into()));
        let breach = Breach::Unsettled(Shortfall { measured, required });
        (blur.proves_short(measured, required))
            .then(|| Report::at(event.time, breach).reaching(since))
    }

    /// Only what is left counts: a start-up on four wires passes through any settings.
    pub fn conclude(&self, registers: &Registers) -> Option<Report> {
        let extras = registers.extras?;
        let millivolts = extras.drive.millivolts(extras.likeliest_supply());
        let breach = match (registers.lines, registers.font) {
            _ if millivolts > MAX_MILLIVOLTS => Breach::Overvoltage { millivolts },
            (Lines::Two, FontSize::Tall) => Breach::TwoLinesDoubleHeight,
            _ => return None,
        };
        Some(Report::at(self.last_set_at, breach))
    }
}
