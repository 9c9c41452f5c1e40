//! A library may remember the screen, and step the address over each character that is there
//! already, as RPLCD does. Its program still wrote that character, so it is put back.

use textlcd_spec::{Direction, Instruction};

use super::playback::PAUSE;
use crate::{
    Address, Word,
    diagnosis::case::{Byte, Case},
};

/// The same bytes, with a write in the place of each such step.
pub fn written_out(case: &Case, mut bytes: Vec<Byte>) -> Vec<Byte> {
    let steps = steps(case, &bytes);
    // One step may be a host's way to the next field. Two in a row have no other reason.
    if steps.windows(2).any(|pair| pair[0].0 + 1 == pair[1].0) {
        for (index, code) in steps {
            bytes[index].word = Word::new(true, code);
        }
    }
    bytes
}

/// The index of each address that moves on by one cell at once, and the code in that cell.
fn steps(case: &Case, bytes: &[Byte]) -> Vec<(usize, u8)> {
    let mut chips = case.board.recording.chips.clone();
    let step = |(index, byte): (usize, &Byte)| {
        let registers = &mut chips[usize::from(byte.chip)].registers;
        let is_prompt = index > 0 && byte.time - bytes[index - 1].time < PAUSE;
        let is_plain = registers.direction == Direction::Right && !registers.entry_shift;
        let is_step = matches!(
            (registers.counter, byte.word.instruction()),
            (Address::Ddram(here), Some(Instruction::SetDdramAddress(next))) if next == here + 1
        );
        let skipped = (is_step && is_prompt && is_plain && registers.counter_known)
            .then(|| (index, registers.load(registers.counter)));
        registers.take(byte.word);
        skipped
    };
    bytes.iter().enumerate().filter_map(step).collect()
}
