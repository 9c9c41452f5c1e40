//! `wrong-protocol` and `crossed-wires`: the host was written for other hardware than there is.

use textlcd_spec::Wiring;

use super::{Case, Cause, CauseKind, words};
use crate::{Connection, Pin, Rule};

pub(super) fn find(case: &Case) -> Option<Cause> {
    let real = case.observation.real_connection?;
    Some(match (case.connection, real) {
        (Connection::Backpack { wiring: sent, .. }, Connection::Backpack { wiring, .. })
            if sent.expander() == wiring.expander() =>
        {
            Cause::new(
                CauseKind::CrossedWires,
                case.began_at(),
                format!(
                    "The program drives a backpack that has {}, but this one has {}.",
                    outputs(sent),
                    outputs(wiring)
                ),
                "Give the driver this board's wiring.",
            )
        }
        (believed, _) => Cause::new(
            Rule::WrongProtocol,
            case.began_at(),
            format!(
                "The traffic is for {}, but this display has {}.",
                hardware(believed),
                hardware(real)
            ),
            format!("Use a driver for {}.", hardware(real)),
        ),
    })
}

fn hardware(connection: Connection) -> String {
    match connection {
        Connection::Backpack { wiring, .. } => {
            format!(
                "a backpack with the {}",
                wiring.expander().name().to_uppercase()
            )
        }
        _ => "a controller with an I2C port of its own".into(),
    }
}

fn outputs(wiring: Wiring) -> String {
    let data = Pin::DATA[4..].iter().copied().zip(wiring.data());
    let pins = [(Pin::Rs, wiring.rs()), (Pin::E, wiring.e())].into_iter();
    words::list(
        pins.chain(data)
            .map(|(pin, bit)| format!("{pin} on P{bit}")),
    )
}
