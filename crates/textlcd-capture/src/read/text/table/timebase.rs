//! How a table tells the time of a row.

use super::grouping;
use super::heading::Heading;
use super::unit::Unit;
use crate::read::clock::{Origin, Period, Picos};
use crate::read::error::{Fault, Result, quote};
use crate::read::number::{self, Decimal};

/// The power of ten that turns seconds into picoseconds.
const SECONDS: i32 = 12;

#[derive(Clone, Copy)]
enum Count {
    /// Stamps count 10^`power` picoseconds.
    Time { power: i32 },
    /// Stamps go up by `step` for each sample.
    Samples { step: u64, period: Period },
    /// There are no stamps, and each row is a sample.
    Rows { period: Period, seen: u64 },
}

#[derive(Clone, Copy)]
pub struct Timebase {
    count: Count,
    origin: Origin,
    /// What a spreadsheet has put between the thousands.
    group_mark: Option<&'static [u8]>,
}

impl Timebase {
    /// `stamps` are the first cells of the time column.
    pub fn new(heading: &Heading, stamps: &[Vec<u8>]) -> Result<Self> {
        let group_mark = grouping::mark(stamps, heading.remarks.sigrok_version.is_some());
        let whole = |stamp: &Vec<u8>| number::integer(&grouping::remove(stamp, group_mark)?, 10);
        let whole_stamps: Option<Vec<_>> = stamps.iter().map(whole).collect();
        let count = match (heading.time_column, heading.remarks.period) {
            (None, Some(period)) => Count::Rows { period, seen: 0 },
            (Some((_, Unit::Samples)), Some(period)) => Count::Samples { step: 1, period },
            (None | Some((_, Unit::Samples)), None) => {
                return Err(heading.blame(Fault::unsupported(
                    "the table has neither a column of times nor a sample rate; title the column \
                     `Time [s]`, or put a line such as `; Samplerate: 1 MHz` above the table",
                )));
            }
            (Some((_, unit)), _) => {
                let power = if let Unit::Power(power) = unit {
                    power
                } else {
                    SECONDS
                };
                whole_stamps
                    .and_then(|stamps| sigrok_count(heading, unit, &stamps))
                    .unwrap_or(Count::Time { power })
            }
        };
        Ok(Self {
            count,
            origin: Origin::default(),
            group_mark,
        })
    }

    /// The time of the next row, whose stamp this is.
    #[inline]
    pub fn time_of(&mut self, stamp: &[u8]) -> Result<Picos> {
        let not_a_time = || Fault::broken(format_args!("{} is not a time", quote(stamp)));
        let stamp = &*grouping::remove(stamp, self.group_mark).ok_or_else(not_a_time)?;
        match &mut self.count {
            &mut Count::Time { power } => self
                .origin
                .since(number::time(stamp, power).ok_or_else(not_a_time)?),
            &mut Count::Samples { step, period } => {
                let count = Decimal::parse_all(stamp)
                    .and_then(|count| i64::try_from(count.scaled(0)?).ok());
                let count = count.ok_or_else(not_a_time)?;
                Ok(count.signum() * period.time_of(count.unsigned_abs() / step)?)
            }
            Count::Rows { .. } if !stamp.is_empty() => Err(not_a_time()),
            Count::Rows { period, seen } => {
                *seen += 1;
                period.time_of(*seen - 1)
            }
        }
    }
}

/// sigrok counts in the largest unit that is no longer than a sample, even under the title `Time`.
/// Version 0.5 also adds up a period that it has rounded down, such as 41 ns at 24 MHz.
fn sigrok_count(heading: &Heading, unit: Unit, stamps: &[u64]) -> Option<Count> {
    let (version, period) = (
        heading.remarks.sigrok_version.as_ref()?,
        heading.remarks.period?,
    );
    let steps_in = |power: i32| period.times(1) as u64 / 10u64.pow(power as u32);
    let power = [SECONDS, 9, 6, 3, 0]
        .into_iter()
        .find(|&power| steps_in(power) > 0)?;
    let step = steps_in(power);
    let adds_up =
        version.starts_with("0.5") && stamps.iter().all(|stamp| stamp.is_multiple_of(step));
    [Unit::Unstated, Unit::Power(power)]
        .contains(&unit)
        .then_some(if adds_up {
            Count::Samples { step, period }
        } else {
            Count::Time { power }
        })
}
