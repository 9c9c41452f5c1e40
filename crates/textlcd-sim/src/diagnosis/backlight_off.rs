//! `backlight-off`: a backpack's light is dark behind the text, or blinks with it.
//!
//! A light that is switched off after the text has had time to be read is taken to be meant.

use super::{Case, Cause, CauseKind};
use crate::{Connection, Time};

/// Text that is lit for this long has been seen.
const GLANCE: Time = Time::from_ms(100);
/// No one switches a light on and off this quickly, this often, on purpose.
const BLINK: Time = Time::from_ms(20);
const BLINKS: usize = 3;

pub(super) fn find(case: &Case) -> Option<Cause> {
    let Connection::Backpack { wiring, .. } = case.connection else {
        return None;
    };
    let is_text = |word: crate::Word| word.rs() && !word.is_read();
    let text_at = case
        .board
        .recording
        .pulses
        .iter()
        .skip(1)
        .find(|pulse| is_text(pulse.word))?
        .time;
    let light = &case.board.recording.light;
    let spells = || {
        light
            .windows(2)
            .map(|pair| (pair[0].0..pair[1].0, pair[0].1))
    };

    let blinks =
        spells().filter(|(spell, _)| spell.end >= text_at && spell.end - spell.start < BLINK);
    let was_seen =
        spells().any(|(spell, is_lit)| is_lit && spell.end - spell.start.max(text_at) >= GLANCE);
    let &(switched_at, is_lit) = light.last()?;
    let (at, message) = if blinks.count() >= BLINKS {
        (
            text_at,
            "The backpack's light bit is in some writes and not in others, so the light goes on and off with the text.",
        )
    } else if !is_lit && !was_seen {
        (
            switched_at,
            "There is text, but the backpack's light is left off.",
        )
    } else {
        return None;
    };
    let mask = wiring.backlight_mask();
    let keep = match wiring.backlight_polarity() {
        textlcd_spec::Polarity::ActiveHigh => "set",
        textlcd_spec::Polarity::ActiveLow => "clear",
    };
    let help = format!(
        "Switch the backlight on, and keep its bit ({mask:#04x}) {keep} in every byte that the expander is sent."
    );
    Some(Cause::new(CauseKind::BacklightOff, at, message, help))
}
