//! What is believed about the wiring before any traffic is read. Beliefs are in bits, like the
//! evidence that they are added to, so enough traffic overrules them. Only `--pins` is final.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use textlcd_sim::Pin;
use textlcd_spec::BusWidth;

use super::weights::belief::*;
use crate::{
    pins::{
        Fixed, PIN_COUNT, Wires, data_pins,
        names::{Match, Meaning},
    },
    read::Channel,
};

/// A simulation may have dozens of signals called `en`.
const MOST_NAMESAKES: usize = 4;

#[derive(Clone, Debug, Default)]
pub struct Hints {
    beliefs: Vec<[f32; PIN_COUNT]>,
    /// For each line that is a numbered one of a family: the family, and the number.
    numbers: Vec<Option<(usize, i32)>>,
    /// The families that are vectors, rather than probes with numbers.
    vectors: BTreeSet<usize>,
    /// Whole parallel wirings that the names spell out, or that boards are known to have.
    pub presets: Vec<Wires>,
    pub fixed: Fixed,
    /// Whether the lines are an expander's outputs, rather than a capture's channels.
    pub is_expander: bool,
    /// A line past the capture's own that is always low. It stands for a probe that is missing.
    pub unprobed: Option<usize>,
    /// The data lines of a display, where channels are named for all of them and no others.
    named_data: Wires,
}

impl Hints {
    /// For the outputs of an expander.
    pub fn of_outputs(count: usize, presets: Vec<Wires>, fixed: Fixed) -> Self {
        Self {
            beliefs: vec![[0.0; PIN_COUNT]; count],
            numbers: vec![None; count],
            vectors: BTreeSet::new(),
            presets,
            fixed,
            is_expander: true,
            unprobed: None,
            named_data: Wires::default(),
        }
    }

    pub fn of_channels(channels: &[&Channel], fixed: Fixed) -> Self {
        let mut hints = Self {
            is_expander: false,
            unprobed: Some(channels.len()),
            ..Self::of_outputs(channels.len() + 1, Vec::new(), fixed)
        };
        hints.beliefs[channels.len()].fill(UNPROBED);
        let mut families = BTreeMap::<_, Family>::new();
        for (line, channel) in channels.iter().enumerate() {
            for name in channel.names() {
                let meaning = Meaning::of(name.signal(), name.bit());
                if let Some((pin, how)) = meaning.pin {
                    let bits = if how == Match::Whole {
                        WHOLE_NAME
                    } else {
                        WORD_OF_NAME
                    };
                    hints.believe(
                        pin,
                        line,
                        bits + MENTIONS_LCD * f32::from(meaning.mentions_lcd),
                    );
                }
                if let Some((stem, number)) = meaning.numbered {
                    let id = families.len();
                    let family = families.entry((name.scope(), stem)).or_insert(Family {
                        id,
                        is_data: meaning.is_data,
                        mentions_lcd: meaning.mentions_lcd,
                        lines: BTreeMap::new(),
                    });
                    family.lines.insert(number, line);
                    hints.numbers[line].get_or_insert((family.id, number));
                    hints.vectors.extend(name.bit().map(|_| family.id));
                }
            }
        }
        let mut data: Vec<_> = families
            .into_values()
            .filter(|family| family.is_data)
            .collect();
        data.sort_by_key(|family| !family.mentions_lcd);
        data.truncate(MOST_NAMESAKES);
        for bus in data.iter().flat_map(Family::buses) {
            hints.add_named_bus(bus);
        }
        if let [family] = data.as_slice()
            && [Pin::E, Pin::Rs]
                .iter()
                .any(|&pin| !hints.named(pin).is_empty())
        {
            hints.named_data = family.whole_bus().unwrap_or_default();
            hints.add_bus_without_rs();
        }
        hints
    }

    /// Analysers call their channels D0 to D7 whatever they are clipped to, so a data line's name
    /// is believed only beside a named E or RS.
    fn add_named_bus(&mut self, bus: Wires) {
        let (strobes, selects) = (self.named(Pin::E), self.named(Pin::Rs));
        if strobes.is_empty() && selects.is_empty() {
            return;
        }
        for (pin, line) in bus.iter() {
            self.believe(pin, line, DATA_NAME);
        }
        let rw = self.named(Pin::Rw).first().copied();
        for &e in &strobes {
            let with_rs = |&rs| bus.with(Pin::E, e).with(Pin::Rs, rs).with(Pin::Rw, rw);
            self.presets.extend(selects.iter().map(with_rs));
        }
    }

    /// Where every channel is named for a pin and none for RS, RS has no probe.
    fn add_bus_without_rs(&mut self) {
        let named = |pin| self.named(pin).first().copied();
        let bus = (self.named_data.with(Pin::E, named(Pin::E))).with(Pin::Rw, named(Pin::Rw));
        let bus = bus.with(Pin::Rs, self.unprobed);
        if bus[Pin::E].is_some()
            && bus[Pin::D7].is_some()
            && bus.iter().count() == self.beliefs.len()
        {
            self.presets.push(bus);
        }
    }

    fn believe(&mut self, pin: Pin, line: usize, bits: f32) {
        let belief = &mut self.beliefs[line][pin as usize];
        *belief = belief.max(bits);
    }

    pub fn belief(&self, pin: Pin, line: usize) -> f32 {
        self.beliefs[line][pin as usize]
    }

    pub fn is_named(&self, pin: Pin, line: usize) -> bool {
        self.belief(pin, line) >= WHOLE_NAME || self.fixed.wires[pin] == Some(line)
    }

