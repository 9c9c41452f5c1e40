//! `undefined-glyph`: a code from 0 to 15 is shown, and its glyph is never defined.

use super::{
    Playback, Suspect, Undoing,
    playback::{FIRST_ROM_CODE, Run},
};
use crate::diagnosis::{Cause, CauseKind};

/// So many codes in their own order are a chart of the character set.
const CHART: usize = 8;

pub fn suspect(playback: &Playback) -> Option<Suspect> {
    if !playback.sees_every_upload() || playback.reads_back() {
        return None;
    }
    let (geometry, scrolls) = (playback.likely_geometry(), playback.scrolls());
    let mut writes = (playback.text.iter().filter(|run| !counts_through(run)))
        .flat_map(|run| run.writes.iter().map(move |&write| (run, write)));
    let (_, write) = writes.find(|&(run, write)| {
        let is_visible = scrolls || geometry.position(run.location(write)).is_some();
        write.code < FIRST_ROM_CODE && is_visible && !playback.is_defined(run.chip, write.code)
    })?;
    let code = write.code;
    let as_number = match code {
        0..=9 => format!(
            "To show the number, send its digit: '0' + {code} is {:#04X}.",
            b'0' + code
        ),
        _ => "To show the number, send its digits as text.".into(),
    };
    Some(Undoing::rough().of(Cause::new(
        CauseKind::UndefinedGlyph,
        write.time,
        format!("The code {code} is sent as a character. It shows custom glyph {}, which is never defined, so its dots are random.", code % 8),
        format!("{as_number} To show a glyph, define it after the start-up."),
    )))
}

/// Whether a run lists the codes one after another, as a chart of the character set does.
pub fn counts_through(run: &Run) -> bool {
    let mut steps = run
        .writes
        .chunk_by(|one, next| one.code.checked_add(1) == Some(next.code));
    steps.any(|codes| codes.len() >= CHART && codes[codes.len() - 1].code >= CHART as u8)
}
