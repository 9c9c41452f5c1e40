//! `one-line-mode`: N is 0, on glass that needs two lines or under text for the second.

use textlcd_spec::{Instruction, Lines};

use super::{Playback, Suspect, Undoing};
use crate::{Rule, Word, controller::SECOND_LINE, diagnosis::Cause};

/// N, in a Function Set.
const TWO_LINES: u16 = 0x08;

pub fn suspect(playback: &Playback) -> Option<Suspect> {
    let finding = playback.case.finding(Rule::OneLineMode)?;
    let is_one_line = playback.chips.iter().any(|chip| chip.lines == Lines::One);
    // With no size given, the glass may well have one line.
    let wants_second =
        |run: &&super::playback::Run| run.first().address >= SECOND_LINE && !run.is_blank();
    let is_proven = playback.size_is_known() || playback.text.iter().any(|run| wants_second(&run));
    if !is_one_line || !is_proven || playback.text.is_empty() {
        return None;
    }
    let mut undoing = Undoing::exact();
    let first = playback.bytes[0].word;
    undoing.edits.insert(0, vec![Word(0x30 | TWO_LINES), first]);
    for (index, instruction) in playback.instructions() {
        if matches!(instruction, Instruction::FunctionSet { .. }) {
            undoing
                .edits
                .insert(index, vec![Word(playback.bytes[index].word.0 | TWO_LINES)]);
        }
    }
    Some(undoing.of(Cause::of(finding)))
}
