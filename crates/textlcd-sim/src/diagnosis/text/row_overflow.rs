//! `row-overflow`: text runs past the end of its row, onto cells that are addressed for other text.

use textlcd_spec::{Direction, Geometry};

use super::{
    Playback, Suspect, Undoing, habit,
    playback::{PAUSE, Run, Write},
};
use crate::{
    controller::{SECOND_LINE, SPACE},
    diagnosis::{Cause, CauseKind},
};

/// A frame has no more runs than this.
const NEARBY: usize = 24;
/// The longest row that runs into another.
const LONGEST_SPILL: usize = 20;

pub fn suspect(playback: &Playback) -> Option<Suspect> {
    let geometry = playback.likely_geometry();
    if playback.scrolls()
        || habit::sends_only_changes(playback)
        || paints_across_rows(playback, geometry)
    {
        return None;
    }
    let (mut undoing, mut first) = (Undoing::exact(), None);
    for (place, run) in playback.text.iter().enumerate() {
        let Some((row, at)) = spill_of(run, geometry) else {
            continue;
        };
        let spill = &run.writes[at..];
        let nearby =
            &playback.text[place.saturating_sub(NEARBY)..playback.text.len().min(place + NEARBY)];
        let has_collided = first.is_some_and(|(_, first_row, _)| first_row == row);
        if has_collided || nearby.iter().any(|other| collides(run, at, other, nearby)) {
            spill.iter().for_each(|write| undoing.remove(write.index));
            first.get_or_insert((run, row, at));
        }
    }
    let (run, row, at) = first?;
    let onto = geometry
        .position(run.location(run.writes[at]))
        .map_or(0, |(row, _)| row);
    let text = match run.codes().skip(at).all(|code| code == SPACE) {
        true => "Its padding".into(),
        false => playback.quote(run.codes().skip(at)),
    };
    Some(undoing.of(Cause::new(
        CauseKind::RowOverflow,
        run.writes[at].time,
        format!("Row {row} gets more text than it holds. {text} lands on row {onto}, which has text of its own."),
        format!("Cut the text at the row's end, after {} characters. The controller goes on at the next address, which is in another row.", geometry.cols()),
    )))
}

/// Whether the host has ever run into another row and then taken up where it left off.
fn paints_across_rows(playback: &Playback, geometry: Geometry) -> bool {
    (playback.text.windows(2))
        .any(|pair| spill_of(&pair[0], geometry).is_some() && habit::carries_on(&pair[0], &pair[1]))
}

/// The row that a run begins in, and where it goes on into another by itself. One that then fills
/// that row to its end paints the whole display, as some hosts do.
fn spill_of(run: &Run, geometry: Geometry) -> Option<(u8, usize)> {
    let position = |write: Write| geometry.position(run.location(write));
    let begins_row = |write: &Write| position(*write).is_some_and(|(_, col)| col == 0);
    let at = 1 + run.writes[1..]
        .iter()
        .position(|write| begins_row(write) && !write.is_addressed)?;
    let (row, _) = run.writes[..at]
        .iter()
        .rev()
        .find_map(|&write| position(write))?;
    let last = run.last();
    let ends_row = position(last).is_some_and(|(_, col)| col + 1 == geometry.cols())
        || last.address % SECOND_LINE == 39;
    (!ends_row
        && (run.is_complete || run.writes[at].old != SPACE)
        && run.mode.direction == Direction::Right)
        .then_some((row, at))
}

/// Whether `other` puts different text where a run spills, and both are meant to show at once.
fn collides(run: &Run, at: usize, other: &Run, nearby: &[Run]) -> bool {
    let spill = &run.writes[at..];
    let own = other.writes.iter().skip_while(|write| {
        !(write.is_addressed && spill.iter().any(|spilt| spilt.address == write.address))
    });
    let differs = |write: &Write| {
        write.code != SPACE
            && spill
                .iter()
                .any(|spilt| spilt.address == write.address && spilt.code != write.code)
    };
    if (other.chip, other.page) != (run.chip, run.page)
        || other.first().index == run.first().index
        || !own.clone().any(differs)
    {
        return false;
    }
    // A host that sends only changes may pass from one frame to the next like this. But it does not
    // repeat itself, and it does not cut a word in two on a row that it has only just begun.
    let is_repeated = habit::repeats_itself(run);
    let is_later = other.first().index > run.first().index;
    let (from, to) = if is_later { (run, other) } else { (other, run) };
    let between = nearby
        .iter()
        .filter(|it| (from.first().index..=to.first().index).contains(&it.first().index));
    let is_one_frame = between
        .clone()
        .zip(between.skip(1))
        .all(|(one, next)| next.first().time - one.last().time < PAUSE);
    let cuts_a_word = habit::is_alike(run.writes[at - 1].code, spill[0].code);
    let is_first_time = run.writes[..at].iter().all(|write| write.old == SPACE);
    let is_new_screenful = spill.len() > LONGEST_SPILL || other.writes.len() == 1;
    let is_mistake = match is_later {
        true => is_one_frame && cuts_a_word,
        false => (is_one_frame || cuts_a_word) && !is_new_screenful,
    };
    is_repeated || (is_first_time && is_mistake)
}
