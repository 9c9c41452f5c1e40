//! What hosts send, as the datasheets' bytes, whatever the bus.

use super::{MS, US};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// RS and a byte.
    Write(bool, u8),
    /// RS, and the byte that the module gives.
    Read(bool, u8),
    /// RS, and one strobe on D4 to D7.
    Nibble(bool, u8),
    Wait(i64),
    /// Goes on with the controller behind E (0) or E2 (1).
    Chip(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Program(pub Vec<Step>);

impl Program {
    /// Hitachi's initialisation by instruction, for four wires.
    pub fn four_bit() -> Self {
        let wake = Self::default()
            .wait(50 * MS)
            .nibble(3)
            .wait(4_500 * US)
            .nibble(3)
            .wait(150 * US);
        wake.nibble(3)
            .nibble(2)
            .send(&[0x28, 0x08, 0x01, 0x06, 0x0C])
    }

    /// The same for eight wires, or a serial port.
    pub fn eight_bit() -> Self {
        let wake = Self::default()
            .wait(50 * MS)
            .send(&[0x30])
            .wait(4_500 * US)
            .send(&[0x30])
            .wait(150 * US);
        wake.send(&[0x30, 0x38, 0x08, 0x01, 0x06, 0x0C])
    }

    pub fn then(mut self, steps: impl IntoIterator<Item = Step>) -> Self {
        self.0.extend(steps);
        self
    }

    pub fn wait(self, ns: i64) -> Self {
        self.then([Step::Wait(ns)])
    }

    pub fn nibble(self, nibble: u8) -> Self {
        self.then([Step::Nibble(false, nibble)])
    }

    /// Instructions, with time for Clear and Home.
    pub fn send(self, bytes: &[u8]) -> Self {
        let steps = |&byte| {
            [
                Step::Write(false, byte),
                Step::Wait(if byte <= 0x03 { 2_500 * US } else { 0 }),
            ]
        };
        self.then(bytes.iter().flat_map(steps))
    }

    pub fn text(self, codes: impl AsRef<[u8]>) -> Self {
        self.then(codes.as_ref().iter().map(|&code| Step::Write(true, code)))
    }

    /// Both rows of a 16x2, and then a rest.
    pub fn frame(self, rows: [&str; 2]) -> Self {
        self.send(&[0x80])
            .text(rows[0])
            .send(&[0xC0])
            .text(rows[1])
            .wait(5 * MS)
    }
}
