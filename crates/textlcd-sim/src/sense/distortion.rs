//! What a fault between the host's bytes and the module's pins does to every strobe.

use crate::{Pin, Word};

/// They are listed, and sort, in the order in which they act on the way from the host.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Distortion {
    /// A host may have one routine for instructions and another for text.
    SwappedNibbles {
        in_instructions: bool,
    },
    InvertedRs,
    /// For each of [`Word::PINS`] at the module, the host's pin that arrives there.
    Crossed([Pin; 10]),
    Bridged(Pin, Pin, Winner),
    /// The bits of a [`Word`] that never change, and those of them that are high.
    Stuck {
        lines: u16,
        high: u16,
    },
}

/// The level that two lines take when they touch and disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Winner {
    Low,
    High,
    First,
    Second,
}

impl Distortion {
    /// What becomes of a byte before it is split into strobes.
    pub fn of_byte(self, byte: Word) -> Word {
        match self {
            Self::SwappedNibbles { in_instructions } if in_instructions || byte.rs() => {
                Word(byte.0 & !0xFF | u16::from(byte.byte().rotate_left(4)))
            }
            _ => byte,
        }
    }

    pub fn of_strobe(self, word: Word) -> Word {
        match self {
            Self::SwappedNibbles { .. } => word,
            Self::InvertedRs => word.with(Pin::Rs, !word.rs()),
            Self::Crossed(sources) => (Word::PINS.into_iter().zip(sources))
                .fold(word, |new, (pin, source)| new.with(pin, word.has(source))),
            Self::Bridged(first, second, winner) => {
                let level = match winner {
                    Winner::Low => word.has(first) && word.has(second),
                    Winner::High => word.has(first) || word.has(second),
                    Winner::First => word.has(first),
                    Winner::Second => word.has(second),
                };
                word.with(first, level).with(second, level)
            }
            Self::Stuck { lines, high } => Word(word.0 & !lines | high),
        }
    }

    /// Whether it leaves the data alone, and so can befall a serial port too.
    pub fn is_of_rs_alone(self) -> bool {
        match self {
            Self::Stuck { lines, .. } => lines == Word::mask(Pin::Rs),
            other => other == Self::InvertedRs,
        }
    }

    /// Whether the host's bytes can only be guessed from what is left of them. A host whose R/W is
    /// stuck has had no answers, so it is taken to have written.
    pub fn loses_bits(self) -> bool {
        match self {
            Self::Bridged(_, Pin::Rw, Winner::High | Winner::First) => false,
            Self::Bridged(..) => true,
            Self::Stuck { lines, .. } => lines != Word::mask(Pin::Rw),
            _ => false,
        }
    }
}
