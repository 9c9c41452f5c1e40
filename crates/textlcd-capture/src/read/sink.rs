//! Where every reader puts what it finds, so that all formats keep the same promises.

use textlcd_sim::{Level, Time};

use super::change::Change;
use super::clock::Picos;
use super::error::Warning;
use super::gap::Gaps;
use super::grid::Grid;

/// Changes are handed over in batches of about this many, which stay in the processor's cache.
const BATCH: usize = 2048;

#[derive(Clone, Copy, Default)]
struct Wire {
    wanted: bool,
    reported: Option<Level>,
    /// Its level at the instant that is being read, if that has set it.
    pending: Option<Level>,
}

pub struct Sink {
    wires: Vec<Wire>,
    /// The channels that have a pending level.
    touched: Vec<usize>,
    /// The instant that is being read; `None` before the first stamp.
    now: Option<Picos>,
    past_first_stamp: bool,
    end: Option<Picos>,
    pub changes: Vec<Change>,
    pub gaps: Gaps,
    pub grid: Grid,
    pub warnings: Vec<Warning>,
}

impl Sink {
    pub fn new(channel_count: usize, wanted: impl IntoIterator<Item = usize>) -> Self {
        let mut wires = vec![Wire::default(); channel_count];
        for channel in wanted {
            if let Some(wire) = wires.get_mut(channel) {
                wire.wanted = true;
            }
        }
        Self {
            wires,
            touched: Vec::new(),
            now: None,
            past_first_stamp: false,
            end: None,
            changes: Vec::new(),
            gaps: Gaps::default(),
            grid: Grid::default(),
            warnings: Vec::new(),
        }
    }

    pub fn wants(&self, channel: usize) -> bool {
        self.wires[channel].wanted
    }

    pub fn is_full(&self) -> bool {
        self.changes.len() >= BATCH
    }

    pub fn now(&self) -> Option<Picos> {
        self.now
    }

    /// Reports a change of a wanted channel, for formats that have compared its levels themselves.
    #[inline]
    pub fn push_changed(&mut self, time: Picos, channel: usize, level: Level) {
        self.changes.push(Change {
            time: Time::from_ps(time),
            channel,
            level,
        });
    }

    /// Reports a level, for formats that give each channel one level at an instant.
    #[inline]
    pub fn push(&mut self, time: Picos, channel: usize, level: Level) {
        self.now = Some(time);
        let wire = &mut self.wires[channel];
        if wire.wanted && wire.reported.replace(level) != Some(level) {
            self.push_changed(time, channel, level);
        }
    }

    pub fn ends_no_sooner_than(&mut self, time: Picos) {
        self.end = self.end.max(Some(time));
    }

    pub fn end(&self) -> Picos {
        self.end.max(self.now).unwrap_or(0)
    }

    /// Sets a level at the current instant. The last one set counts.
    #[inline]
    pub fn set(&mut self, channel: usize, level: Level) {
        let wire = &mut self.wires[channel];
        if wire.wanted && wire.pending.replace(level).is_none() {
            self.touched.push(channel);
        }
    }

    /// Moves on to a time stamp that is no earlier than the current one.
    #[inline]
    pub fn advance(&mut self, time: Picos) {
        if self.now != Some(time) {
            // Levels from before the first stamp are those at time zero.
            if self.now.is_some() || time > 0 {
                self.close_instant();
            }
            self.now = Some(time);
        }
    }

    /// A last stamp without changes is where recording ended, which need not be on a sample.
    pub fn finish(&mut self) {
        if !self.touched.is_empty() {
            self.close_instant();
        }
    }

    #[inline(always)]
    fn close_instant(&mut self) {
        // Kingst opens with a time before the trigger that is not on a sample.
        if let Some(now) = self.now
            && (std::mem::replace(&mut self.past_first_stamp, true) || now >= 0)
        {
            self.grid.add(now);
        }
        let now = self.now.unwrap_or(0);
        for index in 0..self.touched.len() {
            let channel = self.touched[index];
            if let Some(level) = self.wires[channel].pending.take() {
                self.push(now, channel, level);
            }
        }
        self.touched.clear();
    }

    pub fn warn(&mut self, message: String) {
        let warning = Warning(message);
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}
