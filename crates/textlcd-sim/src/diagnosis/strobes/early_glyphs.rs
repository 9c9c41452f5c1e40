//! `glyph-upload`: glyphs are sent in nibbles before the start-up, while the module takes bytes.

use textlcd_spec::BusWidth;

use super::script::{Rewrite, Script, Suspect, Transfer};
use crate::{
    Start,
    diagnosis::{
        Cause, CauseKind,
        case::{Case, Trust},
    },
};

/// A CGRAM address and seven rows.
const SHORTEST_UPLOAD: usize = 8;

pub fn suspect(case: &Case) -> Option<Suspect> {
    let recording = &case.board.recording;
    let is_cold = recording.is_mid_stream || recording.chips[0].interface == Start::EightBit;
    let opens_cgram = |pulse: &crate::recording::Pulse| matches!(pulse.word.0, 0x40..=0x7F);
    let may_be = case.pulses.iter().take(2).any(opens_cgram);
    if !may_be || !is_cold || case.width() != BusWidth::Four || case.trust <= Trust::Timing {
        return None;
    }
    let script = Script::of(case);
    let start_up = script.wake_ups().next()?;
    let (early, later) = script.0.split_at(start_up.start);
    let is_upload = |transfer: &Transfer| match transfer.word.rs() {
        true => transfer.word.byte() < 0x20,
        false => transfer.word.byte() >= 0x40,
    };
    let is_only_glyphs = early.len() >= SHORTEST_UPLOAD && early.iter().skip(1).all(is_upload);
    // A host that resynchronises a display in use does not clear it, or sends its glyphs again.
    let has = |is: fn(u16) -> bool| later.iter().any(|later| later.is_whole && is(later.word.0));
    let shows_them = has(|word| word == 0x01) && has(|word| matches!(word, 0x100..=0x10F));
    if !is_only_glyphs || !shows_them || has(|word| matches!(word, 0x40..=0x7F)) {
        return None;
    }
    let mut rewrite = Rewrite::of(&case.pulses);
    rewrite.wake_before(early.iter().find(|transfer| transfer.is_whole)?.pulses[0]);
    Some(Suspect {
        cause: Cause::new(
            CauseKind::GlyphUpload,
            case.began_at(),
            "A glyph is sent before the start-up. After power-on the module takes each nibble for a whole byte until then, so the glyph is lost.",
            "Define glyphs after the display has been started.",
        ),
        pulses: rewrite.pulses(),
        trust: Trust::Everything,
    })
}
