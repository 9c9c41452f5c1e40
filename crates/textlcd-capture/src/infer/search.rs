//! Finds which lines are RS, R/W and the data pins, given E. There are too many orders to try
//! them all, so it climbs from several starts to where no exchange of wires reads better.

use std::{cell::RefCell, collections::HashMap};

use itertools::Itertools;
use textlcd_sim::Pin;
use textlcd_spec::BusWidth;

use super::{
    hints::Hints,
    score::{Part, Score},
    strobes::{Strobes, varies},
    traffic::Excerpt,
    weights::belief::*,
};
use crate::pins::{Wires, data_pins};

const ORDERLY_STARTS: usize = 3;
const SHUFFLED_STARTS: usize = 10;
const FURTHER_STARTS: usize = 30;
/// The starts of a search whose every step is dear.
const ROUGH_STARTS: usize = 3;
/// Eight wires that carry any text have at least so many lines that move.
const FEWEST_OF_EIGHT: usize = 6;

pub struct Search<'a> {
    strobes: &'a Strobes,
    excerpt: &'a Excerpt,
    hints: &'a Hints,
    /// What gives the evidence in the traffic, if not the model of healthy traffic.
    judge: Option<&'a dyn Fn(&Wires) -> f32>,
    /// Climbs from different starts cross the same ground.
    scores: RefCell<HashMap<Wires, Score>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Scored {
    pub wires: Wires,
    pub score: Score,
}

/// The first of the highest.
pub fn best(all: impl IntoIterator<Item = Scored>) -> Option<Scored> {
    all.into_iter()
        .min_by(|a, b| b.score.bits().total_cmp(&a.score.bits()))
}

impl<'a> Search<'a> {
    pub fn new(strobes: &'a Strobes, excerpt: &'a Excerpt, hints: &'a Hints) -> Self {
        Self {
            strobes,
            excerpt,
            hints,
            judge: None,
            scores: RefCell::default(),
        }
    }

    /// Such a search may also take a pin to have no probe.
    #[must_use]
    pub fn judging_by(self, judge: &'a dyn Fn(&Wires) -> f32) -> Self {
        let judge = Some(judge);
        Self { judge, ..self }
    }

    /// The preset that reads best.
    pub fn preset(&self) -> Option<Scored> {
        let presets = self
            .hints
            .presets
            .iter()
            .filter(|preset| preset[Pin::E] == Some(self.strobes.e));
        best(presets.filter_map(|&preset| self.start(preset)))
    }

    /// The best reading of any width.
    pub fn everywhere(&self) -> Option<Scored> {
        let widths = [BusWidth::Four, BusWidth::Eight].into_iter();
        best(
            widths
                .filter(|&width| self.may_be(width))
                .flat_map(|width| {
                    let starts = self
                        .orderly_starts(width)
                        .into_iter()
                        .chain(self.shuffled_starts(width, SHUFFLED_STARTS));
                    starts
                        .map(|start| self.climb(start))
                        .chain(self.with_likely_rw(width))
                }),
        )
    }

    /// The best reading on eight wires from starts that [`everywhere`](Self::everywhere) has not had.
    pub fn over_eight_again(&self) -> Option<Scored> {
        let starts = self.shuffled_starts(BusWidth::Eight, SHUFFLED_STARTS + FURTHER_STARTS);
        best(
            starts
                .into_iter()
                .skip(SHUFFLED_STARTS)
                .map(|start| self.climb(start)),
        )
    }

    /// The best reading of any width, from fewer starts.
    pub fn roughly_everywhere(&self) -> Option<Scored> {
        let widths = [BusWidth::Four, BusWidth::Eight].into_iter();
        let starts = |width| self.shuffled_starts(width, ROUGH_STARTS);
        let starts = widths.filter(|&width| self.may_be(width)).flat_map(starts);
        best(starts.map(|start| self.climb(start)))
    }

    /// Reads that take turns with text can pass for text in another order of the wires, and no
    /// single exchange leads out of that. So the line that behaves as R/W gets a search of its own.
    fn with_likely_rw(&self, width: BusWidth) -> Option<Scored> {
        let rw = self
            .strobes
            .likely_rw
            .filter(|&rw| self.hints.fixed.allows(Pin::Rw, rw))?;
        let mut hints = self.hints.clone();
        hints.fixed.wires[Pin::Rw] = Some(rw);
        let search = Search {
            hints: &hints,
            scores: RefCell::default(),
            ..*self
        };
        best(
            search
                .shuffled_starts(width, SHUFFLED_STARTS)
                .into_iter()
                .map(|start| search.climb(start)),
        )
    }

