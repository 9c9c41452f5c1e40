//! spidev, after linux/spi/spidev.h.

use embedded_hal::spi::SpiDevice as _;
use rustix::io::Errno;
use textlcd_sim::{Bench, SpiDevice};

use super::call::{Call, Reply};

pub struct Controller {
    bench: Bench,
    attach: Box<dyn Fn(&Bench) -> SpiDevice>,
    pub mode: Option<u64>,
    /// A Raspberry Pi's auxiliary controller has no CPHA.
    pub has_second_phase: bool,
    pub clock_hz: u32,
    /// spidev's `bufsiz`.
    pub longest: usize,
}

impl Controller {
    pub fn new(bench: Bench, attach: impl Fn(&Bench) -> SpiDevice + 'static) -> Self {
        attach(&bench);
        // Until it is told otherwise, a Raspberry Pi's spidev runs at 125 MHz.
        Self {
            bench,
            attach: Box::new(attach),
            mode: None,
            has_second_phase: true,
            clock_hz: 125_000_000,
            longest: 4096,
        }
    }

    pub fn ioctl(&mut self, call: &Call) -> Reply {
        match call.request {
            0x4001_6B01 if call.structure().number(0, 1) & 1 == 1 && !self.has_second_phase => {
                return Err(Errno::INVAL);
            }
            0x4001_6B01 => self.mode = Some(call.structure().number(0, 1)),
            0x4001_6B03 => assert_eq!(call.structure().number(0, 1), 8, "bits in a word"),
            0x4004_6B04 => self.clock_hz = call.structure().number(0, 4) as u32,
            0x4020_6B00 => {
                let transfer = call.structure();
                let length = transfer.number(16, 4) as usize;
                if length > self.longest {
                    return Err(Errno::MSGSIZE);
                }
                let bytes = call.read(transfer.number(0, 8), length).0;
                (self.attach)(&self.bench)
                    .with_clock_hz(self.clock_hz)
                    .write(&bytes)
                    .unwrap();
            }
            _ => return Err(Errno::NOTTY),
        }
        Ok(0)
    }
}
