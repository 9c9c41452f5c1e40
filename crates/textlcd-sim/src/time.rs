//! Virtual time.

use std::{fmt, ops, time::Duration};

/// A moment on the virtual clock, or the span between two, in signed picoseconds.
///
/// It reaches 106 days to either side of zero. Arithmetic saturates there.
///
/// ```
/// use textlcd_sim::Time;
///
/// let gap = Time::from_us(60) - Time::from_ns(7_421);
/// assert_eq!(gap.to_string(), "52.6 µs");
/// assert_eq!(format!("{gap:.5}"), "52.579 µs"); // The precision counts significant digits.
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(i64);

impl Time {
    /// No time at all, and the moment at which a [`Bench`](crate::Bench) starts.
    pub const ZERO: Self = Self(0);
    /// Earlier than anything else.
    pub const MIN: Self = Self(i64::MIN);
    /// Later than anything else.
    pub const MAX: Self = Self(i64::MAX);

    /// That many picoseconds.
    pub const fn from_ps(ps: i64) -> Self {
        Self(ps)
    }

    /// That many nanoseconds.
    pub const fn from_ns(ns: i64) -> Self {
        Self(ns.saturating_mul(1_000))
    }

    /// That many microseconds.
    pub const fn from_us(us: i64) -> Self {
        Self(us.saturating_mul(1_000_000))
    }

    /// That many milliseconds.
    pub const fn from_ms(ms: i64) -> Self {
        Self(ms.saturating_mul(1_000_000_000))
    }

    /// In picoseconds.
    pub const fn as_ps(self) -> i64 {
        self.0
    }

    /// In whole nanoseconds, rounded towards zero.
    pub const fn as_ns(self) -> i64 {
        self.0 / 1_000
    }

    /// A figure from a datasheet's table.
    pub(crate) fn ns(ns: impl Into<i64>) -> Self {
        Self::from_ns(ns.into())
    }
}

impl From<Duration> for Time {
    fn from(duration: Duration) -> Self {
        Self::from_ns(duration.as_nanos().try_into().unwrap_or(i64::MAX))
    }
}

impl ops::Add for Time {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl ops::AddAssign for Time {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl ops::Sub for Time {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl ops::Mul<i64> for Time {
    type Output = Self;

    fn mul(self, factor: i64) -> Self {
        Self(self.0.saturating_mul(factor))
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (scale, unit) = match self.0.unsigned_abs() {
            ..1_000_000 => (1e3, "ns"),
            1_000_000..1_000_000_000 => (1e6, "µs"),
            1_000_000_000..1_000_000_000_000 => (1e9, "ms"),
            _ => (1e12, "s"),
        };
        let value = self.0 as f64 / scale;
        let whole_digits = (value.abs() as u64).checked_ilog10().map_or(0, |n| n + 1);
        let significant = f.precision().unwrap_or(3);
        let decimals = significant.saturating_sub(whole_digits as usize);
        let mut number = format!("{value:.decimals$}");
        if decimals > 0 {
            number.truncate(number.trim_end_matches('0').trim_end_matches('.').len());
        }
        let (text, width) = (format!("{number} {unit}"), f.width().unwrap_or(0));
        match f.align() {
            Some(fmt::Alignment::Left) => write!(f, "{text:<width$}"),
            _ => write!(f, "{text:>width$}"),
        }
    }
}

impl fmt::Debug for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:.13}")
    }
}

/// How far the true span between two moments can be from the measured one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Blur(pub Time);

impl Blur {
    /// Whether a span was too short, wherever between two samples its edges really fell.
    pub fn proves_short(self, measured: Time, required: Time) -> bool {
        measured < required && measured + self.0 <= required
    }

    /// Whether it was long enough, likewise.
    pub fn proves_long(self, measured: Time, required: Time) -> bool {
        measured - self.0 >= required
    }
}
