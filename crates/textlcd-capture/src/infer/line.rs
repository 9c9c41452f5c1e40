//! The recent edges of one wire.

use textlcd_sim::{Level, Time};

use super::weights::shape::Likeness;

#[derive(Clone, Debug, Default)]
pub struct Line {
    /// The level before the first edge kept; `None` until one is reported.
    opening: Option<bool>,
    edges: Vec<Time>,
    forgotten: usize,
}

/// Open pins are pulled up. X is mostly a register before its reset, and so no pulse.
pub fn is_high(level: Level) -> bool {
    matches!(level, Level::High | Level::Floating)
}

impl Line {
    pub fn set(&mut self, time: Time, high: bool) {
        self.opening.get_or_insert(high);
        if high != self.level_after(self.edges.len()) {
            self.edges.push(time);
        }
    }

    /// The same with only its last `count` edges.
    pub fn last(&self, count: usize) -> Self {
        let excess = self.edges.len().saturating_sub(count);
        Self {
            opening: Some(self.level_after(excess)),
            edges: self.edges[excess..].to_vec(),
            forgotten: self.forgotten + excess,
        }
    }

    pub fn edges(&self) -> &[Time] {
        &self.edges
    }

    /// How many edges it has had, forgotten ones included.
    pub fn edge_count(&self) -> usize {
        self.forgotten + self.edges.len()
    }

    /// How far back its levels are still known.
    pub fn known_from(&self) -> Time {
        let first = self.edges.first().filter(|_| self.forgotten > 0);
        first.copied().unwrap_or(Time::MIN)
    }

    /// The level after so many of the edges kept.
    pub fn level_after(&self, edges: usize) -> bool {
        self.opening.unwrap_or_default() ^ (edges % 2 == 1)
    }

    pub fn edges_before(&self, time: Time) -> usize {
        self.edges.partition_point(|&edge| edge < time)
    }

    /// The levels that clock edges latch: a change at the same instant comes too late.
    pub fn levels_before(&self, times: &[Time]) -> Vec<bool> {
        let level = |&time| self.level_after(self.edges_before(time));
        times.iter().map(level).collect()
    }

    /// The same without the pulses that last `glitch` or less.
    pub fn without_glitches(&self, glitch: Time) -> Self {
        let edges = self.edges_without_glitches(glitch).collect();
        Self { edges, ..*self }
    }

    pub fn edges_without_glitches(&self, glitch: Time) -> impl Iterator<Item = Time> {
        let mut rest = self.edges.as_slice();
        std::iter::from_fn(move || {
            while let [from, to, later @ ..] = rest
                && *to - *from <= glitch
            {
                rest = later;
            }
            rest.split_off_first().copied()
        })
    }

    /// The times at which it went to a level.
    pub fn edges_to(&self, high: bool) -> Vec<Time> {
        let skipped = usize::from(self.level_after(0) == high);
        self.edges
            .iter()
            .skip(skipped)
            .step_by(2)
            .copied()
            .collect()
    }

    /// How long each whole pulse at a level lasted, in picoseconds.
    pub fn pulses(&self, high: bool) -> Vec<i64> {
        let skipped = usize::from(self.level_after(0) == high).min(self.edges.len());
        gaps(&self.edges[skipped..]).step_by(2).collect()
    }

    /// Its period in picoseconds, if it is a clock that never pauses.
    pub fn steady_period(&self) -> Option<i64> {
        let periods: Vec<_> = gaps(&self.edges_to(true)).collect();
        let typical = median(periods.clone()).filter(|_| periods.len() >= 3)?;
        // Sampling makes the periods of a fast clock uneven.
        let is_steady = |period: &i64| period.abs_diff(typical) <= typical.unsigned_abs() / 2;
        periods.iter().all(is_steady).then_some(typical)
    }
}

/// The picoseconds from each time to the next.
pub fn gaps(times: &[Time]) -> impl Iterator<Item = i64> + '_ {
    times.windows(2).map(|pair| (pair[1] - pair[0]).as_ps())
}

/// Whether so many of the lengths are within such a factor of the middle one.
pub fn are_alike(lengths: &[i64], Likeness(percent, factor): Likeness) -> bool {
    median(lengths.to_vec()).is_some_and(|typical| {
        let range = typical as f64 / factor..=typical as f64 * factor;
        let alike = lengths
            .iter()
            .filter(|&&length| range.contains(&(length as f64)));
        alike.count() * 100 >= lengths.len() * percent
    })
}

pub fn median(mut values: Vec<i64>) -> Option<i64> {
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable(middle).1)
}
