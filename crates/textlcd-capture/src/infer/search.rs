//! Finds which lines are RS, R/W and the data pins, given E. There are too many orders to try
//! them all, so it climbs from several starts to where no exchange of wires reads better.

use itertools::Itertools;
use textlcd_sim::Pin;
use textlcd_spec::BusWidth;

use super::{
    hints::Hints,
    reading::TIE,
    strobes::{Strobes, varies},
    traffic::Excerpt,
    wires::{Wires, data_pins},
};

/// The belief in a preset. It grows with the traffic, as do the odds that some other order of the
/// wires reads better by chance.
const PRESET: f32 = 6.0;
/// A board has no names to add to that, and nearly all boards are known ones.
const BOARD: f32 = 18.0;
const PRESET_PER_STROBE: f32 = 0.15;
/// Probes are clipped on in any order, but a design seldom spreads a bus over several vectors.
const VECTOR: f32 = 12.0;
/// Most hosts never read, and calling a line R/W must not be a cheap way to excuse garbage.
const READING: f32 = -3.0;
/// Lines named D0 to D3 that move with the strobes are seldom there for nothing.
const UNUSED_LOW_LINES: f32 = -16.0;
const ORDERLY_STARTS: usize = 3;
const SHUFFLED_STARTS: usize = 10;

pub struct Search<'a> {
    strobes: &'a Strobes,
    excerpt: &'a Excerpt,
    hints: &'a Hints,
}

#[derive(Clone, Copy, Debug)]
pub struct Scored {
    pub wires: Wires,
    pub score: f32,
}

/// The first of the highest.
pub fn best(all: impl IntoIterator<Item = Scored>) -> Option<Scored> {
    all.into_iter().min_by(|a, b| b.score.total_cmp(&a.score))
}

impl<'a> Search<'a> {
    pub fn new(strobes: &'a Strobes, excerpt: &'a Excerpt, hints: &'a Hints) -> Self {
        Self {
            strobes,
            excerpt,
            hints,
        }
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
                        .chain(self.shuffled_starts(width));
                    starts
                        .map(|start| self.climb(start))
                        .chain(self.with_likely_rw(width))
                }),
        )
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
            ..*self
        };
        best(
            search
                .shuffled_starts(width)
                .into_iter()
                .map(|start| search.climb(start)),
        )
    }

    /// A reading that fits about as well as `found`, and has the module latch something else.
    pub fn rival(&self, found: Scored) -> Option<Wires> {
        let words = |wires: &Wires| {
            self.excerpt
                .strobes(wires)
                .into_iter()
                .map(|strobe| strobe.word)
        };
        let moves = self
            .free_pins(&found.wires)
            .flat_map(|pin| self.moves(found.wires, pin));
        let others = moves
            .chain(self.reorderings(found.wires))
            .map(|wires| self.score(wires));
        let close = others.filter(|other| other.score > found.score - TIE);
        best(close.filter(|other| words(&other.wires).ne(words(&found.wires))))
            .map(|other| other.wires)
    }

    pub fn score(&self, wires: Wires) -> Scored {
        let belief = |(pin, line): (Pin, usize)| match pin {
            Pin::E => self.hints.belief(pin, line),
            // Grounded spare probes called D0 to D3 do not make a bus wider.
            Pin::D0 | Pin::D1 | Pin::D2 | Pin::D3 if !self.excerpt.varies(line) => 0.0,
            Pin::Rw => self.hints.belief(pin, line) - self.strobes.doubts[line] + READING,
            _ => self.hints.belief(pin, line) - self.strobes.doubts[line],
        };
        let preset = match self.hints.preset_like(&wires) {
            Some(_) if self.hints.is_expander => {
                BOARD + PRESET_PER_STROBE * self.excerpt.len() as f32
            }
            Some(_) => PRESET + PRESET_PER_STROBE * self.excerpt.len() as f32,
            None => 0.0,
        };
        let order =
            self.hints.orderliness(&wires) + VECTOR * f32::from(self.hints.is_on_a_vector(&wires));
        let prior = wires.iter().map(belief).sum::<f32>() + order + preset;
        let unused = UNUSED_LOW_LINES * f32::from(self.leaves_out_low_lines(&wires));
        Scored {
            wires,
            score: self.excerpt.evidence(&wires) + prior + unused,
        }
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

    fn free_lines(&self) -> impl Iterator<Item = usize> + '_ {
        let lines = self.strobes.columns.iter().map(|column| column.line);
        lines.filter(|&line| self.hints.fixed.wires.pin_on(line).is_none())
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
            BusWidth::Eight => !has_high && moving >= 4 && !fixed.settles(Pin::D0),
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
        let lines = self
            .strobes
            .columns
            .iter()
            .map(|column| column.line)
            .sorted()
            .collect_vec();
        let buses = lines.windows(data_pins(width).len());
        let both_ways = buses.flat_map(|bus| [bus.to_vec(), bus.iter().rev().copied().collect()]);
        let with_rs = both_ways.filter_map(|bus| {
            let selects = lines.iter().filter(|line| !bus.contains(line));
            best(selects.filter_map(|rs| self.start_on(width, bus.iter().chain([rs]).copied())))
        });
        with_rs
            .sorted_by(|a, b| b.score.total_cmp(&a.score))
            .take(ORDERLY_STARTS)
            .collect()
    }

    /// The likeliest lines in unrelated orders, the same on every run.
    fn shuffled_starts(&self, width: BusWidth) -> Vec<Scored> {
        let mut lines = self
            .strobes
            .columns
            .iter()
            .map(|column| column.line)
            .collect_vec();
        lines.truncate(self.strobes.followers().max(data_pins(width).len() + 1));
        let mut random = fastrand::Rng::with_seed(0);
        let start = |_| {
            random.shuffle(&mut lines);
            self.start_on(width, lines.iter().copied())
        };
        (0..SHUFFLED_STARTS).filter_map(start).collect()
    }
}
