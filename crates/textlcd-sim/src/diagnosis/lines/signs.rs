//! The cheap facts about some strobes, from which suspects are proposed.

use textlcd_spec::BusWidth;

use crate::{
    Pin, Word,
    sense::{Distortion, Sample},
};

/// Fewer strobes than this leave lines still, or alike, by chance.
pub const FEWEST_STROBES: usize = 8;
/// The first strobes may be the host's pins twitching as it powers up.
const TWITCHES: usize = 1;
/// Any start-up has so many more strobes before the first text.
const SHORTEST_START_UP: usize = 2;

/// A distortion that the signs allow.
#[derive(Clone, Copy, Debug)]
pub struct Suspect {
    pub distortion: Distortion,
    /// The bits of surprise that undoing it must save. Chance saves that much once in 2^price tries.
    pub price: f32,
}

#[derive(Debug)]
pub struct Signs {
    pub width: BusWidth,
    /// Whether the start-up is missing from the strobes.
    pub is_mid_stream: bool,
    /// The bits of a [`Word`] that are the same in every strobe, and those of them that are high.
    pub still: u16,
    pub high: u16,
    /// Whether a strobe has every line low. On eight wires that is no instruction.
    pub has_void: bool,
    /// For each pin, the pins that differ from it in some strobe.
    differs: [u16; Word::PINS.len()],
}

impl Signs {
    pub fn of(samples: &[Sample], width: BusWidth) -> Self {
        let mut is_seen = [false; 1 << Word::PINS.len()];
        let (mut ones, mut zeros, mut differs) = (0, 0, [0; Word::PINS.len()]);
        for &Sample { word, .. } in samples.iter().skip(TWITCHES) {
            if !std::mem::replace(&mut is_seen[usize::from(word.0)], true) {
                (ones, zeros) = (ones | word.0, zeros | !word.0);
                for (others, pin) in differs.iter_mut().zip(Word::PINS) {
                    *others |= if word.has(pin) { !word.0 } else { word.0 };
                }
            }
        }
        let wired = Word::pins(width)
            .iter()
            .fold(0, |all, &pin| all | Word::mask(pin));
        let still = match samples.len() {
            ..FEWEST_STROBES => 0,
            _ => wired & !(ones & zeros),
        };
        let mut opening = samples.iter().skip(TWITCHES).take(SHORTEST_START_UP);
        let opens_with_text = opening.any(|sample| sample.word.rs());
        Self {
            width,
            is_mid_stream: opens_with_text && !Word(still).rs(),
            still,
            high: still & ones,
            has_void: is_seen[0],
            differs: differs.map(|others| {
                if samples.len() < FEWEST_STROBES {
                    !0
                } else {
                    others
                }
            }),
        }
    }

    /// Whether R/W moves.
    pub fn has_reads(&self) -> bool {
        !Word(self.still).is_read()
    }

    /// Whether two lines move, and always together.
    pub fn are_twins(&self, one: Pin, other: Pin) -> bool {
        self.still & Word::mask(one) == 0 && self.differs[one as usize] & Word::mask(other) == 0
    }
}

/// The pins of some bits of a [`Word`].
pub fn pins_of(lines: u16) -> impl Iterator<Item = Pin> + Clone {
    (Word::PINS.into_iter()).filter(move |&pin| Word(lines).has(pin))
}
