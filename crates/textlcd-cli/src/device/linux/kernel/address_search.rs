//! Finding displays on an I2C bus.

use std::path::Path;

use anyhow::Result;
use textlcd::detect::{self, Identity};
use textlcd_spec::{Expander, Port};

use super::fault::{Fault, I2C};
use super::framing::Framing;
use super::i2c::{self, CHECK_THE_CABLE, I2c};
use crate::device::{explain, kind::Kind, linux::Presence};

/// Confirms that something is at `wanted`, or else at one of the kind's usual addresses. Other chips
/// share the rest, so a display is only used there when it is asked for.
pub fn find(bus: &Path, kind: Kind, wanted: Option<u8>) -> Result<u8, Fault> {
    let candidates =
        wanted.map_or_else(|| kind.usual_addresses().to_vec(), |address| vec![address]);
    for &address in &candidates {
        match i2c::ask(bus, address, kind != Kind::I2c)? {
            // Where it cannot be asked, the first write will tell.
            Presence::Answers | Presence::NotAsked => return Ok(address),
            Presence::Claimed => return Err(i2c::claimed(bus, address)),
            Presence::Silent => {}
        }
    }
    let found = ask_each(bus, |address| kind.has_address(address))?;
    let others: Vec<_> = found
        .iter()
        .filter(|found| found.1 == Presence::Answers)
        .map(|found| found.0)
        .collect();
    let usual = others
        .iter()
        .find(|other| kind.usual_addresses().contains(other));
    let next_step = match usual.or(others.first()) {
        Some(likeliest) => format!(
            "Something answers at {}. If that is the display, give `address={likeliest:#04x}`.",
            i2c::list(&others)
        ),
        None => CHECK_THE_CABLE.to_owned(),
    };
    Err(Fault::no_answer(bus, &candidates, next_step))
}

/// The addresses that a display can have and that are not silent; or just `only`, if it is not.
pub fn survey(bus: &Path, only: Option<u8>) -> Result<Vec<(u8, Presence)>> {
    let is_wanted = |address| only.is_none_or(|only| only == address);
    Ok(ask_each(bus, |address| {
        Expander::Pcf8574.has_address(address) && is_wanted(address)
    })?)
}

fn ask_each(bus: &Path, is_wanted: impl Fn(u8) -> bool) -> Result<Vec<(u8, Presence)>, Fault> {
    let mut found = Vec::new();
    for address in (0..0x80).filter(|&address| is_wanted(address)) {
        let may_read = !Port::I2C_ADDRESSES.contains(&address);
        found.push((address, i2c::ask(bus, address, may_read)?));
    }
    found.retain(|found| found.1 != Presence::Silent);
    Ok(found)
}

/// Writes to the chip at `address` to learn what it is and how it is wired.
pub fn identify(bus: &Path, address: u8) -> Result<Identity> {
    let _lock = super::lock(bus, &I2C)?;
    // Its messages are too short to be cut, whatever the framing.
    detect::identify(&mut I2c::new(bus, Framing::Bare), address).map_err(explain)
}
