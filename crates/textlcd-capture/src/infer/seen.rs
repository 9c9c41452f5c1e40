//! Says what a capture holds, when that is not a display's traffic.

use itertools::Itertools;
use textlcd_sim::{Pin, Time};

use super::{coarse, i2c::Buses, line::Line, shape, strobes::Strobes, view::View};
use crate::pins::{Wires, data_pins};

/// How many channels or addresses are listed.
const MOST_LISTED: usize = 8;

const NUMBERS: [&str; 8] = ["no", "one", "two", "three", "four", "five", "six", "seven"];

/// One clause for each I2C bus, then the other channels that move, then those that do not.
/// `partial` is a display's bus that lacks a data line.
pub fn describe(
    view: &View,
    buses: &Buses,
    partial: Option<Wires>,
    label: impl Fn(usize) -> String,
) -> Vec<String> {
    let mut clauses = Vec::from_iter(missing_probe(view, partial, &label));
    let mut rest = (0..view.lines().len()).collect_vec();
    for (wires, answered, silent) in buses.addresses() {
        rest.retain(|&line| wires.pin_on(line).is_none());
        let pins = wires
            .iter()
            .map(|(pin, line)| format!("{pin}={}", label(line)))
            .join(", ");
        let hex = |addresses: &[u8]| listed(addresses, |address| format!("{address:#04x}"));
        clauses.push(match (answered.is_empty(), silent.is_empty()) {
            (false, true) => format!(
                "I2C ({pins}) with another kind of device at {}",
                hex(&answered)
            ),
            (false, false) => format!(
                "I2C ({pins}) with another kind of device at {}, and no answer at {}",
                hex(&answered),
                hex(&silent)
            ),
            (true, _) => format!("I2C ({pins}) with no answer at {}", hex(&silent)),
        });
    }

    let is_idle_strobe = |&line: &usize| view.lines()[line].edge_count() < 2;
    let strobes =
        view.hints.fixed.wires[Pin::E].map_or_else(|| view.hints.named(Pin::E), |e| vec![e]);
    if !strobes.is_empty() && strobes.iter().all(is_idle_strobe) {
        clauses.push(format!(
            "no pulse on {}, which is named as E",
            label(strobes[0])
        ));
    }

    rest.sort_by_key(|&line| std::cmp::Reverse(view.lines()[line].edge_count()));
    let (moving, still): (Vec<_>, Vec<_>) = rest
        .iter()
        .partition(|&&line| view.lines()[line].edge_count() > 0);
    if !moving.is_empty() {
        let activity =
            |&line: &usize| format!("{} ({})", label(line), activity(&view.lines()[line]));
        clauses.push(format!("changes on {}", listed(&moving, activity)));
    }
    let too_fast = moving
        .iter()
        .filter(|&&line| coarse::is_at_the_limit(&view.lines()[line], view))
        .collect_vec();
    if !too_fast.is_empty() {
        let lines = listed(&too_fast, |&&line| label(line));
        clauses.push(format!("pulses of a single sample on {lines}: if those are undersampled, capture four times as fast"));
    }
    if !still.is_empty() {
        clauses.push(format!(
            "no change on {}",
            listed(&still, |&line| label(line))
        ));
    }
    clauses
}

/// A strobe that latches too few lines for a display.
fn missing_probe(
    view: &View,
    partial: Option<Wires>,
    label: impl Fn(usize) -> String,
) -> Option<String> {
    let (e, data, needed) = match partial {
        Some(wires) => {
            let needed = data_pins(wires.width()).len();
            (wires[Pin::E]?, needed - 1, needed)
        }
        None => {
            let lines = view.lines();
            let is_strobe = |&e: &usize| {
                view.hints.is_named(Pin::E, e)
                    || (lines.len() <= 5 && shape::looks_like_strobe(&lines[e]))
            };
            let e = (0..lines.len())
                .filter(is_strobe)
                .max_by_key(|&e| lines[e].edge_count())?;
            let strobes = Strobes::of(e, lines, view.hints);
            let is_display = view.hints.is_named(Pin::E, e) || shape::waits_like_start_up(&strobes);
            let has_rs = !view.hints.is_named(Pin::E, e) || !view.hints.named(Pin::Rs).is_empty();
            let data = strobes.followers().checked_sub(has_rs.into())?;
            (is_display && (1..4).contains(&data)).then_some((e, data, 4))?
        }
    };
    let (count, lines) = (NUMBERS[data], if data == 1 { "line" } else { "lines" });
    Some(format!(
        "a strobe on {} with {count} data {lines}, where a display has {needed}: a probe is missing (missing-probe)",
        label(e)
    ))
}

fn activity(line: &Line) -> String {
    match (line.steady_period(), line.edge_count()) {
        (Some(period), _) => format!("a pulse every {}", Time::from_ps(period)),
        (None, 1) => "1 edge".into(),
        (None, edges) => format!("{edges} edges"),
    }
}

fn listed<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    let list = items.iter().take(MOST_LISTED).map(show).join(", ");
    match items.len().saturating_sub(MOST_LISTED) {
        0 => list,
        more => format!("{list} and {more} more"),
    }
}
