//! Cutting an I2C message into pieces that any adapter can send.

use textlcd_spec::Expander;

use crate::device::kind::Kind;

/// The Co bit of a control byte: one byte follows, and then another control byte.
const CONTINUATION: u8 = 0x80;

/// How a chip reads the bytes of a message.
#[derive(Clone, Copy, Debug)]
pub enum Framing {
    /// Each byte stands alone, as on a PCF8574.
    Bare,
    /// A register, and then values for it: one byte each on an MCP23008, two on an MCP23017.
    Register { width: usize },
    /// Control bytes, as on an RW1063.
    Control,
}

impl Framing {
    pub fn of(kind: Kind) -> Self {
        match kind {
            Kind::Backpack(wiring) if wiring.expander() == Expander::Pcf8574 => Self::Bare,
            Kind::Backpack(wiring) => Self::Register {
                width: usize::from(wiring.expander().bits() / 8),
            },
            _ => Self::Control,
        }
    }

    /// Messages of at most three bytes, as SMBus has them, that together do what `message` does.
    pub fn pieces(self, message: &[u8]) -> Vec<Vec<u8>> {
        let after = |head: u8, rest: &[u8], width| {
            rest.chunks(width)
                .map(|value| [&[head], value].concat())
                .collect()
        };
        match (self, message) {
            (_, [] | [_] | [_, _]) => vec![message.to_vec()],
            (Self::Bare, _) => message.chunks(2).map(<[u8]>::to_vec).collect(),
            (Self::Register { width }, [register, values @ ..]) => after(*register, values, width),
            (Self::Control, [control, byte, rest @ ..]) if control & CONTINUATION != 0 => [
                vec![vec![control & !CONTINUATION, *byte]],
                self.pieces(rest),
            ]
            .concat(),
            (Self::Control, [control, bytes @ ..]) => after(*control, bytes, 1),
        }
    }
}
