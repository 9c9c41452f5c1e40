//! One way to take a capture: a bus, the channel of each of its pins, and how well that fits.

use textlcd_sim::{Connection, Pin, Time};

use super::score::Score;
use crate::pins::{Hookup, Wires};

/// What is strange about the bytes of a reading, though no rule speaks of it.
#[derive(Clone, Copy, Debug)]
pub enum Oddity {
    /// A data pin never changes, as it would in any text.
    Stuck(Pin),
    /// They are nothing like instructions and text.
    Garbled,
}

#[derive(Clone, Debug)]
pub struct Reading {
    pub hookup: Hookup,
    /// The evidence and the hints together.
    pub score: Score,
    /// Whether more of the capture is unlikely to change it.
    pub is_settled: bool,
    /// Whether the names, a known board or the user gave its wires, rather than a search.
    pub is_expected: bool,
    /// Another hookup that fits as well, and shows something else.
    pub rival: Option<Hookup>,
    /// What the traffic is for, where the user has said that other hardware gets it.
    pub believed: Option<Connection>,
    pub oddity: Option<Oddity>,
    /// The longest pulse that is noise, on I2C.
    pub glitch: Time,
}

impl Reading {
    pub fn new(connection: Connection, wires: Wires, score: Score, is_settled: bool) -> Self {
        let hookup = Hookup { connection, wires };
        Self {
            hookup,
            score,
            is_settled,
            is_expected: false,
            rival: None,
            believed: None,
            oddity: None,
            glitch: Time::ZERO,
        }
    }

    /// The first of the best, which learns how far the others are behind.
    pub fn best(all: impl IntoIterator<Item = Self>) -> Option<Self> {
        all.into_iter().reduce(|one, other| {
            let lead = one.score.bits() - other.score.bits();
            let best = if lead >= 0.0 { one } else { other };
            let score = best.score.ahead_by(lead.abs());
            Self { score, ..best }
        })
    }
}
