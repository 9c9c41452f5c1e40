//! `flicker`: Clear comes several times a second, and mostly the same text follows.

use std::collections::HashSet;

use textlcd_spec::Instruction;

use super::{Playback, Suspect, Undoing, playback::Run};
use crate::{
    Time,
    controller::SPACE,
    diagnosis::{Cause, CauseKind},
};

/// More than twice a second.
const OFTEN: Time = Time::from_ms(450);
/// A display that is left blank for longer than this blinks on purpose.
const AT_ONCE: Time = Time::from_ms(50);
/// So many pages in a row must be wiped for nothing.
const REPEATS: usize = 3;
const FEWEST_CHARACTERS: usize = 2;

/// The text between one Clear and the next.
struct Page {
    cleared_at: Time,
    drawn_at: Time,
    cells: HashSet<(u8, u8)>,
}

pub fn suspect(playback: &Playback) -> Option<Suspect> {
    let clears: Vec<_> = (playback
        .instructions()
        .filter(|(_, it)| *it == Instruction::ClearDisplay))
    .map(|(index, _)| index)
    .collect();
    let upper: Vec<_> = playback
        .text
        .iter()
        .filter(|run| run.chip == 0 && clears.len() > REPEATS)
        .collect();
    let page = |runs: &[&Run]| {
        let clear =
            clears[..clears.partition_point(|&clear| clear < runs[0].first().index)].last()?;
        let writes = runs
            .iter()
            .flat_map(|run| &run.writes)
            .filter(|write| write.code != SPACE);
        Some(Page {
            cleared_at: playback.bytes[*clear].time,
            drawn_at: runs[0].first().time,
            cells: writes.map(|write| (write.address, write.code)).collect(),
        })
    };
    let pages: Vec<_> = upper
        .chunk_by(|one, next| one.page == next.page)
        .filter_map(page)
        .collect();
    let series = pages
        .chunk_by(is_needless)
        .find(|series| series.len() > REPEATS)?;
    let period = (series[series.len() - 1].cleared_at - series[1].cleared_at).as_ps()
        / (series.len() - 2) as i64;
    Some(Undoing::exact().of(Cause::new(
        CauseKind::Flicker,
        series[1].cleared_at,
        format!("The display is cleared every {}, and mostly the same text is written again, so it flickers or looks faint.", Time::from_ps(period)),
        "Clear it once, outside the loop. Then set the cursor and write over the old text, padded with spaces.",
    )))
}

/// Whether the Clear between two pages takes away what the second one brings straight back.
fn is_needless(page: &Page, next: &Page) -> bool {
    let same = page.cells.intersection(&next.cells).count();
    next.cleared_at - page.cleared_at < OFTEN
        && next.drawn_at - next.cleared_at < AT_ONCE
        && same >= FEWEST_CHARACTERS
        && same * 2 > page.cells.len().max(next.cells.len())
}
