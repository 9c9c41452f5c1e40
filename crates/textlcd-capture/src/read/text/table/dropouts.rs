//! Logic 2 writes `X` where the analyser has no data: on a channel that is switched off, or where
//! USB could not keep up. Any other tool means an unknown level by it.

use textlcd_sim::{Level, Time};

use super::heading::Heading;
use crate::read::gap::Lost;
use crate::read::sink::Sink;
use crate::read::text::lines::Lines;

/// Turns Logic 2's `X` into gaps.
pub struct Dropouts {
    /// For each channel, whether it has data. `None` before its first cell.
    has_data: Vec<Option<bool>>,
    has_warned: bool,
}

impl Dropouts {
    /// `None` for another tool's table.
    pub fn of(heading: &Heading, channel_count: usize) -> Option<Self> {
        let time_title = heading.titles.get(heading.time_column?.0)?;
        let is_logic_2 = time_title.eq_ignore_ascii_case("Time [s]");
        is_logic_2.then(|| Self {
            has_data: vec![None; channel_count],
            has_warned: false,
        })
    }

    /// Sets a level of the current row of `lines`, which is at `time`.
    #[inline]
    pub fn set(
        &mut self,
        time: Time,
        channel: usize,
        level: Level,
        lines: &Lines,
        sink: &mut Sink,
    ) {
        let has_data = level != Level::Unknown;
        if self.has_data[channel] != Some(has_data) && sink.wants(channel) {
            // That is where the recording ends.
            if !has_data && lines.is_last() {
                return;
            }
            self.switch(time, channel, has_data, lines, sink);
        }
        sink.set(channel, level);
    }

    #[cold]
    fn switch(
        &mut self,
        time: Time,
        channel: usize,
        has_data: bool,
        lines: &Lines,
        sink: &mut Sink,
    ) {
        let is_first_cell = self.has_data[channel].replace(has_data).is_none();
        if has_data {
            sink.gaps.end_last(Lost::Channel(channel), time);
        } else {
            sink.gaps.add(time..Time::MAX, Lost::Channel(channel));
        }
        // A channel that is off throughout is no loss.
        if !is_first_cell && !std::mem::replace(&mut self.has_warned, true) {
            sink.warn(format!(
                "line {}: the capture has a gap, where the analyser had no data (X), so the screen \
                 may be wrong, and what the gap could explain is not judged; lower the sample rate",
                lines.line_number()
            ));
        }
    }
}
