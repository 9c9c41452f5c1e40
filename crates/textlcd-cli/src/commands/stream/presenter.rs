//! Gets frames onto the display: when they change, when healing is due, and after a fault.

use std::time::{Duration, Instant};

use anyhow::Result;

use super::frame::Frame;
use crate::{display::Display, layout::Window, output};

/// How often a display that has stopped answering is tried again.
const RETRY: Duration = Duration::from_millis(500);

pub struct Presenter {
    display: Display,
    window: Window,
    heal_period: Duration,
    healed_at: Instant,
    /// When the emulator's clock was last brought up to date.
    ticked_at: Instant,
    failed_at: Option<Instant>,
    shown: Option<Shown>,
}

/// What reached the display last.
#[derive(PartialEq)]
struct Shown {
    frame: Frame,
    step: Option<usize>,
    is_lit: bool,
}

impl Presenter {
    pub fn new(display: Display, window: Window, heal_period: Duration) -> Self {
        let now = Instant::now();
        Self {
            display,
            window,
            heal_period,
            healed_at: now,
            ticked_at: now,
            failed_at: None,
            shown: None,
        }
    }

    pub fn display(&self) -> &Display {
        &self.display
    }

    pub fn is_too_narrow_for(&self, frame: &Frame) -> bool {
        self.window
            .is_too_narrow_for(&frame.view.rows, self.display.canvas())
    }

    /// Shows a frame with its marquees at `step`. A fault is reported once, and outlived.
    pub fn present(&mut self, frame: &Frame, step: Option<usize>) {
        if self.failed_at.is_some_and(|time| time.elapsed() < RETRY) {
            return;
        }
        match (self.send(frame.clone(), step), self.failed_at) {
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
    pub fn insist_on(&mut self, mut frame: Frame, step: Option<usize>) -> Result<()> {
        frame.controls.flash_until = None;
        self.send(frame, step)
    }

    fn send(&mut self, frame: Frame, step: Option<usize>) -> Result<()> {
        let now = Instant::now();
        self.display
            .device()
            .let_virtual_time_pass(now - self.ticked_at);
        self.ticked_at = now;

        let is_lit = frame.controls.is_lit_at(now);
        let (before, next) = (
            self.shown.as_ref(),
            Shown {
                frame,
                step,
                is_lit,
            },
        );
        let heal = self.failed_at.is_some()
            || !self.heal_period.is_zero() && now - self.healed_at >= self.heal_period;
        if !heal && before == Some(&next) {
            return Ok(());
        }
        // The backlight is only set when the input changes it, since other runs may switch it too.
        let switches = before.is_none_or(|before| before.is_lit != is_lit);
        self.display.update(switches.then_some(is_lit), |canvas| {
            if heal {
                canvas.request_resync();
            }
            Ok(next.frame.draw(
                canvas,
                &self.window,
                step,
                before.map(|before| &before.frame),
            )?)
        })?;
        if heal {
            self.healed_at = now;
        }
        self.shown = Some(next);
        Ok(())
    }
}
