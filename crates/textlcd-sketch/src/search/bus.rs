//! Looks for a display on the I2C bus. A sketch says nothing to an address that does not answer, so
//! this fits the likeliest hardware, listens, and tries again with what it has learnt.

use std::collections::BTreeMap;

use textlcd_sim::{Connection, Time};
use textlcd_spec::{Expander, LightChip, Port, Wiring};

use super::{CONCLUSIVE_TEXT, Sighting};
use crate::{Hookup, display::Display};

const USUAL_ADDRESS: u8 = 0x27;
const INTERVAL: Time = Time::from_ms(50);
/// A sketch that calls more addresses than this in vain is scanning the bus.
const MOST_MISSED: usize = 4;
/// Hardware that has had so many bytes, and has not made a display's traffic of them, is not the right one.
const FAIR_TRIAL: usize = 120;
/// More than any start-up and its first text take.
const MOST_BYTES: usize = 4_000;

#[derive(Debug, Default)]
pub struct BusSearch {
    /// How often each address has been called in vain in this run.
    missed: BTreeMap<u8, usize>,
    /// How many bytes have been taken in this run.
    bytes: usize,
    /// When the last look was, and how many bytes it saw.
    looked: (Time, usize),
    /// How much text bears out the hardware that is fitted, once it is known to be a display.
    text: Option<usize>,
    tried: Vec<Connection>,
}

impl BusSearch {
    pub fn first_guess() -> Hookup {
        Hookup::new(
            Connection::Backpack {
                wiring: Wiring::YWROBOT,
                address: USUAL_ADDRESS,
            },
            Vec::new(),
        )
    }

    pub fn miss(&mut self, address: u8) {
        *self.missed.entry(address).or_default() += 1;
    }

    pub fn take_byte(&mut self) {
        self.bytes = self.bytes.saturating_add(1);
    }

    pub fn has_found(&self) -> bool {
        self.text.is_some()
    }

    /// The addresses that were called in vain, the most called first. Those of a scan do not count.
    pub fn missed(&self) -> Vec<u8> {
        let of_scans = match self.missed.len() > MOST_MISSED {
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

    /// What it has learnt, for a run from the start.
    pub fn restarted(&self) -> Self {
        Self {
            text: self.text,
            tried: self.tried.clone(),
            ..Self::default()
        }
    }

    /// Returns other hardware to try, if the sketch has spoken against what is fitted.
    pub fn look(&mut self, now: Time, fitted: &Display) -> Option<Hookup> {
        if now - self.looked.0 < INTERVAL {
            return None;
        }
        let seen = std::mem::replace(&mut self.looked, (now, self.bytes)).1;
        if self.bytes > seen
            && seen < MOST_BYTES
            && self.text != Some(CONCLUSIVE_TEXT)
            && let Some(sighting) = Sighting::within(fitted.opening())
            && Some(sighting.text) > self.text
        {
            self.text = Some(sighting.text);
            if is_other_hardware(&sighting, fitted.hookup.connection) {
                return Some(Hookup::new(sighting.connection, Vec::new()));
            }
        }
        match self.has_found() {
            true => self.with_its_light(&fitted.hookup),
            false => self.next_guess(&fitted.hookup),
        }
    }

    fn with_its_light(&self, fitted: &Hookup) -> Option<Hookup> {
        let lacks_light = fitted.port() == Port::I2c && fitted.light_chip.is_none();
        let light_chip = self.missed().into_iter().find_map(LightChip::at);
        (lacks_light && light_chip.is_some()).then(|| Hookup {
            light_chip,
            ..fitted.clone()
        })
    }

    /// A library may read its expander, and so go astray on another.
    fn next_guess(&mut self, fitted: &Hookup) -> Option<Hookup> {
        if !self.tried.contains(&fitted.connection) {
            self.tried.push(fitted.connection);
        }
        let failed = fitted.address().filter(|_| self.bytes >= FAIR_TRIAL);
        let elsewhere = self
            .missed()
            .into_iter()
            .filter_map(|address| possible_at(address).next());
        let mut guesses = failed.into_iter().flat_map(possible_at).chain(elsewhere);
        guesses.find(|guess| !self.tried.contains(&guess.connection))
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
