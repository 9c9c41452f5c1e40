//! The evidence in how a bus moves, whatever it carries.

use textlcd_sim::Pin;

use super::{
    line::{Line, are_alike, median},
    strobes::Strobes,
    wires::Wires,
};

/// E has pulses that are all alike, and is no clock.
pub const STROBE: f32 = 12.0;
/// The other lines move only as E has them do.
const IN_STEP: f32 = 6.0;
/// The same frame over and over says little, but noise does not repeat itself.
const REFRESH: f32 = 12.0;
/// Among a counter's bits, some choice always looks a little like text.
const COUNTER: f32 = -400.0;

/// A strobe's pulses are alike and no longer than the gaps, and unlike a clock's they pause.
pub fn looks_like_strobe(line: &Line) -> bool {
    let pulses = line.pulses(true);
    let (Some(pulse), Some(gap)) = (median(pulses.clone()), median(line.pulses(false))) else {
        return false;
    };
    if pulse < gap / 4 {
        // They may be one or two samples long.
        are_alike(&pulses, 90, 2.0)
    } else {
        // So may a data line's be one or two strobes long.
        are_alike(&pulses, 90, 1.5) && pulse / 2 <= gap && line.steady_period().is_none()
    }
}

/// In bits. The pace of an expander's outputs is that of its bus, and says nothing; but a host that
/// strobes through one takes care to lower E in a write of its own.
pub fn evidence(
    wires: &Wires,
    strobes: &Strobes,
    lines: &[Line],
    is_expander: bool,
    is_repetitive: bool,
) -> f32 {
    let e = &lines[strobes.e];
    let latched = || wires.latched_pins().filter_map(|pin| wires[pin]);
    let is_strobe = if is_expander {
        let moves = |time| latched().any(|line| lines[line].edges().binary_search(time).is_ok());
        strobes.times.iter().filter(|time| moves(time)).count() * 10 <= strobes.times.len()
    } else {
        looks_like_strobe(e)
    };
    let in_step = IN_STEP * f32::from(latched().all(|line| strobes.doubts[line] == 0.0));
    if is_strobe {
        let is_refresh =
            is_repetitive && wires[Pin::Rs].is_some_and(|rs| lines[rs].edge_count() > 2);
        STROBE + in_step + REFRESH * f32::from(is_refresh)
    } else if is_clock(e) && latched().filter(|&line| is_clock(&lines[line])).count() >= 2 {
        COUNTER
    } else if is_clock(e) {
        in_step
    } else {
        0.0
    }
}

fn is_clock(line: &Line) -> bool {
    line.edge_count() >= 12 && line.steady_period().is_some()
}

/// Whether two lines pulse as one routine would pulse them.
pub fn pulse_alike(one: &Line, other: &Line) -> bool {
    let (mut pulses, others) = (one.pulses(true), other.pulses(true));
    pulses.truncate(others.len());
    are_alike(&[pulses, others].concat(), 90, 2.0)
}
