//! `crossed-wires`: the lines make sense only in another order.

use textlcd_spec::BusWidth;

use super::signs::{Signs, Suspect};
use crate::{
    Pin, Rule, Word,
    diagnosis::{Cause, CauseKind, case::Case, words},
    sense::Distortion,
};

/// There are dozens of orders, and one of them will always read a little better.
const PRICE: f32 = 15.0;
/// Unless it is an order that would have spoilt the start-up, had that been right.
const PRICE_IN_START_UP: f32 = 9.0;

/// Any two lines exchanged, or the data lines reversed or turned round; on four wires, any order.
pub fn suspects(signs: &Signs) -> Vec<Suspect> {
    let lowest = Word::PINS.len() - Word::pins(signs.width).len();
    let changed = |order: &[Pin; 10], change: &dyn Fn(&mut [Pin])| {
        let mut order = *order;
        change(&mut order[lowest..]);
        order
    };
    let exchanges = |order: &[Pin; 10], lines: usize| -> Vec<_> {
        let pairs = (0..lines).flat_map(|second| (0..second).map(move |first| (first, second)));
        pairs
            .map(|(a, b)| changed(order, &|pins| pins.swap(a, b)))
            .collect()
    };
    let data = Pin::DATA.len() - lowest;
    // Any other wire on R/W would make it move.
    let controls = 1 + usize::from(signs.has_reads());
    let mut orders = exchanges(&Word::PINS, data + controls);
    orders.push(changed(&Word::PINS, &|pins| pins[..data].reverse()));
    orders.extend((1..data).map(|by| changed(&Word::PINS, &|pins| pins[..data].rotate_left(by))));
    if signs.width == BusWidth::Four {
        let of_data = orders.iter().filter(|order| order[8..] == Word::PINS[8..]);
        orders.extend(
            of_data
                .flat_map(|order| exchanges(order, data))
                .collect::<Vec<_>>(),
        );
    }
    orders.sort_unstable();
    orders.dedup();
    let suspect = |order| {
        let distortion = Distortion::Crossed(order);
        let is_spoilt = |byte| distortion.of_strobe(Word(byte)) != Word(byte);
        let is_in_start_up =
            !signs.is_mid_stream && [0x01, 0x06, 0x30, 0x38].into_iter().any(is_spoilt);
        let price = if is_in_start_up {
            PRICE_IN_START_UP
        } else {
            PRICE
        };
        Suspect { distortion, price }
    };
    orders
        .into_iter()
        .filter(|&order| order != Word::PINS)
        .map(suspect)
        .collect()
}

pub fn cause_of_order(sources: [Pin; 10], case: &Case) -> Cause {
    let mut moves: Vec<_> = sources.into_iter().zip(Word::PINS).collect();
    moves.retain(|(source, pin)| source != pin);
    moves.sort_unstable();
    cause(&moves, case)
}

/// The capture was read against its channels' names. On I2C, a device that answers has proved
/// that only the probes were crossed.
pub fn of_names(case: &Case) -> Option<Cause> {
    let moves = &case.observation.crossed;
    let is_i2c = moves
        .iter()
        .any(|&(pin, _)| matches!(pin, Pin::Sda | Pin::Scl));
    let is_harmless = is_i2c && case.finding(Rule::NoAck).is_none();
    (!moves.is_empty() && !is_harmless).then(|| cause(moves, case))
}

/// `moves` has each of the host's pins that is astray, with the module's pin that it reaches.
fn cause(moves: &[(Pin, Pin)], case: &Case) -> Cause {
    let (first, last) = (moves[0], moves[moves.len() - 1]);
    let step = |&(from, to): &(Pin, Pin)| to as i8 - from as i8;
    let is_mirrored =
        |&(from, to): &(Pin, Pin)| from as u8 + to as u8 == first.0 as u8 + last.0 as u8;
    let is_bus = moves.len() >= 4 && moves.iter().all(|(from, _)| Pin::DATA.contains(from));
    let what = match moves {
        [(one, to), (other, _)] if to == other => {
            format!("{} are exchanged", words::names([*one, *other]))
        }
        _ if is_bus && moves.iter().all(is_mirrored) => {
            format!("{} to {} are in reverse order", first.0, last.0)
        }
        _ if is_bus && moves.iter().all(|wire| step(wire) == step(&first)) => {
            format!(
                "The wires for {} to {} go to {} to {}",
                first.0, last.0, first.1, last.1
            )
        }
        _ => {
            let wire = |&(from, to): &(Pin, Pin)| {
                format!("{} goes to {}", words::name(from), words::name(to))
            };
            format!("The host's {}", words::list(moves.iter().map(wire)))
        }
    };
    let place = |&(pin, _): &(Pin, Pin)| match words::number(pin) {
        Some(number) => format!("{} to pin {number}", words::name(pin)),
        None => format!("{pin} to {pin}"),
    };
    let cure = match case.is_direct() {
        true => format!("Wire the host's {}", words::list(moves.iter().map(place))),
        false => format!(
            "Wire the host's {} each to the pin of that name",
            words::names(moves.iter().map(|wire| wire.0))
        ),
    };
    Cause::new(
        CauseKind::CrossedWires,
        case.began_at(),
        format!("{what}. With that undone, the traffic makes sense."),
        format!("{cure}. If they are, the probes are crossed."),
    )
}
