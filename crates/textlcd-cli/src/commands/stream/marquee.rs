//! How far long rows have scrolled, and when they move next.

use std::time::{Duration, Instant};

/// It keeps its place from frame to frame, so that a row whose values change often still gets to
/// its end.
#[derive(Debug)]
pub struct Marquee {
    interval: Duration,
    /// `None` while nothing scrolls.
    step: Option<usize>,
    moved_at: Instant,
}

impl Marquee {
    pub fn new(interval: Duration) -> Self {
        Self {
            interval,
            step: None,
            moved_at: Instant::now(),
        }
    }

    pub fn set_running(&mut self, is_running: bool) {
        if is_running != self.step.is_some() {
            (self.step, self.moved_at) = (is_running.then_some(0), Instant::now());
        }
    }

    pub fn step(&self) -> Option<usize> {
        self.step
    }

    pub fn take_step(&mut self) {
        (self.step, self.moved_at) = (self.step.map(|step| step + 1), Instant::now());
    }

    pub fn time_to_next_step(&self) -> Duration {
        let left = self.interval.saturating_sub(self.moved_at.elapsed());
        self.step.map_or(Duration::MAX, |_| left)
    }
}
