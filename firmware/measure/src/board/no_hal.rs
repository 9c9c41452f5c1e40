//! Stand-ins that do nothing, but which the compiler must assume can do anything, and fail.
//!
//! They bring no panic, division or `memcpy` of their own, so any that is linked is the driver's.

use core::hint::black_box;

use embedded_hal::{delay::DelayNs, digital, i2c, spi};

// For the start-up code.
#[cfg(target_arch = "avr")]
use ::board as _;
#[cfg(target_arch = "arm")]
use rp2040_hal as _;

pub const I2C_HZ: u32 = 100_000;
pub const EXACT_DELAYS: bool = true;

#[derive(Clone, Copy)]
pub struct Anything;

pub struct Board {
    pub i2c: Anything,
    pub spi: Anything,
    pub delay: Anything,
    pub rs: Anything,
    pub e: Anything,
    pub data: (Anything, Anything, Anything, Anything),
    pub frame: Anything,
}

impl Board {
    pub fn take() -> Option<Self> {
        Some(Self {
            i2c: Anything,
            spi: Anything,
            delay: Anything,
            rs: Anything,
            e: Anything,
            data: (Anything, Anything, Anything, Anything),
            frame: Anything,
        })
    }
}

#[inline(never)]
fn act<A, E>(argument: A, error: E) -> Result<(), E> {
    black_box(argument);
    if black_box(true) { Ok(()) } else { Err(error) }
}

impl DelayNs for Anything {
    #[inline(never)]
    fn delay_ns(&mut self, ns: u32) {
        black_box(ns);
    }

    #[inline(never)]
    fn delay_us(&mut self, us: u32) {
        black_box(us);
    }

    #[inline(never)]
    fn delay_ms(&mut self, ms: u32) {
        black_box(ms);
    }
}

impl digital::ErrorType for Anything {
    type Error = digital::ErrorKind;
}

impl digital::OutputPin for Anything {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        act(false, digital::ErrorKind::Other)
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        act(true, digital::ErrorKind::Other)
    }
}

impl digital::InputPin for Anything {
    fn is_high(&mut self) -> Result<bool, Self::Error> {
        black_box(Ok(true))
    }

    fn is_low(&mut self) -> Result<bool, Self::Error> {
        black_box(Ok(false))
    }
}

impl i2c::ErrorType for Anything {
    type Error = i2c::ErrorKind;
}

impl i2c::I2c for Anything {
    fn transaction(&mut self, address: u8, all: &mut [i2c::Operation]) -> Result<(), Self::Error> {
        act((address, all), i2c::ErrorKind::Other)
    }
}

impl spi::ErrorType for Anything {
    type Error = spi::ErrorKind;
}

impl spi::SpiDevice for Anything {
    fn transaction(&mut self, all: &mut [spi::Operation<u8>]) -> Result<(), Self::Error> {
        act(all, spi::ErrorKind::Other)
    }
}
