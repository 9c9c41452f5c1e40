//! Infers the sample period from time stamps, for files that do not state it.

use super::clock::{NANOSECOND, Picos, SECOND};

/// How many stamps are kept to look for a grid that rounding has blurred.
const KEPT: usize = 2048;

/// Rates in hertz that have more than three significant digits: binary fractions of 100 MHz, and
/// the crystals that simulated microcontrollers run on.
const ODD_RATES: [i64; 9] = [
    1_562_500, 3_125_000, 15_625_000, 31_250_000, 3_686_400, 7_372_800, 11_059_200, 14_745_600,
    18_432_000,
];

/// What is known of the grid that a file's time stamps lie on.
#[derive(Debug, Default)]
pub struct Grid {
    last: Option<Picos>,
    /// The greatest common divisor of the gaps; 0 before the first.
    divisor: u64,
    shortest_gap: u64,
    first_stamps: Vec<Picos>,
}

impl Grid {
    /// Notes a stamp that is no earlier than the last.
    #[inline]
    pub fn add(&mut self, stamp: Picos) {
        if let Some(last) = self.last.replace(stamp) {
            let gap = stamp.abs_diff(last);
            if gap == 0 {
                return;
            }
            if self.divisor == 0 || gap < self.shortest_gap {
                self.shortest_gap = gap;
            }
            if gap != self.divisor && self.divisor != 1 {
                self.divisor = gcd(gap, self.divisor);
            }
        }
        if self.first_stamps.len() < KEPT {
            self.first_stamps.push(stamp);
        }
    }

    /// The longest sample period that would give these stamps.
    pub fn period(&self) -> Option<Picos> {
        let step = Picos::try_from(self.divisor)
            .ok()
            .filter(|&step| step > 0)?;
        // Tools print times to the nanosecond or so. A coarser divisor is not due to rounding.
        let may_be_rounded = [1, 10, 100, NANOSECOND, 10 * NANOSECOND].contains(&step);
        Some(
            may_be_rounded
                .then(|| self.period_before_rounding(step))
                .flatten()
                .unwrap_or(step),
        )
    }

    fn period_before_rounding(&self, step: Picos) -> Option<Picos> {
        let round_rates =
            (1..=7).flat_map(|power| (100..1000).map(move |rate| rate * 10i64.pow(power)));
        let period = |hertz: i64| (SECOND + hertz - 1) / hertz;
        round_rates
            .chain(ODD_RATES)
            .filter(|&hertz| {
                period(hertz) > 4 * step && (period(hertz) - step) as u64 <= self.shortest_gap
            })
            .filter(|&hertz| self.is_rounded_from(hertz, step))
            .map(period)
            .max()
    }

    /// Whether samples taken at this rate, with their times rounded to `step`, explain the stamps.
    fn is_rounded_from(&self, hertz: i64, step: Picos) -> bool {
        // Times are multiplied by the rate, which makes the period a whole number.
        let (period, step) = (i128::from(SECOND), i128::from(step) * i128::from(hertz));
        let (mut earliest, mut latest, mut last_error, mut rounded_gaps) = (0, 0, 0, 0);
        for &stamp in &self.first_stamps {
            let time = i128::from(stamp - self.first_stamps[0]) * i128::from(hertz);
            let error = (time + period / 2) % period - period / 2;
            (earliest, latest) = (error.min(earliest), error.max(latest));
            if latest - earliest > step {
                return false;
            }
            rounded_gaps += usize::from((error - last_error) % step != 0);
            last_error = error;
        }
        // Some rate explains a few odd gaps among round ones by chance.
        rounded_gaps >= 8.max(self.first_stamps.len() / 10)
    }
}

#[inline]
fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
