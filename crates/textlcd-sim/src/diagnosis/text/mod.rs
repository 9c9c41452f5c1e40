//! Faults in what the bytes do to the glass.

mod bad_address;
mod display_off;
mod entry_mode;
mod flicker;
mod glyph_upload;
mod habit;
mod line_ending;
mod no_contrast;
mod off_glass;
mod one_line_mode;
mod playback;
mod row_overflow;
mod second_table;
mod skips;
mod stale_text;
mod suspect;
mod text_in_cgram;
mod undefined_glyph;
mod utf8_text;

use std::collections::BTreeMap;

use super::{
    case::{Case, Trust},
    meant::Meant,
};
use playback::Playback;
use suspect::{Suspect, Undoing};

/// Each looks for its sign and says how to undo it. One that would mislead another comes before it.
const SUSPECTS: [fn(&Playback) -> Option<Suspect>; 17] = [
    second_table::of_glyphs,
    second_table::of_shifts,
    no_contrast::suspect,
    one_line_mode::suspect,
    text_in_cgram::suspect,
    glyph_upload::of_too_many,
    glyph_upload::of_unscaled_address,
    entry_mode::suspect,
    display_off::suspect,
    utf8_text::suspect,
    line_ending::suspect,
    undefined_glyph::suspect,
    bad_address::suspect,
    row_overflow::suspect,
    off_glass::suspect,
    stale_text::suspect,
    flicker::suspect,
];

/// Adds the causes that it finds, and returns the screen with all of them undone.
pub(super) fn examine(case: &mut Case) -> Option<Meant> {
    let bytes = skips::written_out(case, case.executed(&case.pulses));
    let mut playback = Playback::new(case, bytes);
    if case.trust <= Trust::Timing {
        // Guessed codes prove nothing, but the same guess is made for each frame.
        let flicker = flicker::suspect(&playback).map(|suspect| suspect.cause);
        case.causes.extend(flicker);
        return None;
    }
    let (mut causes, mut stand_ins) = (Vec::new(), BTreeMap::new());
    let mut is_told = case.trust == Trust::Everything && is_enough_for_the_screen(case);
    for find in SUSPECTS {
        let Some(Suspect { cause, undoing }) = find(&playback) else {
            continue;
        };
        let Undoing {
            edits, is_exact, ..
        } = &undoing;
        is_told &= is_exact;
        if !edits.is_empty() {
            let mended = Playback::new(case, undoing.applied_to(&playback.bytes));
            match find(&mended) {
                Some(left) if left.cause.at == cause.at => continue,
                left => is_told &= left.is_none(),
            }
            playback = mended;
        }
        stand_ins.extend(undoing.stand_ins);
        causes.push(cause);
    }
    let screen = playback.screen();
    case.causes.extend(causes);
    is_told.then_some(Meant { screen, stand_ins })
}

/// A long run has lost its middle. That does no harm if the rest still gives the real screen.
fn is_enough_for_the_screen(case: &Case) -> bool {
    let recording = &case.board.recording;
    recording.gap.is_none() || {
        let replayed = Playback::new(case, case.executed(&recording.pulses)).screen();
        replayed.codes() == case.board.snapshot(case.now, true).codes()
    }
}
