//! A byte, or a nibble with no partner, among some strobes.

use textlcd_spec::BusWidth;

use super::sample::Sample;
use crate::Word;

/// D4 to D7, RS and R/W.
pub const NIBBLE_BITS: usize = 6;

/// What the host sent as one: a byte, or a nibble with no partner.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unit {
    /// The index of its first strobe.
    pub first: usize,
    pub is_whole: bool,
    /// Its levels at the module, as an index: the lone nibbles first, and then the bytes.
    pub(super) key: usize,
}

impl Unit {
    /// The byte that it carries, if it is a whole one.
    pub fn byte(self, samples: &[Sample], width: BusWidth) -> Option<Word> {
        let first = samples[self.first].word;
        match width {
            BusWidth::Four if self.is_whole => first.with_low(samples[self.first + 1].word),
            _ => self.is_whole.then_some(first),
        }
    }

    /// The character code that it carries, if it is whole and RS is high.
    #[inline]
    pub(super) fn code(self, samples: &[Sample], width: BusWidth) -> Option<u8> {
        let byte = self.byte(samples, width)?;
        byte.rs().then_some(byte.byte())
    }

    pub(super) fn new(first: usize, strobes: &[Word], is_whole: bool) -> Self {
        let nibble = |word: Word| usize::from(word.0 >> 4);
        let key = match *strobes {
            [high, low] => (1 << NIBBLE_BITS) + (nibble(high) << NIBBLE_BITS | nibble(low)),
            _ if is_whole => (1 << NIBBLE_BITS) + usize::from(strobes[0].0),
            _ => nibble(strobes[0]),
        };
        Self {
            first,
            is_whole,
            key,
        }
    }
}
