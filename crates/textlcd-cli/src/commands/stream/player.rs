//! Decides which frame is shown when.

use std::time::{Duration, Instant};

use anyhow::Result;

use super::{
    frame::Frame, marquee::Marquee, page::SLOWEST_ROW, presenter::Presenter, terminal::Terminal,
};
use crate::{
    display::Viewer,
    input::{Arrival, Input},
    interrupt::Interrupt,
    layout::LayoutArgs,
    outcome::Outcome,
};

/// A gap in the input that counts as the end of an update: longer than a shell takes between two
/// commands, and far shorter than the glass takes to follow.
const PAUSE: Duration = Duration::from_millis(20);
/// The most time between updates while input never pauses, and between looks at the clock.
const TICK: Duration = Duration::from_millis(100);

pub struct Player<'a> {
    args: &'a LayoutArgs,
    terminal: Terminal,
    presenter: Presenter,
    viewer: Viewer<'a>,
    marquee: Marquee,
    /// What the viewer has had last, with the marquee's step.
    viewed: Option<(Frame, Option<usize>)>,
}

impl<'a> Player<'a> {
    pub fn new(
        args: &'a LayoutArgs,
        mut terminal: Terminal,
        presenter: Presenter,
        viewer: Viewer<'a>,
    ) -> Self {
        if viewer.wants_every_frame() {
            terminal.keep_every_frame();
        }
        Self {
            args,
            terminal,
            presenter,
            viewer,
            marquee: Marquee::new(args.interval),
            viewed: None,
        }
    }

    /// Plays the input until it ends, or the user has had enough.
    pub fn play(&mut self, input: &Input, interrupt: &Interrupt) -> Result<()> {
        let mut unshown_since: Option<Instant> = None;
        let mut last_input = Instant::now();
        let mut last_whole = None;
        while !interrupt.has_come() && !self.viewer.has_left() {
            let patience = if unshown_since.is_some() {
                PAUSE
            } else {
                self.marquee.time_to_next_step().min(TICK)
            };
            match input.wait(patience)? {
                Arrival::Bytes(bytes) => {
                    last_input = Instant::now();
                    self.terminal
                        .feed(&bytes, self.presenter.display().canvas());
                    last_whole = self.take_ended()?.or(last_whole);
                    if unshown_since.get_or_insert(last_input).elapsed() >= TICK {
                        unshown_since = Some(Instant::now());
                        // While input pours in, a whole frame is better than half of the next.
                        let frame = last_whole
                            .take()
                            .unwrap_or_else(|| self.terminal.current_frame());
                        self.update(&frame)?;
                    }
                }
                Arrival::Pause => {
                    (unshown_since, last_whole) = (None, None);
                    let has_settled = last_input.elapsed() >= SLOWEST_ROW;
                    if has_settled {
                        self.settle()?;
                    }
                    let frame = self.terminal.current_frame();
                    self.update(&frame)?;
                    if has_settled && self.viewed.is_some() {
                        self.view_if_new(&frame)?;
                    }
                }
                Arrival::End => break,
            }
        }
        Ok(())
    }

    /// Shows the last frame, takes the `--steps` that follow it, and reports.
    pub fn finish(mut self, interrupt: &Interrupt) -> Result<Outcome> {
        self.settle()?;
        let frame = self.terminal.current_frame();
        self.start_or_stop_marquee(&frame);
        self.presenter
            .insist_on(frame.clone(), self.marquee.step())?;
        self.view_if_new(&frame)?;
        for _ in 0..self.marquee.step().and(self.args.steps).unwrap_or(0) {
            if self.viewer.is_watching(self.presenter.display()) {
                interrupt.sleep(self.args.interval);
            }
            if interrupt.has_come() || self.viewer.has_left() {
                break;
            }
            self.marquee.take_step();
            self.presenter
                .insist_on(frame.clone(), self.marquee.step())?;
            self.view(frame.clone())?;
        }
        self.viewer.finish(self.presenter.display())
    }

    fn settle(&mut self) -> Result<()> {
        self.terminal.settle(self.presenter.display().canvas());
        self.take_ended().map(drop)
    }

    /// The last of the frames that have ended. `--frames` has each one shown.
    fn take_ended(&mut self) -> Result<Option<Frame>> {
        let mut frames = self.terminal.take_ended();
        if self.viewer.wants_every_frame() {
            for frame in &frames {
                self.start_or_stop_marquee(frame);
                self.presenter.present(frame, self.marquee.step());
                match self.marquee.step() {
                    // A step of the marquee may have printed it before it ended.
                    Some(_) => self.view_if_new(frame)?,
                    None => self.view(frame.clone())?,
                }
            }
        }
        Ok(frames.pop())
    }

    /// Brings the display up to date with a frame that may not have ended.
    fn update(&mut self, frame: &Frame) -> Result<()> {
        self.start_or_stop_marquee(frame);
        self.presenter.present(frame, self.marquee.step());
        if self.marquee.time_to_next_step().is_zero() {
            self.view_if_new(frame)?;
            self.marquee.take_step();
            self.presenter.present(frame, self.marquee.step());
            self.view(frame.clone())
        } else if self.viewer.wants_every_frame() {
            Ok(())
        } else {
            self.view(frame.clone())
        }
    }

    fn view_if_new(&mut self, frame: &Frame) -> Result<()> {
        match &self.viewed {
            Some((viewed, step)) if viewed.looks_like(frame) && *step == self.marquee.step() => {
                Ok(())
            }
            _ => self.view(frame.clone()),
        }
    }

    fn view(&mut self, frame: Frame) -> Result<()> {
        self.viewed = Some((frame, self.marquee.step()));
        self.viewer.show(self.presenter.display())
    }

    fn start_or_stop_marquee(&mut self, frame: &Frame) {
        let scrolls = self.args.marquee && self.presenter.is_too_narrow_for(frame);
        self.marquee.set_running(scrolls);
    }
}
