//! `textlcd show`: one argument to each row.

mod piped;
mod scene;

use std::{ffi::OsString, io::Write};

use anstream::adapter::strip_str;
use anyhow::{Context, Result, ensure};
use textlcd::Canvas;
use textlcd_spec::Geometry;

use crate::{
    device::DeviceArgs,
    display::{Display, Look, ViewArgs, Viewer},
    interrupt::Interrupt,
    layout::{LayoutArgs, Piece, Row},
    outcome::Outcome,
    output::{self, Output, Printable},
    values::{Share, parse_share},
};
use scene::Scene;

/// Put before a row that starts with a dash, to get it past the parser. No argument can hold it.
const SHIELD: char = '\0';

const EXAMPLES: &str = "\
Examples:
  textlcd show --module 'WH1602A-GBB-CT#' \"Привет, мир!\" \"21.5 C\"
  textlcd show --device pcf8574:/dev/i2c-1 \"$(hostname)\" \"$(date +%R)\"
  textlcd show --row 1 --col 11 \"$(date +%R)\"
  textlcd show Volume --bar 65
  textlcd show --markup \"CPU 42% {bar 42}\" \"{thermometer}48°C{gap}{wifi}\"
  textlcd show --module 'Grove RGB' --colour amber \"Door open\"
  textlcd show --big 12:34 --png clock.png
  textlcd show --marquee \"Too long for sixteen columns\"

Rows that get no text are blanked, unless --row is given. A marquee runs until it is interrupted.";

/// Write one argument to each row
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The text of each row, from the top or from --row [default: the lines that are piped in]
    #[arg(value_name = "ROW", allow_negative_numbers = true)]
    rows: Vec<OsString>,

    /// Add a row with a bar, such as 40% or 3/4, below the text; may be repeated
    #[arg(long, value_name = "PERCENT", allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| parse_share(text.trim_start_matches(SHIELD)))]
    bar: Vec<Share>,

    /// Draw the first row in big digits, as tall as the other rows leave room for
    #[arg(long)]
    big: bool,

    #[command(flatten)]
    layout: LayoutArgs,

    #[command(flatten)]
    look: Look,

    #[command(flatten)]
    device: DeviceArgs,

    #[command(flatten)]
    view: ViewArgs,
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
    let scene = args.scene(device.module().geometry())?;
    let mut display = Display::start(device, args.look)?;

    let mut cut_rows = Vec::new();
    display.update(args.look.backlight(), |canvas| {
        cut_rows = scene.draw(canvas, args.layout.marquee.then_some(0))?;
        Ok(())
    })?;
    if !args.layout.cut {
        let cols = scene.window.cols.len();
        for row in cut_rows {
            output::warning(format_args!(
                "row {row} was cut to fit one line of {cols} columns"
            ));
        }
    }
    warn_of_stand_ins(&scene, display.canvas());

    let scrolls = args.layout.marquee
        && scene
            .window
            .is_too_narrow_for(&scene.rows, display.canvas());
    let mut viewer = Viewer::new(&args.view, &display, scrolls, out);
    viewer.show(&display)?;
    if scrolls {
        scroll(&args.layout, &scene, &mut display, &mut viewer)?;
    }
    viewer.finish(&display)
}

impl Args {
    pub fn outputs(&self) -> impl Iterator<Item = Output<'_>> {
        self.view.outputs().chain(self.device.output())
    }

    fn scene(&self, geometry: Geometry) -> Result<Scene> {
        let mut lines = self.lines()?;
        ensure!(
            !self.big || !lines.is_empty(),
            "--big needs a text, such as 12:34"
        );
        let big_digits = self.big.then(|| lines.remove(0));
        let mut markup = self.layout.markup();
        let texts = lines.iter().map(|line| markup.read_row(line));
        let bars = self
            .bar
            .iter()
            .map(|&share| Row::from_iter([Piece::Bar(share)]));
        let rows: Vec<_> = texts.chain(bars).collect();

        let mut window = if self.big {
            let window = self.layout.window(geometry, rows.len() + 2);
            window.context("--big takes two rows or more")?
        } else {
            self.layout.window(geometry, rows.len())?
        };
        if self.only_changes_the_look() {
            window.rows = 0..0;
        }
        Ok(Scene {
            big_digits,
            rows,
            window,
        })
    }

    /// The lines of the arguments or of standard input, without colours and other escapes.
    fn lines(&self) -> Result<Vec<String>> {
        let mut text = String::new();
        for row in &self.rows {
            let row = row.to_string_lossy();
            text += row.trim_start_matches(SHIELD).trim_end_matches('\n');
            text.push('\n');
        }
        if self.only_changes_the_look() {
            piped::warn_if_unread();
        } else if self.rows.is_empty() && self.bar.is_empty() {
            text = piped::read()?;
        }
        Ok(text
            .lines()
            .map(|line| strip_str(line).to_string())
            .collect())
    }

    fn only_changes_the_look(&self) -> bool {
        self.rows.is_empty() && self.bar.is_empty() && self.look.is_given()
    }
}

fn warn_of_stand_ins(scene: &Scene, canvas: &Canvas) {
    let missing = scene.stand_ins(canvas);
    if !missing.is_empty() {
        output::warning(format_args!(
            "stand-ins are shown for {}: the ROM lacks them, and custom glyphs cover only eight \
             icons or characters of the built-in font",
            Printable(String::from_iter(missing)),
        ));
    }
}

fn scroll(
    args: &LayoutArgs,
    scene: &Scene,
    display: &mut Display,
    viewer: &mut Viewer,
) -> Result<()> {
    let is_watched = viewer.is_watching(display);
    let last_step = args
        .steps
        .unwrap_or(if is_watched { usize::MAX } else { 0 });
    let interrupt = Interrupt::catch()?;
    for step in 1..=last_step {
        if is_watched {
            interrupt.sleep(args.interval);
        }
        if interrupt.has_come() || viewer.has_left() {
            break;
        }
        display.device().let_virtual_time_pass(args.interval);
        display.update(None, |canvas| {
            Ok(scene.draw(canvas, Some(step)).map(drop)?)
        })?;
        viewer.show(display)?;
    }
    Ok(())
}
