//! An Arduino Uno, with the examples' glue as its HAL.

pub use ::board::I2C_HZ;
use ::board::{Delay, I2c, Output, i2c, output};

use crate::outlined::Outlined;

pub const EXACT_DELAYS: bool = true;

pub struct Board {
    pub i2c: Outlined<I2c>,
    pub delay: Delay,
    pub rs: Output<2>,
    pub e: Output<3>,
    pub data: (Output<6>, Output<7>, Output<8>, Output<9>),
    pub frame: Output<10>,
}

impl Board {
    pub fn take() -> Option<Self> {
        Some(Self {
            i2c: Outlined(i2c()?),
            delay: Delay,
            rs: output(),
            e: output(),
            data: (output(), output(), output(), output()),
            frame: output(),
        })
    }
}
