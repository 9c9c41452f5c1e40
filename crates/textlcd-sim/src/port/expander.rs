//! The chips on backpacks, from the bytes that they are sent to the levels on their pins.

use textlcd_spec::Expander;

// The registers of an MCP23008, and of each port of an MCP23017, in Microchip's order.
const IODIR: usize = 0;
const IPOL: usize = 1;
const IOCON: usize = 5;
const GPPU: usize = 6;
const INTF: usize = 7;
const INTCAP: usize = 8;
const GPIO: usize = 9;
const OLAT: usize = 10;
const REGISTERS: u8 = 11;

/// In IOCON: each port's registers lie together, rather than in pairs.
const BANK: u8 = 0x80;
/// In IOCON: the register pointer does not move on.
const SEQOP: u8 = 0x20;

/// A PCF8574, MCP23008, MCP23017 or 74HC595. Bits 8 to 15 are the MCP23017's port B.
///
/// ```
/// use textlcd_sim::PortExpander;
/// use textlcd_spec::Expander;
///
/// let mut chip = PortExpander::new(Expander::Mcp23008);
/// for write in [[0x00, 0x00], [0x09, 0x84]] { // IODIR, then GPIO
///     chip.start();
///     write.into_iter().for_each(|byte| chip.write(byte));
/// }
/// assert_eq!(chip.outputs(), Some(0x84));
/// ```
#[derive(Clone, Debug)]
pub struct PortExpander {
    kind: Expander,
    /// The chips without registers use only the first OLAT.
    registers: [[u8; 2]; REGISTERS as usize],
    pointer: u8,
    awaiting_pointer: bool,
    /// For each register and port, whether it was written before the stream began.
    unseen: [[bool; 2]; REGISTERS as usize],
}

impl PortExpander {
    /// The chip at power-on: a PCF8574 has every pin weakly high, and an MCP has only inputs.
    pub fn new(kind: Expander) -> Self {
        let mut chip = Self {
            kind,
            registers: Default::default(),
            pointer: 0,
            awaiting_pointer: false,
            unseen: Default::default(),
        };
        match kind {
            Expander::Pcf8574 => chip.registers[OLAT][0] = 0xFF,
            _ if chip.has_registers() => chip.registers[IODIR] = [0xFF; 2],
            _ => {}
        }
        chip
    }

    /// A chip that is already in use. An MCP is presumed to have only outputs, and to keep its
    /// register pointer still, as it must for a host that sends it several levels in one write.
    pub fn mid_stream(kind: Expander) -> Self {
        let mut chip = Self::new(kind);
        chip.registers = Default::default();
        chip.registers[IOCON] = [SEQOP; 2];
        chip.unseen = [[true; 2]; REGISTERS as usize];
        chip
    }

    /// Begins an I2C write to the chip's address.
    pub fn start(&mut self) {
        self.awaiting_pointer = self.has_registers();
    }

    /// Takes the next byte of that write, or the byte that a 74HC595 latches.
    pub fn write(&mut self, byte: u8) {
        if std::mem::take(&mut self.awaiting_pointer) {
            self.pointer = byte;
            // Port B's GPIO and OLAT have these addresses only with BANK set.
            if self.unseen[IOCON][0] && matches!(byte, 0x19 | 0x1A) {
                self.registers[IOCON] = [SEQOP | BANK; 2];
            }
            return;
        }
        match self.selected() {
            Some((IOCON, _)) => (0..2).for_each(|port| self.store(IOCON, port, byte)),
            Some((GPIO, port)) => self.store(OLAT, port, byte),
            Some((INTF | INTCAP, _)) | None => {}
            Some((register, port)) => self.store(register, port, byte),
        }
        self.step();
    }

    /// The levels of its pins, with an input counted as high only if it is pulled up. `None`
    /// while a mid-stream start has not seen them written.
    pub fn outputs(&self) -> Option<u16> {
        let (inputs, latch) = (self.word(IODIR), self.word(OLAT));
        (self.seen(OLAT) != 0).then_some(latch & !inputs | self.word(GPPU) & inputs)
    }

    /// The pins whose level is known.
    pub(crate) fn known(&self) -> u16 {
        self.seen(OLAT)
    }

    /// The pins that something else can pull to either level.
    pub(crate) fn released(&self) -> u16 {
        match self.kind {
            Expander::Pcf8574 => self.word(OLAT),
            _ => self.word(IODIR),
        }
    }

    /// The pins that are certainly driven.
    pub(crate) fn driven(&self) -> u16 {
        let direction = if self.has_registers() { IODIR } else { OLAT };
        !self.released() & self.seen(direction)
    }

    /// The next byte of a read, given the levels that are on its pins.
    pub(crate) fn read(&self, pins: u16) -> u8 {
        match self.selected() {
            Some((GPIO, port)) => (pins ^ self.inverted()).to_le_bytes()[port],
            Some((register, port)) => self.registers[register][port],
            None => 0,
        }
    }

    /// Takes a byte that the host read, and returns the released pins that it shows to be low.
    pub(crate) fn was_read(&mut self, byte: u8) -> u16 {
        let low = match self.selected() {
            Some((GPIO, port)) => {
                let levels = u16::from(byte) << (8 * port) ^ self.inverted();
                !levels & 0xFF << (8 * port)
            }
            _ => 0,
        };
        self.step();
        low & self.released()
    }

    fn has_registers(&self) -> bool {
        matches!(self.kind, Expander::Mcp23008 | Expander::Mcp23017)
    }

    fn is_paired(&self) -> bool {
        self.kind == Expander::Mcp23017 && self.registers[IOCON][0] & BANK == 0
    }

    fn inverted(&self) -> u16 {
        self.word(IPOL) & self.word(IODIR)
    }

    /// The register and the port that the next byte goes to or comes from.
    fn selected(&self) -> Option<(usize, usize)> {
        let (register, port) = match self.kind {
            Expander::Mcp23017 if self.is_paired() => (self.pointer / 2, self.pointer % 2),
            Expander::Mcp23017 => (self.pointer % 0x10, self.pointer / 0x10),
            Expander::Mcp23008 => (self.pointer, 0),
            _ => return Some((GPIO, 0)),
        };
        (register < REGISTERS && port < 2).then_some((register.into(), port.into()))
    }

    fn step(&mut self) {
        let still = self.registers[IOCON][0] & SEQOP != 0;
        self.pointer = match (still, self.is_paired(), self.pointer) {
            (true, true, pointer) => pointer ^ 1,
            (true, false, pointer) => pointer,
            (false, false, 0x0A) if self.kind == Expander::Mcp23017 => 0x10,
            (false, true, 0x15) | (false, false, 0x0A | 0x1A) => 0,
            (false, _, pointer) => pointer.wrapping_add(1),
        };
    }

    fn store(&mut self, register: usize, port: usize, byte: u8) {
        self.registers[register][port] = byte;
        self.unseen[register][port] = false;
    }

    fn word(&self, register: usize) -> u16 {
        u16::from_le_bytes(self.registers[register])
    }

    fn seen(&self, register: usize) -> u16 {
        u16::from_le_bytes(self.unseen[register].map(|unseen| if unseen { 0 } else { 0xFF }))
    }
}
