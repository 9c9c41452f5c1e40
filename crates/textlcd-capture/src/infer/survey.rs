//! Watches a capture's edges go by, and looks for a display whenever a line has had enough of them
//! to be its clock. Memory is bounded, and the looks grow rarer as they keep finding nothing.

use itertools::Itertools;
use textlcd_sim::{Connection, Pin};
use textlcd_spec::BusWidth;

use super::{
    i2c::Buses, parallel, reading::Reading, score::Score, spi, strobes, view::View,
    weights::verdict::AMPLE,
};
use crate::pins::{Family, Hookup, Wires};

/// A line has had at least so many edges if a host has tried to send text over it.
const FEWEST_EDGES: usize = 8;
/// The edges kept of all lines together (32 MB), and at most of one.
const ALL_EDGES: usize = 1 << 22;
const MOST_EDGES: usize = 1 << 16;

/// How many edges of each line may be kept: a power of two.
pub fn edges_kept(lines: usize) -> usize {
    (ALL_EDGES / lines.next_power_of_two()).min(MOST_EDGES)
}

#[derive(Debug, Default)]
pub struct Survey {
    pub buses: Buses,
    /// The best reading of each device so far.
    readings: Vec<Reading>,
    /// The edges that the busiest line had when all were last tried as E.
    all_tried_at: usize,
}

impl Survey {
    pub fn is_settled(&self) -> bool {
        self.readings.iter().any(|reading| reading.is_settled)
    }

    /// Tries a line that has as many edges as are kept, before the older half are forgotten. It may
    /// be an unrelated clock, so each time that the busiest line's edges have doubled, every line
    /// with enough pulses is tried as E.
    pub fn look(&mut self, clock: usize, view: &View) {
        let edges = view.lines()[clock].edge_count();
        let is_thorough = edges.is_power_of_two();
        if self.look_serial(clock, view, false, is_thorough) || !is_thorough {
            return;
        }
        let tries_all = edges > self.all_tried_at;
        self.all_tried_at = self.all_tried_at.max(edges);
        let may_strobe = |&e: &usize| {
            let (line, is_named) = (&view.lines()[e], view.hints.is_named(Pin::E, e));
            (tries_all || e == clock)
                && line.edge_count() >= strobes::WINDOW
                && (is_named || line.steady_period().is_none())
        };
        let candidates = (0..view.lines().len()).filter(may_strobe).collect_vec();
        self.look_parallel(&candidates, view);
    }

    /// Tries every line, at the end of the capture.
    pub fn look_last(&mut self, view: &View) {
        let clocks = (0..view.lines().len())
            .filter(|&line| view.lines()[line].edge_count() >= 2)
            .sorted_by_key(|&line| !view.hints.is_named(Pin::Scl, line))
            .collect_vec();
        self.look_parallel(&clocks, view);
        for clock in clocks {
            let is_explained = |reading: &Reading| {
                reading.score.bits() >= AMPLE
                    && reading
                        .hookup
                        .wires
                        .pin_on(clock)
                        .is_some_and(|pin| Pin::DATA.contains(&pin))
            };
            if !self.is_settled() && !self.readings.iter().any(is_explained) {
                self.look_serial(clock, view, true, true);
            }
        }
    }

    /// Returns whether the line clocks an I2C bus.
    fn look_serial(&mut self, clock: usize, view: &View, is_last: bool, is_thorough: bool) -> bool {
        let request = view.request;
        if request.allows(Family::I2c)
            && let Some(readings) = self.buses.look(clock, view, is_last)
        {
            readings.into_iter().for_each(|reading| self.add(reading));
            return true;
        }
        if request.allows(Family::Spi)
            && let Some(reading) = spi::look(clock, view, is_thorough)
        {
            self.add(reading);
        }
        false
    }

    fn look_parallel(&mut self, candidates: &[usize], view: &View) {
        let allowed = view.request.allows(Family::Parallel);
        let Some(fit) = allowed
            .then(|| parallel::find(view.all_lines, candidates, view.hints))
            .flatten()
        else {
            return;
        };
        let Hookup { connection, wires } = direct(fit.wires, view);
        self.add(Reading {
            is_expected: fit.is_expected,
            rival: fit.rival.map(|rival| direct(rival, view)),
            oddity: fit.oddity,
            ..Reading::new(connection, wires, fit.score, fit.is_settled)
        });
    }

    fn add(&mut self, reading: Reading) {
        let same = |other: &&mut Reading| other.hookup.address() == reading.hookup.address();
        match self.readings.iter_mut().find(same) {
            Some(known) if known.score.bits() >= reading.score.bits() => {
                known.is_settled |= reading.is_settled
            }
            Some(known) => *known = reading,
            None => self.readings.push(reading),
        }
    }

    /// The best reading, and the addresses of other displays on an I2C bus.
    pub fn verdict(&self, view: &View) -> Option<(Reading, Vec<u8>)> {
        let best = Reading::best(self.readings.iter().cloned())
            .or_else(|| self.buses.unanswered(view.request))
            .or_else(|| without_strobes(view))?;
        let others = self
            .readings
            .iter()
            .filter(|other| other.hookup != best.hookup && other.score.bits() >= AMPLE);
        let others = others.filter_map(|other| other.hookup.address()).collect();
        Some((best, others))
    }
}

/// A host that is wired straight to the parallel port.
fn direct(wires: Wires, view: &View) -> Hookup {
    Hookup {
        connection: match wires.width() {
            BusWidth::Four => Connection::Parallel4,
            BusWidth::Eight => Connection::Parallel8,
        },
        wires: wires.with(Pin::Backlight, view.hints.fixed.wires[Pin::Backlight]),
    }
}

/// A bus that the names or the user spell out, whose data lines move while its E does not.
fn without_strobes(view: &View) -> Option<Reading> {
    let fixed = &view.hints.fixed;
    let edges = |wires: &Wires, pin| wires[pin].map_or(0, |line| view.lines()[line].edge_count());
    let is_dead = |wires: &&Wires| {
        let moving = wires
            .latched_pins()
            .filter(|&pin| edges(wires, pin) >= FEWEST_EDGES);
        edges(wires, Pin::E) < 2
            && moving.count() >= strobes::FEWEST_FOLLOWERS
            && fixed.agrees_with(wires)
    };
    let given = fixed.has_whole_bus().then_some(&fixed.wires);
    let dead = view.hints.presets.iter().chain(given).rfind(is_dead)?;
    let Hookup { connection, wires } = direct(*dead, view);
    Some(Reading::new(connection, wires, Score::default(), true))
}
