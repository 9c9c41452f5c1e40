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
mod presence;

pub use description::{Description, device_file};
pub use kernel::{Device, Guard, has_light, identify, survey};
pub use presence::{Presence, advice_on_silence};
