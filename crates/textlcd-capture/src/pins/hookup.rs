//! A bus, and the channel of each of its pins.

use textlcd_sim::{Connection, Pin};

use super::wires::Wires;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hookup {
    /// What the host believes it is talking to.
    pub connection: Connection,
    pub wires: Wires,
}

impl Hookup {
    /// The address, on I2C.
    pub fn address(&self) -> Option<u8> {
        match self.connection {
            Connection::I2c { address } | Connection::Backpack { address, .. } => {
                self.wires[Pin::Sda].and(Some(address))
            }
            _ => None,
        }
    }
}
