//! `entry-mode`: text is begun at the left edge, and the entry mode takes it leftwards off the
//! glass. Text that is meant to run that way, or to scroll in, begins further right.

use textlcd_spec::{Direction, Instruction};

use super::{Playback, Suspect, Undoing, playback::Run};
use crate::{
    controller::SECOND_LINE,
    diagnosis::{Cause, CauseKind},
};

const LINE: u8 = 40;
const SHORTEST_TEXT: usize = 3;
const USUAL: Instruction = Instruction::EntryMode {
    direction: Direction::Right,
    shift: false,
};

pub fn suspect(playback: &Playback) -> Option<Suspect> {
    let geometry = playback.likely_geometry();
    let leaves_the_glass = |run: &&Run| {
        let (mode, first) = (run.mode, run.first());
        let column = geometry
            .position(run.location(first))
            .map(|(_, col)| usize::from(col));
        let is_lost = match (mode.direction, mode.entry_shift) {
            (Direction::Right, false) => false,
            // The cursor stays in its column, and only what is to the left of that shows.
            (Direction::Right, true) => first.address % SECOND_LINE == mode.shift % LINE,
            (Direction::Left, _) => {
                column.is_some_and(|column| (column + 1) * 2 <= run.writes.len())
            }
        };
        is_lost && run.writes.len() >= SHORTEST_TEXT && !run.is_blank()
    };
    let run = playback.text.iter().find(leaves_the_glass)?;
    let (direction, shift) = (run.mode.direction, run.mode.entry_shift);
    let sent = Instruction::EntryMode { direction, shift };
    let mut undoing = Undoing::exact();
    for (index, instruction) in playback.instructions() {
        // Clear sets the direction, and leaves the shift on.
        if instruction == sent
            || (shift && matches!(instruction, Instruction::EntryMode { shift: true, .. }))
        {
            undoing.replace(index, USUAL);
        }
    }
    let effect = match (direction, shift) {
        (Direction::Right, _) => {
            "shifts the display left at each character, so the text leaves the glass as it is written"
        }
        (Direction::Left, false) => {
            "counts the address down, so the text runs backwards off the left edge"
        }
        (Direction::Left, true) => {
            "counts the address down and shifts the display, so the text comes out backwards"
        }
    };
    Some(undoing.of(Cause::new(
        CauseKind::EntryMode,
        run.first().time,
        format!("The entry mode {:#04X} {effect}.", sent.encode()),
        "Send the entry mode 0x06: count up, and do not shift.",
    )))
}
