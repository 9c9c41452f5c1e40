//! Judges whether the values latched from some wires read like traffic to a display.

mod excerpt;
mod model;
mod plain;
mod text;

use textlcd_spec::BusWidth;

pub use excerpt::{Column, Excerpt};
use model::Model;
pub use plain::{is_plain, plain_text_length};

/// What one strobe latches: D0 to D7, RS and R/W, from bit 0 up. A nibble is on D4 to D7.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word(pub u16);

impl Word {
    pub const RS: usize = 8;
    pub const RW: usize = 9;

    pub fn new(rs: bool, byte: u8) -> Self {
        Self(u16::from(rs) << Self::RS | u16::from(byte))
    }

    pub fn byte(self) -> u8 {
        self.0 as u8
    }

    pub fn rs(self) -> bool {
        self.0 >> Self::RS & 1 == 1
    }

    pub fn is_read(self) -> bool {
        self.0 >> Self::RW & 1 == 1
    }

    /// Whether it is a function set, or the high nibble of one.
    pub fn sets_function(self) -> bool {
        matches!(self.0, 0x20..=0x3F)
    }

    /// The byte made of this nibble and the next, if RS and R/W agree.
    fn with_low(self, low: Self) -> Option<Self> {
        (self.0 >> Self::RS == low.0 >> Self::RS).then_some(Self(self.0 | low.0 >> 4 & 0x0F))
    }
}

/// One strobe, as the model sees it.
#[derive(Clone, Copy, Debug)]
pub struct Strobe {
    pub word: Word,
    /// It came after a pause, which is rare between the halves of a byte.
    pub after_pause: bool,
}

/// A byte, or a nibble with no partner, in the likeliest reading of some strobes.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    /// The index of its first strobe.
    pub first: usize,
    pub word: Word,
    pub is_whole: bool,
}

/// What half a byte costs at either end of a passage, where the other half was cut off.
const CUT_NIBBLE: f32 = 5.0;
const PAUSE_WITHIN_BYTE: f32 = 3.0;

fn start(strobes: &[Strobe]) -> Model {
    Model::new(strobes.iter().any(|strobe| strobe.word.is_read()))
}

/// Runs the model over strobes. On four wires it finds the cheapest way to pair the nibbles
/// (Viterbi), so that an unknown phase or a slip costs a little and spoils nothing after it.
/// `paired` hears, for each strobe, whether the best reading that ends there ends in a whole byte.
fn read(start: Model, strobes: &[Strobe], width: BusWidth, mut paired: impl FnMut(bool)) -> Model {
    if width == BusWidth::Eight {
        return strobes
            .iter()
            .fold(start, |model, strobe| model.byte(strobe.word));
    }
    let (mut two_back, mut one_back) = (start, start);
    for (index, strobe) in strobes.iter().enumerate() {
        let mut alone = one_back.nibble(strobe.word);
        let at_an_end = index == 0 || index + 1 == strobes.len();
        if at_an_end && alone.cost() > one_back.cost() + CUT_NIBBLE {
            alone = one_back.plus(CUT_NIBBLE);
        }
        let pause = if strobe.after_pause {
            PAUSE_WITHIN_BYTE
        } else {
            0.0
        };
        let pair = (index.checked_sub(1))
            .and_then(|high| strobes[high].word.with_low(strobe.word))
            .map(|word| two_back.byte(word).plus(pause))
            .filter(|pair| pair.cost() <= alone.cost());
        paired(pair.is_some());
        (two_back, one_back) = (one_back, pair.unwrap_or(alone));
    }
    one_back
}

/// The likeliest division of strobes into bytes.
pub fn units(strobes: &[Strobe], width: BusWidth) -> Vec<Unit> {
    let mut paired = Vec::new();
    read(start(strobes), strobes, width, |pair| paired.push(pair));
    let mut units = Vec::new();
    let mut end = strobes.len();
    while let Some(last) = end.checked_sub(1) {
        let pair = (paired.get(last) == Some(&true))
            .then(|| strobes[last - 1].word.with_low(strobes[last].word))
            .flatten();
        end = last - usize::from(pair.is_some());
        units.push(Unit {
            first: end,
            word: pair.unwrap_or(strobes[last].word),
            is_whole: pair.is_some() || width == BusWidth::Eight,
        });
    }
    units.reverse();
    units
}
