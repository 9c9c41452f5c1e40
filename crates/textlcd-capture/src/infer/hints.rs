//! What is believed about the wiring before any traffic is read. Beliefs are in bits, like the
//! evidence that they are added to, so enough traffic overrules them. Only `--pins` is final.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use textlcd_sim::Pin;
use textlcd_spec::BusWidth;

use super::{
    names::{Match, Meaning},
    wires::{PIN_COUNT, Wires, data_pins},
};
use crate::read::Channel;

/// The belief in a name that is a pin's and nothing else.
const WHOLE_NAME: f32 = 4.0;
const WORD_OF_NAME: f32 = 1.0;
const DATA_NAME: f32 = 1.5;
/// A simulation may have dozens of signals called `en`.
const MOST_NAMESAKES: usize = 4;

/// The pins that the user has settled.
#[derive(Clone, Debug, Default)]
pub struct Fixed {
    pub wires: Wires,
    /// Pins given as `none`.
    pub absent: Vec<Pin>,
}

impl Fixed {
    /// Whether the user's list leaves `pin` free to be on `line`.
    pub fn allows(&self, pin: Pin, line: usize) -> bool {
        match self.wires[pin] {
            Some(given) => given == line,
            None => !self.absent.contains(&pin) && self.wires.pin_on(line).is_none(),
        }
    }

    pub fn settles(&self, pin: Pin) -> bool {
        self.wires[pin].is_some() || self.absent.contains(&pin)
    }

    pub fn has_any(&self, pins: &[Pin]) -> bool {
        pins.iter().any(|&pin| self.wires[pin].is_some())
    }

    /// Whether a reading has every pin given, where it was given.
    pub fn agrees_with(&self, wires: &Wires) -> bool {
        self.wires
            .iter()
            .all(|(pin, line)| wires[pin] == Some(line))
            && wires.iter().all(|(pin, line)| self.allows(pin, line))
    }
}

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
        }
    }

    pub fn of_channels(channels: &[&Channel], fixed: Fixed) -> Self {
        let mut hints = Self {
            is_expander: false,
            ..Self::of_outputs(channels.len(), Vec::new(), fixed)
        };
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
                    hints.believe(pin, line, bits + f32::from(meaning.mentions_lcd));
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

    /// The pins of a reading that are on lines named for each other, and the wires as named.
    pub fn crossed(&self, wires: &Wires) -> Option<(Vec<Pin>, Wires)> {
        let is_called = |pin, line| self.belief(pin, line) >= DATA_NAME;
        let strays = || {
            wires
                .iter()
                .filter(|&(pin, line)| !is_called(pin, line) && !self.fixed.settles(pin))
        };
        let namesake = |pin| {
            strays()
                .map(|stray| stray.1)
                .find(|&line| is_called(pin, line))
        };
        let moves: Vec<_> = strays()
            .filter_map(|(pin, _)| Some((pin, namesake(pin)?)))
            .collect();
        let named = moves
            .iter()
            .fold(*wires, |named, &(pin, line)| named.with(pin, line));
        let is_exchange = !moves.is_empty() && named.iter().map(|wire| wire.1).all_unique();
        is_exchange.then(|| (moves.iter().map(|wire| wire.0).collect(), named))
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
            1 => 1.0,
            -1 => 0.7,
            _ => 0.0,
        };
        let link = |pair: &[Pin]| {
            let (low, high) = (wires[pair[0]]?, wires[pair[1]]?);
            let by_name = (self.step_in_family(low, high)).map_or(0.0, |(_, by)| step(by));
            Some(by_name + 0.6 * step(high as i64 - low as i64))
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

    /// The preset that has E, RS and the data pins where `wires` has them.
    pub fn preset_like(&self, wires: &Wires) -> Option<&Wires> {
        self.presets.iter().find(|preset| {
            let mut pins = wires.latched_pins().chain([Pin::E]);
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
