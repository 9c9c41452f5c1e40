//! A pass through a capture that can go back to its start, mostly without reading the file again.

use textlcd_sim::Time;

use crate::read::{Capture, Change, Changes, Gap, ReadError, Warning};

/// How many changes are remembered (12 MB). A display that is not found in these costs a second pass.
const MOST_REMEMBERED: usize = 1 << 19;
/// So many changes stay in the processor's cache.
const BATCH: usize = 2048;

#[derive(Debug)]
pub struct Tape<'a> {
    capture: &'a Capture,
    changes: Changes<'a>,
    remembered: Vec<Change>,
    /// How many of those have been handed out.
    played: usize,
    /// Whether `remembered` has every change from the start.
    is_recording: bool,
    /// What other channels showed the resolution to be, in an earlier pass.
    earlier_resolution: Option<Time>,
}

impl<'a> Tape<'a> {
    pub fn new(capture: &'a Capture, channels: &[usize]) -> Result<Self, ReadError> {
        Ok(Self {
            capture,
            changes: capture.changes(channels.iter().copied())?,
            remembered: Vec::new(),
            played: 0,
            is_recording: true,
            earlier_resolution: None,
        })
    }

    pub fn capture(&self) -> &'a Capture {
        self.capture
    }

    /// The next few changes. There are none only at the end.
    pub fn next_batch(&mut self) -> Result<&[Change], ReadError> {
        if self.played == self.remembered.len() {
            let batch = self.changes.next_batch()?;
            self.is_recording &= self.remembered.len() < MOST_REMEMBERED;
            if !self.is_recording {
                return Ok(batch);
            }
            self.remembered.extend_from_slice(batch);
        }
        let start = self.played;
        self.played = self.remembered.len().min(start + BATCH);
        Ok(&self.remembered[start..self.played])
    }

    /// The next `count` changes, or all that are left.
    pub fn peek(&mut self, count: usize) -> Result<&[Change], ReadError> {
        let missing = (self.played + count).saturating_sub(self.remembered.len());
        for change in self.changes.by_ref().take(missing) {
            self.remembered.push(change?);
        }
        let ahead = &self.remembered[self.played..];
        Ok(&ahead[..count.min(ahead.len())])
    }

    /// Goes back to the start for the last time. Changes of other channels may still come.
    pub fn rewind(mut self, channels: &[usize]) -> Result<Self, ReadError> {
        let has_ended = self.is_recording && self.peek(1)?.is_empty();
        let all = self.remembered.len();
        self.remembered
            .retain(|change| channels.contains(&change.channel));
        // A new pass also leaves out busy channels that are no longer wanted.
        if !has_ended && (!self.is_recording || self.remembered.len() < all / 2) {
            self.earlier_resolution = self.resolution();
            self.changes = self.capture.changes(channels.iter().copied())?;
            self.remembered.clear();
        }
        Ok(Self {
            played: 0,
            is_recording: false,
            ..self
        })
    }

    /// A new pass from the start, which is never rewound.
    pub fn again(&self, channels: &[usize]) -> Result<Self, ReadError> {
        Ok(Self {
            is_recording: false,
            earlier_resolution: self.resolution(),
            ..Self::new(self.capture, channels)?
        })
    }

    /// The finest that the time stamps have shown it to be so far.
    pub fn resolution(&self) -> Option<Time> {
        self.changes
            .resolution()
            .into_iter()
            .chain(self.earlier_resolution)
            .min()
    }

    pub fn resolution_is_stated(&self) -> bool {
        self.changes.resolution_is_stated()
    }

    pub fn end(&self) -> Time {
        self.changes.end()
    }

    pub fn gaps(&self) -> &[Gap] {
        self.changes.gaps()
    }

    pub fn warnings(&self) -> &[Warning] {
        self.changes.warnings()
    }
}
