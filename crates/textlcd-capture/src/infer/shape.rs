//! The evidence in how a bus moves, whatever it carries.

use itertools::Itertools;
use textlcd_sim::{Pin, Time};

use super::{
    line::{Line, are_alike, gaps, median},
    strobes::{FEWEST_FOLLOWERS, Strobes},
    weights::shape::*,
};
use crate::pins::Wires;

/// A counter has at least so many lines that move as its bits do.
const COUNTER_BITS: usize = 3;
/// So many edges of a line are enough to tell it from noise.
const GLANCE: usize = 1024;
/// So many strobes hold an initialisation.
const START_UP_STROBES: usize = 12;

/// A strobe's pulses are alike and no longer than the gaps, and unlike a clock's they pause. They
/// are low if E is inverted.
pub fn looks_like_strobe(line: &Line) -> bool {
    let pulses = line.pulses(true);
    if let Some(level) = narrow_level(line) {
        // They may be one or two samples long.
        are_alike(&line.pulses(level), NARROW_PULSES)
    } else {
        // So may a data line's be one or two strobes long.
        let is_short =
            median(pulses.clone()) <= median(line.pulses(false)).map(|gap| gap.saturating_mul(2));
        are_alike(&pulses, WIDE_PULSES) && is_short && line.steady_period().is_none()
    }
}

/// A cheap sign, which spares noise the search. Even an E whose pulses are uneven has a line, such as
/// RS, that changes on one side of it: while it is low, or while it is high.
pub fn may_latch(e: usize, lines: &[Line]) -> bool {
    let Some(edges) = lines[e].edges().last_chunk::<GLANCE>() else {
        return true;
    };
    let keeps_to_one_side = |line: &Line| {
        let changes =
            &line.edges()[line.edges_before(edges[0])..line.edges_before(edges[GLANCE - 1])];
        let mut sides = [0, 0];
        for change in changes.iter().take(GLANCE / 8) {
            if let Err(earlier_edges) = edges.binary_search(change) {
                sides[earlier_edges % 2] += 1;
            }
        }
        let (astray, all) = (sides[0].min(sides[1]), sides[0] + sides[1]);
        all > ONE_ASTRAY_IN && astray * ONE_ASTRAY_IN <= all
    };
    let glance = lines[e].last(GLANCE);
    looks_like_strobe(&glance)
        || are_alike(&glance.pulses(true), WIDE_PULSES)
        || lines.iter().any(keeps_to_one_side)
}

/// The level of a line's pulses, if they are far shorter than its gaps. On four wires, half of the
/// gaps are as short as the pulses.
fn narrow_level(line: &Line) -> Option<bool> {
    let is_narrow = |&level: &bool| {
        let mut gaps = line.pulses(!level);
        gaps.sort_unstable();
        let long_gap = gaps.get(gaps.len() * 2 / 3).copied();
        (median(line.pulses(level)).zip(long_gap)).is_some_and(|(pulse, gap)| pulse < gap / NARROW)
    };
    [true, false].into_iter().find(is_narrow)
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
    let moves = |time| latched().any(|line| lines[line].edges().binary_search(time).is_ok());
    let is_held = strobes.times.iter().filter(|time| moves(time)).count() * ONE_UNHELD_IN
        <= strobes.times.len();
    // Samples that barely catch a narrow pulse may not show its hold time.
    let is_strobe = if is_expander {
        is_held
    } else {
        looks_like_strobe(e) && (is_held || narrow_level(e).is_some())
    };
    let in_step = IN_STEP * f32::from(latched().all(|line| strobes.doubts[line] == 0.0));
    let is_clock = e.steady_period().is_some();
    if is_strobe {
        let is_refresh =
            is_repetitive && wires[Pin::Rs].is_some_and(|rs| lines[rs].edge_count() > 2);
        STROBE + in_step + REFRESH * f32::from(is_refresh)
    } else if is_clock
        && wires
            .iter()
            .filter(|wire| is_periodic(&lines[wire.1]))
            .count()
            >= COUNTER_BITS
    {
        COUNTER
    } else if is_clock {
        in_step
    } else {
        0.0
    }
}

/// Whether a strobed bus begins as an initialisation does: with its waits, and the same levels
/// three times.
pub fn starts_up(strobes: &Strobes) -> bool {
    let is_thrice = |first: usize| {
        let mut calm = strobes.columns.iter().filter(|column| column.is_calm);
        calm.all(|column| column.levels[first..first + 3].iter().all_equal())
    };
    waits_like_start_up(strobes) && strobes.followers() > FEWEST_FOLLOWERS && (0..3).any(is_thrice)
}

/// Whether its first strobes have a wait of a millisecond or more, which is far longer than most.
pub fn waits_like_start_up(strobes: &Strobes) -> bool {
    let typical = median(gaps(&strobes.times).collect()).unwrap_or_default();
    let is_long = |gap: i64| gap >= Time::from_ms(1).as_ps() && gap / LONG_WAIT > typical;
    strobes.times.len() >= START_UP_STROBES
        && gaps(&strobes.times).take(START_UP_STROBES).any(is_long)
}

/// Whether a line moves as a counter's bit or carry does.
fn is_periodic(line: &Line) -> bool {
    let halves: Vec<_> = gaps(line.edges()).collect();
    match halves.len() {
        ..3 => false,
        3..12 => are_alike(&halves, COUNTER_PHASES),
        12.. => line.steady_period().is_some(),
    }
}

/// Whether two lines pulse as one routine would pulse them.
pub fn pulse_alike(one: &Line, other: &Line) -> bool {
    let (mut pulses, others) = (one.pulses(true), other.pulses(true));
    pulses.truncate(others.len());
    are_alike(&[pulses, others].concat(), NARROW_PULSES)
}
