//! A host that repaints a 16x2 through a PCF8574 at 100 kHz, without ever pausing.

pub const FIRST_ROW: &str = "Boiler 21.5 C ok";

const RS: u8 = 0x01;
const E: u8 = 0x04;
const BACKLIGHT: u8 = 0x08;
const D5: u8 = 0x20;
const ADDRESS: u8 = 0x27;

/// The levels from a time on.
#[derive(Clone, Copy)]
pub struct Edge {
    pub ns: u64,
    pub sda: bool,
    pub scl: bool,
}

/// What is wrong with the host.
#[derive(Clone, Copy, PartialEq)]
pub enum Fault {
    /// Each row ends in CR and LF.
    LineEnding,
    /// D5 is always low, so that the wiring must be found in garbage.
    StuckLine,
}

/// Every change, without end.
pub fn edges(fault: Option<Fault>) -> impl Iterator<Item = Edge> {
    let idle = Edge {
        ns: 0,
        sda: true,
        scl: true,
    };
    let mut host = Host {
        now: idle,
        edges: vec![idle],
        fault,
    };
    for nibble in [0x30, 0x30, 0x30, 0x20] {
        host.now.ns += 5_000_000;
        host.transfer(&[nibble], 0);
    }
    for instruction in [0x28, 0x08, 0x01, 0x06, 0x0c] {
        host.send(instruction, 0);
        host.now.ns += 5_000_000;
    }
    (0u64..).flat_map(move |frame| {
        for (address, text) in [(0x80, FIRST_ROW), (0xc0, &format!("frame {frame:10}"))] {
            host.send(address, 0);
            text.bytes().for_each(|code| host.send(code, RS));
            if fault == Some(Fault::LineEnding) {
                b"\r\n".iter().for_each(|&code| host.send(code, RS));
            }
        }
        std::mem::take(&mut host.edges)
    })
}

struct Host {
    now: Edge,
    edges: Vec<Edge>,
    fault: Option<Fault>,
}

impl Host {
    fn send(&mut self, byte: u8, register: u8) {
        self.transfer(&[byte & 0xf0, byte << 4], register);
    }

    fn transfer(&mut self, nibbles: &[u8], register: u8) {
        let stuck = if self.fault == Some(Fault::StuckLine) {
            D5
        } else {
            0
        };
        let outputs = nibbles
            .iter()
            .map(|nibble| nibble & !stuck)
            .flat_map(|nibble| [0, E, 0].map(|e| nibble | register | BACKLIGHT | e));
        self.after(5_000, false, true);
        self.after(5_000, false, false);
        for byte in [ADDRESS << 1].into_iter().chain(outputs) {
            for bit in (0..8).rev().map(|bit| byte >> bit & 1 == 1).chain([false]) {
                self.after(1_250, bit, false);
                self.after(3_750, bit, true);
                self.after(5_000, bit, false);
            }
        }
        self.after(5_000, false, true);
        self.after(5_000, true, true);
    }

    fn after(&mut self, ns: u64, sda: bool, scl: bool) {
        let changes = (sda, scl) != (self.now.sda, self.now.scl);
        self.now = Edge {
            ns: self.now.ns + ns,
            sda,
            scl,
        };
        self.edges.extend(changes.then_some(self.now));
    }
}
