//! Which channel is which pin: as a user says it, as names suggest it, and as a report prints it.

mod describe;
mod device;
mod fixed;
mod hookup;
mod list;
mod lookup;
pub(crate) mod names;
mod request;
mod wires;

pub(crate) use describe::{channel_label, describe};
pub(crate) use device::{Device, Family};
pub(crate) use fixed::Fixed;
pub(crate) use hookup::Hookup;
pub use list::{Pins, PinsError};
pub(crate) use request::Request;
pub(crate) use wires::{PIN_COUNT, Wires, data_pins};
