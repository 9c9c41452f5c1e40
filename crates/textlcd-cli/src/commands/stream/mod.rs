//! `textlcd stream`: standard input on the display, as it arrives.

mod escape;
mod frame;
mod input;
mod page;
mod presenter;
mod terminal;

use std::{
    io::Write,
    time::{Duration, Instant},
};

use anyhow::Result;

use super::Outcome;
use crate::{
    device::DeviceArgs,
    display::Display,
    interrupt::Interrupt,
    options::{PlacementArgs, parse_seconds},
    output::{LiveView, Output, ScreenArgs},
};
use input::{Arrival, Input};
use presenter::Presenter;
use terminal::Terminal;

/// A gap in the input that counts as the end of an update: longer than a shell takes between two
/// commands, and far shorter than the glass takes to follow.
const PAUSE: Duration = Duration::from_millis(20);
/// The most time between updates while input never pauses, and between looks at the clock.
const TICK: Duration = Duration::from_millis(100);

const EXAMPLES: &str = "\
Examples:
  journalctl -f -o cat | textlcd stream --device pcf8574:/dev/i2c-1
  while sleep 1; do printf '\\f%s\\n%s' \"$(hostname)\" \"$(date +%T)\"; done | textlcd stream

Text fills the rows and scrolls up. A form feed starts a new frame without a flicker.
The escapes of Linux's /dev/lcd work, and colours are dropped.";

/// Show standard input as it arrives
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    placement: PlacementArgs,

    /// Rewrite the display this often, in case noise has upset it; 0 for never
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = parse_seconds)]
    heal: Duration,

    #[command(flatten)]
    device: DeviceArgs,

    #[command(flatten)]
    screen: ScreenArgs,
}

impl Args {
    pub fn outputs(&self) -> impl Iterator<Item = Output<'_>> {
        self.screen.outputs().chain(self.device.output())
    }
}

pub fn run(args: Args, out: &mut dyn Write) -> Result<Outcome> {
    let device = args.device.open()?;
    let geometry = device.module().geometry();
    let rows = args.placement.rows(geometry, 1)?;
    let mut live = device.bench().and(LiveView::new(&args.screen));
    let interrupt = Interrupt::catch()?;
    let display = Display::start(device, args.placement.backlight())?;

    let mut terminal = Terminal::new(geometry, rows.end - rows.start, display.backlight());
    let mut presenter = Presenter::new(display, rows.start, args.heal);
    let input = Input::stdin();
    let mut unshown_since: Option<Instant> = None;
    while !interrupt.has_come() {
        let paused = match input.wait(if unshown_since.is_some() { PAUSE } else { TICK })? {
            Arrival::Bytes(bytes) => {
                terminal.feed(&bytes, presenter.canvas());
                if unshown_since.get_or_insert_with(Instant::now).elapsed() < TICK {
                    continue;
                }
                false
            }
            Arrival::Pause => true,
            Arrival::End => break,
        };
        unshown_since = (!paused).then(Instant::now);
        presenter.present(terminal.take_frame(paused));
        if let Some(live) = &mut live {
            live.draw(presenter.device())?;
        }
    }

    let display = presenter.finish(terminal.take_frame(true))?;
    if let Some(live) = &mut live {
        live.draw(display.device())?;
    }
    display.report(&args.screen, live.is_some(), out)
}
