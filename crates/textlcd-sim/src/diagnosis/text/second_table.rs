//! An ST7032 is left in its second instruction table, which has no CGRAM address and no shift.

use textlcd_spec::st7032::SECOND_TABLE;

use super::{Playback, Suspect, Undoing, playback::Run};
use crate::{
    Rule, Word,
    diagnosis::{Cause, CauseKind},
};

/// An upload may leave out the cursor's row.
const GLYPH_ROWS: usize = 7;
/// No host sets the bias so often in a row.
const SHIFTS: usize = 3;

pub fn of_glyphs(playback: &Playback) -> Option<Suspect> {
    let is_row = |byte: &&crate::diagnosis::case::Byte| matches!(byte.word.0, 0x100..0x120);
    let is_missed = |slot: u8| {
        let mut codes = playback.text.iter().flat_map(Run::codes);
        !playback.is_defined(0, slot) && codes.any(|code| code == slot)
    };
    let &index = playback.settings.keys().find(|&&index| {
        let address = playback.bytes[index].word.byte();
        let rows = playback.bytes[index + 1..]
            .iter()
            .take_while(is_row)
            .count();
        address >= 0x40
            && address.is_multiple_of(8)
            && rows >= GLYPH_ROWS
            && is_missed(address / 8 % 8)
    })?;
    closing_before(
        index,
        playback,
        CauseKind::GlyphUpload,
        "A glyph is sent",
        "a CGRAM address",
    )
}

pub fn of_shifts(playback: &Playback) -> Option<Suspect> {
    let is_shift = |index: &usize| matches!(playback.bytes[*index].word.0, 0x18 | 0x1C);
    let indices = Vec::from_iter(playback.settings.keys().copied());
    let series = indices
        .windows(SHIFTS)
        .find(|series| series.iter().all(is_shift))?;
    closing_before(
        series[0],
        playback,
        Rule::BadSetting.into(),
        "The display is shifted",
        "a shift",
    )
}

fn closing_before(
    index: usize,
    playback: &Playback,
    kind: CauseKind,
    deed: &str,
    instruction: &str,
) -> Option<Suspect> {
    let opening = playback.bytes[..index]
        .iter()
        .rfind(|byte| byte.word.sets_function())?;
    let closing = opening.word.byte() & !SECOND_TABLE;
    let mut undoing = Undoing::exact();
    (undoing.edits).insert(
        index,
        vec![Word::new(false, closing), playback.bytes[index].word],
    );
    Some(undoing.of(Cause::new(
        kind,
        playback.bytes[index].time,
        format!("{deed} while the ST7032's second instruction table is open, where {instruction} means something else."),
        format!("Close that table after setting the contrast: send the Function Set {closing:#04X}."),
    )))
}
