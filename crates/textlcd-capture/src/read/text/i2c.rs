//! Draws SDA and SCL for the formats that only list I2C bytes, so that they replay like the rest.

use std::collections::VecDeque;

use crate::read::channel::{Channel, Name};
use crate::read::clock::{NANOSECOND, Picos};
use crate::read::error::Result;
use crate::read::merge::{Lane, Step};
use crate::read::sink::Sink;

/// A quarter of a bit. The clock is faster than any real one, so that every byte is over before
/// the next is due, and the time from byte to byte is the file's own.
const TICK: Picos = 50 * NANOSECOND;

/// How long it takes to draw the start of a transfer and its address.
pub const ADDRESS_TIME: Picos = 42 * TICK;

/// A byte on the bus.
#[derive(Clone, Copy)]
pub struct Byte {
    pub time: Picos,
    pub value: u8,
    pub acked: bool,
    pub is_address: bool,
}

impl Byte {
    pub fn address(time: Picos, address: u8, read: bool, acked: bool) -> Self {
        Self {
            time,
            value: address << 1 | u8::from(read),
            acked,
            is_address: true,
        }
    }

    pub fn data(time: Picos, value: u8, acked: bool) -> Self {
        Self {
            time,
            value,
            acked,
            is_address: false,
        }
    }
}

/// A list of the bytes on one bus.
pub trait Log: Send {
    /// Reads on, and adds any bytes that it finds. Returns whether there is more.
    fn read_bytes(&mut self, bytes: &mut VecDeque<Byte>, sink: &mut Sink) -> Result<bool>;
}

pub fn channels(scope: &str) -> [Channel; 2] {
    ["SDA", "SCL"].map(|signal| Channel::new(Name::new(scope.into(), signal.into(), None)))
}

pub struct Drawing<L> {
    /// `None` once it has ended.
    log: Option<L>,
    bytes: VecDeque<Byte>,
    steps: VecDeque<Step>,
    /// SCL is the next channel.
    sda: usize,
    /// When the next step is drawn; `None` before the first.
    pen: Option<Picos>,
    in_transfer: bool,
}

impl<L: Log> Drawing<L> {
    pub fn new(log: L, sda: usize) -> Self {
        Self {
            log: Some(log),
            bytes: VecDeque::new(),
            steps: VecDeque::new(),
            sda,
            pen: None,
            in_transfer: false,
        }
    }

    fn draw(&mut self, steps: &[(usize, bool)]) {
        let pen = self.pen.get_or_insert(0);
        for &(channel, high) in steps {
            self.steps.push_back(Step {
                time: *pen,
                channel,
                high,
            });
            *pen += TICK;
        }
    }

    fn draw_stop(&mut self) {
        let (sda, scl) = (self.sda, self.sda + 1);
        if std::mem::take(&mut self.in_transfer) {
            self.draw(&[(sda, false), (scl, true), (sda, true)]);
        }
    }

    fn draw_byte(&mut self, byte: Byte) {
        let (sda, scl) = (self.sda, self.sda + 1);
        if byte.is_address {
            self.draw_stop();
        }
        if self.pen.is_none() {
            self.steps.extend([sda, scl].map(|channel| Step {
                time: byte.time,
                channel,
                high: true,
            }));
        }
        self.pen = self.pen.max(Some(byte.time));
        if byte.is_address {
            self.draw(&[(sda, true), (sda, false), (scl, false)]);
            self.in_transfer = true;
        }
        let bits = (0..8).rev().map(|bit| byte.value >> bit & 1 == 1);
        for high in bits.chain([!byte.acked]) {
            self.draw(&[(sda, high), (scl, true), (scl, true), (scl, false)]);
        }
    }
}

impl<L: Log> Lane for Drawing<L> {
    fn next_step(&mut self, sink: &mut Sink) -> Result<Option<Step>> {
        while self.steps.is_empty() {
            if let Some(byte) = self.bytes.pop_front() {
                // Bytes before the first address belong to no known device.
                if byte.is_address || self.in_transfer {
                    self.draw_byte(byte);
                }
            } else if let Some(log) = &mut self.log {
                if !log.read_bytes(&mut self.bytes, sink)? {
                    self.log = None;
                }
            } else {
                self.draw_stop();
                break;
            }
        }
        Ok(self.steps.pop_front())
    }
}
