//! The I2C messages for a port expander. Many ops go in one, paced by the bus itself.

use textlcd_spec::{BusWidth, Expander, Module};

use super::{
    Clock, Costs, Half, I2C_BYTE, I2C_TRANSACTION, Kind, Message, Ops, PinMap, Profile, Read,
    ReadStage, ReadWaits, Rest, Wait, Waits, execution_ns, micros,
};
use crate::{Config, SetupError};

/// Past this much padding between ops it is quicker to end the message and wait.
const MOST_PADDING: u8 = 4;
/// In IOCON: the register pointer stays, or on an MCP23017 alternates between ports A and B.
const SEQOP: u8 = 0x20;
/// An MCP23017's IOCON while its BANK bit is set. Otherwise this is GPINTENB, which starts as zero.
const BANKED_IOCON: u8 = 0x05;
/// IODIR is the first register of both MCP230xx.
const IODIR: u8 = 0x00;

/// Their other registers, with IOCON.BANK clear as it is at power-on, and how their set-up begins.
#[derive(Clone, Copy)]
struct Registers {
    iocon: u8,
    gpio: u8,
    first: SetUp,
}

const fn registers(expander: Expander) -> Option<Registers> {
    let (iocon, gpio, first) = match expander {
        Expander::Mcp23008 => (0x05, 0x09, SetUp::Pointer),
        Expander::Mcp23017 => (0x0A, 0x12, SetUp::Bank),
        _ => return None,
    };
    Some(Registers { iocon, gpio, first })
}

/// The messages that set up an MCP230xx, which forgets all in a power cut.
#[derive(Clone, Copy, Debug)]
enum SetUp {
    /// After a power cut, a stream for the port runs through all the registers of an MCP23017 and
    /// may set IOCON.BANK, which moves them.
    Bank,
    Pointer,
    Levels,
    Directions,
}

/// The message in hand.
#[derive(Debug, Default)]
pub struct Transfer {
    /// What the next message sets up, if a reset is under way.
    set_up: Option<SetUp>,
    pub(super) message: Message,
}

#[derive(Debug)]
pub(super) struct Stream {
    pub address: u8,
    rest: Rest,
    /// The writes of the port that only pass time between two ops.
    padding: u8,
    full_at: u8,
    /// What a byte on the bus is sure to take.
    byte_us: u8,
    waits: Waits,
}

impl Stream {
    pub const fn new(address: u8) -> Self {
        Self {
            address,
            rest: Rest::UNKNOWN,
            padding: 0,
            full_at: 0,
            byte_us: 0,
            waits: Waits::UNSET,
        }
    }

    pub fn configure(
        &mut self,
        pins: &PinMap,
        module: &Module,
        config: &Config,
    ) -> Result<Profile, SetupError> {
        if !pins.expander.has_address(self.address) {
            return Err(SetupError::Address(self.address));
        }
        let clock = Clock::new(config, Clock::I2C_PERIOD_NS)?;
        let byte_ns = (I2C_BYTE * clock.least_ns).max(1);
        self.byte_us = u8::try_from(byte_ns / 1000).unwrap_or(u8::MAX);
        let header = u8::from(registers(pins.expander).is_some());
        let width = pins.expander.bits() / 8;

        // Two writes of the port come before the next latch. On 16 bits, E and E2 may be a byte apart.
        let unpadded = u32::from(width) + 1;
        let missing = execution_ns(module, config)
            .div_ceil(byte_ns)
            .saturating_sub(unpadded);
        let padding = u8::try_from(missing.div_ceil(width.into())).unwrap_or(u8::MAX);
        let streams = padding <= MOST_PADDING;
        self.padding = if streams { padding } else { 0 };
        self.waits = Waits::new(module, config, (1 + u32::from(header) + unpadded) * byte_ns);

        let longest_op = (4 + self.padding.max(1)) * width;
        let full_at = Message::full_at(config, header + 5 * width, longest_op)?;
        self.full_at = if streams { full_at } else { 0 };

        let write_ns = u32::from(width) * I2C_BYTE * clock.most_ns;
        let transaction_ns = (I2C_TRANSACTION + u32::from(header) * I2C_BYTE) * clock.most_ns
            + u32::from(self.waits.execute) * 1000;
        let ops_in_message = 1 + self.full_at.saturating_sub(header) / longest_op.max(1);
        let op_ns = u32::from(4 + self.padding) * write_ns
            + transaction_ns / u32::from(ops_in_message.max(1));
        // Padding also serves to change RS.
        let turn_ns = if self.padding == 0 { write_ns } else { 0 };
        let mut costs = Costs::new(op_ns, turn_ns, &self.waits);
        costs.transaction = micros(transaction_ns);
        if header > 0 {
            // The set-up takes this, and the time of the strobes that a reset does not make.
            costs.long = costs.long.saturating_add(micros(2 * transaction_ns));
        }
        Ok(Profile::new(BusWidth::Four, pins.e2 != 0, costs))
    }

