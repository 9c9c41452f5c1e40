//! `textlcd run`.

mod host;
mod recording;

use std::{
    ffi::OsString,
    io::{self, Write},
    path::PathBuf,
    process::Command,
    time::Duration,
};

use anyhow::Result;
use textlcd_capture::Inference;
use textlcd_report::Checked;
use textlcd_sim::{Bench, Settings, Time};

use crate::{
    options::{ModuleArgs, OscillatorArg},
    outcome::Outcome,
    output::{self, Console, FileKind, Format, Output, PinnedView, ScreenArgs},
    values::parse_duration,
};
use recording::Recording;

const EXAMPLES: &str = "\
Examples:
  textlcd run -- python3 clock.py
  textlcd run --for 5s --module 20x4 --device sim:pcf8574,address=0x3f -- ./monitor
  textlcd run --device sim:parallel4,rs=26,e=19,d4=13,d5=6,d6=5,d7=11 -- python3 menu.py
  textlcd run --format json -- ./status.sh

Exit status: the program's if it failed by itself, and otherwise as for check.";

const DEVICE_HELP: &str = "\
The emulated display, as sim:KIND[,key=value]... [default: sim:pcf8574]

  pcf8574, mcp23008, mcp23017, i2c   on every /dev/i2c-N, at `address`
  74hc595, spi                       on every /dev/spidevB.C; spi has RS on the line `rs`
  parallel4, parallel8               on /dev/gpiochip0, with the lines `rs`, `e`, `d4` and so on

Lines that are not given are rs=25, e=24, d4=23, d5=17, d6=18, d7=22, d0=5, d1=6, d2=12 and d3=13.
Further keys: clock, wiring, rw, e2, cs, backlight.";

/// The module has had power for this long when the program starts.
const WARM_UP: Time = Time::from_ms(100);

/// Run any Linux program with an emulated display, and say why it misbehaves
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The program and its arguments
    #[arg(value_name = "PROGRAM", required = true, trailing_var_arg = true)]
    command: Vec<OsString>,

    /// End the program after this time, such as 5s or 2min
    #[arg(long = "for", value_name = "TIME", value_parser = parse_duration)]
    limit: Option<Duration>,

    /// The bus that the emulated display is on [default: sim:pcf8574]
    #[arg(long, long_help = DEVICE_HELP)]
    device: Option<String>,

    #[command(flatten)]
    module: ModuleArgs,

    #[command(flatten)]
    oscillator: OscillatorArg,

    #[command(flatten)]
    screen: ScreenArgs,

    /// Record the wires as VCD; - for standard output
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,

    /// Save a page with a time slider, the instructions, and the waveform around each finding; - for standard output
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,

    /// Exit with status 1 for any cause or warning, as well as for an error
    #[arg(long)]
    strict: bool,

    /// Explain every finding
    #[arg(long, short)]
    verbose: bool,
}

pub fn run(args: Args, out: &mut dyn Write) -> Result<Outcome> {
    let choice = args.module.choice()?;
    let (host, module) = host::described(args.device.as_deref(), &choice)?;
    let settings = Settings::default()
        .with_power_on(Time::ZERO)
        .with_bus_to_itself(true)
        .with_any_supply(!choice.names_supply());
    let settings = (args.oscillator.khz).map_or(settings, |khz| settings.with_oscillator_khz(khz));
    let bench = Bench::with_settings(module, settings);
    let recording = Recording::begin(&bench, args.vcd.as_deref(), args.html.is_some())?;
    bench.wait(WARM_UP);

    let mut view = PinnedView::new(&args.screen);
    let watch = || {
        // A terminal that has gone is no reason to stop the program.
        view.take_if(|view| view.draw(&bench.snapshot()).is_err());
    };
    let ending = textlcd_run::run(args.command(), &bench, &host, args.limit, watch);
    drop(view);
    let ending = ending?;

    let capture = recording.finish(ending.recording, &args.command[0].to_string_lossy())?;
    let (module, inference) = (
        ending.display.module(),
        Inference::of_bench(&capture, host.connection)?,
    );
    let replay = |inference| Inference::replay(inference, module, settings).assuming(&choice);
    let for_page = args.html.as_ref().map(|_| inference.again()).transpose()?;
    let report = replay(inference).finish_on(ending.display, ending.was_stopped)?;

    let glyph_names = output::glyph_names(module.rom());

    let checked = Checked::new(&capture, &report)
        .with_glyph_names(&glyph_names)
        .of_bench(&ending.remarks)
        .of_program(ending.status);
    if let Some((path, inference)) = args.html.as_ref().zip(for_page) {
        output::save(path, checked.html(replay(inference))?.as_bytes())?;
    }
    args.screen.save_pictures(&report.snapshot)?;
    args.screen
        .print_report(out, checked, &report.snapshot, args.verbose)?;
    Ok(match ending.status {
        Some(status @ 1..) if !ending.was_stopped => Outcome::OfProgram(status),
        _ => Outcome::of_report(&report, args.strict),
    })
}

impl Args {
    pub fn outputs(&self) -> impl Iterator<Item = Output<'_>> {
        (self.screen.outputs().chain(FileKind::Html.at(&self.html)))
            .chain(FileKind::Vcd.at(&self.vcd))
    }

    /// Its output makes way for JSON, or for a file that is saved there.
    fn command(&self) -> Command {
        let mut command = Command::new(&self.command[0]);
        command.args(&self.command[1..]);
        if self.screen.format() == Format::Json || Console::is_on_stderr() {
            command.stdout(io::stderr());
        }
        command
    }
}
