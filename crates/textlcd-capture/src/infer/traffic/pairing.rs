//! Runs the model over strobes, and pairs their nibbles as it finds likeliest.

use textlcd_sim::{Sample, Word};
use textlcd_spec::BusWidth;

use super::model::Model;
use crate::infer::weights::traffic::{CUT_NIBBLE, PAUSE_WITHIN_BYTE};

/// A byte, or a nibble with no partner, in the likeliest reading of some strobes.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    /// The index of its first strobe.
    pub first: usize,
    pub word: Word,
    pub is_whole: bool,
}

pub fn start(strobes: &[Sample]) -> Model {
    Model::new(strobes.iter().any(|strobe| strobe.word.is_read()))
}

/// Runs the model over strobes. On four wires it finds the cheapest way to pair the nibbles
/// (Viterbi), so that an unknown phase or a slip costs a little and spoils nothing after it.
/// `paired` hears, for each strobe, whether the best reading that ends there ends in a whole byte.
pub fn read(
    start: Model,
    strobes: &[Sample],
    width: BusWidth,
    mut paired: impl FnMut(bool),
) -> Model {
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

/// How surprising some strobes are, in bits.
pub fn cost(strobes: &[Sample], width: BusWidth) -> f32 {
    read(start(strobes), strobes, width, |_| ()).cost()
}

/// The likeliest division of strobes into bytes.
pub fn units(strobes: &[Sample], width: BusWidth) -> Vec<Unit> {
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
