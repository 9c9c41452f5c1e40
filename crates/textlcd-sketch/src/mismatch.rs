//! The causes that take no traffic to see, once both the sketch's pins and the board's are known.

use textlcd_sim::{Cause, CauseKind, Connection, Pin, Rule};

use crate::{Hookup, display::START_UP, hookup::places};

/// `serial` has the pins that the serial port has taken over, and `outputs` those that have been outputs.
pub fn on_pins(sketch: &Hookup, board: &Hookup, serial: u32, outputs: u32) -> Option<Cause> {
    let is_parallel = |hookup: &Hookup| {
        matches!(
            hookup.connection,
            Connection::Parallel4 | Connection::Parallel8
        )
    };
    if sketch.connection != board.connection && !(is_parallel(sketch) && is_parallel(board)) {
        return Some(other_bus(&sketch.to_string(), board));
    }
    crossed(sketch, board)
        .or_else(|| taken_by_serial(board, serial))
        .or_else(|| not_an_output(sketch, outputs))
}

/// The sketch calls an address that a display could have, and the board has its display on pins.
pub fn on_i2c(address: u8, board: &Hookup) -> Cause {
    other_bus(
        &format!("a display on I2C at address {address:#04x}"),
        board,
    )
}

fn other_bus(expected: &str, board: &Hookup) -> Cause {
    let library = match board.address() {
        Some(_) => "Use a library for a display on I2C, and give it that address.",
        None => {
            "Use a library that drives the display's pins, such as LiquidCrystal, and give it those pins."
        }
    };
    Cause::new(
        Rule::WrongProtocol,
        START_UP,
        format!("The sketch is written for {expected}, but the board has {board}."),
        library,
    )
}

fn crossed(sketch: &Hookup, board: &Hookup) -> Option<Cause> {
    let astray: Vec<_> = sketch
        .wires
        .iter()
        .filter(|&&(pin, on)| board.wire(pin) != Some(on))
        .map(|wire| wire.0)
        .collect();
    let of = |hookup: &Hookup| places(astray.iter().map(|&pin| (pin, hookup.wire(pin))));
    // A sketch that reads needs R/W, so only more wires can cure its absence.
    let help = match astray.iter().all(|&pin| board.wire(pin).is_some()) {
        true => format!(
            "Move the wires, or give the library the board's pins, as in {}.",
            constructor(board)
        ),
        false => format!("Wire {}.", of(sketch)),
    };
    let message = format!(
        "The sketch has {}, but the board has {}.",
        of(sketch),
        of(board)
    );
    (!astray.is_empty()).then(|| Cause::new(CauseKind::CrossedWires, START_UP, message, help))
}

/// Arduino's LiquidCrystal takes the pins in the order of a waveform.
fn constructor(board: &Hookup) -> String {
    let pins = board.wires.iter().filter(|wire| wire.0 != Pin::E2);
    let pins: Vec<_> = pins.map(|wire| wire.1.to_string()).collect();
    format!("LiquidCrystal lcd({})", pins.join(", "))
}

fn taken_by_serial(board: &Hookup, serial: u32) -> Option<Cause> {
    let taken = board.wires.iter().filter(|wire| wire.1.is_in(serial));
    let taken = places(taken.map(|&(pin, on)| (pin, Some(on))));
    (!taken.is_empty()).then(|| {
        Cause::new(
            CauseKind::SharedPin,
            START_UP,
            format!("The display has {taken}, and Serial has taken over pins 0 and 1."),
            "Keep the display off pins 0 and 1, or take Serial.begin() out of the sketch.",
        )
    })
}

fn not_an_output(sketch: &Hookup, outputs: u32) -> Option<Cause> {
    let (pin, on) = sketch.wires.iter().find(|wire| !wire.1.is_in(outputs))?;
    Some(Cause::new(
        CauseKind::StuckLine,
        START_UP,
        format!("The sketch writes {pin} to pin {on}, but has never made that pin an output."),
        format!("Call pinMode({on}, OUTPUT) before the display is started."),
    ))
}