    pub fn prepare(
        &mut self,
        pins: &PinMap,
        next: &mut Transfer,
        ops: &mut impl Ops,
    ) -> Option<Wait> {
        let Transfer { set_up, message } = next;
        message.0.clear();
        let registers = registers(pins.expander);
        if let (Some(Registers { iocon, gpio, .. }), Some(stage)) = (registers, *set_up) {
            let (register, bits);
            (register, bits, *set_up) = match stage {
                SetUp::Bank => (BANKED_IOCON, 0, Some(SetUp::Pointer)),
                SetUp::Pointer => (iocon, SEQOP.into(), Some(SetUp::Levels)),
                SetUp::Levels => (gpio, pins.idle(self.rest), Some(SetUp::Directions)),
                SetUp::Directions => (IODIR, pins.spare, None),
            };
            message.push(register);
            match stage {
                SetUp::Bank | SetUp::Pointer => message.push(bits as u8),
                SetUp::Levels | SetUp::Directions => push_bits(pins, message, bits),
            }
            return Some(set_up.map_or(Wait::Micros(self.waits.long), |_| Wait::NONE));
        }
        let (mut wait, mut padding) = (None, 0);
        for op in ops {
            let lead = padding.max(self.rest.follow(op).into());
            match registers {
                Some(registers) if op.kind == Kind::Reset => {
                    *set_up = Some(registers.first);
                    return Some(Wait::NONE);
                }
                Some(registers) if message.0.is_empty() => message.push(registers.gpio),
                _ => {}
            }
            pins.encode(op, self.rest, lead, |bits| push_bits(pins, message, bits));
            (wait, padding) = (Some(self.waits.after(op)), self.padding);
            if !op.is_ordinary() || message.is_full(self.full_at) {
                break;
            }
        }
        wait
    }

    /// A read sees the port after two addresses and two writes of it, and two pairs of STOP and
    /// START, which take over a clock each.
    pub fn read_waits(&self) -> ReadWaits {
        let byte_us = u16::from(self.byte_us);
        ReadWaits::new(&self.waits, 4 * byte_us + byte_us / 4)
    }

    /// Reads through a PCF8574. Each message lowers E and, until the byte is complete, raises it.
    pub fn prepare_read(
        &mut self,
        pins: &PinMap,
        next: &mut Transfer,
        read: &mut Read,
    ) -> Option<Wait> {
        next.message.0.clear();
        self.rest.rs = read.is_data;
        let (reading, execute) = (pins.reading(self.rest), Wait::Micros(self.waits.execute));
        let strobe = reading | pins.enable(read.chip);
        let (then, wait);
        (then, wait, read.stage) = match read.stage {
            ReadStage::Pause => {
                read.stage = ReadStage::Turn;
                return Some(Read::pause(&self.waits));
            }
            ReadStage::Turn => (strobe, Wait::NONE, ReadStage::Fall(Half::Upper)),
            ReadStage::Fall(Half::Upper) => (strobe, Wait::NONE, ReadStage::Fall(Half::Lower)),
            ReadStage::Fall(Half::Lower) => (pins.idle(self.rest), execute, ReadStage::Done),
            _ => return None,
        };
        push_bits(pins, &mut next.message, reading);
        push_bits(pins, &mut next.message, then);
        Some(wait)
    }
}

fn push_bits(pins: &PinMap, message: &mut Message, bits: u16) {
    let [port_a, port_b] = bits.to_le_bytes();
    message.push(port_a);
    if pins.expander.bits() == 16 {
        message.push(port_b);
    }
}
