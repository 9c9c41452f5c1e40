//! `stale-text`: a field is rewritten shorter, and its old end stays beside it.

use std::collections::HashSet;

use textlcd_spec::{Direction, Instruction, Location};

use super::{Playback, Suspect, Undoing, habit, playback::Run};
use crate::{
    Time, Word,
    controller::SPACE,
    diagnosis::{Cause, CauseKind},
};

/// An old end that goes again within this time is not seen.
const GLANCE: Time = Time::from_ms(100);
const FULL_BLOCK: u8 = 0xFF;

/// What a cell holds, and which run put it there.
#[derive(Clone, Copy)]
struct Cell {
    code: u8,
    owner: Option<usize>,
}

const BLANK: Cell = Cell {
    code: SPACE,
    owner: None,
};

pub fn suspect(playback: &Playback) -> Option<Suspect> {
    if habit::sends_only_changes(playback) {
        return None;
    }
    let (fields, geometry) = (rewritten_whole(playback), playback.likely_geometry());
    let (mut cells, mut pages) = ([[BLANK; 128]; 2], [0; 2]);
    let (mut undoing, mut first) = (Undoing::exact(), None);
    for (place, run) in playback.text.iter().enumerate() {
        let chip = usize::from(run.chip);
        if std::mem::replace(&mut pages[chip], run.page) != run.page {
            cells[chip].fill(BLANK);
        }
        let end = old_end(run, &cells[chip]);
        let beside = Location {
            chip: run.chip,
            address: run.last().address + 1,
        };
        let is_beside = geometry.position(beside).is_some_and(|(_, col)| col > 0);
        let is_field = fields.contains(&run.location(run.first())) || is_falling_number(run, &end);
        if !end.is_empty()
            && is_beside
            && is_field
            && stays(run, &playback.text[place + 1..], playback)
        {
            let padding = end.iter().map(|_| Word::new(true, SPACE));
            let last = run.last();
            undoing.edits.insert(
                last.index,
                [Word::new(true, last.code)]
                    .into_iter()
                    .chain(padding)
                    .collect(),
            );
            cells[chip][usize::from(beside.address)..][..end.len()].fill(BLANK);
            first.get_or_insert((run, end));
        }
        for write in &run.writes {
            cells[chip][usize::from(write.address)] = Cell {
                code: write.code,
                owner: Some(place),
            };
        }
    }
    let (run, end) = first?;
    let (new, shown) = (
        playback.quote(run.codes()),
        playback.quote(run.codes().chain(end)),
    );
    Some(undoing.of(Cause::new(
        CauseKind::StaleText,
        run.last().time,
        format!("{new} is written over longer text, whose end stays: the display shows {shown}."),
        "Pad each value with spaces to the width of its field.",
    )))
}

/// What is left of the text that a run has overwritten, if it reads as part of the new text.
fn old_end(run: &Run, cells: &[Cell; 128]) -> Vec<u8> {
    let last = run.last();
    let (own, rest) = (
        cells[usize::from(last.address)],
        &cells[usize::from(last.address) + 1..],
    );
    let rest = rest
        .iter()
        .take_while(|cell| own.owner.is_some() && cell.owner == own.owner);
    let mut end: Vec<_> = rest.map(|cell| cell.code).collect();
    let is_changed = run.writes.iter().any(|write| write.code != write.old);
    let is_label = run
        .writes
        .iter()
        .take(3)
        .filter(|write| write.code == write.old && write.code != SPACE)
        .count()
        == 3;
    match (last.code, end.first()) {
        _ if run.mode.direction == Direction::Left || run.mode.entry_shift || !run.is_complete => {
            end.clear()
        }
        // A unit or a separator after a number was meant to stay.
        (b'0'..=b'9', _) => {
            end.truncate(end.iter().take_while(|code| code.is_ascii_digit()).count())
        }
        (FULL_BLOCK, Some(&FULL_BLOCK)) => {}
        // A label is often written again by itself, and one character is often a marker.
        _ if !is_changed || run.writes.len() == 1 => end.clear(),
        (SPACE, _) => end.clear(),
        (_, Some(&SPACE)) if !is_label => end.clear(),
        _ => {}
    }
    while end.pop_if(|code| *code == SPACE).is_some() {}
    end
}

/// Where the host writes whole fields, changed or not. A start-up's repainting says nothing of that.
fn rewritten_whole(playback: &Playback) -> HashSet<Location> {
    let is_start_up = |(index, it)| matches!(it, Instruction::FunctionSet { .. }).then_some(index);
    let start_ups: Vec<_> = playback.instructions().filter_map(is_start_up).collect();
    let mut written = HashSet::new();
    let is_proof = |run: &&Run| {
        let start_up = start_ups.partition_point(|&index| index < run.first().index);
        let is_again = !written.insert((start_up, run.location(run.first())));
        is_again && habit::repeats_itself(run)
    };
    playback
        .text
        .iter()
        .filter(is_proof)
        .map(|run| run.location(run.first()))
        .collect()
}

/// Whether a number is nearer to the one that it overwrites without the old digits than with them.
fn is_falling_number(run: &Run, end: &[u8]) -> bool {
    let value = |digits: &mut dyn Iterator<Item = u8>| {
        let text: String = digits.map(char::from).collect();
        let digits = text.trim_end_matches(|c: char| !c.is_ascii_digit());
        digits.parse::<f64>().ok().map(|value| value.abs() + 1.0)
    };
    let distance = || {
        let old = value(
            &mut run
                .writes
                .iter()
                .map(|write| write.old)
                .chain(end.iter().copied()),
        )?;
        let alone = value(&mut run.codes())?;
        let with_end = value(&mut run.codes().chain(end.iter().copied()))?;
        let far = |new: f64| (new / old).ln().abs();
        Some(far(alone) < far(with_end) || !run.last().code.is_ascii_digit() && alone < old)
    };
    !end.is_empty() && distance().unwrap_or(false)
}

/// Whether the cell after a run is left alone for long enough to be seen, or to the end.
fn stays(run: &Run, later: &[Run], playback: &Playback) -> bool {
    let (last, beside) = (run.last(), run.last().address + 1);
    let soon = |time: Time| time - last.time < GLANCE;
    let later = later.iter().take_while(|later| soon(later.first().time));
    let is_cleared = (playback.bytes[last.index..]
        .iter()
        .take_while(|byte| soon(byte.time)))
    .any(|byte| byte.word.instruction() == Some(Instruction::ClearDisplay));
    let mut mends = later
        .filter(|later| later.chip == run.chip && later.first().address != run.first().address);
    !is_cleared && !mends.any(|later| later.writes.iter().any(|write| write.address == beside))
}
