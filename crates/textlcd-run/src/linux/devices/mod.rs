//! The kernel's drivers for I2C, SPI and GPIO, with the bench on their wires.

mod clock;
mod gpio;
mod i2c;
mod smbus;
mod spi;

use std::time::Duration;

use textlcd_intercept::{Call, Errno};
use textlcd_sim::{Bench, Connection, spec::Expander};

use super::files::Family;
use crate::Host;
use clock::Clock;

/// No driver takes more at once.
pub const LONGEST_WRITE: usize = i2c::LONGEST_MESSAGE;

/// What a driver keeps for an open file.
pub enum Handle {
    I2c(i2c::Client),
    Spi,
    Chip(gpio::Watched),
    Lines(gpio::Request),
}

pub enum Answer {
    Value(u64),
    /// A new file, whose descriptor goes to an address of the program's.
    File(Handle, u64),
}

pub struct Devices {
    bench: Bench,
    clock: Clock,
    controller_is_assumed: bool,
    families: Vec<Family>,
    i2c: i2c::Adapter,
    spi: spi::Controller,
    gpio: gpio::Chip,
}

impl Devices {
    pub fn new(bench: &Bench, host: &Host) -> Self {
        bench.connect(host.connection);
        let families = match host.connection {
            Connection::Parallel4 | Connection::Parallel8 => vec![Family::Gpio],
            Connection::Spi => vec![Family::Spi, Family::Gpio],
            Connection::Backpack { wiring, .. } if wiring.expander() == Expander::Hc595 => {
                vec![Family::Spi, Family::Gpio]
            }
            _ if host.lines.is_empty() => vec![Family::I2c],
            _ => vec![Family::I2c, Family::Gpio],
        };
        Self {
            bench: bench.clone(),
            clock: Clock::new(bench),
            controller_is_assumed: host.controller_is_assumed,
            families,
            i2c: i2c::Adapter::new(bench, host),
            spi: spi::Controller::new(bench, host),
            gpio: gpio::Chip::new(bench, host),
        }
    }

    pub fn families(&self) -> Vec<Family> {
        self.families.clone()
    }

    pub fn open(&mut self, family: Family) -> Handle {
        match family {
            Family::I2c => Handle::I2c(i2c::Client::default()),
            Family::Spi => {
                self.spi.open();
                Handle::Spi
            }
            Family::Gpio => Handle::Chip(gpio::Watched::default()),
        }
    }

    pub fn close(&mut self, handle: Handle) {
        match handle {
            Handle::Spi => self.spi.close(),
            Handle::Lines(request) => self.gpio.release(&request),
            Handle::I2c(_) | Handle::Chip(_) => {}
        }
    }

    pub fn ioctl(
        &mut self,
        handle: &mut Handle,
        call: &Call,
        request: u32,
    ) -> Result<Answer, Errno> {
        self.in_time(|devices| match handle {
            Handle::I2c(client) => devices.i2c.ioctl(client, call, request).map(Answer::Value),
            Handle::Spi => devices.spi.ioctl(call, request).map(Answer::Value),
            Handle::Chip(watched) => devices.gpio.ioctl(watched, call, request),
            Handle::Lines(lines) => devices
                .gpio
                .lines_ioctl(lines, call, request)
                .map(Answer::Value),
        })
    }

    pub fn read(&mut self, handle: &Handle, len: u64) -> Result<Vec<u8>, Errno> {
        self.in_time(|devices| match handle {
            Handle::I2c(client) => devices
                .i2c
                .read(client, len.min(i2c::LONGEST_MESSAGE as u64) as usize),
            Handle::Spi => devices.spi.read(len),
            Handle::Chip(_) | Handle::Lines(_) => Err(Errno::INVAL),
        })
    }

    pub fn write(&mut self, handle: &Handle, bytes: &[u8]) -> Result<u64, Errno> {
        let written = self.in_time(|devices| match handle {
            Handle::I2c(client) => devices.i2c.write(client, bytes),
            Handle::Spi => devices.spi.write(bytes),
            Handle::Chip(_) | Handle::Lines(_) => Err(Errno::INVAL),
        });
        written.map(|()| bytes.len() as u64)
    }

    fn in_time<T>(&mut self, transfer: impl FnOnce(&mut Self) -> T) -> T {
        self.clock.catch_up();
        let result = transfer(self);
        if self.controller_is_assumed {
            self.bench.recognise_st7032();
        }
        self.clock.end_call();
        result
    }

    /// Brings the emulator's clock up to now.
    pub fn catch_up(&mut self) {
        self.clock.catch_up();
    }

    /// How long ago the last call to a driver was.
    pub fn rest(&self) -> Duration {
        self.clock.rest()
    }

    /// Whether anything has reached the controller.
    pub fn was_used(&self) -> bool {
        self.bench.counters().strobes > 0
    }

    pub fn remarks(&self) -> Vec<String> {
        let of_lines = self
            .gpio
            .remark()
            .filter(|_| !self.was_used() || !self.bench.snapshot().display_on());
        self.i2c.remark().into_iter().chain(of_lines).collect()
    }
}
