//! What a look at a capture has to go on.

use textlcd_sim::Time;

use super::{hints::Hints, line::Line};
use crate::{pins::Request, read::Channel};

#[derive(Clone, Copy)]
pub struct View<'a> {
    /// A line for each of the `channels`, and then the [unprobed](Hints::unprobed) one.
    pub all_lines: &'a [Line],
    pub channels: &'a [&'a Channel],
    pub hints: &'a Hints,
    pub request: &'a Request,
    /// `None` where the waveform was drawn from a list of bytes, and has no noise.
    pub resolution: Option<Time>,
}

impl<'a> View<'a> {
    /// A line for each channel.
    pub fn lines(&self) -> &'a [Line] {
        &self.all_lines[..self.channels.len()]
    }
}
