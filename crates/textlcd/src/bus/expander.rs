//! The I2C messages for a port expander. Many ops go in one, paced by the bus itself.

use textlcd_spec::{BusWidth, Expander, Module};

use super::{
    Profile, Read, ReadWaits,
    message::{I2C_BYTE, I2C_TRANSACTION, Message},
    port::{LastRs, Port},
};
use crate::{
    Config, SetupError,
    engine::{
        Costs, Queue, Wait,
        timing::{Clock, Waits, execution_ns, micros},
    },
};

/// Past this much padding between ops it is quicker to end the message and wait.
const MOST_PADDING: u8 = 4;
/// In IOCON: the register pointer stays, or on an MCP23017 alternates between ports A and B.
const SEQOP: u8 = 0x20;
/// An MCP23017's IOCON while its BANK bit is set. Otherwise this is GPINTENB, which starts as zero.
const BANKED_IOCON: u8 = 0x05;

/// The registers of an MCP230xx, with IOCON.BANK clear as it is at power-on.
struct Registers {
    iodir: u8,
    iocon: u8,
    gpio: u8,
}

#[inline(always)]
const fn registers(expander: Expander) -> Option<Registers> {
    let (iocon, gpio) = match expander {
        Expander::Mcp23008 => (0x05, 0x09),
        Expander::Mcp23017 => (0x0A, 0x12),
        _ => return None,
    };
    Some(Registers {
        iodir: 0x00,
        iocon,
        gpio,
    })
}

/// The message in hand.
#[derive(Debug, Default)]
pub struct Transfer {
    /// The messages still to come that set up an MCP230xx, which forgets all in a power cut.
    setting_up: u8,
    pub(super) message: Message,
}

#[derive(Debug)]
pub(super) struct Stream {
    pub address: u8,
    rs: LastRs,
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
            rs: LastRs(None),
            padding: 0,
            full_at: 0,
            byte_us: 0,
            waits: Waits::UNSET,
        }
    }

    #[inline(always)]
    pub fn configure(
        &mut self,
        port: &Port,
        module: &Module,
        config: &Config,
    ) -> Result<Profile, SetupError> {
        if !port.expander.has_address(self.address) {
            return Err(SetupError::Address(self.address));
        }
        let clock = Clock::new(config, Clock::I2C_PERIOD_NS)?;
        let byte_ns = (I2C_BYTE * clock.least_ns).max(1);
        self.byte_us = u8::try_from(byte_ns / 1000).unwrap_or(u8::MAX);
        let header = u8::from(registers(port.expander).is_some());
        let width = port.expander.bits() / 8;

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
        let turn = if self.padding == 0 {
            micros(write_ns)
        } else {
            0
        };
        let mut costs = Costs {
            to_data: turn,
            to_instruction: turn,
            to_first_instruction: turn,
            transaction: micros(transaction_ns),
            ..Costs::flat(op_ns, &self.waits)
        };
        if header > 0 {
            // The set-up takes this, and the time of the strobes that a reset does not make.
            costs.long = costs.long.saturating_add(micros(2 * transaction_ns));
        }
        Ok(Profile {
            width: BusWidth::Four,
            has_e2: port.e2 != 0,
            costs,
        })
    }

    #[inline(always)]
    pub fn step(
        &mut self,
        port: &Port,
        transfer: &mut Transfer,
        ops: &mut Queue<'_>,
    ) -> Option<Wait> {
        let message = &mut transfer.message;
        message.clear();
        let registers = registers(port.expander);
        if let Some(registers) = &registers
            && transfer.setting_up > 0
        {
            return Some(self.set_up(port, registers, transfer, ops.state.backlight()));
        }
        let (mut last, mut lead) = (None, 0);
        while let Some(op) = ops.pop() {
            if let Some(registers) = &registers
                && message.is_empty()
            {
                message.push(registers.gpio);
            }
            let needs_lead = self.rs.needs_lead(op);
            let lit = ops.state.backlight();
            if registers.is_some() && op.is_reset() {
                if last.is_none() {
                    message.clear();
                }
                transfer.setting_up = 2 + port.expander.bits() / 8;
                return Some(Wait::NONE);
            }
            port.encode(op, lead.max(needs_lead.into()), lit, |levels| {
                push_levels(port, message, levels);
            });
            (last, lead) = (Some(op), self.padding);
            if !op.is_ordinary() || message.len() > self.full_at {
                break;
            }
        }
        last.map(|op| self.waits.after(op))
    }

    fn set_up(
        &self,
        port: &Port,
        registers: &Registers,
        transfer: &mut Transfer,
        lit: bool,
    ) -> Wait {
        let message = &mut transfer.message;
        transfer.setting_up -= 1;
        match transfer.setting_up {
            // After a power cut, a stream for the port runs through all the registers of an
            // MCP23017 and may set IOCON.BANK, which moves them.
            3 => [BANKED_IOCON, 0]
                .into_iter()
                .for_each(|byte| message.push(byte)),
            2 => [registers.iocon, SEQOP]
                .into_iter()
                .for_each(|byte| message.push(byte)),
            1 => {
                message.push(registers.gpio);
                push_levels(port, message, port.idle(false, lit));
            }
            _ => {
                message.push(registers.iodir);
                push_levels(port, message, port.spare());
                return Wait::Micros(self.waits.long);
            }
        }
        Wait::NONE
    }

    /// A read sees the port after two addresses and two writes of it, and two pairs of STOP and
    /// START, which take over a clock each.
    pub fn read_waits(&self) -> ReadWaits {
        let byte_us = u16::from(self.byte_us);
        ReadWaits::new(&self.waits, 4 * byte_us + byte_us / 4)
    }

    /// Reads through a PCF8574, whose port is read back after each step that leaves E high.
    pub fn read_step(
        &mut self,
        port: &Port,
        message: &mut Message,
        read: &mut Read,
        lit: bool,
    ) -> Option<Wait> {
        message.clear();
        if let Some(levels) = read.port.take() {
            read.byte = read.byte << 4 | port.sample(levels);
        }
        let low = port.reading(read.is_data, lit);
        let (then, wait) = match read.next_step() {
            0 => return Some(Read::pause(&self.waits)),
            1 | 2 => {
                read.port = Some(0);
                (low | port.enable(read.chip), 0)
            }
            3 => (port.idle(read.is_data, lit), self.waits.execute),
            _ => return None,
        };
        self.rs = LastRs(Some(read.is_data));
        push_levels(port, message, low);
        push_levels(port, message, then);
        Some(Wait::Micros(wait))
    }
}

#[inline(always)]
fn push_levels(port: &Port, message: &mut Message, levels: u16) {
    let [port_a, port_b] = levels.to_le_bytes();
    message.push(port_a);
    if port.expander.bits() == 16 {
        message.push(port_b);
    }
}
