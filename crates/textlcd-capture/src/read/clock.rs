//! From a file's own count of time to picoseconds.

use super::error::{Fault, Result, quote};
use super::limits;
use super::number::Decimal;

/// Picoseconds.
pub type Picos = i64;

pub const NANOSECOND: Picos = 1_000;
pub const MICROSECOND: Picos = 1_000_000;
pub const SECOND: Picos = 1_000_000_000_000;
pub const DAY: Picos = 86_400 * SECOND;

/// A time that is within the limit.
#[inline]
pub fn in_range(picos: i128) -> Result<Picos> {
    if picos.unsigned_abs() <= (limits::DAYS * DAY) as u128 {
        return Ok(picos as Picos);
    }
    let limit = format_args!("{} days", limits::DAYS);
    Err(Fault::too_large(
        "the time",
        limit,
        "check the file's unit of time",
    ))
}

/// The time from one sample to the next, which need not be whole picoseconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Period {
    whole: u64,
    /// In units of 2⁻⁶⁴ ps, so that a sample's time takes no division.
    fraction: u64,
}

impl Period {
    /// `picos / divisor`.
    pub fn new(picos: u64, divisor: u64) -> Self {
        let fraction = (u128::from(picos % divisor) << 64) / u128::from(divisor);
        Self {
            whole: picos / divisor,
            fraction: fraction as u64,
        }
    }

    pub fn of_rate(hertz: f64) -> Result<Self> {
        if !(1.0..=1e12).contains(&hertz) {
            return Err(Fault::broken(format_args!(
                "{hertz:e} Hz cannot be the sample rate"
            )));
        }
        Ok(Self::new(
            1000 * SECOND as u64,
            (hertz * 1000.0).round() as u64,
        ))
    }

    /// Reads a rate such as `24 MHz`, `2e+06Hz` or `500000`.
    pub fn parse_rate(text: &str) -> Result<Self> {
        let hertz = Decimal::parse(text.trim().as_bytes()).and_then(|(number, unit)| {
            let unit = unit.trim_ascii().to_ascii_lowercase();
            let power = match unit.strip_suffix(b"hz").unwrap_or(&unit) {
                b"" => 0,
                b"k" => 3,
                b"m" => 6,
                b"g" => 9,
                _ => return None,
            };
            number.scaled(power + 3)
        });
        match hertz {
            Some(millihertz @ 1..) => Self::of_rate(millihertz as f64 / 1000.0),
            _ => Err(Fault::broken(format_args!(
                "{} cannot be the sample rate",
                quote(text.trim())
            ))),
        }
    }

    /// The length of `count` periods, to the nearest picosecond.
    #[inline]
    pub fn times(self, count: u64) -> i128 {
        let fractions = (u128::from(count) * u128::from(self.fraction) + (1 << 63)) >> 64;
        (u128::from(count) * u128::from(self.whole) + fractions) as i128
    }

    #[inline]
    pub fn time_of(self, sample: u64) -> Result<Picos> {
        in_range(self.times(sample))
    }

    /// Rounded up, so that two neighbouring samples are never further apart.
    pub fn picos(self) -> Picos {
        self.whole as Picos + Picos::from(self.fraction > 0)
    }
}

/// Where a file's time begins. Stamps from a calendar count from the first of them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Origin(Option<i128>);

impl Origin {
    #[inline]
    pub fn since(&mut self, stamp: i128) -> Result<Picos> {
        let is_calendar = || stamp.abs() > i128::from(DAY);
        let origin = *self
            .0
            .get_or_insert_with(|| if is_calendar() { stamp } else { 0 });
        in_range(stamp - origin)
    }
}
