//! Strobes with only as much of their timing as tells how they pair.

use crate::{Time, Word};

/// A wait so many times longer than one near it is a pause.
const PAUSE: i64 = 3;

/// One strobe, without its time.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// What it latched.
    pub word: Word,
    /// It came after a pause, which is rare between the halves of a byte.
    pub after_pause: bool,
}

/// For each strobe, whether the wait before it was much longer than one of those near it.
pub fn pauses(times: &[Time]) -> impl Iterator<Item = bool> {
    let wait = |strobe: usize| Some((*times.get(strobe)? - times[strobe.checked_sub(1)?]).as_ps());
    let shortest_near = move |strobe: usize| {
        (strobe.saturating_sub(2)..=strobe + 2)
            .filter_map(wait)
            .min()
    };
    (0..times.len())
        .map(move |strobe| wait(strobe).map(|wait| wait / PAUSE) > shortest_near(strobe))
}
