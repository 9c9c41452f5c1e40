//! One way to take a capture: a bus, the channel of each of its pins, and how well that fits.

use textlcd_sim::{Connection, Pin, Time};

use super::wires::Wires;

/// Readings this many bits apart fit equally well.
pub const TIE: f32 = 2.5;
/// The evidence needed to call something a display's traffic. A search over a million readings of
/// noise finds about this much.
pub const ENOUGH: f32 = 24.0;
/// With this much evidence there is no need to read further.
pub const CONVINCING: f32 = 80.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hookup {
    /// What the host believes it is talking to.
    pub connection: Connection,
    pub wires: Wires,
}

impl Hookup {
    /// The address, on I2C.
    pub fn address(&self) -> Option<u8> {
        match self.connection {
            Connection::I2c { address } | Connection::Backpack { address, .. } => {
                self.wires[Pin::Sda].and(Some(address))
            }
            _ => None,
        }
    }
}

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
    /// The evidence and the hints together, in bits.
    pub score: f32,
    /// Whether more of the capture is unlikely to change it.
    pub is_settled: bool,
    /// Another hookup that fits as well, and shows something else.
    pub rival: Option<Hookup>,
    pub oddity: Option<Oddity>,
    /// The longest pulse that is noise, on I2C.
    pub glitch: Time,
}

impl Reading {
    pub fn new(connection: Connection, wires: Wires, score: f32, is_settled: bool) -> Self {
        let hookup = Hookup { connection, wires };
        Self {
            hookup,
            score,
            is_settled,
            rival: None,
            oddity: None,
            glitch: Time::ZERO,
        }
    }

    /// The first of the best.
    pub fn best(all: impl IntoIterator<Item = Self>) -> Option<Self> {
        all.into_iter().min_by(|a, b| b.score.total_cmp(&a.score))
    }
}
