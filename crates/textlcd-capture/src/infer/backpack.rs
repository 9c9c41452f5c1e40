//! Finds how a port expander is wired to a display, from the values that it was given.

use itertools::Itertools;
use textlcd_sim::{Connection, Pin, Time};
use textlcd_spec::{Expander, Polarity, Wiring};

use super::{
    hints::Hints,
    line::Line,
    parallel,
    reading::Reading,
    score::{Part, Score},
    weights::{belief::KNOWN_BOARD, verdict::ENOUGH},
};
use crate::pins::{Hookup, Request, Wires};

/// The first outputs may only settle the pins after power-on.
const SETTLING_WRITES: usize = 2;

/// An expander's outputs from some time on.
#[derive(Clone, Copy, Debug)]
pub struct Outputs {
    pub time: Time,
    /// The end of the transfer that set them: the next moment at which a replay could begin.
    pub transfer_end: Time,
    pub bits: u16,
}

/// An expander on a bus.
#[derive(Clone, Copy, Debug)]
pub struct Backpack {
    pub expander: Expander,
    pub address: u8,
    /// The channels of the bus.
    pub bus: Wires,
}

pub fn lines(expander: Expander, outputs: &[Outputs]) -> Vec<Line> {
    let line = |bit| {
        let mut line = Line::default();
        for outputs in outputs {
            line.set(outputs.time, outputs.bits >> bit & 1 == 1);
        }
        line
    };
    (0..expander.bits()).map(line).collect()
}

impl Backpack {
    /// `is_given` says that the user has named this device, so that any traffic will do.
    pub fn read(self, outputs: &[Outputs], request: &Request, is_given: bool) -> Option<Reading> {
        let lines = lines(self.expander, outputs);
        let mut fixed = request.outputs.clone();
        fixed.absent.extend(&Pin::DATA[..4]);
        if fixed.wires.iter().any(|(_, bit)| bit >= lines.len()) {
            return None;
        }
        let presets = self.boards().map(Wires::of_board).collect();
        let hints = Hints::of_outputs(lines.len(), presets, fixed);
        let Some(fit) = parallel::find(&lines, &(0..lines.len()).collect_vec(), &hints) else {
            // On a board that the host was not written for, E may never move.
            let wiring = self
                .wiring(request.outputs.wires, &lines, outputs, request)
                .filter(|_| is_given)?;
            let connection = Connection::Backpack {
                wiring,
                address: self.address,
            };
            return Some(Reading::new(connection, self.bus, Score::default(), false));
        };

        let is_known = hints.preset_like(&fit.wires).is_some();
        let known = if is_known { KNOWN_BOARD } else { 0.0 };
        let evidence = fit.evidence + known;
        let hookup = |wires| {
            let wiring = self.wiring(wires, &lines, outputs, request)?;
            let connection = Connection::Backpack {
                wiring,
                address: self.address,
            };
            Some(Hookup {
                connection,
                wires: self.bus,
            })
        };
        let connection = hookup(fit.wires)
            .filter(|_| is_given || evidence >= ENOUGH || (is_known && fit.is_plain))?
            .connection;
        let reading = Reading::new(
            connection,
            self.bus,
            fit.score.plus(Part::Preset, known),
            fit.is_settled,
        );
        Some(Reading {
            rival: fit.rival.and_then(hookup),
            is_expected: is_known,
            oddity: fit.oddity,
            ..reading
        })
    }

    fn boards(self) -> impl Iterator<Item = Wiring> {
        let known = Wiring::KNOWN.iter().map(|known| known.1);
        known.filter(move |board| board.expander() == self.expander)
    }

    /// Adds what the traffic cannot show: the backlight's bit, and which level lights it.
    fn wiring(
        self,
        found: Wires,
        lines: &[Line],
        outputs: &[Outputs],
        request: &Request,
    ) -> Option<Wiring> {
        let bit = |pin| found[pin].map(|bit| bit as u8);
        let data = [bit(Pin::D4)?, bit(Pin::D5)?, bit(Pin::D6)?, bit(Pin::D7)?];
        let bare = Wiring::new(self.expander, data, bit(Pin::Rs)?, bit(Pin::E)?);
        let with_e2 = |wiring: Wiring| bit(Pin::E2).map_or(wiring, |e2| wiring.with_e2(e2));
        let bare = with_e2(bit(Pin::Rw).map_or(bare, |rw| bare.with_rw(rw)));

        let high_share = |mask: u16| {
            outputs
                .iter()
                .filter(|outputs| outputs.bits & mask != 0)
                .count()
                * 2
                > outputs.len()
        };
        // Two boards differ only in their light. The usual one stands unless it would never be lit.
        let is_ever_lit = |board: &Wiring| {
            let is_lit = |outputs: &Outputs| {
                (outputs.bits & board.backlight_mask() != 0)
                    == (board.backlight_polarity() == Polarity::ActiveHigh)
            };
            let strobes = outputs
                .iter()
                .skip(SETTLING_WRITES)
                .filter(|outputs| outputs.bits >> board.e() & 1 == 1);
            strobes.filter(|outputs| is_lit(outputs)).count() > 2
        };
        let is_lit_as_told = |board: &Wiring| {
            request
                .polarity
                .is_none_or(|told| told == board.backlight_polarity())
        };
        let boards = self
            .boards()
            .map(with_e2)
            .filter(|&board| Wires::of_board(board) == found)
            .filter(is_lit_as_told);
        let wiring = if let Some(light) = &request.backlight {
            light.iter().fold(bare, |wiring, &bit| {
                wiring.with_backlight(bit, request.polarity.unwrap_or(Polarity::ActiveHigh))
            })
        } else if let Some(board) = boards.min_by_key(|board| !is_ever_lit(board)) {
            board
        } else {
            let mut spare = (0..lines.len()).filter(|&bit| found.pin_on(bit).is_none());
            let light = spare.find(|bit| high_share(1 << bit));
            light.map_or(bare, |bit| {
                bare.with_backlight(bit as u8, Polarity::ActiveHigh)
            })
        };
        wiring.validate().is_ok().then_some(wiring)
    }
}
