//! The kinds of bus that a capture can show.

use textlcd_sim::Connection;
use textlcd_spec::Expander;

/// What is at the far end of the captured wires.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Device {
    Parallel4,
    Parallel8,
    Spi,
    NativeI2c,
    Backpack(Expander),
}

impl Device {
    pub fn of(connection: Connection) -> Self {
        match connection {
            Connection::Parallel8 => Self::Parallel8,
            Connection::Spi => Self::Spi,
            Connection::I2c { .. } => Self::NativeI2c,
            Connection::Backpack { wiring, .. } => Self::Backpack(wiring.expander()),
            _ => Self::Parallel4,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Parallel4 => "parallel4",
            Self::Parallel8 => "parallel8",
            Self::Spi => "spi",
            Self::NativeI2c => "i2c",
            Self::Backpack(expander) => expander.name(),
        }
    }

    pub fn family(self) -> Family {
        match self {
            Self::Parallel4 | Self::Parallel8 => Family::Parallel,
            Self::Spi | Self::Backpack(Expander::Hc595) => Family::Spi,
            Self::NativeI2c | Self::Backpack(_) => Family::I2c,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Parallel,
    Spi,
    I2c,
}
