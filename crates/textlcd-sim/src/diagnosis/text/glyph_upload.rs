//! `glyph-upload`: there are more than eight glyphs, or their addresses are not multiples of 8.

use textlcd_spec::Instruction;

use super::{
    Playback, Suspect, Undoing,
    playback::{FIRST_ROM_CODE, PAUSE, Run},
};
use crate::diagnosis::{Cause, CauseKind};

const ROWS: usize = 8;
const SLOTS: usize = 8;
/// A row of dots has five bits.
const ROW_LIMIT: u8 = 0x20;

/// The ninth glyph lands on the glass if its address is added up, and on the first if it is masked.
pub fn of_too_many(playback: &Playback) -> Option<Suspect> {
    let help = "The controller holds eight glyphs, codes 0 to 7. Use fewer, or load each one only while it is shown.";
    let mut undoing = Undoing::rough();
    let spilt: Vec<_> = playback
        .text
        .iter()
        .filter(|run| is_spilt_glyph(run, playback))
        .collect();
    let (at, message) = match spilt.first() {
        Some(first) => (
            first.first().time,
            "A ninth glyph gets an address from 0x80 up, which is a place on the glass, so its rows show as characters.",
        ),
        None => (
            overwritten(playback)?.first().time,
            "More than eight glyphs are defined at once, so the later ones replace the first.",
        ),
    };
    let surplus = playback
        .text
        .iter()
        .flat_map(|run| &run.writes)
        .filter(|write| (SLOTS as u8..ROW_LIMIT).contains(&write.code));
    let rows = spilt.iter().flat_map(|run| &run.writes);
    rows.chain(surplus)
        .for_each(|write| undoing.remove(write.index));
    Some(undoing.of(Cause::new(CauseKind::GlyphUpload, at, message, help)))
}

/// Rows of dots that go to DDRAM, at the address after the last glyph's or a later one.
fn is_spilt_glyph(run: &Run, playback: &Playback) -> bool {
    let has_last_slot = run.mode.cgram_written >> (ROWS * (SLOTS - 1)) != 0;
    let are_rows = run.codes().all(|code| code < ROW_LIMIT) && run.writes.len() >= ROWS - 1;
    // Text made of glyphs has the codes 0 to 7, or 8 to 15 to keep clear of NUL.
    let are_codes = [0, 8]
        .iter()
        .any(|lowest| run.codes().all(|code| code & !7 == *lowest));
    let follows_upload = playback
        .uploads
        .iter()
        .any(|upload| (run.first().time - upload.last().time).as_ps().abs() < (PAUSE * 25).as_ps());
    let counts_up = run
        .writes
        .windows(2)
        .all(|pair| pair[1].code == pair[0].code.wrapping_add(1));
    has_last_slot
        && are_rows
        && !are_codes
        && !counts_up
        && follows_upload
        && usize::from(run.first().address) % ROWS == 0
}

/// The first of a series of uploads that writes over its own beginning, if a code past 7 is shown.
fn overwritten<'a>(playback: &'a Playback) -> Option<&'a Run> {
    let shows_ninth = playback
        .text
        .iter()
        .flat_map(Run::codes)
        .any(|code| (SLOTS as u8..FIRST_ROM_CODE).contains(&code) && !b"\r\n".contains(&code));
    let is_apart = |one: &Run, next: &Run| {
        next.first().time - one.last().time > PAUSE
            || playback
                .text
                .iter()
                .any(|run| (one.last().index..next.first().index).contains(&run.first().index))
    };
    let mut series = playback
        .uploads
        .chunk_by(|one, next| one.chip == next.chip && shows_ninth && !is_apart(one, next));
    let overwrites = |series: &&[Run]| {
        let mut later = series.iter().flat_map(|run| &run.writes).skip(ROWS * SLOTS);
        shows_ninth && later.any(|write| write.old != 0 && write.old != write.code)
    };
    series.find(overwrites).map(|series| &series[0])
}

/// Glyph n is sent to row n of CGRAM, so that it lies across two glyphs and over its neighbours.
pub fn of_unscaled_address(playback: &Playback) -> Option<Suspect> {
    let is_across = |run: &Run| {
        let first = usize::from(run.first().address);
        let is_whole_glyph = (ROWS - 1..=ROWS).contains(&run.writes.len());
        is_whole_glyph && first % ROWS + run.writes.len() > ROWS && run.addressed_by.is_some()
    };
    // A driver that sends only the rows that changed has written whole glyphs before.
    let is_new_ground = |run: &Run| run.mode.cgram_written >> run.last().address & 1 == 0;
    let overlaps_last = |run: &Run| {
        (playback.uploads.windows(2)).any(|pair| {
            pair[1].first().index == run.first().index
                && pair[0].first().address + 1 == run.first().address
        })
    };
    let is_astray = |run: &&Run| {
        is_across(run) && is_new_ground(run) && (playback.sees_every_upload() || overlaps_last(run))
    };
    let first = playback.uploads.iter().find(is_astray)?;
    let mut undoing = Undoing::exact();
    for run in playback.uploads.iter().filter(|run| is_across(run)) {
        let number = run.first().address;
        undoing.is_exact &= usize::from(number) < SLOTS;
        undoing.replace(
            run.addressed_by?,
            Instruction::SetCgramAddress(number % 8 * 8),
        );
    }
    let sent = 0x40 | first.first().address;
    Some(undoing.of(Cause::new(
        CauseKind::GlyphUpload,
        first.first().time,
        format!(
            "A glyph is sent to {sent:#04X}, which is within another: each takes eight addresses."
        ),
        "Send glyph n to 0x40 + 8 × n.",
    )))
}
