//! What is printed of a display while it changes, and at the end.

use std::io::Write;

use anyhow::Result;
use textlcd_sim::{Finding, Snapshot};

use super::shared::Display;
use crate::{
    outcome::Outcome,
    output::{self, Console, Format, LiveView, Output, ScreenArgs, ScreenJson},
};

/// [`ScreenArgs`] and `--frames`.
#[derive(Clone, Debug, clap::Args)]
pub struct ViewArgs {
    #[command(flatten)]
    screen: ScreenArgs,

    /// Print every frame, and not just the last: for testing a script without a display
    #[arg(long, help_heading = "Output")]
    frames: bool,
}

impl ViewArgs {
    pub fn outputs(&self) -> impl Iterator<Item = Output<'_>> {
        self.screen.outputs()
    }
}

pub struct Viewer<'a> {
    screen: &'a ScreenArgs,
    out: &'a mut dyn Write,
    mode: Mode,
}

enum Mode {
    LastFrame,
    EveryFrame,
    Live(LiveView),
}

impl<'a> Viewer<'a> {
    /// An emulated display that `moves` is drawn live on a terminal.
    pub fn new(args: &'a ViewArgs, display: &Display, moves: bool, out: &'a mut dyn Write) -> Self {
        let live = display.device().bench().and(LiveView::new(&args.screen));
        let mode = match live {
            _ if args.frames => Mode::EveryFrame,
            Some(live) if moves => Mode::Live(live),
            _ => Mode::LastFrame,
        };
        Self {
            screen: &args.screen,
            out,
            mode,
        }
    }

    pub fn wants_every_frame(&self) -> bool {
        matches!(self.mode, Mode::EveryFrame)
    }

    /// Whether somebody sees the display change, so that it has to keep real time.
    pub fn is_watching(&self, display: &Display) -> bool {
        matches!(self.mode, Mode::Live(_)) || display.device().bench().is_none()
    }

    pub fn has_left(&self) -> bool {
        Console::reader_has_left()
    }

    /// Shows the display as it is now, unless only the last frame is wanted.
    pub fn show(&mut self, display: &Display) -> Result<()> {
        match &mut self.mode {
            Mode::LastFrame => {}
            Mode::Live(live) => live.draw(display.device().bench())?,
            Mode::EveryFrame => {
                self.print(display, &display.snapshot()?, &display.findings())?;
                if self.screen.format() != Format::Json {
                    writeln!(self.out)?;
                }
                self.out.flush()?;
            }
        }
        Ok(())
    }

    /// Saves and prints what is still due. A real display is drawn only on request.
    pub fn finish(mut self, display: &Display) -> Result<Outcome> {
        display.device().finish()?;
        let is_emulated = display.device().bench().is_some();
        if !is_emulated && !self.screen.asks_for_anything() {
            return Ok(Outcome::Clean);
        }
        let (snapshot, findings) = (display.snapshot()?, display.findings());
        self.screen.save_pictures(&snapshot)?;
        if matches!(self.mode, Mode::LastFrame) && (is_emulated || self.screen.format_is_given()) {
            self.print(display, &snapshot, &findings)?;
        }
        if self.screen.format() != Format::Json {
            output::write_findings(&mut anstream::stderr(), &findings)?;
        }
        Ok(Outcome::of(&findings))
    }

    fn print(
        &mut self,
        display: &Display,
        snapshot: &Snapshot,
        findings: &[Finding],
    ) -> Result<()> {
        let rows = display.text_of(snapshot);
        if self.screen.format() == Format::Json {
            let json = ScreenJson::new(snapshot, &rows, display.device().bus_name(), findings);
            output::write_json(self.out, &json)?;
        } else {
            self.screen.draw(self.out, snapshot, &rows)?;
        }
        Ok(())
    }
}
