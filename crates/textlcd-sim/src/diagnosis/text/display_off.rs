//! `display-off`: the text is never shown. To switch the display off after showing it is no fault.

use textlcd_spec::Instruction;

use super::{Playback, Suspect, Undoing};
use crate::{Rule, Time, Word, diagnosis::Cause};

/// Text that shows for this long has been seen.
const GLANCE: Time = Time::from_ms(100);

pub fn suspect(playback: &Playback) -> Option<Suspect> {
    let finding = playback.case.finding(Rule::DisplayOff)?;
    let first = playback.text.iter().find(|run| !run.is_blank())?;
    let (mut on_since, mut was_seen) = (first.mode.display.then_some(first.first().time), false);
    let later = playback
        .instructions()
        .filter(|(index, _)| *index > first.first().index);
    for (index, instruction) in later {
        let time = playback.bytes[index].time;
        match instruction {
            Instruction::DisplayControl { display: true, .. } => on_since = on_since.or(Some(time)),
            Instruction::DisplayControl { .. } => {
                was_seen |= on_since.take().is_some_and(|since| time - since >= GLANCE)
            }
            _ => {}
        }
    }
    // Mid-stream, it may have been on for hours.
    let is_off = playback.chips.iter().any(|chip| !chip.display);
    if was_seen || !is_off || playback.case.board.recording.is_mid_stream {
        return None;
    }
    let on = Word::of(Instruction::DisplayControl {
        display: true,
        cursor: false,
        blink: false,
    });
    let mut undoing = Undoing::exact();
    for chip in 0..playback.geometry().chips() {
        let last = playback.bytes.iter().rposition(|byte| byte.chip == chip)?;
        undoing
            .edits
            .insert(last, vec![playback.bytes[last].word, on]);
    }
    Some(undoing.of(Cause::of(finding)))
}
