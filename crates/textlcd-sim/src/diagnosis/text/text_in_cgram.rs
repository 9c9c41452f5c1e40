//! `text-in-cgram`: text goes to the glyphs' memory, after an upload or a row address without bit 7.

use textlcd_spec::Instruction;

use super::{Playback, Suspect, Undoing, playback::Run};
use crate::{Pin, Rule, Word, diagnosis::Cause, settings::Wires};

const GLYPH_ROWS: usize = 8;
/// The instruction for the third row of a 20x4 or a 16x4, without bit 7, moves the cursor.
const LOWER_ROWS: [u16; 3] = [0x00, 0x10, 0x14];

pub fn suspect(playback: &Playback) -> Option<Suspect> {
    // A test of the memory writes anything, and reads it back.
    let uploads = playback.uploads.iter().filter(|_| !playback.reads_back());
    let astray: Vec<_> = uploads
        .filter_map(|run| Some((run, text_begins(run, playback)?)))
        .collect();
    let &(first, rows) = astray.first()?;
    let mut undoing = Undoing::exact();
    for &(run, rows) in &astray {
        let write = run.writes[rows];
        match run.addressed_by.filter(|_| rows == 0) {
            Some(index) => {
                undoing.replace(index, Instruction::SetDdramAddress(0x40 | write.address))
            }
            None => {
                let cursor = Word::of(Instruction::SetDdramAddress(run.mode.cursor));
                undoing
                    .edits
                    .insert(write.index, vec![cursor, Word::new(true, write.code)]);
            }
        }
    }
    let (at, text) = (
        first.writes[rows].time,
        playback.quote(first.codes().skip(rows)),
    );
    if rows > 0 {
        let message = format!(
            "{text} follows a glyph with no address between, so it goes to CGRAM. It is not shown, and it overwrites glyphs."
        );
        let help = "Set a DDRAM address (move the cursor) after defining a glyph.";
        return Some(undoing.of(Cause::new(Rule::TextInCgram, at, message, help)));
    }
    for (index, pair) in playback.bytes.windows(2).enumerate() {
        if pair[1].word.rs()
            && LOWER_ROWS.iter().any(|row| {
                (*row..row + 4).contains(&pair[0].word.0) && !matches!(pair[0].word.0, 1..=3)
            })
        {
            undoing.replace(index, Instruction::SetDdramAddress(pair[0].word.byte()));
        }
    }
    let sent = 0x40 | first.first().address;
    let message = format!(
        "The address before {text} is sent as {sent:#04X}, without bit 7. That selects CGRAM, so the text is not shown."
    );
    let mut help = format!("Add 0x80 to each DDRAM address: send {:#04X}.", 0x80 | sent);
    if playback.case.board.wires == Wires::Eight
        && !playback.bytes.iter().any(|byte| byte.word.has(Pin::D7))
    {
        help += " If the program does, D7 (pin 14) is stuck low: it never rises in this traffic.";
    }
    Some(undoing.of(Cause::new(Rule::TextInCgram, at, message, help)))
}

/// How many rows of dots come before the text, if there is any. A row has five bits. Some fonts set
/// the other three, but those fill whole glyphs, which are then shown.
fn text_begins(run: &Run, playback: &Playback) -> Option<usize> {
    let is_text = |code: u8| (0x20..0xFF).contains(&code);
    let before = run.codes().position(is_text)?;
    let rows = if before == GLYPH_ROWS - 1 {
        before
    } else {
        before / GLYPH_ROWS * GLYPH_ROWS
    };
    let tail = || run.codes().skip(rows);
    let is_mostly_text = tail().filter(|&code| is_text(code)).count() * 2 > tail().count();
    let is_shown = |slot: u8| {
        playback
            .text
            .iter()
            .flat_map(Run::codes)
            .any(|code| code < 0x10 && code % 8 == slot)
    };
    let slot = run.writes[rows].address / GLYPH_ROWS as u8;
    let fills_glyphs = (run.last().address + 1).is_multiple_of(GLYPH_ROWS as u8)
        || !run.is_complete && tail().count() < 3;
    let has_set_bits = tail().all(|code| !(0x20..0xE0).contains(&code));
    (is_mostly_text && !has_set_bits && !(fills_glyphs && (is_shown(slot) || tail().count() < 3)))
        .then_some(rows)
}
