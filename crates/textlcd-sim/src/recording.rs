//! The strobes as they reached the module, kept so that a diagnosis can replay them.

use crate::{Pin, Time, Word, controller::Chip};

/// So many strobes are kept from the start, and up to as many again from the end (2 MB in all).
const HEAD: usize = 1 << 15;
/// How far a cut may move to fall between two bytes.
const CUT_REACH: usize = 256;
/// A light that is switched more often than this has shown its habit.
const MOST_SWITCHES: usize = 256;

/// One strobe, and how the lines moved before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Pulse {
    /// The latching edge.
    pub time: Time,
    pub word: Word,
    pub chip: u8,
    /// The rise of E before it. A serial port has none.
    pub rise: Rise,
    /// The pins that changed at least twice since the strobe before, and at least three times.
    pub moved_twice: u16,
    pub moved_thrice: u16,
    /// Whether the real chip was ready. It may be faster than ours, if the host polled it.
    pub was_polled: bool,
}

impl Pulse {
    #[must_use]
    pub fn delayed(self, by: Time) -> Self {
        let time = self.time + by;
        Self { time, ..self }
    }
}

/// A rise of E, and the levels just before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rise {
    /// [`Time::MIN`] if it was not seen.
    pub time: Time,
    pub word: Word,
}

impl Default for Rise {
    fn default() -> Self {
        Self {
            time: Time::MIN,
            word: Word::default(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Recording {
    /// The controllers, as they were before the first strobe.
    pub chips: Vec<Chip>,
    pub is_mid_stream: bool,
    pub pulses: Vec<Pulse>,
    /// The time of the last strobe before those that a long run has pushed out.
    pub gap: Option<Time>,
    pub last_rise: Rise,
    /// When the data lines or RS first changed, and how often they have.
    pub first_move: Option<Time>,
    pub moves: u64,
    /// When a backpack's light was switched, and whether on.
    pub light: Vec<(Time, bool)>,
    /// The pins that have changed since the last strobe: once, twice, and three times or more.
    moved: [u16; 3],
}

impl Recording {
    pub fn new(chips: Vec<Chip>, is_mid_stream: bool) -> Self {
        Self {
            chips,
            is_mid_stream,
            pulses: Vec::new(),
            gap: None,
            last_rise: Rise::default(),
            first_move: None,
            moves: 0,
            light: Vec::new(),
            moved: [0; 3],
        }
    }

    pub fn lines_changed(&mut self, time: Time, changed: Word) {
        if changed.0 != 0 {
            let [once, twice, thrice] = self.moved;
            self.moved = [
                once | changed.0,
                twice | once & changed.0,
                thrice | twice & changed.0,
            ];
            self.first_move.get_or_insert(time);
            self.moves += 1;
        }
    }

    pub fn light_set(&mut self, time: Time, is_lit: bool) {
        if self.light.last().is_none_or(|last| last.1 != is_lit) {
            if self.light.len() == MOST_SWITCHES {
                self.light.truncate(MOST_SWITCHES - 2);
            }
            self.light.push((time, is_lit));
        }
    }

    pub fn strobe(&mut self, time: Time, word: Word, chip: usize, was_polled: bool) {
        if self.pulses.len() == 2 * HEAD {
            self.make_room();
        }
        let [_, moved_twice, moved_thrice] = std::mem::take(&mut self.moved);
        self.pulses.push(Pulse {
            time,
            word,
            chip: chip as u8,
            rise: self.last_rise,
            moved_twice,
            moved_thrice,
            was_polled,
        });
    }

    /// Drops the older half of the tail. Both cuts fall where RS does, so that what is left still
    /// pairs into bytes and the tail opens with an instruction.
    #[cold]
    fn make_room(&mut self) {
        let cut_near = |place: usize| {
            let rs = |index: usize| self.pulses[index].word.has(Pin::Rs);
            (place..place + CUT_REACH).find(|&index| rs(index - 1) && !rs(index))
        };
        let from = match self.gap {
            Some(gap) => self.pulses.partition_point(|pulse| pulse.time <= gap),
            None => cut_near(HEAD).unwrap_or(HEAD),
        };
        let to = cut_near(from + HEAD / 2).unwrap_or(from + HEAD / 2);
        self.gap = Some(self.pulses[from - 1].time);
        self.pulses.drain(from..to.min(self.pulses.len()));
    }
}
