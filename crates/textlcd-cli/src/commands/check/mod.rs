//! `textlcd check`.

mod progress;
mod time;

use std::{
    io::{self, Write},
    path::PathBuf,
};

use anyhow::{Result, anyhow};
use textlcd_capture::{Capture, Error, Inference, Replay, Report};
use textlcd_report::{Checked, JsonList};
use textlcd_sim::{Settings, Time, choice::ModuleChoice};

use crate::{
    options::{ModuleArgs, OscillatorArg},
    outcome::Outcome,
    output::{self, FileKind, Format, Output, ScreenArgs},
};

const EXAMPLES: &str = "\
Examples:
  textlcd check capture.sr
  textlcd check capture.sal --module 20x4 --list
  textlcd check capture.vcd --pins RS=D0,E=D1 --at 1.5s --png screen.png
  textlcd check capture.csv --html report.html
  textlcd check bench.vcd --ignore-timing --format json

Exit status: 0 for no error finding, 1 for an error finding (with --strict, also for a cause or a
warning), 2 for a file that cannot be used.";

/// Replay a logic capture, and say why the display misbehaves and what it showed
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A sigrok, Saleae, DSView, VCD or CSV capture, or a Linux I2C trace; - for standard input
    file: PathBuf,

    #[command(flatten)]
    module: ModuleArgs,

    /// Which channel is which pin, such as RS=D0,E=D1 or address=0x27 [default: inferred]
    #[arg(long, value_name = "KEY=VALUE,...")]
    pins: Vec<String>,

    #[command(flatten)]
    oscillator: OscillatorArg,

    /// Execute every strobe, however early: for simulations with scaled clocks
    #[arg(long)]
    ignore_timing: bool,

    /// When the module got power, such as 0, 12ms or -0.5s [default: long before the capture]
    #[arg(long, value_name = "TIME", value_parser = time::parse, allow_hyphen_values = true)]
    power_on: Option<Time>,

    #[command(flatten)]
    screen: ScreenArgs,

    /// Draw the screen as it was at this time, such as 250ms [default: the end]
    #[arg(long, value_name = "TIME", value_parser = time::parse, allow_hyphen_values = true)]
    at: Option<Time>,

    /// Save a page with a time slider, the instructions, and the waveform around each finding; - for standard output
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,

    /// List every decoded instruction with its time
    #[arg(long, alias = "instructions")]
    list: bool,

    /// Exit with status 1 for any cause or warning, as well as for an error
    #[arg(long)]
    strict: bool,

    /// Explain every finding, and how well the inferred wiring fits
    #[arg(long, short)]
    verbose: bool,
}

pub fn run(args: Args, out: &mut dyn Write) -> Result<Outcome> {
    let module = args.module.choice()?;
    let pins = args
        .pins
        .join(",")
        .parse()
        .map_err(|error| anyhow!("--pins {error}"))?;
    let mut capture = match args.file.to_str() {
        Some("-") => Capture::from_reader("standard input", io::stdin().lock())?,
        _ => Capture::open(&args.file)?,
    };
    // A list on the terminal shows the progress by itself.
    let progress = (!args.list).then(|| progress::Bar::follow(&mut capture));
    let inference = Inference::new(&capture, &pins).map_err(|error| match error {
        Error::Pins(error) => anyhow!("{}: --pins {error}", capture.name()),
        error => error.into(),
    })?;
    let for_page = args.html.as_ref().map(|_| inference.again()).transpose()?;
    let mut replay = args
        .replay(inference, &module)
        .with_screen_at(args.at.unwrap_or(Time::MAX));

    let is_json = args.screen.format() == Format::Json;
    let json_list = (args.list && is_json)
        .then(|| JsonList::begin(out, &mut replay))
        .transpose()?;
    if args.list && !is_json {
        textlcd_report::write_list(out, &mut replay)?;
    }
    let report = replay.finish()?;
    let glyph_names = output::glyph_names(report.snapshot.module().rom());
    let checked = Checked::new(&capture, &report).with_glyph_names(&glyph_names);
    if let Some((path, inference)) = args.html.as_ref().zip(for_page) {
        output::save(
            path,
            checked.html(args.replay(inference, &module))?.as_bytes(),
        )?;
    }
    drop(progress);

    args.warn(&capture, &report);
    args.screen.save_pictures(&report.snapshot)?;
    match json_list {
        Some(list) => list.end(out, checked)?,
        None => args
            .screen
            .print_report(out, checked, &report.snapshot, args.verbose)?,
    }
    Ok(Outcome::of_report(&report, args.strict))
}

impl Args {
    pub fn outputs(&self) -> impl Iterator<Item = Output<'_>> {
        self.screen.outputs().chain(FileKind::Html.at(&self.html))
    }

    fn replay<'a>(&self, inference: Inference<'a>, choice: &ModuleChoice) -> Replay<'a> {
        let mut settings = Settings::default().with_ignore_timing(self.ignore_timing);
        if let Some(khz) = self.oscillator.khz {
            settings = settings.with_oscillator_khz(khz);
        }
        if let Some(time) = self.power_on {
            settings = settings.with_power_on(time);
        }
        inference.replay_as(choice, settings)
    }

    fn warn(&self, capture: &Capture, report: &Report) {
        for warning in &report.warnings {
            output::warning(format_args!("{}: {warning}", capture.name()));
        }
        let (start, end) = (report.span.start, report.span.end);
        if let Some(at) = self.at.filter(|&at| at < start || at > end) {
            output::warning(format_args!(
                "--at {at} is outside the capture, which runs from {start} to {end}"
            ));
        }
    }
}
