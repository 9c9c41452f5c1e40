//! Serial clocks that the samples are too far apart to follow.

use textlcd_sim::{Connection, Pin, Time};
use textlcd_spec::Wiring;

use super::{i2c::bus, line::Line, reading::Reading, score::Score, spi, view::View};
use crate::pins::Wires;

/// A clock has at least this many edges in a byte or two.
const FEWEST_EDGES: usize = 64;
/// A clock is at the limit if one phase in so many is a single sample long.
const ONE_SHORT_IN: usize = 5;
/// A capture's two ends may each cut a frame.
const CUT_FRAMES: usize = 2;

/// Whether a line changes so often that a pulse could fall between two samples.
pub fn is_at_the_limit(line: &Line, view: &View) -> bool {
    let Some(period) = view.resolution.filter(|&period| period > Time::ZERO) else {
        return false;
    };
    let phases = line.edges().windows(2);
    let short = phases
        .filter(|phase| (phase[1] - phase[0]) * 2 < period * 3)
        .count();
    line.edges().len() >= FEWEST_EDGES && short * ONE_SHORT_IN >= line.edges().len()
}

/// The clock of a serial bus, if it is at the limit and its frames lack pulses.
pub fn lost_clock(wires: &Wires, view: &View) -> Option<Pin> {
    let line = |pin| wires[pin].map(|line| &view.all_lines[line]);
    let (clock, broken) = match (line(Pin::Scl).zip(line(Pin::Sda)), line(Pin::Sclk)) {
        (Some((scl, sda)), _) => (
            Pin::Scl,
            (is_at_the_limit(scl, view) || is_at_the_limit(sda, view))
                .then(|| bus::frames(scl, sda, Time::ZERO).broken)?,
        ),
        (_, Some(sclk)) => {
            let frames = line(Pin::Csb).or(line(Pin::Rs))?;
            (
                Pin::Sclk,
                is_at_the_limit(sclk, view).then(|| spi::broken_frames(sclk, frames))?,
            )
        }
        _ => return None,
    };
    (broken > CUT_FRAMES).then_some(clock)
}

/// A serial bus that only its names show, since too little is left of its clock to decode it.
pub fn named_bus(view: &View) -> Option<Reading> {
    let line = |pin| view.hints.fixed.wires[pin].or(view.hints.named(pin).first().copied());
    let wires = |pins: &[Pin]| {
        pins.iter()
            .map(|&pin| Some((pin, line(pin)?)))
            .collect::<Option<Wires>>()
    };
    let backpack = Connection::Backpack {
        wiring: Wiring::YWROBOT,
        address: bus::USUAL_ADDRESS,
    };
    let buses = [
        (backpack, wires(&[Pin::Scl, Pin::Sda])),
        (
            Connection::Spi,
            wires(&[Pin::Sclk, Pin::Sid, Pin::Rs, Pin::Csb]),
        ),
    ];
    buses.into_iter().find_map(|(connection, wires)| {
        lost_clock(&wires?, view)?;
        Some(Reading::new(connection, wires?, Score::default(), true))
    })
}
