//! Finds a VCD signal by its identifier, which happens for every change in the file.

use std::collections::HashMap;

/// The channels of a variable. Reals, strings, events and parameters have none.
#[derive(Clone, Copy)]
pub struct Signal {
    pub first_channel: usize,
    pub width: usize,
}

#[derive(Default)]
pub struct Signals {
    /// Identifiers of one or two characters, which nearly all are, by [`slot`].
    short: Vec<Option<Signal>>,
    long: HashMap<Box<[u8]>, Signal>,
    longest: usize,
}

#[inline]
fn slot(id: &[u8]) -> Option<usize> {
    match *id {
        [only] => Some(only.into()),
        [first, second] => Some(usize::from(second) << 8 | usize::from(first)),
        _ => None,
    }
}

impl Signals {
    /// Gives `id` the meaning `signal` unless it has one, and returns its meaning.
    pub fn declare(&mut self, id: &[u8], signal: Signal) -> Signal {
        self.longest = self.longest.max(id.len());
        match slot(id) {
            Some(slot) => {
                self.short.resize(self.short.len().max(slot + 1), None);
                *self.short[slot].get_or_insert(signal)
            }
            None => *self.long.entry(id.into()).or_insert(signal),
        }
    }

    #[inline]
    pub fn get(&self, id: &[u8]) -> Option<Signal> {
        match slot(id) {
            Some(slot) => *self.short.get(slot)?,
            None => self.long.get(id).copied(),
        }
    }

    /// Whether `id` could be the start of another identifier.
    pub fn may_go_on(&self, id: &[u8]) -> bool {
        let longer = |next| self.get(&[id, &[next]].concat()).is_some();
        id.len() < self.longest
            && ((b'!'..=b'~').any(longer)
                || self
                    .long
                    .keys()
                    .any(|key| key.len() > id.len() && key.starts_with(id)))
    }
}
