//! `textlcd show`: one argument to each row.

mod layout;

use std::{ffi::OsString, io::Write, thread, time::Duration};

use anyhow::Result;
use textlcd::screen::Align;

use super::Outcome;
use crate::{
    device::DeviceArgs,
    display::Display,
    interrupt::Interrupt,
    options::{PlacementArgs, parse_seconds},
    output::{self, LiveView, Output, Printable, ScreenArgs},
};
use layout::{Item, Layout};

/// Put before a row that starts with a dash, to get it past the parser. No argument can hold it.
const SHIELD: char = '\0';
/// The longest sleep between looks for a signal.
const NAP: Duration = Duration::from_millis(100);

const EXAMPLES: &str = "\
Examples:
  textlcd show --module 'WH1602A-GBB-CT#' \"Привет, мир!\" \"21.5 C\"
  textlcd show --device pcf8574:/dev/i2c-1 \"$(hostname)\" \"$(date +%R)\"
  textlcd show --row 1 --align right \"$(date +%R)\"
  textlcd show Volume --bar 65
  textlcd show --big 12:34 --png clock.png
  textlcd show --marquee \"Too long for sixteen columns\"";

/// Write one argument to each row
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The text of each row, from the top
    #[arg(value_name = "ROW", allow_negative_numbers = true)]
    rows: Vec<OsString>,

    #[command(flatten)]
    placement: PlacementArgs,

    /// Where the text sits in its row
    #[arg(long, default_value = "left", ignore_case = true)]
    align: Alignment,

    /// Add a row with a bar, below the text; may be repeated
    #[arg(long, value_name = "PERCENT", value_parser = parse_percent, allow_negative_numbers = true)]
    bar: Vec<f64>,

    /// Draw the first argument in big digits, over all the rows that the others leave
    #[arg(long, requires = "rows")]
    big: bool,

    /// Scroll text that is too long for its row, until interrupted
    #[arg(long)]
    marquee: bool,

    /// Stop the marquee after so many steps
    #[arg(long, value_name = "N", requires = "marquee")]
    steps: Option<usize>,

    /// The time for each step of the marquee
    #[arg(
        long,
        value_name = "SECONDS",
        default_value = "0.35",
        requires = "marquee"
    )]
    #[arg(value_parser = parse_seconds)]
    interval: Duration,

    #[command(flatten)]
    device: DeviceArgs,

    #[command(flatten)]
    screen: ScreenArgs,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Alignment {
    Left,
    #[value(alias = "center")]
    Centre,
    Right,
}

fn parse_percent(text: &str) -> Result<f64, &'static str> {
    let number = text
        .trim()
        .trim_end_matches('%')
        .trim()
        .replace(',', ".")
        .parse::<f64>();
    number
        .ok()
        .filter(|percent| (0.0..=100.0).contains(percent))
        .ok_or("give a number from 0 to 100")
}

/// Marks an argument such as `-3.5°C` or `-> Start` as a row, since no option looks like that.
pub fn shield_row(argument: OsString) -> OsString {
    let text = argument.to_string_lossy();
    let name = text.strip_prefix("--").or(text.strip_prefix('-'));
    let is_row = name.is_some_and(|name| name.starts_with(|c: char| !c.is_ascii_alphabetic()));
    if is_row && text.parse::<f64>().is_err() {
        format!("{SHIELD}{text}").into()
    } else {
        argument
    }
}

pub fn run(args: Args, out: &mut dyn Write) -> Result<Outcome> {
    let device = args.device.open()?;
    let layout = args.layout(device.module().geometry())?;
    let mut live = device
        .bench()
        .and(LiveView::new(&args.screen))
        .filter(|_| args.marquee);
    let mut display = Display::start(device, args.placement.backlight())?;

    let mut cut_rows = Vec::new();
    display.update(args.placement.backlight(), |canvas| {
        cut_rows = layout.draw(canvas, 0)?;
        Ok(())
    })?;
    warn_of_losses(&mut display, &cut_rows);
    if args.marquee && layout.scrolls(display.canvas()) {
        scroll(&args, &layout, &mut display, &mut live)?;
    } else {
        live = None;
    }
    display.report(&args.screen, live.is_some(), out)
}

impl Args {
    pub fn outputs(&self) -> impl Iterator<Item = Output<'_>> {
        self.screen.outputs().chain(self.device.output())
    }

    fn layout(&self, geometry: textlcd_spec::Geometry) -> Result<Layout> {
        let mut items: Vec<_> = (self.rows.iter().enumerate())
            .map(|(index, row)| {
                let text = row.to_string_lossy().trim_start_matches(SHIELD).to_owned();
                match (self.big && index == 0, self.marquee) {
                    (true, _) => Item::BigDigits(text),
                    (false, true) => Item::Marquee(text),
                    (false, false) => Item::Text(text),
                }
            })
            .collect();
        items.extend(self.bar.iter().copied().map(Item::Bar));
        let mut rows = match self
            .placement
            .rows(geometry, items.len() + usize::from(self.big))
        {
            Err(error) if self.big => return Err(error.context("--big takes two rows or more")),
            rows => rows?,
        };
        if items.is_empty() && self.placement.backlight().is_some() {
            rows = 0..0;
        }
        let align = match self.align {
            Alignment::Left => Align::Left,
            Alignment::Centre => Align::Centre,
            Alignment::Right => Align::Right,
        };
        Ok(Layout { items, rows, align })
    }
}

fn warn_of_losses(display: &mut Display, cut_rows: &[u8]) {
    let canvas = display.canvas();
    let cols = canvas.geometry().cols();
    for row in cut_rows {
        output::warning(format_args!(
            "row {row} was cut to fit one line of {cols} columns"
        ));
    }
    let mut missing: Vec<char> = canvas.stand_ins().collect();
    missing.sort_unstable();
    missing.dedup();
    if !missing.is_empty() {
        output::warning(format_args!(
            "stand-ins are shown for {}: the ROM lacks them, and custom glyphs cover only eight \
             characters of the built-in font",
            Printable(String::from_iter(missing)),
        ));
    }
}

fn scroll(
    args: &Args,
    layout: &Layout,
    display: &mut Display,
    live: &mut Option<LiveView>,
) -> Result<()> {
    let is_watched = live.is_some() || display.device().bench().is_none();
    let last_step = args
        .steps
        .unwrap_or(if is_watched { usize::MAX } else { 0 });
    let interrupt = Interrupt::catch()?;
    for step in 1..=last_step {
        if let Some(live) = live {
            live.draw(display.device())?;
        }
        let mut left = if is_watched {
            args.interval
        } else {
            Duration::ZERO
        };
        while !left.is_zero() && !interrupt.has_come() {
            thread::sleep(left.min(NAP));
            left = left.saturating_sub(NAP);
        }
        if interrupt.has_come() {
            break;
        }
        display.device().let_virtual_time_pass(args.interval);
        display.update(None, |canvas| Ok(layout.draw(canvas, step).map(drop)?))?;
    }
    if let Some(live) = live {
        live.draw(display.device())?;
    }
    Ok(())
}
