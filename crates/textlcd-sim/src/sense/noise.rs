//! How surprising some strobes would be if their lines meant nothing.

use textlcd_spec::BusWidth;

use super::sample::Sample;
use crate::{Pin, Word};

/// The bits that it takes to say that one line is a copy of another.
const COPY: f32 = 6.0;

/// The strobes of the units that count, seen as unrelated lines.
#[derive(Default)]
pub struct Noise {
    strobes: Vec<Word>,
    units: usize,
}

impl Noise {
    pub fn add(&mut self, unit: &[Sample]) {
        self.strobes.extend(unit.iter().map(|sample| sample.word));
        self.units += 1;
    }

    /// RS and R/W say one thing for a whole byte.
    pub fn bits(&self, width: BusWidth) -> f32 {
        let pins = Word::pins(width);
        let of_line = |(index, &pin): (usize, &Pin)| {
            let is_same = |&other| self.strobes.iter().all(|w| w.has(other) == w.has(pin));
            let high = self.strobes.iter().filter(|word| word.has(pin)).count();
            let share = high as f32 / self.strobes.len() as f32;
            let count = match Word::mask(pin) {
                ..=0xFF => self.strobes.len(),
                _ => self.units,
            };
            if high == 0 || high == self.strobes.len() {
                return 0.0;
            } else if pins[..index].iter().any(is_same) {
                return COPY;
            }
            -(share * share.log2() + (1.0 - share) * (1.0 - share).log2()) * count as f32
        };
        pins.iter().enumerate().map(of_line).sum()
    }
}