    /// Whether a line's name is that of a control pin, and not of this one.
    pub fn is_named_otherwise(&self, pin: Pin, line: usize) -> bool {
        let is_named = |&other: &Pin| self.belief(other, line) >= WHOLE_NAME;
        !is_named(&pin) && Pin::ALL.iter().any(is_named)
    }

    /// The lines whose whole name is a pin's, likeliest first.
    pub fn named(&self, pin: Pin) -> Vec<usize> {
        let lines = 0..self.beliefs.len();
        let mut named: Vec<_> = lines
            .filter(|&line| self.belief(pin, line) >= WHOLE_NAME)
            .collect();
        named.sort_by(|&a, &b| self.belief(pin, b).total_cmp(&self.belief(pin, a)));
        named.truncate(MOST_NAMESAKES);
        named
    }

    /// Each pin of a reading that is on a line named for another, with that other. A name counts
    /// only if its own line is astray too, or never `moves`.
    pub fn crossed(&self, wires: &Wires, moves: impl Fn(usize) -> bool) -> Vec<(Pin, Pin)> {
        let is_called = |pin: Pin, line| match Pin::DATA.contains(&pin) {
            true => self.named_data[pin] == Some(line),
            false => self.belief(pin, line) >= WHOLE_NAME,
        };
        let name_of = |line| Pin::ALL.iter().copied().find(|&pin| is_called(pin, line));
        let is_misplaced = |&(pin, line): &(Pin, usize)| {
            let mut namesakes = (0..self.beliefs.len())
                .filter(|&other| is_called(pin, other))
                .peekable();
            !self.fixed.settles(pin)
                && namesakes.peek().is_some()
                && namesakes
                    .all(|other| other != line && (wires.pin_on(other).is_some() || !moves(other)))
        };
        let misplaced = wires.iter().filter(is_misplaced);
        let mut crossed = misplaced
            .filter_map(|(pin, line)| Some((pin, name_of(line)?)))
            .collect_vec();
        crossed.sort_unstable();
        crossed
    }

    /// Whether anything speaks for a line being RS, R/W or a data line.
    pub fn favours(&self, line: usize) -> bool {
        let mut pins = Pin::DATA.iter().chain(&[Pin::Rs, Pin::Rw]);
        self.fixed.wires.pin_on(line).is_some()
            || pins.any(|&pin| self.belief(pin, line) > 0.0)
            || self
                .presets
                .iter()
                .any(|preset| preset.pin_on(line).is_some())
    }

    /// People clip neighbouring data pins to neighbouring probes, and wire them to neighbouring
    /// port bits; more often upwards than downwards.
    pub fn orderliness(&self, wires: &Wires) -> f32 {
        let step = |difference: i64| match difference {
            1 => NEXT_UP,
            -1 => NEXT_DOWN,
            _ => 0.0,
        };
        let link = |pair: &[Pin]| {
            let (low, high) = (wires[pair[0]]?, wires[pair[1]]?);
            let by_name = (self.step_in_family(low, high)).map_or(0.0, |(_, by)| step(by));
            Some(by_name + BY_PLACE * step(high as i64 - low as i64))
        };
        data_pins(wires.width()).windows(2).filter_map(link).sum()
    }

    /// Whether the data pins are neighbouring bits of one vector, in its own order.
    pub fn is_on_a_vector(&self, wires: &Wires) -> bool {
        let link = |pair: &[Pin]| self.step_in_family(wires[pair[0]]?, wires[pair[1]]?);
        let mut links = data_pins(wires.width()).windows(2).map(link);
        links.all(|link| matches!(link, Some((family, 1)) if self.vectors.contains(&family)))
    }

    /// The family that two lines share, and how far the second's number is above the first's.
    fn step_in_family(&self, low: usize, high: usize) -> Option<(usize, i64)> {
        let ((family, from), (other, to)) = (self.numbers[low]?, self.numbers[high]?);
        (family == other).then_some((family, i64::from(to) - i64::from(from)))
    }

    /// The preset that has E, RS and the data pins where `wires` has them. On a board, R/W is where
    /// the board has it, or nowhere.
    pub fn preset_like(&self, wires: &Wires) -> Option<&Wires> {
        self.presets.iter().find(|preset| {
            let rw = (self.is_expander && wires[Pin::Rw].is_some()).then_some(Pin::Rw);
            let mut pins = wires.latched_pins().chain([Pin::E]).chain(rw);
            preset.width() == wires.width() && pins.all(|pin| preset[pin] == wires[pin])
        })
    }
}

/// Channels whose names differ only in a number.
struct Family {
    id: usize,
    is_data: bool,
    mentions_lcd: bool,
    lines: BTreeMap<i32, usize>,
}

impl Family {
    /// Its bus, if it has just the lines of one. An analyser's D0 to D7 less the two that were
    /// renamed RS and E say nothing of the module's pins.
    fn whole_bus(&self) -> Option<Wires> {
        let is_whole = |bus: &Wires| bus.iter().count() == self.lines.len();
        self.buses().into_iter().find(is_whole)
    }

    /// The data buses that it could be. Four lines numbered from 0 or 1 are D4 to D7.
    fn buses(&self) -> Vec<Wires> {
        let bus = |first: i32, width| -> Option<Wires> {
            let wire = |(&pin, number)| Some((pin, *self.lines.get(&number)?));
            data_pins(width).iter().zip(first..).map(wire).collect()
        };
        let lowest = self
            .lines
            .keys()
            .next()
            .copied()
            .unwrap_or_default()
            .clamp(0, 4);
        let four = match self.lines.len() {
            4 => bus(lowest, BusWidth::Four),
            _ => bus(4, BusWidth::Four),
        };
        four.into_iter().chain(bus(0, BusWidth::Eight)).collect()
    }
}
