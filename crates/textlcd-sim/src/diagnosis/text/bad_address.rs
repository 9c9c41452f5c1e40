//! `bad-address`: text is sent to an address that does not exist.

use textlcd_spec::Lines;

use super::{Playback, Suspect, Undoing, off_glass, playback::Run};
use crate::{Rule, controller::SECOND_LINE, diagnosis::Cause};

const LINE: u8 = 40;

pub fn suspect(playback: &Playback) -> Option<Suspect> {
    let finding = playback.case.finding(Rule::BadAddress)?;
    let lost: Vec<_> = playback
        .text
        .iter()
        .filter(|run| is_nowhere(run) && !run.is_blank())
        .collect();
    let first = lost
        .first()
        .filter(|_| !counts_on_to_second_line(playback))?;
    let mut undoing = Undoing::exact();
    lost.iter()
        .for_each(|run| off_glass::move_to_its_row(run, playback, &mut undoing));
    let message = format!(
        "{} is sent to DDRAM address {:#04X}, which does not exist.",
        playback.quote(first.codes()),
        first.first().address
    );
    Some(undoing.of(Cause::new(
        Rule::BadAddress,
        first.first().time,
        message,
        &finding.cure,
    )))
}

pub fn is_nowhere(run: &Run) -> bool {
    match run.mode.lines {
        Lines::One => run.first().address >= 2 * LINE,
        Lines::Two => run.first().address % SECOND_LINE >= LINE,
    }
}

/// Many programs address the second line as 40 (0x28). No datasheet allows it, but it is reported to
/// work on real controllers.
fn counts_on_to_second_line(playback: &Playback) -> bool {
    playback.text.iter().any(|run| run.first().address == LINE)
}
