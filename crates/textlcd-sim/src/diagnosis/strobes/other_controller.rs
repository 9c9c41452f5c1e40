//! `other-controller`: the start-up has instructions that only a relative of the HD44780 knows.

use std::ops::Range;

use textlcd_spec::{BusWidth, Controller, Port};

use crate::{
    Connection, Word,
    diagnosis::{
        Cause, CauseKind,
        case::{Case, Trust},
    },
};

/// The two lowest bits of Function Set, which choose a relative's other instruction tables.
const TABLE: u16 = 0x03;
/// The bit below N. The KS0073 opens its other table with it.
const FONT: u16 = 0x04;
/// A start-up is no longer than this, and so many Function Sets are tried as its beginning.
const REACH: usize = 40;

struct Relative {
    name: &'static str,
    /// Whether the bytes from a Function Set on are its own.
    sends: fn(&[u16]) -> bool,
    /// Where its rows begin, if that is not where an HD44780's do.
    rows: Option<&'static str>,
}

/// The narrowest signature first.
const RELATIVES: [Relative; 5] = [
    Relative {
        name: "US2066 or SSD1311",
        sends: |words| {
            let takes_data = matches!(words, [_, 0x71 | 0x72, 0x100..=0x1FF, ..=0xFF, ..]);
            words[0] & TABLE == 2 && (takes_data || follows(words, &[0x79..0x7A, 0x78..0x79]))
        },
        rows: None,
    },
    Relative {
        name: "SSD1803A",
        sends: |words| {
            words[0] & TABLE == 2 && follows(words, &[0x1C..0x20, 0x29..0x40, 0x60..0x70])
        },
        rows: Some("0x00, 0x20, 0x40 and 0x60"),
    },
    Relative {
        name: "KS0073",
        sends: |words| {
            words[0] & (FONT | TABLE) == FONT
                && words.get(1) == Some(&0x09)
                && sets_table(words, FONT)
        },
        rows: Some("0x00, 0x20, 0x40 and 0x60"),
    },
    Relative {
        name: ST7032,
        sends: sets_voltage,
        rows: None,
    },
    Relative {
        name: "WS0010",
        sends: |words| {
            let mut instructions = words.iter().take(8).take_while(|&&word| word <= 0xFF);
            instructions.any(|word| matches!(word, 0x17 | 0x1F))
        },
        rows: None,
    },
];

const ST7032: &str = "ST7032";

/// Whether words from each of some ranges come in this order.
fn follows(words: &[u16], ranges: &[Range<u16>]) -> bool {
    let mut words = words.iter();
    ranges
        .iter()
        .all(|range| words.any(|word| range.contains(word)))
}

/// Whether a later Function Set leaves the table that `bit` opened.
fn sets_table(words: &[u16], bit: u16) -> bool {
    words[1..]
        .iter()
        .any(|word| matches!(word, 0x20..=0x3F) && word & bit == 0)
}

/// Instruction table 1, and then the settings of the glass's voltage: power, follower or contrast.
fn sets_voltage(words: &[u16]) -> bool {
    let in_table = words
        .windows(2)
        .skip(1)
        .take_while(|pair| !matches!(pair[0], 0x20..=0x3F | 0x100..));
    // To an HD44780 they are CGRAM addresses, which data would follow.
    let mut settings = in_table.filter(|pair| matches!(pair[0], 0x50..=0x7F) && pair[1] <= 0xFF);
    words[0] & TABLE == 1 && settings.next().is_some()
}

/// Each Function Set's index, with the bytes from it on.
fn start_ups(words: &[u16]) -> impl Iterator<Item = (usize, &[u16])> {
    let starts = (0..words.len()).filter(|&index| Word(words[index]).sets_function());
    (starts.take(REACH)).map(|index| (index, &words[index..words.len().min(index + REACH)]))
}

/// Whether some bytes set the voltage of an ST7032's glass.
pub fn is_for_st7032(bytes: &[Word]) -> bool {
    let words = Vec::from_iter(bytes.iter().map(|byte| byte.0));
    start_ups(&words).any(|(_, words)| sets_voltage(words))
}

/// An ST7036 takes an ST7032's start-up, so only what that chip cannot have gives it away.
fn as_st7036(words: &[u16], start_up: &[u16], case: &Case) -> Option<Relative> {
    let address = match case.connection {
        Connection::I2c { address } => Some(address),
        _ => None,
    };
    // To an ST7032 this bit of the bias is a faster frame rate, which few hosts choose.
    let may_have_three_lines = start_up
        .iter()
        .take(4)
        .any(|word| matches!(word, 0x15 | 0x1D));
    let is_surely_st7032 = address.is_some()
        || case.module().controller() == Controller::St7032
            && !case.observation.controller_is_assumed;
    let goes_to = |rows: &[u16]| words.iter().any(|word| rows.contains(word));
    let has_three_lines =
        may_have_three_lines && (!is_surely_st7032 || goes_to(&[0x90, 0xA0]) && !goes_to(&[0xC0]));
    let opens_third_table =
        (words.windows(2)).any(|pair| matches!(pair, [0x2A | 0x2E | 0x3A | 0x3E, 0x10 | 0x18]));
    let is_elsewhere = address.is_some_and(|address| address != Port::FIXED_I2C_ADDRESS);
    (has_three_lines || opens_third_table || is_elsewhere).then_some(Relative {
        name: "ST7036",
        sends: sets_voltage,
        rows: has_three_lines.then_some("0x00, 0x10 and 0x20"),
    })
}

pub fn find(case: &Case) -> Option<Cause> {
    if case.trust <= Trust::Timing {
        return None;
    }
    // A faster relative takes bytes that this controller is too busy for.
    let sent = case.pulses.iter().filter(|pulse| !pulse.word.is_read());
    let (times, words): (Vec<_>, Vec<_>) = match case.width() {
        BusWidth::Eight => sent.map(|pulse| (pulse.time, pulse.word.0)).unzip(),
        BusWidth::Four => (case.executed(&case.pulses).iter())
            .map(|byte| (byte.time, byte.word.0))
            .unzip(),
    };
    let (relative, index, start_up) = RELATIVES.into_iter().find_map(|relative| {
        let (index, start_up) = start_ups(&words).find(|(_, words)| (relative.sends)(words))?;
        Some((relative, index, start_up))
    })?;
    let st7036 = as_st7036(&words, start_up, case).filter(|_| relative.name == ST7032);
    let (Relative { name, rows, .. }, own) =
        (st7036.unwrap_or(relative), case.module().controller());
    let mut help = match name {
        ST7032 if own == Controller::St7032 => return None,
        ST7032 => format!("If the module has an {name}, name that as its controller."),
        _ => format!(
            "If the module has the {name}, the program may be right, but the screen shown here is not to be trusted."
        ),
    };
    help += &format!(" If it has not, use a driver for the {own}.");
    if let Some(rows) = rows {
        help += &format!(" Set up like this, the {name} has its rows at {rows}.");
    }
    let message = format!(
        "The start-up is for the {name}, whose extra instructions the {own} takes for others."
    );
    Some(Cause::new(
        CauseKind::OtherController,
        times[index],
        message,
        help,
    ))
}
