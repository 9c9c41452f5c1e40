//! Takes one line for E, and shortlists the lines that could be what it latches.

use std::collections::HashMap;

use itertools::Itertools;
use textlcd_sim::Time;
use textlcd_spec::BusWidth;

use super::{
    hints::Hints,
    line::{Line, gaps, median},
    traffic::{Column, Excerpt},
    weights::shape::{DOUBT_PER_DOUBLING, MOST_DOUBT, ONE_CROWDED_IN, REST},
};
use crate::pins::{Wires, data_pins};

/// How many strobes are looked at.
pub const WINDOW: usize = 2048;
const MOST_LINES: usize = 32;
/// Data lines can be equal throughout a short capture, but a simulation has many more copies.
const MOST_COPIES: usize = 5;
/// A bus with fewer lines that move with E than this has too little left to read.
pub const FEWEST_FOLLOWERS: usize = 3;
/// So many pulses in which the data changes are reads, and no accident.
const FEWEST_READS: usize = 3;

#[derive(Debug)]
pub struct Strobes {
    pub e: usize,
    pub times: Vec<Time>,
    /// The shortlist, likeliest first.
    pub columns: Vec<Column>,
    /// For each line of the capture, the bits against its being the display's.
    pub doubts: Vec<f32>,
    /// How many different signals there were to choose from.
    pub variety: usize,
    pub likely_rw: Option<usize>,
}

impl Strobes {
    pub fn of(e: usize, lines: &[Line], hints: &Hints) -> Self {
        let mut times = lines[e].edges_to(false);
        // The first strobes may hold an initialisation. Once they have been tried, the latest are news.
        if lines[e].known_from() > Time::MIN {
            times.drain(..times.len().saturating_sub(WINDOW));
        }
        times.truncate(WINDOW);
        let typical_gap = median(gaps(&times).collect()).unwrap_or_default();

        let mut doubts = vec![MOST_DOUBT; lines.len()];
        let mut columns = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            if index != e
                && times
                    .first()
                    .is_some_and(|&first| line.known_from() <= first)
            {
                let (column, doubt) = sample(index, line, &times, typical_gap);
                doubts[index] = doubt;
                columns.push(column);
            }
        }
        let mut strobes = Self {
            e,
            times,
            columns,
            doubts,
            variety: 0,
            likely_rw: None,
        };
        strobes.shortlist(hints);
        strobes.likely_rw = strobes.find_rw(lines);
        strobes
    }

    fn shortlist(&mut self, hints: &Hints) {
        let rank = |column: &Column| {
            let doubt = self.doubts[column.line] as u32;
            (
                !hints.favours(column.line),
                !column.is_calm,
                doubt,
                !varies(column),
            )
        };
        self.columns.sort_by_cached_key(rank);

        let mut seen = HashMap::<&[bool], usize>::new();
        let mut order: Vec<_> = (self.columns.iter().enumerate())
            .map(|(place, column)| {
                let copy = seen
                    .entry(&column.levels)
                    .and_modify(|n| *n += 1)
                    .or_default();
                (if hints.favours(column.line) { 0 } else { *copy }, place)
            })
            .filter(|&(copy, _)| copy < MOST_COPIES)
            .collect();
        self.variety = seen.len();
        order.sort_unstable();
        let favoured = self
            .columns
            .iter()
            .filter(|column| hints.favours(column.line))
            .count();
        order.truncate(MOST_LINES.max(favoured + MOST_LINES / 2));
        order.sort_by_key(|&(_, place)| place);
        self.columns = order
            .iter()
            .map(|&(_, place)| self.columns[place].clone())
            .collect();
    }

    /// A module that is read drives the data lines after E has risen, so R/W is the line that is
    /// high whenever they change during a pulse, and least often otherwise.
    fn find_rw(&self, lines: &[Line]) -> Option<usize> {
        let e = &lines[self.e];
        let steady = || {
            self.columns
                .iter()
                .filter(|column| self.doubts[column.line] == 0.0)
        };
        let changes_within = |&fall: &Time| {
            let rise = e.edges()[..e.edges_before(fall)]
                .last()
                .copied()
                .unwrap_or(fall);
            let after_rise = rise + Time::from_ps(1);
            steady().any(|column| {
                lines[column.line].edges_before(after_rise) < lines[column.line].edges_before(fall)
            })
        };
        let reads: Vec<_> = self.times.iter().positions(changes_within).collect();
        let fitting = steady()
            .filter(|column| varies(column) && reads.iter().all(|&read| column.levels[read]));
        let rw = fitting.min_by_key(|column| column.levels.iter().filter(|&&high| high).count())?;
        (reads.len() >= FEWEST_READS).then_some(rw.line)
    }

    /// How many lines move, and keep to the strobe's pace as a bus would.
    pub fn followers(&self) -> usize {
        self.columns
            .iter()
            .filter(|column| column.is_calm && varies(column))
            .count()
    }

    /// Whether just one line is wanting for a bus, none could be it, and the names do not spell one out.
    pub fn may_lack_probe(&self, hints: &Hints) -> bool {
        let is_whole = |preset: &Wires| {
            hints
                .unprobed
                .and_then(|line| preset.pin_on(line))
                .is_none()
        };
        let needed = [BusWidth::Four, BusWidth::Eight].map(|width| data_pins(width).len() + 1);
        let is_stuck_high = |column: &Column| !column.levels.contains(&false);
        needed.contains(&(self.followers() + 1))
            && !self.columns.iter().any(is_stuck_high)
            && !hints.presets.iter().any(is_whole)
    }

    pub fn excerpt(&self) -> Excerpt {
        Excerpt::new(&self.times, &self.columns)
    }

    /// The first so many, repeats and all.
    pub fn first(&self, count: usize) -> Excerpt {
        Excerpt::whole(&self.times[..count.min(self.times.len())], &self.columns)
    }
}

pub fn varies(column: &Column) -> bool {
    column.levels.windows(2).any(|pair| pair[0] != pair[1])
}

/// A bus line changes at most twice from one strobe to the next, and rests while the host does.
fn sample(index: usize, line: &Line, times: &[Time], typical_gap: i64) -> (Column, f32) {
    let counts: Vec<_> = times.iter().map(|&time| line.edges_before(time)).collect();
    let (mut crowded, mut strays) = (0, 0);
    for (counts, times) in counts.windows(2).zip(times.windows(2)) {
        let edges = &line.edges()[counts[0]..counts[1]];
        crowded += usize::from(edges.len() > 2);
        strays += edges.len().saturating_sub(2);
        let gap = (times[1] - times[0]).as_ps();
        if gap / REST > typical_gap {
            let margin = Time::from_ps(gap / 4);
            let rest = times[0] + margin..times[1] - margin;
            strays += usize::from(edges.iter().take(3).any(|edge| rest.contains(edge)));
        }
    }
    let column = Column {
        line: index,
        levels: counts
            .iter()
            .map(|&count| line.level_after(count))
            .collect(),
        is_calm: crowded * ONE_CROWDED_IN <= times.len(),
    };
    (
        column,
        (DOUBT_PER_DOUBLING * (1.0 + strays as f32).log2()).min(MOST_DOUBT),
    )
}
