//! Says what a capture holds, when that is not a display's traffic.

use itertools::Itertools;
use textlcd_sim::{Pin, Time};

use super::{View, i2c::Buses, line::Line};

/// How many channels or addresses are listed.
const MOST_LISTED: usize = 8;

/// One clause for each I2C bus, then the other channels that move, then those that do not.
pub fn describe(view: &View, buses: &Buses, label: impl Fn(usize) -> String) -> Vec<String> {
    let mut clauses = Vec::new();
    let mut rest = (0..view.lines.len()).collect_vec();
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

    let is_idle_strobe = |&line: &usize| view.lines[line].edge_count() < 2;
    let strobes =
        view.hints.fixed.wires[Pin::E].map_or_else(|| view.hints.named(Pin::E), |e| vec![e]);
    if !strobes.is_empty() && strobes.iter().all(is_idle_strobe) {
        clauses.push(format!(
            "no pulse on {}, which is named as E",
            label(strobes[0])
        ));
    }

    rest.sort_by_key(|&line| std::cmp::Reverse(view.lines[line].edge_count()));
    let (moving, still): (Vec<_>, Vec<_>) = rest
        .iter()
        .partition(|&&line| view.lines[line].edge_count() > 0);
    if !moving.is_empty() {
        let activity = |&line: &usize| format!("{} ({})", label(line), activity(&view.lines[line]));
        clauses.push(format!("changes on {}", listed(&moving, activity)));
    }
    if !still.is_empty() {
        clauses.push(format!(
            "no change on {}",
            listed(&still, |&line| label(line))
        ));
    }
    clauses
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
