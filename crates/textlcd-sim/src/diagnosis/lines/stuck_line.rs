//! `stuck-line`: a line keeps one level, and the traffic needs it to move.

use textlcd_spec::BusWidth;

use super::signs::{FEWEST_STROBES, Signs, Suspect, pins_of};
use crate::{
    Connection, Pin, Rule, Time, Word,
    diagnosis::{Cause, CauseKind, case::Case, words},
    sense::Distortion,
};

/// A start-up moves every data line but D6 and D7 of eight. Text alone may leave any of them still.
const PRICE: f32 = 5.5;
const PRICE_IF_OFTEN_STILL: f32 = 9.0;
const PRICE_MID_STREAM: f32 = 14.0;
const PRICE_OF_ANOTHER_LINE: f32 = 3.0;
/// More still lines than this are tried one by one and all together, and not in every choice.
const FEW_LINES: u32 = 4;
/// So many changes of the other lines are traffic, and not a host setting up its pins.
const TRAFFIC: u64 = 24;
/// The shortest E pulse that any datasheet allows.
const SHORTEST_PULSE: Time = Time::from_ns(140);

pub fn suspects(signs: &Signs) -> Vec<Suspect> {
    // R/W is low on most displays, all the time.
    let still = signs.still & !(Word::mask(Pin::Rw) & !signs.high);
    let is_tried = |lines: &u16| {
        lines & !still == 0
            && (still.count_ones() <= FEW_LINES
                || lines.count_ones() == 1
                || [still, still & 0xFF, still & 0x0F, still & 0xF0].contains(lines))
    };
    let often_still = if signs.width == BusWidth::Eight {
        0x3C0
    } else {
        0x300
    };
    let price = |lines: u16| match lines & often_still {
        _ if signs.is_mid_stream => PRICE_MID_STREAM,
        0 => PRICE,
        _ => PRICE_IF_OFTEN_STILL,
    };
    let suspect = |lines: u16| Suspect {
        distortion: Distortion::Stuck {
            lines,
            high: lines & signs.high,
        },
        price: price(lines) + PRICE_OF_ANOTHER_LINE * (lines.count_ones() - 1) as f32,
    };
    // On eight wires, text needs no D7. Only its addresses do, and `text-in-cgram` tells of those.
    let is_only_addresses = |lines: &u16| {
        signs.width == BusWidth::Eight
            && *lines == Word::mask(Pin::D7) & !signs.high
            && !signs.has_void
    };
    (1..=still)
        .filter(is_tried)
        .filter(|lines| !is_only_addresses(lines))
        .map(suspect)
        .collect()
}

/// Where the host and the module fight over the data lines, the bytes prove nothing.
pub fn of_rw(case: &Case) -> Option<Distortion> {
    let lines = Word::mask(Pin::Rw);
    let only_reads = case.pulses.iter().all(|pulse| pulse.word.is_read());
    (only_reads
        && case.pulses.len() >= FEWEST_STROBES
        && case.finding(Rule::BusContention).is_some())
    .then_some(Distortion::Stuck { lines, high: lines })
}

pub fn of_enable(case: &Case) -> Option<Cause> {
    let recording = &case.board.recording;
    let at = recording
        .first_move
        .filter(|_| case.pulses.len() <= 1 && recording.moves >= TRAFFIC)?;
    let mut help = String::from(match case.connection {
        Connection::Backpack { .. } => {
            "Raise and lower E's bit for each nibble, and give the driver this board's wiring."
        }
        _ => "Check the wire to E (pin 6), and that the host makes that pin an output.",
    });
    if case.is_direct() && case.board.inspector.judge.resolution() > SHORTEST_PULSE {
        help += " The pulses may also fall between the samples: a capture at 10 MHz or more would show them.";
    }
    let message = "E never pulses while the other lines move, so the module takes nothing.";
    Some(Cause::new(CauseKind::StuckLine, at, message, help))
}

pub fn cause(lines: u16, high: u16, case: &Case) -> Cause {
    let pins = pins_of(lines);
    let stays = |is_high: bool| {
        let pins: Vec<_> = pins
            .clone()
            .filter(|&pin| Word(high).has(pin) == is_high)
            .collect();
        let verb = if pins.len() == 1 { "stays" } else { "stay" };
        (!pins.is_empty())
            .then(|| format!("{} {verb} {}", words::names(pins), words::level(is_high)))
    };
    let effect = match (pins.clone().collect::<Vec<_>>().as_slice(), high != 0) {
        ([Pin::Rw], _) => "the module takes every write for a read",
        ([Pin::Rs], true) => "the module takes the instructions for text",
        ([Pin::Rs], false) => "the module takes the text for instructions",
        _ => "the module gets other bytes than the host sends",
    };
    let message = format!(
        "{}, so {effect}.",
        words::list([true, false].into_iter().filter_map(stays))
    );

    let places = words::list(pins.clone().map(words::with_number));
    let help = match case.connection {
        Connection::Backpack { .. } => format!(
            "The program never changes the expander's bit for {}. Check its masks, and that it has this board's wiring.",
            words::names(pins)
        ),
        Connection::I2c { .. } => {
            "Send the control byte 0x00 before instructions, and 0x40 before text.".into()
        }
        Connection::Spi => {
            "Check the wire to RS, and drive it low for instructions and high for text.".into()
        }
        _ if lines == Word::mask(Pin::Rw) => {
            format!("Connect {places} to ground. An open pin reads high.")
        }
        _ if high != 0 => format!(
            "Check the wiring and the solder at {places}, since an open pin reads high, and that the host makes it an output."
        ),
        _ => format!(
            "Make sure that the host drives {places} as an output, and that no short holds it to ground."
        ),
    };
    Cause::new(CauseKind::StuckLine, case.began_at(), message, help)
}
