//! Tells which units count. A repeat does not, and nor do codes or addresses in their own order.

use std::collections::BTreeSet;

use super::unit::Unit;
use crate::Word;

/// After so many steps up by one, the next is no surprise.
const CHART: usize = 2;

pub struct Novelty {
    is_seen: Vec<bool>,
    /// Lone nibbles have so few values that garbage would hide among them. Each counts anew after
    /// a different unit.
    strays: BTreeSet<(usize, usize)>,
    last_key: usize,
    codes: Chart,
    addresses: Chart,
    /// An ST7032's settings can be any bytes of their range, and are rare in other traffic.
    is_in_second_table: bool,
}

impl Novelty {
    pub fn new(keys: usize) -> Self {
        Self {
            is_seen: vec![false; keys],
            strays: BTreeSet::new(),
            last_key: 0,
            codes: Chart::default(),
            addresses: Chart::default(),
            is_in_second_table: false,
        }
    }

    pub fn is_news(&mut self, unit: Unit, byte: Option<Word>) -> bool {
        let before = std::mem::replace(&mut self.last_key, unit.key);
        if !unit.is_whole {
            return self.strays.insert((before, unit.key));
        }
        let is_expected = match byte {
            Some(code) if code.rs() => self.codes.goes_on_with(code.byte()),
            Some(address @ Word(0x80..=0xFF)) => self.addresses.goes_on_with(address.byte()),
            Some(function @ Word(0x20..=0x3F)) => {
                self.is_in_second_table = matches!(function.0, 0x29 | 0x39);
                false
            }
            Some(Word(0x10..=0x1F | 0x50..=0x7F)) => self.is_in_second_table,
            _ => false,
        };
        !std::mem::replace(&mut self.is_seen[unit.key], true) && !is_expected
    }
}

/// Values that count up, though each may come more than once.
#[derive(Default)]
struct Chart {
    last: u8,
    steps_up: usize,
}

impl Chart {
    fn goes_on_with(&mut self, value: u8) -> bool {
        match value.wrapping_sub(std::mem::replace(&mut self.last, value)) {
            0 => {}
            1 => self.steps_up += 1,
            _ => self.steps_up = 0,
        }
        self.steps_up >= CHART
    }
}
