//! `off-glass`: text goes to addresses that this glass never shows.

use textlcd_spec::{Geometry, Instruction};

use super::{Playback, Suspect, Undoing, bad_address, playback::Run};
use crate::{
    controller::SPACE,
    diagnosis::{Cause, CauseKind, words},
};

/// Where programs believe that the rows begin, when they have another display in mind.
const OTHER_ROWS: [[u8; 4]; 3] = [
    [0x00, 0x40, 0x14, 0x54],
    [0x00, 0x40, 0x10, 0x50],
    [0x00, 0x20, 0x40, 0x60],
];

pub fn suspect(playback: &Playback) -> Option<Suspect> {
    // A host that scrolls or reads keeps text out of sight on purpose.
    if !playback.size_is_known() || playback.scrolls() || playback.reads_back() {
        return None;
    }
    let geometry = playback.geometry();
    let hidden = |run: &Run| {
        let hidden = run
            .writes
            .iter()
            .filter(|&&write| geometry.position(run.location(write)).is_none());
        hidden.copied().collect::<Vec<_>>()
    };
    let loses_text = |run: &&Run| {
        !bad_address::is_nowhere(run) && hidden(run).iter().any(|write| write.code != SPACE)
    };
    let lost: Vec<_> = playback.text.iter().filter(loses_text).collect();
    let first = *lost.first()?;
    let mut undoing = Undoing::exact();
    lost.iter()
        .for_each(|run| move_to_its_row(run, playback, &mut undoing));

    let (writes, start) = (hidden(first), first.first().address);
    let text = playback.quote(writes.iter().map(|write| write.code));
    let starts = (0..geometry.rows()).filter_map(|row| geometry.locate(row, 0));
    let starts = words::list(starts.map(|start| format!("{:#04X}", start.address)));
    let (message, help) = if geometry.is_split() {
        (
            format!("{text} goes past address 0x07, but the right half of a 16x1 begins at 0x40."),
            "Set the address 0x40 before the ninth character.".into(),
        )
    } else if writes[0].index == first.first().index || row_meant(first, playback).is_some() {
        (
            format!(
                "{} is sent to DDRAM address {start:#04X}, and {text} is not on this {geometry} glass.",
                playback.quote(first.codes())
            ),
            format!("The rows of a {geometry} begin at {starts}. Give the driver this size."),
        )
    } else {
        (
            format!(
                "{text} runs past the right edge of this {geometry} glass. The controller does not wrap to the next row."
            ),
            format!(
                "Shorten the text to {} characters, or set the cursor to the next row for the rest.",
                geometry.cols()
            ),
        )
    };
    let message = message.replacen(
        &format!(", and {text} is not"),
        ", which is not",
        usize::from(writes.len() == first.writes.len()),
    );
    Some(undoing.of(Cause::new(
        CauseKind::OffGlass,
        writes[0].time,
        message,
        help,
    )))
}

/// Sends a run to the row that it was meant for. If that cannot be told, drops what is not shown.
pub fn move_to_its_row(run: &Run, playback: &Playback, undoing: &mut Undoing) {
    let geometry = playback.geometry();
    let shown = match run.addressed_by.zip(row_meant(run, playback)) {
        Some((index, address)) => {
            undoing.replace(index, Instruction::SetDdramAddress(address));
            usize::from(geometry.cols())
        }
        None => run
            .writes
            .iter()
            .take_while(|&&write| geometry.position(run.location(write)).is_some())
            .count(),
    };
    for write in run.writes.iter().skip(shown) {
        undoing.is_exact &= write.code == SPACE;
        undoing.remove(write.index);
    }
}

/// The address of the row that a run was for, if it begins where a row would on other glass, or
/// where one would if the rows followed each other.
fn row_meant(run: &Run, playback: &Playback) -> Option<u8> {
    let (geometry, address) = (playback.geometry(), run.first().address);
    let is_row_start = geometry
        .position(run.location(run.first()))
        .is_some_and(|(_, col)| col == 0);
    let in_sequence = [geometry, Geometry::SIZE_20X2, Geometry::SIZE_16X2]
        .map(|size| std::array::from_fn(|row| row as u8 * size.cols()));
    let rows = in_sequence[..1]
        .iter()
        .chain(&OTHER_ROWS)
        .chain(&in_sequence[1..]);
    let mut rows = rows.filter_map(|starts| starts.iter().position(|&start| start == address));
    let start = rows.find_map(|row| geometry.locate(row as u8, 0))?;
    (!is_row_start).then_some(start.address)
}
