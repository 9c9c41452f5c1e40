//! Tells which units count. A repeat does not, and nor does a chart of codes in their own order.

use std::collections::BTreeSet;

use super::unit::Unit;

/// After so many steps up by one, the next code is no surprise.
const CHART: usize = 2;

pub struct Novelty {
    is_seen: Vec<bool>,
    /// Lone nibbles have so few values that garbage would hide among them. Each counts anew after
    /// a different unit.
    strays: BTreeSet<(usize, usize)>,
    last_key: usize,
    last_code: u8,
    steps_up: usize,
}

impl Novelty {
    pub fn new(keys: usize) -> Self {
        Self {
            is_seen: vec![false; keys],
            strays: BTreeSet::new(),
            last_key: 0,
            last_code: 0,
            steps_up: 0,
        }
    }

    pub fn is_news(&mut self, unit: Unit, code: Option<u8>) -> bool {
        let before = std::mem::replace(&mut self.last_key, unit.key);
        if !unit.is_whole {
            return self.strays.insert((before, unit.key));
        }
        let mut is_charted = false;
        if let Some(code) = code {
            let steps_up = std::mem::replace(&mut self.last_code, code).wrapping_add(1) == code;
            self.steps_up = if steps_up { self.steps_up + 1 } else { 0 };
            is_charted = self.steps_up >= CHART;
        }
        !std::mem::replace(&mut self.is_seen[unit.key], true) && !is_charted
    }
}
