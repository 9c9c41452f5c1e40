//! Keeps a census of the devices on each I2C bus.

use std::collections::BTreeMap;

use itertools::Itertools;
use textlcd_sim::{Connection, Pin, Time, unshifted_address};
use textlcd_spec::{Expander, Wiring};

use super::{
    bus::{self, USUAL_ADDRESS},
    device::Writes,
};
use crate::{
    infer::{reading::Reading, score::Score, view::View},
    pins::{Device, Request, Wires},
};

/// A host that misses this many addresses is scanning the bus.
const SCAN: usize = 6;
/// The edges of the clock in one byte, and of the data in a START, an address and a STOP.
const FEWEST_SCL_EDGES: usize = 18;
const FEWEST_SDA_EDGES: usize = 4;
/// Sensors live at these shifted addresses too, so a miss there is a display's only if the host
/// goes on calling it, as a start-up does.
const SHARED_WITH_SENSORS: [u8; 3] = [0x10, 0x1E, 0x40];
const START_UP_WRITES: usize = 12;

/// What has been seen on each bus, by its SCL and SDA lines.
#[derive(Debug, Default)]
pub struct Buses(BTreeMap<(usize, usize), Census>);

#[derive(Debug, Default)]
struct Census {
    /// Whether more than a few frames that came out whole by chance speak for the bus.
    is_certain: bool,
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
        if view.lines()[scl].edge_count() < FEWEST_SCL_EDGES || !fixed.allows(Pin::Scl, scl) {
            return None;
        }
        let glitch = view.resolution.map_or(Time::ZERO, |step| {
            bus::glitch_limit(&view.lines()[scl], step)
        });
        let clock = view.lines()[scl].without_glitches(glitch);
        let is_given = fixed.wires[Pin::Sda].and(fixed.wires[Pin::Scl]).is_some();
        let framed = |sda: usize| {
            let frames = bus::frames(&clock, &view.lines()[sda], glitch);
            Some((
                (frames.are_i2c() || is_given).then_some(frames.whole)?,
                view.hints.is_named(Pin::Sda, sda),
                sda,
            ))
        };
        let (_, is_named, sda) = (0..view.lines().len())
            .filter(|&sda| {
                sda != scl
                    && fixed.allows(Pin::Sda, sda)
                    && view.lines()[sda].edge_count() >= FEWEST_SDA_EDGES
            })
            .filter_map(framed)
            .max()?;

        let transfers = bus::transfers(&view.lines()[scl], &view.lines()[sda], glitch);
        let census = self.0.entry((scl, sda)).or_default();
        census.glitch = glitch;
        census.is_certain = census.is_certain || is_given || is_named || bus::keeps_pace(&clock);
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
                let writes = Writes {
                    address,
                    transfers: &transfers,
                    bus: wires(scl, sda),
                };
                readings.extend(writes.read(view.request));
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
            let address = census
                .missed_address(request.address)
                .filter(|_| census.is_certain)?;
            let connection = match request.device {
                Some(Device::NativeI2c) => Connection::I2c { address },
                _ => Connection::Backpack {
                    wiring: Wiring::YWROBOT,
                    address,
                },
            };
            let reading = Reading::new(connection, wires(scl, sda), Score::default(), true);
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
    fn is_shifted(&self, address: u8) -> bool {
        let is_insistent = self.devices[&address].unanswered_writes >= START_UP_WRITES;
        unshifted_address(address).is_some()
            && (is_insistent || !SHARED_WITH_SENSORS.contains(&address))
    }

    fn missed_address(&self, given: Option<u8>) -> Option<u8> {
        let may_be_display = |address| match given {
            Some(given) => [given, given >> 1, given << 1].contains(&address),
            None => Expander::Pcf8574.has_address(address) || self.is_shifted(address),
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
        let is_found = self.devices.iter().any(|(&address, tally)| {
            tally.has_answered && may_be_display(address) && !self.is_shifted(address)
        });
        (!(is_only_scanned && is_found)).then_some(address)
    }
}

fn wires(scl: usize, sda: usize) -> Wires {
    Wires::default().with(Pin::Scl, scl).with(Pin::Sda, sda)
}
