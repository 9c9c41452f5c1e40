//! The evidence in how a bus moves, whatever it carries.

use textlcd_sim::{Pin, Time};

use super::{
    line::{Line, are_alike, gaps, median},
    strobes::Strobes,
    wires::Wires,
};

/// E has pulses that are all alike, and is no clock.
pub const STROBE: f32 = 12.0;
/// The other lines move only as E has them do.
const IN_STEP: f32 = 6.0;
/// The same frame over and over says little, but noise does not repeat itself.
const REFRESH: f32 = 12.0;
/// Its first strobes have the long waits of an initialisation between them.
pub const START_UP: f32 = 12.0;
/// Among a counter's bits, some choice always looks a little like text.
const COUNTER: f32 = -400.0;

/// A strobe's pulses are alike and no longer than the gaps, and unlike a clock's they pause.
pub fn looks_like_strobe(line: &Line) -> bool {
    let pulses = line.pulses(true);
    if is_narrow(line) {
        // They may be one or two samples long.
        are_alike(&pulses, 90, 2.0)
    } else {
        // So may a data line's be one or two strobes long.
        let is_short =
            median(pulses.clone()) <= median(line.pulses(false)).map(|gap| gap.saturating_mul(2));
        are_alike(&pulses, 90, 1.5) && is_short && line.steady_period().is_none()
    }
}

fn is_narrow(line: &Line) -> bool {
    let [pulse, gap] = [true, false].map(|level| median(line.pulses(level)));
    pulse.zip(gap).is_some_and(|(pulse, gap)| pulse < gap / 4)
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
    let is_held =
        strobes.times.iter().filter(|time| moves(time)).count() * 10 <= strobes.times.len();
    // Samples that barely catch a narrow pulse may not show its hold time.
    let is_strobe = if is_expander {
        is_held
    } else {
        looks_like_strobe(e) && (is_held || is_narrow(e))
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
            >= 3
    {
        COUNTER
    } else if is_clock {
        in_step
    } else {
        0.0
    }
}

/// Whether a strobed bus begins as an initialisation does: with a wait of a millisecond or more,
/// which is far longer than most.
pub fn starts_up(strobes: &Strobes) -> bool {
    let typical = median(gaps(&strobes.times).collect()).unwrap_or_default();
    let is_long = |gap: i64| gap >= Time::from_ms(1).as_ps() && gap / 4 > typical;
    strobes.times.len() >= 12
        && strobes.followers() >= 4
        && gaps(&strobes.times).take(12).any(is_long)
}

/// Whether a line moves as a counter's bit or carry does.
fn is_periodic(line: &Line) -> bool {
    let halves: Vec<_> = gaps(line.edges()).collect();
    match halves.len() {
        ..3 => false,
        3..12 => are_alike(&halves, 100, 1.1),
        12.. => line.steady_period().is_some(),
    }
}

/// Whether two lines pulse as one routine would pulse them.
pub fn pulse_alike(one: &Line, other: &Line) -> bool {
    let (mut pulses, others) = (one.pulses(true), other.pulses(true));
    pulses.truncate(others.len());
    are_alike(&[pulses, others].concat(), 90, 2.0)
}
