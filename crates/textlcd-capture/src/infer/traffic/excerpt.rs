//! What some lines held at each strobe, and the evidence that it is traffic to a display.

use std::{
    collections::{BTreeMap, HashSet},
    ops::Range,
};

use textlcd_sim::{Explainer, Pin, Sample, Time, Word, pauses};
use textlcd_spec::BusWidth;

use super::pairing::{read, start};
use crate::{
    infer::{
        line::Line,
        weights::{
            distorted::DISTORTED,
            shape::{COPY, ONE_NEW_IN, SECOND_CHANCE},
            verdict::CONVINCING,
        },
    },
    pins::Wires,
};

/// Strobes tell nothing new if this many were seen in the same order before.
const ECHO: usize = 6;
/// More strobes than this make the search slower, and no surer.
const MOST_STROBES: usize = 256;
/// Enough strobes for an initialisation.
const HEAD: usize = 16;

/// The levels of one line at each strobe.
#[derive(Clone, Debug)]
pub struct Column {
    pub line: usize,
    pub levels: Vec<bool>,
    /// Whether it keeps to the strobe's pace, and so helps to tell a repeat from news.
    pub is_calm: bool,
}

/// The strobes that say something new. A frame sent a thousand times is evidence once.
#[derive(Debug)]
pub struct Excerpt {
    columns: BTreeMap<usize, Levels>,
    after_pause: Vec<bool>,
    passages: Vec<Range<usize>>,
    is_repetitive: bool,
    head: Option<Box<Self>>,
}

#[derive(Debug)]
struct Levels {
    levels: Vec<bool>,
    /// The bits that they would take if they meant nothing.
    information: f32,
    /// The same number for lines with the same levels.
    kind: usize,
}

impl Excerpt {
    /// Leaves out the repeats.
    pub fn new(times: &[Time], columns: &[Column]) -> Self {
        let head = (times.len() > HEAD)
            .then(|| Self::of(std::slice::from_ref(&(0..HEAD)), times, columns));
        Self {
            head: head.map(Box::new),
            ..Self::of(&news(times.len(), columns), times, columns)
        }
    }

    /// Keeps every strobe.
    pub fn whole(times: &[Time], columns: &[Column]) -> Self {
        Self::of(std::slice::from_ref(&(0..times.len())), times, columns)
    }

    /// The evidence that bytes from a serial port are a display's, if need be with RS mended.
    pub fn evidence_of_bytes(bytes: &[(Time, Word)]) -> f32 {
        let times: Vec<_> = bytes.iter().map(|byte| byte.0).collect();
        let pins = || Word::PINS.into_iter().filter(|&pin| pin != Pin::Rw);
        let column = |pin| Column {
            line: pin as usize,
            levels: bytes.iter().map(|byte| byte.1.has(pin)).collect(),
            is_calm: true,
        };
        let columns: Vec<_> = pins().map(column).collect();
        let in_order = pins().map(|pin| (pin, pin as usize)).collect();
        let as_sent = Self::new(&times, &columns).evidence_of_display(&in_order);
        if as_sent >= CONVINCING {
            return as_sent;
        }
        let first =
            Self::whole(&times[..times.len().min(MOST_STROBES)], &columns).samples(&in_order);
        let explanation = Explainer::new(BusWidth::Eight).explain_serial(&first);
        let is_distorted = !explanation.is_sound() && explanation.evidence >= DISTORTED;
        if is_distorted {
            as_sent.max(explanation.evidence)
        } else {
            as_sent
        }
    }

    fn of(kept: &[Range<usize>], times: &[Time], columns: &[Column]) -> Self {
        let pick = |all: &[bool]| -> Vec<bool> {
            kept.iter()
                .flat_map(|range| &all[range.clone()])
                .copied()
                .collect()
        };
        let column = |column: &Column| {
            let levels = pick(&column.levels);
            let kind = columns
                .iter()
                .take_while(|other| other.levels[..times.len()] != column.levels[..times.len()])
                .count();
            (
                column.line,
                Levels {
                    information: information(&levels),
                    levels,
                    kind,
                },
            )
        };
        let mut end = 0;
        let mut passage = |range: &Range<usize>| {
            end += range.len();
            end - range.len()..end
        };
        Self {
            columns: columns.iter().map(column).collect(),
            after_pause: pick(&pauses(times).collect::<Vec<_>>()),
            passages: kept.iter().map(&mut passage).collect(),
            head: None,
            is_repetitive: kept.iter().map(Range::len).sum::<usize>()
                < times.len().min(MOST_STROBES) / ONE_NEW_IN,
        }
    }

    pub fn len(&self) -> usize {
        self.after_pause.len()
    }

    /// Whether most of the strobes were repeats, as a display's refresh is and noise is not.
    pub fn is_repetitive(&self) -> bool {
        self.is_repetitive
    }

    /// Its first strobes alone, if it has more.
    pub fn head(&self) -> Option<&Self> {
        self.head.as_deref()
    }

    pub fn has(&self, line: usize) -> bool {
        self.columns.contains_key(&line)
    }

