//! The strobes as the host meant them to be paired, and the means to send them another way.

use std::ops::Range;

use crate::{
    Time, Word,
    diagnosis::{
        Cause,
        case::{Case, Trust},
    },
    recording::{Pulse, Rise},
    sense::Odds,
};

/// Long enough for anything that a controller can be busy with, and for a start-up.
const SAFE_WAIT: Time = Time::from_ms(5);

/// A cause, and the traffic with it undone.
pub struct Suspect {
    pub cause: Cause,
    pub pulses: Vec<Pulse>,
    pub trust: Trust,
}

/// What the host sent as one.
#[derive(Clone, Debug)]
pub struct Transfer {
    /// The indices of its one or two pulses.
    pub pulses: Vec<usize>,
    /// The byte, or else the nibble.
    pub word: Word,
    pub is_whole: bool,
}

impl Transfer {
    /// Whether it is the 3s and the 2 of a start-up on four wires, alone or in pairs.
    pub fn wakes(&self) -> bool {
        match self.is_whole {
            true => matches!(self.word.0, 0x33 | 0x32),
            false => self.word.sets_function(),
        }
    }
}

/// The transfers to one controller, and then those to the other.
pub struct Script(pub Vec<Transfer>);

impl Script {
    pub fn of(case: &Case) -> Self {
        let order = case.by_chip();
        let samples = case.samples(&order);
        let units = Odds::new(case.width(), &[]).units(&samples);
        let ends = units
            .iter()
            .skip(1)
            .map(|unit| unit.first)
            .chain([samples.len()]);
        let transfer = |(unit, end): (&crate::sense::Unit, usize)| Transfer {
            pulses: order[unit.first..end].to_vec(),
            word: unit
                .byte(&samples, case.width())
                .unwrap_or(samples[unit.first].word),
            is_whole: unit.is_whole,
        };
        Self(units.iter().zip(ends).map(transfer).collect())
    }

    /// Each series of transfers that [wake](Transfer::wakes) the controller.
    pub fn wake_ups(&self) -> impl Iterator<Item = Range<usize>> {
        let mut end = 0;
        self.0
            .chunk_by(|a, b| a.wakes() == b.wakes())
            .filter_map(move |series| {
                end += series.len();
                series[0].wakes().then_some(end - series.len()..end)
            })
    }
}

/// Changes to some pulses. What follows a change keeps its pace, after a safe wait.
pub struct Rewrite<'a> {
    old: &'a [Pulse],
    /// What is sent in the place of each old pulse: `None` for the pulse itself.
    new: Vec<Option<Vec<Word>>>,
}

impl<'a> Rewrite<'a> {
    pub fn of(old: &'a [Pulse]) -> Self {
        Self {
            old,
            new: vec![None; old.len()],
        }
    }

    pub fn remove(&mut self, transfer: &Transfer) {
        (transfer.pulses.iter()).for_each(|&index| self.new[index] = Some(Vec::new()));
    }

    pub fn insert_before(&mut self, index: usize, words: impl IntoIterator<Item = Word>) {
        let own = self.new[index].take().unwrap_or(vec![self.old[index].word]);
        self.new[index] = Some(words.into_iter().chain(own).collect());
    }

    pub fn insert_after(&mut self, index: usize, words: impl IntoIterator<Item = Word>) {
        (self.new[index].get_or_insert(vec![self.old[index].word])).extend(words);
    }

    /// Hitachi's sequence, which brings the controller into 4-bit mode from any state.
    pub fn wake_before(&mut self, index: usize) {
        self.insert_before(index, [0x30, 0x30, 0x30, 0x20].map(Word));
    }

    pub fn pulses(self) -> Vec<Pulse> {
        let (mut pulses, mut delay) = (Vec::with_capacity(self.old.len()), Time::ZERO);
        for (&old, new) in self.old.iter().zip(self.new) {
            let Some(words) = new else {
                pulses.push(old.delayed(delay));
                continue;
            };
            for word in words {
                delay += SAFE_WAIT;
                let rise = Rise {
                    time: old.time,
                    word,
                };
                pulses.push(Pulse { word, rise, ..old }.delayed(delay));
            }
            delay += SAFE_WAIT;
        }
        pulses
    }
}
