//! The unit of a table's time.

use crate::read::number;

/// What a column's title says that it counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    /// 10ⁿ picoseconds.
    Power(i32),
    Samples,
    Unstated,
}

impl Unit {
    /// `None` unless it is a title such as `Time [s]`, `time_ns`, `microseconds` or `Sample`.
    pub fn of_title(title: &str) -> Option<Self> {
        let title = title.to_lowercase();
        let words: Vec<_> = title
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .take(5)
            .collect();
        let is_time = |words: &[&str]| {
            matches!(
                words,
                ["time" | "timestamp" | "t"] | ["time", "stamp"] | ["start" | "elapsed", "time"]
            )
        };
        let (last, rest) = words.split_last()?;
        match number::time_unit(last.as_bytes()) {
            // In brackets, the unit gives away a title in any language.
            Some(power)
                if is_time(rest.strip_suffix(&["in"]).unwrap_or(rest))
                    || title.ends_with([']', ')']) =>
            {
                Some(Self::Power(power))
            }
            Some(power) if rest.is_empty() && last.len() > 3 => Some(Self::Power(power)),
            _ if is_time(&words) => Some(Self::Unstated),
            _ => matches!(
                words[..],
                ["sample" | "samples"] | ["sample", "number" | "index"] | ["time", "samples"]
            )
            .then_some(Self::Samples),
        }
    }

    /// `None` unless it is a unit alone, such as `ms` or `[s]`.
    pub fn of_symbol(cell: &[u8]) -> Option<Self> {
        let bare = match cell {
            [b'[' | b'(', inside @ .., b']' | b')'] => inside,
            _ => cell,
        };
        number::time_unit(bare).map(Self::Power)
    }
}
