//! Whether a host sends only the cells that changed. Its short writes and its runs from one row
//! into another are then deliberate, though they look just like another host's mistakes.

use super::{
    Playback,
    playback::{FIRST_ROM_CODE, Run},
};
use crate::controller::SPACE;

/// It has begun a write within a word or a number, and changed its first and its last cell.
pub fn sends_only_changes(playback: &Playback) -> bool {
    let mut ddram = [[SPACE; 128]; 2];
    let mut page = [0; 2];
    playback.text.iter().any(|run| {
        let (chip, first, last) = (usize::from(run.chip), run.first(), run.last());
        if std::mem::replace(&mut page[chip], run.page) != run.page {
            ddram[chip].fill(SPACE);
        }
        let before = ddram[chip][usize::from(first.address.wrapping_sub(1) & 0x7F)];
        (run.writes.iter()).for_each(|write| ddram[chip][usize::from(write.address)] = write.code);
        is_alike(as_letter(before), as_letter(first.old))
            && first.code != first.old
            && last.code != last.old
    })
}

/// A custom glyph within a word stands for a letter that the ROM lacks.
fn as_letter(code: u8) -> u8 {
    if code < FIRST_ROM_CODE { b'a' } else { code }
}

/// Whether a run begins by writing a character over itself, as no host that keeps track would.
pub fn repeats_itself(run: &Run) -> bool {
    let first = run.writes.iter().find(|write| write.code != SPACE);
    first.is_some_and(|write| write.code == write.old)
}

/// Whether `next` takes up where `run` left off, or past a few cells that needed no change.
pub fn carries_on(run: &Run, next: &Run) -> bool {
    const LONGEST_SKIP: u8 = 6;
    let step = next.first().address.wrapping_sub(run.last().address);
    (next.chip, next.page) == (run.chip, run.page) && (1..=LONGEST_SKIP).contains(&step)
}

/// Whether two neighbouring codes belong to one word or one number.
pub fn is_alike(one: u8, other: u8) -> bool {
    let is_letter =
        |code: u8| code.is_ascii_alphabetic() || matches!(code, 0xA1..=0xDE | 0xE0..=0xE6);
    (one.is_ascii_digit() && other.is_ascii_digit()) || (is_letter(one) && is_letter(other))
}
