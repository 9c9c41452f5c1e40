//! Decides which frame is shown when, and moves the marquee.

use std::time::{Duration, Instant};

use anyhow::Result;

use super::{frame::Frame, page::SLOWEST_ROW, presenter::Presenter, terminal::Terminal};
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
    /// The marquee's step, and when it was taken. `None` while every row fits.
    marquee: Option<(usize, Instant)>,
    /// What the viewer has had last.
    viewed: Option<(Frame, Option<usize>)>,
}

impl<'a> Player<'a> {
    pub fn new(
        args: &'a LayoutArgs,
        terminal: Terminal,
        presenter: Presenter,
        viewer: Viewer<'a>,
    ) -> Self {
        Self {
            args,
            terminal,
            presenter,
            viewer,
            marquee: None,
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
                self.time_to_next_step().min(TICK)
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
                        self.update(frame, false)?;
                    }
                }
                Arrival::Pause => {
                    (unshown_since, last_whole) = (None, None);
                    let has_settled = last_input.elapsed() >= SLOWEST_ROW;
                    if has_settled {
                        self.settle()?;
                    }
                    self.update(
                        self.terminal.current_frame(),
                        has_settled && self.viewed.is_some(),
                    )?;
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
        self.presenter.insist_on(frame.clone(), self.step())?;
        self.view_if_new(&frame)?;
        for _ in 0..self.marquee.and(self.args.steps).unwrap_or(0) {
            if self.viewer.is_watching(self.presenter.display()) {
                interrupt.sleep(self.args.interval);
            }
            if interrupt.has_come() || self.viewer.has_left() {
                break;
            }
            self.take_step();
            self.presenter.insist_on(frame.clone(), self.step())?;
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
                self.presenter.present(frame, self.step());
                self.view(frame.clone())?;
            }
        }
        Ok(frames.pop())
    }

    /// Brings the display up to date. `--frames` is shown the result if `is_whole`, or at a step.
    fn update(&mut self, frame: Frame, is_whole: bool) -> Result<()> {
        self.start_or_stop_marquee(&frame);
        let steps = self.time_to_next_step().is_zero();
        if steps {
            self.take_step();
        }
        self.presenter.present(&frame, self.step());
        if !self.viewer.wants_every_frame() {
            self.view(frame)
        } else if is_whole || steps {
            self.view_if_new(&frame)
        } else {
            Ok(())
        }
    }

    fn view_if_new(&mut self, frame: &Frame) -> Result<()> {
        match &self.viewed {
            Some((viewed, step)) if viewed.looks_like(frame) && *step == self.step() => Ok(()),
            _ => self.view(frame.clone()),
        }
    }

    fn view(&mut self, frame: Frame) -> Result<()> {
        self.viewed = Some((frame, self.step()));
        self.viewer.show(self.presenter.display())
    }
}

/// The marquee. It keeps its place from frame to frame, so that a row whose values change often
/// still gets to its end.
impl Player<'_> {
    fn start_or_stop_marquee(&mut self, frame: &Frame) {
        let scrolls = self.args.marquee && self.presenter.is_too_narrow_for(frame);
        self.marquee = scrolls.then(|| self.marquee.unwrap_or((0, Instant::now())));
    }

    fn step(&self) -> Option<usize> {
        self.marquee.map(|(step, _)| step)
    }

    fn take_step(&mut self) {
        self.marquee = self.step().map(|step| (step + 1, Instant::now()));
    }

    fn time_to_next_step(&self) -> Duration {
        let left =
            |(_, taken_at): (usize, Instant)| self.args.interval.saturating_sub(taken_at.elapsed());
        self.marquee.map_or(Duration::MAX, left)
    }
}
