//! `other-controller`: the start-up has instructions that only a relative of the HD44780 knows.

use std::ops::Range;

use textlcd_spec::Instruction;

use super::{Playback, Suspect, Undoing};
use crate::diagnosis::{Cause, CauseKind};

/// The two lowest bits of Function Set, which choose a relative's other instruction tables.
const TABLE: u16 = 0x03;
/// The bit below N. The KS0073 opens its other table with it.
const FONT: u16 = 0x04;

struct Relative {
    name: &'static str,
    /// Whether the bytes that follow a Function Set, up to the text, are its own.
    sends: fn(&[u16]) -> bool,
    /// Where its rows begin, if that is not where an HD44780's do.
    rows: Option<&'static str>,
}

/// The narrowest signature first.
const RELATIVES: [Relative; 6] = [
    Relative {
        name: "US2066 or SSD1311",
        sends: |words| words[0] & TABLE == 2 && follows(words, &[0x79..0x7A, 0x78..0x79]),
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
        name: "ST7036",
        sends: |words| {
            sets_voltage(words) && words.iter().take(4).any(|word| matches!(word, 0x15 | 0x1D))
        },
        rows: Some("0x00, 0x10 and 0x20"),
    },
    Relative {
        name: ST7032,
        sends: sets_voltage,
        rows: None,
    },
    Relative {
        name: "WS0010",
        sends: |words| words.iter().take(8).any(|word| *word == 0x17),
        rows: None,
    },
];
const ST7032: &str = "ST7032 or ST7036";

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

pub fn suspect(playback: &Playback) -> Option<Suspect> {
    let (index, relative) = recognise(playback)?;
    let name = relative.name;
    let mut help = format!(
        "If the module has the {name}, the program may be right, but the screen shown here is not to be trusted. If it has not, use a driver for the {}.",
        playback.case.module().controller()
    );
    if let Some(rows) = relative.rows {
        help += &format!(" Set up like this, the {name} has its rows at {rows}.");
    }
    let cause = Cause::new(
        CauseKind::OtherController,
        playback.bytes[index].time,
        format!(
            "The start-up is for the {name}, whose extra instructions this controller takes for others."
        ),
        help,
    );
    // Its text goes to addresses that mean something else here, so no other sign can be trusted.
    let mut undoing = Undoing::rough();
    (0..playback.bytes.len()).for_each(|index| undoing.remove(index));
    Some(undoing.of(cause))
}

/// An ST7032 is an HD44780 but for the instructions that set its voltage. Where those leave the
/// screen as it is, and the user has named no other part, nothing has gone wrong.
pub fn without_harmless_extras(playback: Playback) -> Playback {
    if recognise(&playback).is_none_or(|(_, relative)| relative.name != ST7032)
        || playback.case.module().part_number().is_some()
    {
        return playback;
    }
    let (mut undoing, mut is_in_table) = (Undoing::exact(), false);
    for (index, instruction) in playback.instructions() {
        match instruction {
            Instruction::FunctionSet { .. } => {
                is_in_table = playback.bytes[index].word.0 & TABLE == 1
            }
            Instruction::ShiftCursor(_)
            | Instruction::ShiftDisplay(_)
            | Instruction::SetCgramAddress(_)
                if is_in_table =>
            {
                undoing.remove(index)
            }
            _ => {}
        }
    }
    let plain = Playback::new(playback.case, undoing.applied_to(&playback.bytes));
    if plain.screen().codes() == playback.screen().codes() {
        plain
    } else {
        playback
    }
}

fn recognise(playback: &Playback) -> Option<(usize, &'static Relative)> {
    /// A start-up is no longer than this.
    const REACH: usize = 40;
    let starts = playback
        .instructions()
        .filter(|(_, it)| matches!(it, Instruction::FunctionSet { .. }));
    let start_ups: Vec<(usize, Vec<_>)> = (starts.take(REACH))
        .map(|(index, _)| {
            (
                index,
                playback.bytes[index..]
                    .iter()
                    .take(REACH)
                    .map(|byte| byte.word.0)
                    .collect(),
            )
        })
        .collect();
    RELATIVES.iter().find_map(|relative| {
        let (index, _) = start_ups
            .iter()
            .find(|(_, words)| (relative.sends)(words))?;
        Some((*index, relative))
    })
}
