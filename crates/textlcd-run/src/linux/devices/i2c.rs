//! `/dev/i2c-N`, after drivers/i2c/i2c-dev.c, on an adapter like a Raspberry Pi's.

use std::collections::BTreeSet;

use embedded_hal::i2c::I2c;
use textlcd_intercept::{Call, Errno};
use textlcd_sim::{
    Bench, I2cBus,
    spec::{LightChip, modules},
};

use super::smbus;
use crate::{Host, linux::memory::Block};

const RETRIES: u32 = 0x0701;
const TIMEOUT: u32 = 0x0702;
const SLAVE: u32 = 0x0703;
const TENBIT: u32 = 0x0704;
const FUNCS: u32 = 0x0705;
const SLAVE_FORCE: u32 = 0x0706;
const RDWR: u32 = 0x0707;
const PEC: u32 = 0x0708;
const SMBUS: u32 = 0x0720;

/// `I2C_FUNC_I2C` and `I2C_FUNC_SMBUS_EMUL`.
const FUNCTIONS: u64 = 0x0EFF_0009;
// The flags of a message.
const READS: u16 = 0x0001;
const HAS_TEN_BITS: u16 = 0x0010;
const RECEIVES_LENGTH: u16 = 0x0400;

pub const LONGEST_MESSAGE: usize = 8192;
const MOST_MESSAGES: u32 = 42;
const USUAL_CLOCK_HZ: u32 = 100_000;
/// A program that calls more addresses than this in vain is scanning the bus.
const MOST_REMARKED: usize = 4;

#[derive(Clone, Copy, Default)]
pub struct Client {
    pub address: u16,
    pub has_ten_bits: bool,
    pub checks_packets: bool,
}

pub struct Adapter {
    bus: I2cBus,
    has_answered: bool,
    silent: BTreeSet<u8>,
}

impl Adapter {
    pub fn new(bench: &Bench, host: &Host) -> Self {
        let bus = bench
            .i2c()
            .with_clock_hz(host.clock_hz.unwrap_or(USUAL_CLOCK_HZ));
        Self {
            bus,
            has_answered: false,
            silent: BTreeSet::new(),
        }
    }

    pub fn ioctl(&mut self, client: &mut Client, call: &Call, request: u32) -> Result<u64, Errno> {
        let argument = call.args[2];
        match request {
            SLAVE | SLAVE_FORCE if argument > if client.has_ten_bits { 0x3FF } else { 0x7F } => {
                return Err(Errno::INVAL);
            }
            SLAVE | SLAVE_FORCE => client.address = argument as u16,
            TENBIT => client.has_ten_bits = argument != 0,
            PEC => client.checks_packets = argument != 0,
            RETRIES | TIMEOUT if argument > i32::MAX as u64 => return Err(Errno::INVAL),
            RETRIES | TIMEOUT => {}
            FUNCS => call.write(argument, &FUNCTIONS.to_ne_bytes())?,
            RDWR => return self.transfer(call),
            SMBUS => smbus::transfer(self, client, call)?,
            _ => return Err(Errno::NOTTY),
        }
        Ok(0)
    }

    pub fn write(&mut self, client: &Client, bytes: &[u8]) -> Result<(), Errno> {
        self.send(client, !bytes.is_empty(), |bus, address| {
            bus.write(address, bytes).is_ok()
        })
    }

    pub fn read(&mut self, client: &Client, len: usize) -> Result<Vec<u8>, Errno> {
        let mut bytes = vec![0; len];
        self.send(client, false, |bus, address| {
            bus.read(address, &mut bytes).is_ok()
        })?;
        Ok(bytes)
    }

    /// Each message ends in a STOP, which to a display's chips is the same as a repeated START.
    fn transfer(&mut self, call: &Call) -> Result<u64, Errno> {
        let list = Block::read(call, call.args[2], 16)?;
        let (address, count) = (list.u64(0), list.u32(8));
        if address == 0 || !(1..=MOST_MESSAGES).contains(&count) {
            return Err(Errno::INVAL);
        }
        // All are checked before any is sent.
        let mut messages = Vec::new();
        for message in Block::read(call, address, 16 * count as usize)?.records(16) {
            let (flags, len, buffer) =
                (message.u16(2), usize::from(message.u16(4)), message.u64(8));
            if len > LONGEST_MESSAGE || flags & (RECEIVES_LENGTH | READS) == RECEIVES_LENGTH {
                return Err(Errno::INVAL);
            } else if flags & RECEIVES_LENGTH != 0 {
                return Err(Errno::OPNOTSUPP);
            }
            let client = Client {
                address: message.u16(0),
                has_ten_bits: flags & HAS_TEN_BITS != 0,
                checks_packets: false,
            };
            messages.push((
                client,
                flags & READS != 0,
                buffer,
                Block::read(call, buffer, len)?.0,
            ));
        }
        for (client, is_read, _, bytes) in &mut messages {
            match is_read {
                true => *bytes = self.read(client, bytes.len())?,
                false => self.write(client, bytes)?,
            }
        }
        let mut reads = messages.iter().filter(|message| message.1);
        reads.try_for_each(|(_, _, buffer, bytes)| call.write(*buffer, bytes))?;
        Ok(count.into())
    }

    fn send(
        &mut self,
        client: &Client,
        has_data: bool,
        is_answered: impl FnOnce(&mut I2cBus, u8) -> bool,
    ) -> Result<(), Errno> {
        // A plain message's address is not checked, and the adapter keeps seven bits of it.
        let address = client.address as u8 & 0x7F;
        if !client.has_ten_bits && is_answered(&mut self.bus, address) {
            self.has_answered = true;
            return Ok(());
        }
        self.silent.extend(has_data.then_some(address));
        Err(Errno::REMOTEIO)
    }

    /// Where the display has never answered, the diagnosis says more.
    pub fn remark(&self) -> Option<String> {
        let light = self
            .silent
            .iter()
            .find_map(|&address| LightChip::at(address));
        let addresses = Vec::from_iter(self.silent.iter().map(|address| format!("{address:#04x}")))
            .join(" and ");
        match light.and_then(modules::lit_by) {
            _ if self.silent.is_empty() || self.silent.len() > MOST_REMARKED => None,
            Some(module) => Some(format!(
                "nothing answers at {addresses}. If that is the chip for a backlight, name the module, as in --module '{module}'"
            )),
            None => self
                .has_answered
                .then(|| format!("nothing answers at {addresses}: only the display is emulated")),
        }
    }
}
