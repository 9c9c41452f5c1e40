//! Finds I2C buses, and the displays among the devices on them.

pub mod bus;

use std::collections::BTreeMap;

use itertools::Itertools;
use textlcd_sim::{Connection, Pin, Time};
use textlcd_spec::{Expander, Port, Wiring};

use self::bus::Transfer;
use super::{
    View,
    backpack::Backpack,
    reading::{CONVINCING, ENOUGH, Reading},
    traffic::{Excerpt, plain_text_length},
    wires::Wires,
};
use crate::pins::{Device, Request};

/// The evidence in writes that are built as a chip's protocol wants, whatever they say.
const WELL_FORMED: f32 = 12.0;
/// A host that misses this many addresses is scanning the bus.
const SCAN: usize = 6;
const USUAL_ADDRESS: u8 = 0x27;

/// What has been seen on each bus, by its SCL and SDA lines.
#[derive(Debug, Default)]
pub struct Buses(BTreeMap<(usize, usize), Census>);

#[derive(Debug, Default)]
struct Census {
    glitch: Time,
    devices: BTreeMap<u8, Tally>,
}

#[derive(Debug, Default)]
struct Tally {
    has_answered: bool,
    unanswered_writes: usize,
    looks: usize,
}

impl Buses {
    /// The displays on the bus that `scl` clocks; `None` if it clocks none.
    pub fn look(&mut self, scl: usize, view: &View, is_last: bool) -> Option<Vec<Reading>> {
        let fixed = &view.hints.fixed;
        if view.lines[scl].edge_count() < 18 || !fixed.allows(Pin::Scl, scl) {
            return None;
        }
        let glitch = view
            .resolution
            .map_or(Time::ZERO, |step| bus::glitch_limit(&view.lines[scl], step));
        let clock = view.lines[scl].without_glitches(glitch);
        let is_given = fixed.wires[Pin::Sda].and(fixed.wires[Pin::Scl]).is_some();
        let framed = |sda: usize| {
            let transfers =
                bus::framed_transfers(&clock, &view.lines[sda].without_glitches(glitch));
            Some((
                transfers.or(is_given.then_some(0))?,
                view.hints.is_named(Pin::Sda, sda),
                sda,
            ))
        };
        let (.., sda) = (0..view.lines.len())
            .filter(|&sda| {
                sda != scl && fixed.allows(Pin::Sda, sda) && view.lines[sda].edge_count() >= 4
            })
            .filter_map(framed)
            .max()?;

        let transfers = bus::transfers(&view.lines[scl], &view.lines[sda], glitch);
        let census = self.0.entry((scl, sda)).or_default();
        census.glitch = glitch;
        for transfer in &transfers {
            let tally = census.devices.entry(transfer.address).or_default();
            tally.has_answered |= transfer.is_answered;
            tally.unanswered_writes += usize::from(!transfer.is_answered && !transfer.is_read);
        }
        let mut readings = Vec::new();
        for address in transfers.iter().map(|transfer| transfer.address).unique() {
            let tally = census.devices.entry(address).or_default();
            tally.looks += 1;
            // A busy device that is no display must not slow the whole pass.
            if is_last || tally.looks.is_power_of_two() {
                readings.extend(read_device(
                    address,
                    &transfers,
                    wires(scl, sda),
                    view.request,
                ));
            }
        }
        Some(
            readings
                .into_iter()
                .map(|reading| Reading { glitch, ..reading })
                .collect(),
        )
    }

    /// A display that the host calls and cannot reach. Most hosts give up at the address, so there
    /// is no traffic to recognise.
    pub fn unanswered(&self, request: &Request) -> Option<Reading> {
        self.0.iter().find_map(|(&(scl, sda), census)| {
            let address = census.missed_address(request.address)?;
            let connection = match request.device {
                Some(Device::NativeI2c) => Connection::I2c { address },
                _ => Connection::Backpack {
                    wiring: Wiring::YWROBOT,
                    address,
                },
            };
            let reading = Reading::new(connection, wires(scl, sda), 0.0, true);
            Some(Reading {
                glitch: census.glitch,
                ..reading
            })
        })
    }

    /// For each bus: its wires, the addresses that answered, and those that did not.
    pub fn addresses(&self) -> impl Iterator<Item = (Wires, Vec<u8>, Vec<u8>)> {
        self.0.iter().map(|(&(scl, sda), census)| {
            let (answered, silent) = census
                .devices
                .keys()
                .partition(|address| census.devices[address].has_answered);
            (wires(scl, sda), answered, silent)
        })
    }
}

