//! i2c-dev and an adapter, after linux/i2c-dev.h.

use embedded_hal::i2c::I2c;
use rustix::io::Errno;
use std::collections::HashMap;
use textlcd_sim::I2cBus;

use super::call::{Call, Reply};

const I2C_SLAVE: u64 = 0x0703;
const I2C_RDWR: u64 = 0x0707;
const I2C_PEC: u64 = 0x0708;
const I2C_SMBUS: u64 = 0x0720;

/// What went over the wires, answered or not.
#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    Write(u8, Vec<u8>),
    Read(u8),
}

pub struct Adapter {
    pub bus: I2cBus,
    /// The addresses of chips that are not displays.
    pub strangers: Vec<u8>,
    /// The addresses that kernel drivers own.
    pub claimed: Vec<u8>,
    /// Of an I2C message; 0 for an adapter that speaks only SMBus.
    pub longest: usize,
    pub sends_empty: bool,
    /// The error where nothing answers.
    pub silence: Errno,
    /// The error of every transfer.
    pub failure: Option<Errno>,
    pub messages: Vec<Message>,
    /// The address of each open file.
    addresses: HashMap<(u64, u64), u8>,
}

impl Adapter {
    pub fn new(bus: I2cBus) -> Self {
        Self {
            bus,
            strangers: Vec::new(),
            claimed: Vec::new(),
            longest: 8192,
            sends_empty: true,
            silence: Errno::REMOTEIO,
            failure: None,
            messages: Vec::new(),
            addresses: HashMap::new(),
        }
    }

    /// The addresses that were sent any data.
    pub fn written(&self) -> Vec<u8> {
        let is_written = |address| {
            let mut messages = self.messages.iter();
            messages.any(|message| matches!(message, Message::Write(to, data) if *to == address && !data.is_empty()))
        };
        (0..0x80).filter(|&address| is_written(address)).collect()
    }

    pub fn ioctl(&mut self, call: &Call) -> Reply {
        match call.request {
            I2C_SLAVE if self.claimed.contains(&(call.argument as u8)) => Err(Errno::BUSY),
            I2C_SLAVE => {
                self.addresses
                    .insert((call.process, call.fd), call.argument as u8);
                Ok(0)
            }
            I2C_PEC => Ok(0),
            I2C_RDWR => self.transfer(call),
            I2C_SMBUS => self.smbus(call),
            _ => Err(Errno::NOTTY),
        }
    }

    fn transfer(&mut self, call: &Call) -> Reply {
        let list = call.read(call.argument, 12);
        assert_eq!(list.number(8, 4), 1, "one message at a time");
        let message = call.read(list.number(0, 8), 16);
        let [address, flags, length] = [0, 2, 4].map(|offset| message.number(offset, 2));
        assert_eq!(flags, 0, "a plain write");
        if length as usize > self.longest {
            return Err(Errno::OPNOTSUPP);
        }
        self.write(
            address as u8,
            call.read(message.number(8, 8), length as usize).0,
        )?;
        Ok(1)
    }

    fn smbus(&mut self, call: &Call) -> Reply {
        let address = self.addresses[&(call.process, call.fd)];
        let request = call.read(call.argument, 16);
        let (is_read, command) = (request.0[0] == 1, request.0[1]);
        let (size, data) = (request.number(4, 4) as usize, request.number(8, 8));
        match (is_read, size) {
            (false, 0) => self.write(address, vec![])?,
            (false, 1..=3) => self.write(
                address,
                [vec![command], call.read(data, size - 1).0].concat(),
            )?,
            (true, 1) => call.write(data, &[self.read(address)?]),
            _ => return Err(Errno::OPNOTSUPP),
        }
        Ok(0)
    }

    fn write(&mut self, address: u8, bytes: Vec<u8>) -> Result<(), Errno> {
        if bytes.is_empty() && !self.sends_empty {
            return Err(Errno::OPNOTSUPP);
        }
        self.messages.push(Message::Write(address, bytes.clone()));
        self.exchange(address, |bus| bus.write(address, &bytes).is_ok())
    }

    fn read(&mut self, address: u8) -> Result<u8, Errno> {
        let mut byte = [0xFF];
        self.messages.push(Message::Read(address));
        self.exchange(address, |bus| bus.read(address, &mut byte).is_ok())?;
        Ok(byte[0])
    }

    fn exchange(
        &mut self,
        address: u8,
        is_answered: impl FnOnce(&mut I2cBus) -> bool,
    ) -> Result<(), Errno> {
        match self.failure {
            Some(errno) => Err(errno),
            None if self.strangers.contains(&address) || is_answered(&mut self.bus) => Ok(()),
            None => Err(self.silence),
        }
    }
}