    /// The best reading near `found` that has the module latch something else.
    pub fn runner_up(&self, found: Wires) -> Option<Scored> {
        let words = |wires: &Wires| {
            self.excerpt
                .samples(wires)
                .into_iter()
                .map(|sample| sample.word)
        };
        let moves = self
            .free_pins(&found)
            .flat_map(|pin| self.moves(found, pin));
        let others = moves
            .chain(self.reorderings(found))
            .map(|wires| self.score(wires));
        (others.sorted_by(|a, b| b.score.bits().total_cmp(&a.score.bits())))
            .find(|other| words(&other.wires).ne(words(&found)))
    }

    pub fn score(&self, wires: Wires) -> Scored {
        let known = self.scores.borrow().get(&wires).copied();
        let score = known.unwrap_or_else(|| {
            let evidence = self
                .judge
                .map_or_else(|| self.excerpt.evidence(&wires), |judge| judge(&wires));
            let score = self.prior(&wires).plus(Part::Traffic, evidence);
            self.scores.borrow_mut().insert(wires, score);
            score
        });
        Scored { wires, score }
    }

    /// What speaks for some wires, their traffic aside.
    pub fn prior(&self, wires: &Wires) -> Score {
        // Grounded spare probes called D0 to D3 do not make a bus wider.
        let counts = |&(pin, line): &(Pin, usize)| {
            !Pin::DATA[..4].contains(&pin)
                || self.excerpt.varies(line)
                || self.hints.unprobed == Some(line)
        };
        let counted = || wires.iter().filter(counts);
        let names = counted()
            .map(|(pin, line)| self.hints.belief(pin, line))
            .sum();
        let doubt = |(pin, line): (Pin, usize)| match pin {
            Pin::E => 0.0,
            Pin::Rw => READING - self.strobes.doubts[line],
            _ => -self.strobes.doubts[line],
        };
        let fought = FOUGHT_READ * self.fought_reads(wires) as f32;
        let unused = UNUSED_LOW_LINES * f32::from(self.leaves_out_low_lines(wires));
        let preset = self.hints.preset_like(wires).map_or(0.0, |_| {
            let belief = if self.hints.is_expander {
                BOARD
            } else {
                PRESET
            };
            belief + PRESET_PER_STROBE * self.excerpt.len() as f32
        });
        let vector = VECTOR * f32::from(self.hints.is_on_a_vector(wires));
        Score::of(Part::Names, names)
            .plus(
                Part::Doubts,
                counted().map(doubt).sum::<f32>() + unused + fought,
            )
            .plus(Part::Order, self.hints.orderliness(wires) + vector)
            .plus(Part::Preset, preset)
    }

    /// An expander's outputs show only the host's side, which lets the data lines go for a read.
    fn fought_reads(&self, wires: &Wires) -> usize {
        if !self.hints.is_expander || wires[Pin::Rw].is_none() {
            return 0;
        }
        let reads = self
            .excerpt
            .samples(wires)
            .into_iter()
            .filter(|sample| sample.word.is_read());
        reads
            .map(|read| read.word.byte())
            .dedup()
            .count()
            .saturating_sub(1)
    }

    fn leaves_out_low_lines(&self, wires: &Wires) -> bool {
        let is_left_out = |line: usize| {
            wires.pin_on(line).is_none()
                && self.excerpt.varies(line)
                && self.strobes.doubts[line] == 0.0
        };
        let presets = self.hints.presets.iter();
        let mut low_lines = presets
            .filter(|preset| preset[Pin::E] == wires[Pin::E])
            .flat_map(|preset| Pin::DATA[..4].iter().filter_map(|&pin| preset[pin]));
        wires.width() == BusWidth::Four && low_lines.any(is_left_out)
    }

    pub fn climb(&self, mut top: Scored) -> Scored {
        let step = |top: Scored, others: Vec<Wires>| {
            let others = others.into_iter().map(|wires| self.score(wires));
            best([top].into_iter().chain(others)).unwrap_or(top)
        };
        loop {
            let before = top.wires;
            for pin in self.free_pins(&before) {
                top = step(top, self.moves(top.wires, pin));
            }
            if top.wires == before {
                top = step(top, self.reorderings(before));
            }
            if top.wires == before {
                return top;
            }
        }
    }

