//! Finding displays on an I2C bus.

use std::path::Path;

use anyhow::Result;
use textlcd::detect::{self, Identity};
use textlcd_spec::{Expander, Module, Port};

use super::fault::{Fault, I2C, list};
use super::framing::Framing;
use super::i2c::{self, Fallback, I2c};
use crate::device::linux::presence::{Presence, advice_on_silence};
use crate::device::{bus_user::explain, kind::Kind};

/// Confirms that something is at `wanted`, or else at one of the kind's usual addresses. Other chips
/// share the rest, so a display is only used there when it is asked for.
pub fn find(bus: &Path, kind: Kind, module: Module, wanted: Option<u8>) -> Result<u8, Fault> {
    let usual = kind.usual_addresses(module);
    let candidates = wanted.map_or_else(|| usual.clone(), |address| vec![address]);
    let is_native = kind == Kind::I2c;
    let fallback = if is_native {
        Fallback::Knock
    } else {
        Fallback::Read
    };
    for &address in &candidates {
        match i2c::ask(bus, address, fallback)? {
            Presence::Answers => return Ok(address),
            Presence::Claimed => return Err(i2c::claimed(bus, address)),
            _ => {}
        }
    }
    let at_native = if is_native {
        Fallback::Knock
    } else {
        Fallback::Refrain
    };
    let found = ask_each(bus, at_native, |address| match is_native {
        true => usual.contains(&address),
        false => kind.has_address(address),
    })?;
    let others: Vec<_> = found
        .iter()
        .filter(|found| found.1 == Presence::Answers)
        .map(|found| found.0)
        .collect();
    let usual = others.iter().find(|other| usual.contains(other));
    let next_step = match usual.or(others.first()) {
        Some(likeliest) => format!(
            "Something answers at {}. If that is the display, give `address={likeliest:#04x}`.",
            list(&others)
        ),
        None => advice_on_silence(&found).to_owned(),
    };
    Err(Fault::no_answer(bus, &candidates, next_step))
}

/// What is at each address that a display can have, or just at `only`. It sends no data.
pub fn survey(bus: &Path, only: Option<u8>) -> Result<Vec<(u8, Presence)>> {
    let is_wanted = |address| only.is_none_or(|only| only == address);
    Ok(ask_each(bus, Fallback::Refrain, |address| {
        Expander::Pcf8574.has_address(address) && is_wanted(address)
    })?)
}

/// `at_native` is for the addresses of controllers with an I2C port of their own.
fn ask_each(
    bus: &Path,
    at_native: Fallback,
    is_wanted: impl Fn(u8) -> bool,
) -> Result<Vec<(u8, Presence)>, Fault> {
    let ask = |address| {
        let fallback = if Port::I2C_ADDRESSES.contains(&address) {
            at_native
        } else {
            Fallback::Read
        };
        Ok((address, i2c::ask(bus, address, fallback)?))
    };
    (0..0x80)
        .filter(|&address| is_wanted(address))
        .map(ask)
        .collect()
}

/// Writes to the chip at `address` to learn what it is and how it is wired.
pub fn identify(bus: &Path, address: u8) -> Result<Identity> {
    let _lock = I2C.lock(bus)?;
    // Its messages are too short to be cut, whatever the framing.
    detect::identify(&mut I2c::new(bus, Framing::Bare), address).map_err(explain)
}