impl Census {
    fn missed_address(&self, given: Option<u8>) -> Option<u8> {
        let may_be_display = |address| {
            given.map_or(Expander::Pcf8574.has_address(address), |given| {
                given == address
            })
        };
        let missed = || {
            self.devices
                .iter()
                .filter(|(_, tally)| !tally.has_answered && tally.unanswered_writes > 0)
        };
        let (&address, tally) = (missed().filter(|(address, _)| may_be_display(**address)))
            .max_by_key(|(address, tally)| (tally.unanswered_writes, **address == USUAL_ADDRESS))?;
        // A scan that finds a display has not failed.
        let is_only_scanned = missed()
            .filter(|other| other.1.unanswered_writes >= tally.unanswered_writes)
            .count()
            >= SCAN;
        let is_found = self
            .devices
            .iter()
            .any(|(&address, tally)| tally.has_answered && may_be_display(address));
        (!(is_only_scanned && is_found)).then_some(address)
    }
}

fn wires(scl: usize, sda: usize) -> Wires {
    Wires::default().with(Pin::Scl, scl).with(Pin::Sda, sda)
}

/// The best reading of the writes to one address, if they are to a display.
fn read_device(
    address: u8,
    transfers: &[Transfer],
    bus: Wires,
    request: &Request,
) -> Option<Reading> {
    if request.address.is_some_and(|given| given != address) {
        return None;
    }
    let writes = bus::writes_to(address, transfers);
    writes.clone().find(|write| !write.bytes.is_empty())?;
    let is_given = request.address.is_some()
        || (request.device.is_some() && Expander::Pcf8574.has_address(address));
    let is_told = |device| request.device.map(|given| given == device);
    // Where no display lives, it takes more to prove one.
    let is_likely = is_given || Expander::Pcf8574.has_address(address);
    let begins = |firsts: &[u8]| {
        let long = writes.clone().filter(|write| write.bytes.len() >= 2);
        let matching = long
            .clone()
            .filter(|write| firsts.contains(&write.bytes[0].1));
        matching.count() * 2 > long.count()
    };

    let backpack = |expander| {
        // The registers that set the outputs, in either of the MCP23017's two layouts.
        let is_well_formed = match expander {
            Expander::Mcp23008 => begins(&[0x09, 0x0A]),
            Expander::Mcp23017 => begins(&[0x12, 0x13, 0x14, 0x15, 0x19, 0x1A]),
            _ => false,
        };
        if !is_told(Device::Backpack(expander))
            .unwrap_or(is_well_formed || expander == Expander::Pcf8574)
        {
            return None;
        }
        let outputs = bus::as_outputs(expander, writes.clone());
        let mut reading = Backpack {
            expander,
            address,
            bus,
        }
        .read(&outputs, request, is_given)?;
        reading.score += if is_well_formed { WELL_FORMED } else { 0.0 };
        Some(reading)
    };
    let native = || {
        let is_well_formed = !request.has_outputs() && begins(&[0x00, 0x40, 0x80, 0xC0]);
        is_told(Device::NativeI2c)
            .unwrap_or(is_well_formed)
            .then_some(())?;
        let bytes = bus::as_native(writes.clone());
        let (excerpt, in_order) = Excerpt::of_bytes(&bytes);
        let is_at_home = Port::I2C_ADDRESSES.contains(&address);
        let at_home = if is_at_home { WELL_FORMED } else { 0.0 };
        // At an expander's address, an instruction alone may be a write to its first register.
        let is_plain = plain_text_length(&bytes.iter().map(|byte| byte.1).collect_vec())
            .is_some_and(|length| is_at_home || length >= 2);
        let evidence = excerpt.evidence_of_display(&in_order) + WELL_FORMED + at_home;
        let reading = Reading::new(
            Connection::I2c { address },
            bus,
            evidence,
            evidence >= CONVINCING,
        );
        (is_given || is_plain || (!bytes.is_empty() && evidence >= ENOUGH)).then_some(reading)
    };
    let backpacks = [Expander::Pcf8574, Expander::Mcp23008, Expander::Mcp23017]
        .into_iter()
        .filter_map(backpack);
    Reading::best(backpacks.chain(native()))
        .filter(|reading| is_likely || reading.score >= 2.0 * ENOUGH)
}
