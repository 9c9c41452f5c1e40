//! The ports, which turn edges on wires into strobes for the controller and time those edges.

mod backpack;
mod expander;
mod i2c;
mod i2c_decoder;
mod light;
mod parallel;
mod spi;

use backpack::{Backpack, ShiftRegister};
pub use expander::PortExpander;
pub use i2c::ControlBytes;
pub(crate) use i2c::I2cDevice;
use i2c::I2cPort;
pub use i2c_decoder::{I2cDecoder, I2cEvent};
use light::Light;
use parallel::ParallelPort;
use spi::SpiPort;
use textlcd_spec::{Expander, Module};

use crate::{Connection, Levels, Settings, Time, board::Board};

#[derive(Clone, Debug)]
pub(crate) enum Port {
    Parallel(ParallelPort),
    Spi(SpiPort),
    I2c(I2cPort),
    ShiftRegister(ShiftRegister),
}

impl Port {
    pub fn new(module: Module, connection: Connection, settings: Settings) -> Self {
        match connection {
            Connection::Parallel4 | Connection::Parallel8 => {
                Self::Parallel(ParallelPort::new(module, connection.wires()))
            }
            Connection::Spi => Self::Spi(SpiPort::new(module, settings)),
            Connection::I2c { address } => {
                let mut port = I2cPort::new(address, None, settings);
                port.device.light = Light::of(module, settings.mid_stream);
                Self::I2c(port)
            }
            Connection::Backpack { wiring, address } => {
                let in_use = settings.mid_stream || settings.expander_in_use;
                let backpack = Backpack::new(module, wiring, in_use);
                match wiring.expander() {
                    Expander::Hc595 => Self::ShiftRegister(ShiftRegister::new(backpack)),
                    _ => Self::I2c(I2cPort::new(address, Some(backpack), settings)),
                }
            }
        }
    }

    pub fn apply(&mut self, time: Time, levels: Levels, board: &mut Board) {
        match self {
            Self::Parallel(port) => port.observe(time, levels, board),
            Self::Spi(port) => port.apply(time, levels, board),
            Self::I2c(port) => port.apply(time, levels, board),
            Self::ShiftRegister(port) => port.apply(time, levels, board),
        }
    }

    pub fn backpack(&self) -> Option<&Backpack> {
        match self {
            Self::I2c(port) => port.device.backpack.as_ref(),
            Self::ShiftRegister(port) => Some(&port.backpack),
            Self::Parallel(_) | Self::Spi(_) => None,
        }
    }

    pub fn light_levels(&self) -> Option<[u8; 3]> {
        match self {
            Self::I2c(port) => port.device.light.as_ref().map(Light::levels),
            _ => None,
        }
    }

    /// A backpack shares the module's supply.
    pub fn power_cycle(&mut self, module: Module) {
        match self {
            Self::I2c(port) => port.device.power_cycle(module),
            Self::ShiftRegister(port) => port.backpack.power_cycle(module),
            Self::Spi(port) => port.drop_partial_byte(),
            Self::Parallel(_) => {}
        }
    }
}
