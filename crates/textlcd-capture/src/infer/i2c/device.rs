//! Tells whether the writes to one I2C address are for a display, and through which chip.

use itertools::Itertools;
use textlcd_sim::Connection;
use textlcd_spec::{Expander, Port};

use super::bus::{self, Transfer};
use crate::{
    infer::{
        backpack::Backpack,
        reading::Reading,
        score::{Part, Score},
        traffic::{Excerpt, plain_text_length},
        weights::{
            shape::{AT_HOME, WELL_FORMED},
            verdict::{AMPLE, CONVINCING, ENOUGH},
        },
    },
    pins::{Device, Request, Wires},
};

/// The registers that set an MCP's outputs, in either of the MCP23017's two layouts.
const MCP23008_OUTPUTS: [u8; 2] = [0x09, 0x0A];
const MCP23017_OUTPUTS: [u8; 6] = [0x12, 0x13, 0x14, 0x15, 0x19, 0x1A];
const CONTROL_BYTES: [u8; 4] = [0x00, 0x40, 0x80, 0xC0];

/// The traffic on a bus, and one address on it.
#[derive(Clone, Copy)]
pub struct Writes<'a> {
    pub address: u8,
    pub transfers: &'a [Transfer],
    pub bus: Wires,
}

impl Writes<'_> {
    /// The best reading, if they are to a display.
    pub fn read(self, request: &Request) -> Option<Reading> {
        if request.address.is_some_and(|given| given != self.address) {
            return None;
        }
        self.iter().find(|write| !write.bytes.is_empty())?;
        let is_usual = Expander::Pcf8574.has_address(self.address);
        let is_given = request.address.is_some() || (request.device.is_some() && is_usual);
        let mut reading = self.best(request, is_given);
        let is_doubtful = reading
            .as_ref()
            .is_none_or(|it| it.score.bits() < CONVINCING || it.oddity.is_some());
        if request.device.is_some() && is_given && is_doubtful {
            reading = self.with_belief(reading, request);
        }
        // Where no display lives, it takes more to prove one.
        reading.filter(|reading| is_given || is_usual || reading.score.bits() >= AMPLE)
    }

    /// The user has named the hardware, and its traffic makes little sense. It may be for another.
    fn with_belief(self, given: Option<Reading>, request: &Request) -> Option<Reading> {
        let outputs = |connection| match connection {
            Connection::Backpack { wiring, .. } => {
                Some((wiring.expander(), wiring.data(), wiring.rs(), wiring.e()))
            }
            _ => None,
        };
        let given = given.or_else(|| self.unread(request))?;
        let is_better = |free: &Reading| {
            outputs(free.hookup.connection) != outputs(given.hookup.connection)
                && free.oddity.is_none()
                && free.score.bits() >= given.score.bits() + ENOUGH
        };
        let believed = self.best(&Request::default(), false).filter(is_better);
        Some(Reading {
            is_settled: given.is_settled || believed.as_ref().is_some_and(|it| it.is_settled),
            believed: believed.map(|believed| believed.hookup.connection),
            ..given
        })
    }

    /// The usual board with the chip that the user has named, whose outputs show no display.
    fn unread(self, request: &Request) -> Option<Reading> {
        let Some(Device::Backpack(expander)) = request.device else {
            return None;
        };
        let (wiring, address) = (textlcd_spec::Wiring::usual(expander), self.address);
        Some(Reading::new(
            Connection::Backpack { wiring, address },
            self.bus,
            Score::default(),
            false,
        ))
    }

    fn best(self, request: &Request, is_given: bool) -> Option<Reading> {
        let backpacks = [Expander::Pcf8574, Expander::Mcp23008, Expander::Mcp23017].into_iter();
        let backpacks = backpacks.filter_map(|expander| self.backpack(expander, request, is_given));
        Reading::best(backpacks.chain(self.native(request, is_given)))
    }

    fn backpack(self, expander: Expander, request: &Request, is_given: bool) -> Option<Reading> {
        let is_well_formed = match expander {
            Expander::Mcp23008 => self.mostly_begin_with(&MCP23008_OUTPUTS),
            Expander::Mcp23017 => self.mostly_begin_with(&MCP23017_OUTPUTS),
            _ => false,
        };
        let may_be = is_well_formed || expander == Expander::Pcf8574;
        (request
            .device
            .map_or(may_be, |given| given == Device::Backpack(expander)))
        .then_some(())?;
        let Self { address, bus, .. } = self;
        let outputs = bus::as_outputs(expander, self.iter());
        let reading = Backpack {
            expander,
            address,
            bus,
        }
        .read(&outputs, request, is_given)?;
        let score = reading
            .score
            .plus(Part::Shape, WELL_FORMED * f32::from(is_well_formed));
        Some(Reading { score, ..reading })
    }

    fn native(self, request: &Request, is_given: bool) -> Option<Reading> {
        let is_well_formed = !request.has_outputs() && self.mostly_begin_with(&CONTROL_BYTES);
        (request
            .device
            .map_or(is_well_formed, |given| given == Device::NativeI2c))
        .then_some(())?;
        let bytes = bus::as_native(self.iter());
        let is_at_home = Port::I2C_ADDRESSES.contains(&self.address);
        // At an expander's address, an instruction alone may be a write to its first register.
        let is_plain = plain_text_length(&bytes.iter().map(|byte| byte.1).collect_vec())
            .is_some_and(|length| is_at_home || length >= 2);
        let score = Score::of(Part::Traffic, Excerpt::evidence_of_bytes(&bytes))
            .plus(Part::Shape, WELL_FORMED + AT_HOME * f32::from(is_at_home));
        let connection = Connection::I2c {
            address: self.address,
        };
        let is_settled =
            score.bits() >= CONVINCING || (request.address.is_some() && request.device.is_some());
        (is_given || is_plain || (!bytes.is_empty() && score.bits() >= ENOUGH))
            .then(|| Reading::new(connection, self.bus, score, is_settled))
    }

    fn iter(&self) -> impl Iterator<Item = &Transfer> + Clone {
        bus::writes_to(self.address, self.transfers)
    }

    fn mostly_begin_with(self, firsts: &[u8]) -> bool {
        let long = self.iter().filter(|write| write.bytes.len() >= 2);
        let matching = long
            .clone()
            .filter(|write| firsts.contains(&write.bytes[0].1));
        matching.count() * 2 > long.count()
    }
}
