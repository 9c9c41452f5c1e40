//! `line-ending`: CR, LF or a string's NUL is sent as a character. Those codes also show glyphs 5, 2
//! and 0, so a host that defines its glyphs gets the benefit of the doubt.

use textlcd_spec::Instruction;

use super::{
    Playback, Suspect, Undoing,
    playback::{FIRST_ROM_CODE, Run},
    undefined_glyph::counts_through,
};
use crate::{
    Word,
    controller::SPACE,
    diagnosis::{Cause, CauseKind, words},
};

const ENDINGS: [(u8, &str); 3] = [
    (b'\r', "CR (0x0D)"),
    (b'\n', "LF (0x0A)"),
    (0, "NUL (0x00)"),
];

pub fn suspect(playback: &Playback) -> Option<Suspect> {
    let glyphs = || {
        playback
            .text
            .iter()
            .flat_map(Run::codes)
            .filter(|&code| code < FIRST_ROM_CODE)
    };
    // Other low codes beside these are numbers or glyphs, and then so are these.
    let has_others = |range: std::ops::Range<u8>| {
        glyphs().any(|code| range.contains(&code) && !b"\r\n".contains(&code))
    };
    let (has_low_glyphs, has_high_glyphs) = (has_others(1..8), has_others(8..FIRST_ROM_CODE));
    let is_ending = |run: &Run, at: usize| {
        let code = |at: usize| run.writes.get(at).map(|write| write.code);
        let (before, this, after) = (code(at.wrapping_sub(1)), run.writes[at].code, code(at + 1));
        let is_pair = matches!(
            (before, this, after),
            (_, b'\r', Some(b'\n'))
                | (Some(b'\r'), b'\n', _)
                | (_, b'\n', Some(b'\r'))
                | (Some(b'\n'), b'\r', _)
        );
        let may_be_glyph = playback.is_defined(run.chip, this) || !playback.sees_every_upload();
        let ends_text =
            before.is_some_and(|code| code >= SPACE) && after.is_none_or(|code| code == 0);
        match this {
            b'\r' | b'\n' if has_high_glyphs && (may_be_glyph || !is_pair) => false,
            b'\r' | b'\n' => {
                is_pair
                    || !may_be_glyph
                    || (ends_text && !playback.is_defined(run.chip, this) && !has_low_glyphs)
            }
            // A number of 0 follows its label's space or sign, and a string's NUL its last letter.
            0 => {
                let word_before = run.codes().take(at).filter(|&code| code != 0).last();
                let ends_string = word_before.is_some_and(|code| {
                    !b" :=#".contains(&code) || run.writes.len() > 16 && code == SPACE
                });
                !may_be_glyph
                    && ends_string
                    && (after.is_none_or(|code| code == 0) || !has_low_glyphs)
            }
            _ => false,
        }
    };

    let geometry = playback.likely_geometry();
    let (mut undoing, mut seen, mut first) = (Undoing::exact(), Vec::new(), None);
    for run in playback.text.iter().filter(|run| !counts_through(run)) {
        let mut row = geometry
            .position(run.location(run.first()))
            .map(|(row, _)| row);
        for (at, write) in run
            .writes
            .iter()
            .enumerate()
            .filter(|&(at, _)| is_ending(run, at))
        {
            first.get_or_insert(write.time);
            seen.push(write.code);
            undoing.remove(write.index);
            let has_more = run.codes().skip(at).any(|code| code >= SPACE);
            if write.code == b'\n' && has_more {
                row = row.map(|row| (row + 1) % geometry.rows());
                let start = row.and_then(|row| geometry.locate(row, 0));
                undoing.is_exact &= start.is_some();
                let address =
                    start.map(|start| Word::of(Instruction::SetDdramAddress(start.address)));
                undoing
                    .edits
                    .insert(write.index, address.into_iter().collect());
            }
        }
    }
    let names = ENDINGS
        .iter()
        .filter(|ending| seen.contains(&ending.0))
        .map(|ending| ending.1);
    let help = match seen.contains(&0) {
        true => "Send each string without its terminator: its length, not the size of its buffer.",
        false => {
            "Print without the line ending (print, not println), and set the cursor to begin a new row."
        }
    };
    let message = format!(
        "The text has {} in it. The controller knows no line endings, and shows each as an odd sign.",
        words::list(names)
    );
    Some(undoing.of(Cause::new(CauseKind::LineEnding, first?, message, help)))
}
