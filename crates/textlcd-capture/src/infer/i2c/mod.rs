//! Finds I2C buses, and the displays among the devices on them.

pub mod bus;
mod buses;
mod device;

pub use buses::Buses;