    fn free_pins(&self, wires: &Wires) -> impl Iterator<Item = Pin> + use<'_> {
        let pins = wires.latched_pins().chain([Pin::Rw]).collect_vec();
        pins.into_iter()
            .rev()
            .filter(|&pin| !self.hints.fixed.settles(pin))
    }

    /// The shortlist, likeliest first.
    fn lines(&self) -> impl Iterator<Item = usize> + '_ {
        let lines = self.strobes.columns.iter().map(|column| column.line);
        let may_lack_probe = self.judge.is_some() && self.strobes.may_lack_probe(self.hints);
        lines.filter(move |&line| may_lack_probe || self.hints.unprobed != Some(line))
    }

    fn free_lines(&self) -> impl Iterator<Item = usize> + '_ {
        (self.lines()).filter(|&line| self.hints.fixed.wires.pin_on(line).is_none())
    }

    /// Every other place for one pin.
    fn moves(&self, wires: Wires, pin: Pin) -> Vec<Wires> {
        let moved = self.free_lines().map(|line| wires.swapped(pin, line));
        let grounded = (pin == Pin::Rw).then(|| wires.with(pin, None));
        let is_whole = |new: &Wires| wires.latched_pins().all(|pin| new[pin].is_some());
        moved
            .chain(grounded)
            .filter(|new| *new != wires && is_whole(new))
            .collect()
    }

    /// Every order of the five pins that single exchanges are worst at sorting: those that choose
    /// the letter on eight wires, and all of them on four.
    fn reorderings(&self, wires: Wires) -> Vec<Wires> {
        let is_free = |pin: &Pin| !self.hints.fixed.settles(*pin);
        let pins = wires.latched_pins().take(5).filter(is_free).collect_vec();
        let reorder = |order: Vec<&Pin>| {
            let moves = pins.iter().zip(order);
            moves.fold(wires, |new, (&to, &from)| new.with(to, wires[from]))
        };
        pins.iter()
            .permutations(pins.len())
            .skip(1)
            .map(reorder)
            .collect()
    }

    fn may_be(&self, width: BusWidth) -> bool {
        let (fixed, low) = (&self.hints.fixed, &Pin::DATA[..4]);
        let has_high = data_pins(BusWidth::Four)
            .iter()
            .all(|&pin| fixed.settles(pin));
        let moving = self
            .strobes
            .columns
            .iter()
            .filter(|column| varies(column))
            .count();
        match width {
            BusWidth::Four => !fixed.has_any(low),
            BusWidth::Eight if fixed.has_any(low) => true,
            BusWidth::Eight => !has_high && moving >= FEWEST_OF_EIGHT && !fixed.settles(Pin::D0),
        }
    }

    /// Lays the user's pins over a guess, unless that needs a line which is not on the shortlist.
    fn start(&self, guess: Wires) -> Option<Scored> {
        let fixed = &self.hints.fixed;
        let mut wires = fixed
            .wires
            .iter()
            .fold(guess, |wires, (pin, line)| wires.swapped(pin, line));
        fixed.absent.iter().for_each(|&pin| wires[pin] = None);
        let is_there = |pin| wires[pin].is_some_and(|line| self.excerpt.has(line));
        if !is_there(Pin::Rw) {
            wires = wires.with(Pin::Rw, None);
        }
        let is_whole = wires
            .latched_pins()
            .all(|pin| wires[pin].is_some_and(|line| self.excerpt.has(line)));
        is_whole.then(|| self.score(wires))
    }

    fn start_on(&self, width: BusWidth, lines: impl IntoIterator<Item = usize>) -> Option<Scored> {
        let pins = data_pins(width).iter().copied().chain([Pin::Rs, Pin::Rw]);
        let guess: Wires = pins.zip(lines).chain([(Pin::E, self.strobes.e)]).collect();
        self.start(guess)
    }

    /// The best few that have the data pins on neighbouring lines.
    fn orderly_starts(&self, width: BusWidth) -> Vec<Scored> {
        let lines = self.lines().sorted().collect_vec();
        let buses = lines.windows(data_pins(width).len());
        let both_ways = buses.flat_map(|bus| [bus.to_vec(), bus.iter().rev().copied().collect()]);
        let with_rs = both_ways.filter_map(|bus| {
            let selects = lines.iter().filter(|line| !bus.contains(line));
            best(selects.filter_map(|rs| self.start_on(width, bus.iter().chain([rs]).copied())))
        });
        with_rs
            .sorted_by(|a, b| b.score.bits().total_cmp(&a.score.bits()))
            .take(ORDERLY_STARTS)
            .collect()
    }

    /// The likeliest lines in unrelated orders, the same on every run.
    fn shuffled_starts(&self, width: BusWidth, count: usize) -> Vec<Scored> {
        let mut lines = self.lines().collect_vec();
        lines.truncate(self.strobes.followers().max(data_pins(width).len() + 1));
        let mut random = fastrand::Rng::with_seed(0);
        let start = |_| {
            random.shuffle(&mut lines);
            self.start_on(width, lines.iter().copied())
        };
        (0..count).filter_map(start).collect()
    }
}
