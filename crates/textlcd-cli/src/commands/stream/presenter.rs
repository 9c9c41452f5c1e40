//! Gets frames onto the display: when they change, when healing is due, and after a fault.

use std::time::{Duration, Instant};

use anyhow::Result;
use textlcd::Canvas;

use super::frame::Frame;
use crate::{device::Device, display::Display, output};

/// How often a display that has stopped answering is tried again.
const RETRY: Duration = Duration::from_millis(500);

pub struct Presenter {
    display: Display,
    top: u8,
    heal_period: Duration,
    healed_at: Instant,
    /// When the emulator's clock was last brought up to date.
    ticked_at: Instant,
    failed_at: Option<Instant>,
    /// The last frame that reached the display, and the backlight that went with it.
    shown: Option<(Frame, bool)>,
}

impl Presenter {
    pub fn new(display: Display, top: u8, heal_period: Duration) -> Self {
        let now = Instant::now();
        Self {
            display,
            top,
            heal_period,
            healed_at: now,
            ticked_at: now,
            failed_at: None,
            shown: None,
        }
    }

    pub fn canvas(&mut self) -> &Canvas {
        self.display.canvas()
    }

    pub fn device(&self) -> &Device {
        self.display.device()
    }

    /// Shows a frame. A fault is reported once, and outlived.
    pub fn present(&mut self, frame: Frame) {
        if self.failed_at.is_some_and(|time| time.elapsed() < RETRY) {
            return;
        }
        match (self.send(frame), self.failed_at) {
            (Ok(()), None) => {}
            (Ok(()), Some(_)) => {
                output::note("the display is back");
                self.failed_at = None;
            }
            (Err(error), failed_before) => {
                if failed_before.is_none() {
                    output::warning(format_args!("{error:#}\nTrying again until it answers"));
                }
                self.failed_at = Some(Instant::now());
            }
        }
    }

    /// Shows the last frame, which has no later chance.
    pub fn finish(mut self, mut frame: Frame) -> Result<Display> {
        frame.flash_until = None;
        self.send(frame)?;
        Ok(self.display)
    }

    fn send(&mut self, frame: Frame) -> Result<()> {
        let now = Instant::now();
        self.device().let_virtual_time_pass(now - self.ticked_at);
        self.ticked_at = now;

        let lit = frame.backlight || frame.flash_until.is_some_and(|until| now < until);
        let heal = self.failed_at.is_some()
            || !self.heal_period.is_zero() && now - self.healed_at >= self.heal_period;
        let (before, was_lit) = self
            .shown
            .as_ref()
            .map(|(frame, lit)| (frame, *lit))
            .unzip();
        if !heal && before == Some(&frame) && was_lit == Some(lit) {
            return Ok(());
        }
        // The backlight is only set when the input changes it, since other runs may switch it too.
        self.display
            .update((was_lit != Some(lit)).then_some(lit), |canvas| {
                if heal {
                    canvas.request_resync();
                }
                Ok(frame.draw(canvas, self.top, before)?)
            })?;
        if heal {
            self.healed_at = now;
        }
        self.shown = Some((frame, lit));
        Ok(())
    }
}
