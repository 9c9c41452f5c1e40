//! Real displays, on Linux's I2C, SPI and GPIO devices.
//!
//! A [`Description`] is what the user wrote. [`Device::locate`] finds its address and its lines,
//! once, and writes nothing. Each update then takes the device's lock.

// Elsewhere a description is parsed, and then refused.
#![cfg_attr(not(target_os = "linux"), allow(dead_code))]

mod description;
#[cfg_attr(not(target_os = "linux"), path = "elsewhere.rs")]
mod kernel;
mod line;

pub use description::Description;
pub use kernel::{Device, Guard, identify, survey};

/// What is at an I2C address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Answers,
    Silent,
    /// A kernel driver owns the address, so it was not asked.
    Claimed,
    /// The adapter can only ask by reading, which could lock up a native module.
    NotAsked,
}
