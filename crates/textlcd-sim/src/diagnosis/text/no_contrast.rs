//! `no-contrast`: an ST7032 is not told to put enough voltage across its glass.

use textlcd_spec::{
    Supply,
    st7032::{Appearance, Drive},
};

use super::{Playback, Suspect, Undoing};
use crate::{
    Time,
    controller::Extras,
    diagnosis::{Cause, CauseKind},
};

/// Text that shows for this long has been seen, and a contrast that falls later is meant to.
const GLANCE: Time = Time::from_ms(100);

pub fn suspect(playback: &Playback) -> Option<Suspect> {
    let extras = playback.chips[0].extras?;
    let reason = reason(&extras)?;
    let text_at = playback
        .text
        .iter()
        .find(|run| !run.is_blank())?
        .first()
        .time;
    if was_seen(playback, text_at) {
        return None;
    }
    let start_up = |supply: Supply| {
        let bytes = Drive::usual(supply)
            .settings()
            .map(|setting| format!("{:02X}", setting.encode()));
        format!("39 {} 38 on a supply of {supply}", bytes.join(" "))
    };
    let bytes = match extras.supply {
        Some(supply) => start_up(supply),
        None => [Supply::V3_3, Supply::V5].map(start_up).join(", or "),
    };
    Some(Undoing::exact().of(Cause::new(
        CauseKind::NoContrast,
        text_at,
        format!("The text is there, but cannot be seen: {reason}."),
        format!("An ST7032 has no contrast pin. In the start-up, send the instructions {bytes}. Then wait 200 ms."),
    )))
}

/// Why nothing can be read, if that is so.
fn reason(extras: &Extras) -> Option<String> {
    let (drive, supply) = (extras.drive, extras.likeliest_supply());
    let volts = f64::from(drive.millivolts(supply)) / 1e3;
    let boosted = Drive {
        booster: true,
        ..drive
    };
    Some(match drive.appearance(supply) {
        _ if !drive.follower => "the ST7032's follower, which drives the glass, is off".into(),
        Appearance::Faint if boosted.millivolts(supply) > drive.millivolts(supply) => {
            format!("the ST7032's booster is off, so the glass gets only the supply's {volts:.1} V")
        }
        Appearance::Blank => format!(
            "a contrast of {} with this gain gives the glass {volts:.1} V on a supply of {supply}, and it needs about 4.5 V",
            drive.contrast
        ),
        _ => return None,
    })
}

fn was_seen(playback: &Playback, text_at: Time) -> bool {
    let Some(mut extras) = playback.case.board.recording.chips[0].registers.extras else {
        return false;
    };
    let mut legible_since = None;
    playback.settings.iter().any(|(&index, &setting)| {
        let time = playback.bytes[index].time;
        if reason(&extras).is_some() {
            legible_since = Some(time);
        }
        extras.apply(setting);
        time - legible_since.unwrap_or(text_at).max(text_at) >= GLANCE
    })
}
