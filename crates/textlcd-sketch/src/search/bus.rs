//! Looks for a display on the I2C bus. A sketch says nothing to an address that does not answer, so
//! this fits the likeliest hardware, listens, and tries again with what it has learnt.

use std::collections::BTreeMap;

use textlcd_sim::{Connection, Time};
use textlcd_spec::{Expander, LightChip, Port, Wiring};

use super::{CONCLUSIVE_TEXT, Sighting};
use crate::{Hookup, display::Display};

/// Where displays are as they come from the shop. The other addresses that they can have are mostly a sensor's.
pub const USUAL_ADDRESSES: [u8; 4] = [0x27, Port::FIXED_I2C_ADDRESS, 0x3F, 0x20];
const INTERVAL: Time = Time::from_ms(50);
/// A sketch that calls more addresses than this in vain is scanning the bus.
const MOST_MISSED: usize = 4;
/// Hardware that has had so many bytes, and has not made a display's traffic of them, is not the right one.
const FAIR_TRIAL: usize = 120;
/// The opening of a recording holds no more.
const MOST_BYTES: usize = 1_000;

#[derive(Debug, Default)]
pub struct BusSearch {
    /// How often each address has been called in vain in this run.
    missed: BTreeMap<u8, usize>,
    /// How many bytes have been taken in this run.
    bytes: usize,
    has_answered: bool,
    has_read: bool,
    /// When the last look was, and how many bytes it saw.
    looked: (Time, usize),
    /// How many the last inference saw.
    inferred: usize,
    /// How much text bears out the hardware that is fitted, once it is known to be a display.
    text: Option<usize>,
    tried: Vec<Connection>,
    /// The first hardware on which the traffic was a garbled display's.
    last_resort: Option<Hookup>,
}

impl BusSearch {
    pub fn first_guess() -> Hookup {
        Hookup::new(
            Connection::Backpack {
                wiring: Wiring::YWROBOT,
                address: USUAL_ADDRESSES[0],
            },
            Vec::new(),
        )
    }

    pub fn take_call(&mut self, address: u8, is_read: bool, is_answered: bool) {
        match is_answered {
            true => (self.has_answered, self.has_read) = (true, self.has_read || is_read),
            false => *self.missed.entry(address).or_default() += 1,
        }
    }

    pub fn take_byte(&mut self) {
        self.bytes = self.bytes.saturating_add(1);
    }

    pub fn has_found(&self) -> bool {
        self.text.is_some()
    }

    /// The addresses that were called in vain, the most called first. Those of a scan do not count.
    pub fn missed(&self) -> Vec<u8> {
        let of_scans = match self.is_scanning() {
            true => self.missed.values().copied().min().unwrap_or_default() + 1,
            false => 0,
        };
        let mut missed: Vec<_> = self
            .missed
            .iter()
            .filter(|(_, calls)| **calls > of_scans)
            .collect();
        missed.sort_by_key(|(_, calls)| std::cmp::Reverse(**calls));
        missed.into_iter().map(|(address, _)| *address).collect()
    }

    fn is_scanning(&self) -> bool {
        self.missed.len() > MOST_MISSED
    }

    /// What it has learnt, for a run from the start.
    pub fn restarted(&self) -> Self {
        Self {
            text: self.text,
            tried: self.tried.clone(),
            last_resort: self.last_resort.clone(),
            ..Self::default()
        }
    }

    /// Returns other hardware to try, if the sketch has spoken against what is fitted.
    pub fn look(&mut self, now: Time, fitted: &Display) -> Option<Hookup> {
        if now - self.looked.0 < INTERVAL {
            return None;
        }
        let is_at_rest = std::mem::replace(&mut self.looked, (now, self.bytes)).1 == self.bytes;
        // Each inference goes through all of the traffic, so a busy bus must have much more to show.
        let has_more = self.bytes > self.inferred * if is_at_rest { 1 } else { 4 };
        let is_open = has_more && self.inferred < MOST_BYTES && self.text != Some(CONCLUSIVE_TEXT);
        if is_open {
            self.inferred = self.bytes;
        }
        let sighting = is_open
            .then(|| Sighting::within(fitted.opening()))
            .flatten();
        if let Some(sighting) = sighting.filter(|sighting| Some(sighting.text) > self.text) {
            let seen = Hookup::new(sighting.connection, Vec::new());
            // A library that reads its expander goes astray on another, and that can look like a display's faults.
            if sighting.is_garbled && self.has_read && !self.has_found() {
                self.last_resort.get_or_insert(seen);
            } else {
                self.text = Some(sighting.text);
                if is_other_hardware(&sighting, fitted.hookup.connection) {
                    return Some(seen);
                }
            }
        }
        match self.has_found() {
            true => self.with_its_light(&fitted.hookup),
            false => self.next_guess(&fitted.hookup),
        }
    }

    fn with_its_light(&self, fitted: &Hookup) -> Option<Hookup> {
        let lacks_light = fitted.connection.port() == Port::I2c && fitted.light_chip.is_none();
        let light_chip = self.missed().into_iter().find_map(LightChip::at);
        (lacks_light && light_chip.is_some()).then(|| Hookup {
            light_chip,
            ..fitted.clone()
        })
    }

    fn next_guess(&mut self, fitted: &Hookup) -> Option<Hookup> {
        if !self.tried.contains(&fitted.connection) {
            self.tried.push(fitted.connection);
        }
        let failed = fitted.address().filter(|_| self.inferred >= FAIR_TRIAL);
        // A scan that has passed over the usual address takes whatever it finds.
        let is_scan_empty = self.is_scanning() && self.bytes == 0 && !self.has_answered;
        let scanned = USUAL_ADDRESSES
            .into_iter()
            .filter(|address| is_scan_empty && self.missed.contains_key(address));
        let elsewhere = (self.missed().into_iter().chain(scanned))
            .filter_map(|address| possible_at(address).next());
        let mut guesses = failed.into_iter().flat_map(possible_at).chain(elsewhere);
        let guess = guesses.find(|guess| !self.tried.contains(&guess.connection));
        guess.or_else(|| {
            let last_resort = self.last_resort.take_if(|_| failed.is_some())?;
            self.text = Some(0);
            Some(last_resort)
        })
    }
}

/// Until there is text, one backpack's wiring can pass for another's.
fn is_other_hardware(sighting: &Sighting, fitted: Connection) -> bool {
    match (sighting.connection, fitted) {
        (Connection::Backpack { wiring: seen, .. }, Connection::Backpack { wiring, .. })
            if seen.expander() == wiring.expander() =>
        {
            seen != wiring && sighting.text > 0
        }
        (seen, _) => seen != fitted,
    }
}

/// The displays that can have an address, the likeliest first.
pub fn possible_at(address: u8) -> impl Iterator<Item = Hookup> {
    let mut boards = [Expander::Pcf8574, Expander::Mcp23017, Expander::Mcp23008]
        .map(|chip| Some(Wiring::usual(chip)))
        .to_vec();
    let built_in = if address == Port::FIXED_I2C_ADDRESS {
        0
    } else {
        boards.len()
    };
    boards.insert(built_in, None);
    boards
        .into_iter()
        .filter_map(move |board| Hookup::on_i2c(board, address).ok())
}