    pub fn varies(&self, line: usize) -> bool {
        self.columns
            .get(&line)
            .is_some_and(|column| column.information > 0.0)
    }

    /// What a module would latch through these wires.
    pub fn samples(&self, wires: &Wires) -> Vec<Sample> {
        let mut words = vec![0_u16; self.len()];
        for (bit, Levels { levels, .. }) in self.columns_of(wires) {
            for (word, &level) in words.iter_mut().zip(levels) {
                *word |= u16::from(level) << bit;
            }
        }
        let strobe = |(word, &after_pause)| Sample {
            word: Word(word),
            after_pause,
        };
        words
            .into_iter()
            .zip(&self.after_pause)
            .map(strobe)
            .collect()
    }

    /// How many bits shorter the lines are to describe as a display's traffic than as unrelated
    /// signals: the logarithm of a likelihood ratio, so any two readings can be compared.
    pub fn evidence(&self, wires: &Wires) -> f32 {
        let strobes = self.samples(wires);
        let model = self
            .passages
            .iter()
            .fold(start(&strobes), |model, passage| {
                read(model, &strobes[passage.clone()], wires.width(), |_| ())
            });
        self.information(wires) - model.cost()
    }

    /// The bits that the lines would take as unrelated signals.
    pub fn information(&self, wires: &Wires) -> f32 {
        let columns: Vec<_> = self.columns_of(wires).map(|(_, column)| column).collect();
        let information = |(index, column): (usize, &&Levels)| {
            let is_copy = columns[..index]
                .iter()
                .any(|other| other.kind == column.kind);
            if is_copy {
                column.information.min(COPY)
            } else {
                column.information
            }
        };
        columns.iter().enumerate().map(information).sum()
    }

    /// The same, or that of the first strobes alone if it is more: garbage after a good start is a
    /// display with a fault.
    pub fn evidence_of_display(&self, wires: &Wires) -> f32 {
        let of_head = self
            .head()
            .filter(|head| head.starts_up(wires))
            .map(|head| head.evidence(wires) - SECOND_CHANCE);
        self.evidence(wires).max(of_head.unwrap_or(f32::MIN))
    }

    /// Whether a Function Set is among its first strobes.
    pub fn starts_up(&self, wires: &Wires) -> bool {
        let mut first = self.samples(wires).into_iter().take(3);
        first.any(|strobe| strobe.word.sets_function())
    }

    fn columns_of(&self, wires: &Wires) -> impl Iterator<Item = (usize, &Levels)> {
        let column = move |(bit, pin)| Some((bit, self.columns.get(&wires[pin]?)?));
        Word::PINS.into_iter().enumerate().filter_map(column)
    }
}

/// The times of every strobe on `e`, and what `wires` held at each.
pub fn latched(e: &Line, wires: &Wires, lines: &[Line]) -> (Vec<Time>, Excerpt) {
    let times = e.edges_to(false);
    let column = |(_, line): (Pin, usize)| Column {
        line,
        levels: lines[line].levels_before(&times),
        is_calm: true,
    };
    let excerpt = Excerpt::whole(&times, &wires.iter().map(column).collect::<Vec<_>>());
    (times, excerpt)
}

/// The stretches of strobes that are no echo of earlier ones, with room at either end to finish a byte.
fn news(count: usize, columns: &[Column]) -> Vec<Range<usize>> {
    let calm = || columns.iter().filter(|column| column.is_calm);
    let state = |at| {
        calm().fold(0_u64, |bits, column| {
            bits.rotate_left(1) ^ u64::from(column.levels[at])
        })
    };
    let states: Vec<u64> = (0..count).map(state).collect();
    let mut seen = HashSet::new();
    let mut is_echo = vec![false; count];
    for (start, run) in states.windows(ECHO).enumerate() {
        if !seen.insert(run) {
            is_echo[start..start + ECHO].fill(true);
        }
    }
    // The first strobes are news even where they echo each other.
    let news = (0..count).filter(|&strobe| strobe < ECHO || !is_echo[strobe]);
    let mut stretches: Vec<Range<usize>> = Vec::new();
    for strobe in news.take(MOST_STROBES) {
        let (start, end) = (strobe.saturating_sub(1), count.min(strobe + 2));
        match stretches.last_mut() {
            Some(last) if last.end >= start => last.end = end,
            _ => stretches.push(start..end),
        }
    }
    stretches
}

/// The bits needed for levels that are independent, or that tend to stay as they are.
fn information(levels: &[bool]) -> f32 {
    let entropy = |part: usize, whole: usize| {
        let term = |count: usize| match count {
            0 => 0.0,
            _ => count as f32 * (whole as f32 / count as f32).log2(),
        };
        term(part) + term(whole - part)
    };
    let ones = levels.iter().filter(|&&level| level).count();
    let changes = levels.windows(2).filter(|pair| pair[0] != pair[1]).count();
    entropy(ones, levels.len()).min(entropy(changes.min(levels.len() / 2), levels.len()))
}
