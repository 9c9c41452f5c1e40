//! `textlcd stream`: standard input on the display, as it arrives.
//!
//! The [`Terminal`] turns bytes into frames, the [`Player`] picks those to show, and the
//! [`Presenter`] gets them onto the display.

mod escape;
mod frame;
mod line;
mod marquee;
mod page;
mod player;
mod presenter;
mod terminal;

use std::{io::Write, time::Duration};

use anyhow::Result;

use crate::{
    device::DeviceArgs,
    display::{Display, Look, ViewArgs, Viewer},
    input::Input,
    interrupt::Interrupt,
    layout::LayoutArgs,
    outcome::Outcome,
    output::Output,
    values::parse_duration,
};
use player::Player;
use presenter::Presenter;
use terminal::Terminal;

const EXAMPLES: &str = "\
Examples:
  journalctl -f -o cat | textlcd stream --device pcf8574:/dev/i2c-1
  while sleep 1; do printf '\\f%s\\n%s' \"$(hostname)\" \"$(date +%T)\"; done | textlcd stream --cut
  while sleep 1; do date +%R; done | textlcd stream --row 0 --col 11
  printf '\\fCPU 9%% {bar 9}\\fCPU 80%% {bar 80}' | textlcd stream --markup --frames

Text fills the rows and scrolls up; with --row it keeps to that one row. A form feed starts a new
frame without a flicker. A terminal's escapes for moving and erasing work, as do those of Linux's
/dev/lcd, and colours are dropped.";

/// Show standard input as it arrives
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Rewrite the display this often, in case noise has upset it; 0 for never
    #[arg(long, value_name = "TIME", default_value = "5s", value_parser = parse_duration)]
    heal: Duration,

    #[command(flatten)]
    layout: LayoutArgs,

    #[command(flatten)]
    look: Look,

    #[command(flatten)]
    device: DeviceArgs,

    #[command(flatten)]
    view: ViewArgs,
}

impl Args {
    pub fn outputs(&self) -> impl Iterator<Item = Output<'_>> {
        self.view.outputs().chain(self.device.output())
    }
}

pub fn run(args: Args, out: &mut dyn Write) -> Result<Outcome> {
    let device = args.device.open()?;
    let geometry = device.module().geometry();
    let window = args.layout.window(geometry, 1)?;
    let interrupt = Interrupt::catch()?;
    let display = Display::start(device, args.look)?;

    let terminal = Terminal::new(&args.layout, &window, geometry, display.backlight());
    let viewer = Viewer::new(&args.view, &display, true, out);
    let presenter = Presenter::new(display, window, args.heal);
    let mut player = Player::new(&args.layout, terminal, presenter, viewer);
    player.play(&Input::stdin(), &interrupt)?;
    player.finish(&interrupt)
}
