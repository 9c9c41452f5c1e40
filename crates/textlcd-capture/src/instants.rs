//! From the changes of a capture's channels to the levels of all the display's pins at each instant.

use itertools::Itertools;
use textlcd_sim::{Level, Levels, Pin, Time};

use crate::{Inference, ReadError, tape::Tape};

/// Rounded time stamps are always off the grid, and inferring it takes up to a millisecond.
const MOST_REFINEMENTS: u8 = 8;

#[derive(Debug)]
pub struct Instants {
    /// The pin on each channel of the capture.
    pin_on: Vec<Option<Pin>>,
    /// What comes up to this time is the rest of a cut byte, and only sets the opening levels.
    start: Time,
    /// The latest instant, which more changes may yet belong to.
    open: Option<Time>,
    levels: Levels,
    has_ended: bool,
    /// The time between samples, as far as it is known.
    pub resolution: Option<Time>,
    refinements_left: u8,
}

impl Instants {
    pub fn new(inference: &Inference) -> Self {
        let tape = &inference.tape;
        let mut pin_on = vec![None; tape.capture().channels().len()];
        let mut levels = Levels::IDLE;
        for (pin, channel) in inference.channels() {
            pin_on[channel] = Some(pin);
            levels.set(pin, Level::Unknown);
        }
        Self {
            pin_on,
            start: inference.opening.cut_byte_end,
            open: None,
            levels,
            has_ended: false,
            resolution: tape.resolution(),
            refinements_left: if tape.resolution_is_stated() {
                0
            } else {
                MOST_REFINEMENTS
            },
        }
    }

    /// Whether the last batch ended with the end of the capture.
    pub fn has_ended(&self) -> bool {
        self.has_ended
    }

    /// Replaces `batch` with the next instants, of which there may be none.
    pub fn read(
        &mut self,
        tape: &mut Tape,
        batch: &mut Vec<(Time, Levels)>,
    ) -> Result<(), ReadError> {
        batch.clear();
        let changes = tape.next_batch()?;
        let (mut open, mut levels) = (self.open, self.levels);
        for change in changes {
            if let Some(pin) = self.pin_on[change.channel] {
                let time = change.time.max(self.start);
                if let Some(earlier) = open.replace(time).filter(|&earlier| earlier < time) {
                    batch.push((earlier, levels));
                }
                levels.set(pin, change.level);
            }
        }
        (self.open, self.levels, self.has_ended) = (open, levels, changes.is_empty());
        self.refine_resolution(tape, batch);
        if self.has_ended {
            batch.extend(
                open.into_iter()
                    .chain([tape.end()])
                    .map(|time| (time, levels)),
            );
        }
        Ok(())
    }

    /// A resolution that was inferred from the first time stamps may prove finer later.
    fn refine_resolution(&mut self, tape: &Tape, batch: &[(Time, Levels)]) {
        let is_off_grid = |step: Time| {
            let times = batch.iter().map(|&(time, _)| time).chain(self.open);
            let mut gaps = times.tuple_windows().map(|(time, next)| next - time);
            gaps.any(|gap| gap.as_ps().checked_rem(step.as_ps()) != Some(0))
        };
        if self.refinements_left > 0 && self.resolution.is_some_and(is_off_grid) {
            self.refinements_left -= 1;
            self.resolution = tape.resolution();
        }
    }
}
