//! `backlight-off`: the light of a backpack or a light chip is dark behind the text, or blinks
//! with it.
//!
//! A light that is switched off after the text has had time to be read is taken to be meant.

use std::ops::Range;

use textlcd_spec::{LightChip, Polarity, Wiring};

use super::{Case, Cause, CauseKind};
use crate::{Connection, Time};

/// Text that is lit for this long has been seen.
const GLANCE: Time = Time::from_ms(100);
/// No one switches a light on and off this quickly, this often, on purpose.
const BLINK: Time = Time::from_ms(20);
const BLINKS: usize = 3;

pub(super) fn find(case: &Case) -> Option<Cause> {
    let mut pulses = case.board.recording.pulses.iter().skip(1);
    let text_at = pulses
        .find(|pulse| pulse.word.rs() && !pulse.word.is_read())?
        .time;
    let (at, message, help) = match (case.connection, case.module().light_chip()) {
        (Connection::Backpack { wiring, .. }, _) => of_backpack(case, wiring, text_at)?,
        (Connection::I2c { .. }, Some(chip)) => of_chip(case, chip, text_at)?,
        _ => return None,
    };
    Some(Cause::new(CauseKind::BacklightOff, at, message, help))
}

/// Each stretch between two switchings, and whether it was lit.
fn spells(case: &Case) -> impl Iterator<Item = (Range<Time>, bool)> {
    (case.board.recording.light.windows(2)).map(|pair| (pair[0].0..pair[1].0, pair[0].1))
}

/// When the light went off for good, unless the text was seen before.
fn dark_since(case: &Case, text_at: Time) -> Option<Time> {
    let was_seen = spells(case)
        .any(|(spell, is_lit)| is_lit && spell.end - spell.start.max(text_at) >= GLANCE);
    let &(switched_at, is_lit) = case.board.recording.light.last()?;
    (!is_lit && !was_seen).then_some(switched_at)
}

fn of_backpack(case: &Case, wiring: Wiring, text_at: Time) -> Option<(Time, String, String)> {
    let blinks =
        spells(case).filter(|(spell, _)| spell.end >= text_at && spell.end - spell.start < BLINK);
    let (at, message) = match blinks.count() {
        BLINKS.. => (
            text_at,
            "The backpack's light bit is in some writes and not in others, so the light goes on and off with the text.",
        ),
        _ => (
            dark_since(case, text_at)?,
            "There is text, but the backpack's light is left off.",
        ),
    };
    let mask = wiring.backlight_mask();
    let keep = match wiring.backlight_polarity() {
        Polarity::ActiveHigh => "set",
        Polarity::ActiveLow => "clear",
    };
    let help = format!(
        "Switch the backlight on, and keep its bit ({mask:#04x}) {keep} in every byte that the expander is sent."
    );
    Some((at, message.into(), help))
}

/// A chip that the host never calls may have been set before the recording began.
fn of_chip(case: &Case, chip: LightChip, text_at: Time) -> Option<(Time, String, String)> {
    let recording = &case.board.recording;
    let describe = |chip: LightChip| format!("{} at {:#04x}", chip.name(), chip.address());
    let own = describe(chip);
    if recording.light.is_empty() {
        let called = describe(
            case.board
                .inspector
                .i2c
                .missed_light
                .filter(|&it| it != chip)?,
        );
        let message = format!(
            "The program sets the light through a {called}, where nothing answers. This module has a {own}."
        );
        let help = "Use a library that knows this version of the module.";
        return Some((text_at, message, help.into()));
    }
    let at = dark_since(case, text_at).filter(|_| !recording.is_mid_stream)?;
    let writes = chip
        .start_up()
        .iter()
        .map(|[register, value]| format!("{register:02X}={value:02X}"));
    let levels = chip
        .level_registers()
        .map(|register| format!("{register:02X}"))
        .join(", ");
    let mut steps = Vec::from_iter(writes.chain([format!("more than 0 to one of {levels}")]));
    steps.extend(
        chip.latch_register()
            .map(|register| format!("then anything to {register:02X}")),
    );
    let message = format!("There is text, but the light's {own} is left off.");
    Some((
        at,
        message,
        format!("Write its registers: {}.", steps.join("; ")),
    ))
}
