//! `textlcd selftest`.

mod catalogue;
mod measure;
mod patterns;
mod tester;
#[cfg(test)]
mod tests;

use std::{io::Write, thread, time::Duration};

use anstyle::{AnsiColor, Style};
use anyhow::Result;
use clap::ValueEnum;
use serde::Serialize;
use textlcd_sim::Snapshot;

use crate::{
    device::{Device, DeviceArgs},
    display,
    outcome::Outcome,
    output::{self, ERROR, Format, Output, ScreenArgs, ScreenJson},
    values::parse_duration,
};
use catalogue::Test;
use measure::{Measurement, Verdict};
use patterns::Frame;
use tester::Tester;

const EXAMPLES: &str = "\
Examples:
  textlcd selftest --device pcf8574:/dev/i2c-1             every test
  textlcd selftest --device pcf8574:/dev/i2c-1 contrast    one pattern, which stays on
  textlcd selftest --device sim:parallel4,rw oscillator    on the emulator, with R/W wired";

/// Long enough to look at a pattern on glass that takes a third of a second to change.
const REAL_HOLD: Duration = Duration::from_secs(2);

/// Show inspection patterns, and test the module where the bus can read
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The tests to run [default: all]
    #[arg(value_name = "TEST", ignore_case = true, value_delimiter = ',')]
    tests: Vec<Test>,

    /// How long each pattern stays [default: 2s on a real display, 0 on the emulator]
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    hold: Option<Duration>,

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

#[derive(Serialize)]
struct Json {
    #[serde(flatten)]
    screen: ScreenJson,
    measurements: Vec<Measured>,
    patterns: Vec<Shown>,
}

#[derive(Serialize)]
struct Measured {
    test: Test,
    #[serde(flatten)]
    result: Measurement,
}

#[derive(Serialize)]
struct Shown {
    test: Test,
    caption: String,
    codes: Vec<Vec<u8>>,
}

pub fn run(args: Args, out: &mut dyn Write) -> Result<Outcome> {
    let tests = if args.tests.is_empty() {
        Test::value_variants()
    } else {
        &args.tests
    };
    let device = args.device.open()?;
    let _lock = device.lock()?;
    display::forget(&device);
    let mut session = Session::start(&device, &args)?;
    let is_json = args.screen.format() == Format::Json;
    let mut sink = std::io::sink();
    let progress: &mut dyn Write = if is_json { &mut sink } else { &mut *out };
    for &test in tests {
        session.run(test, progress)?;
    }
    device.finish()?;

    let (snapshot, findings) = (
        session.snapshot(),
        device
            .bench()
            .map(|bench| bench.findings())
            .unwrap_or_default(),
    );
    let Session {
        measurements,
        patterns,
        ..
    } = session;
    let has_failed = measurements
        .iter()
        .any(|measured| measured.result.verdict == Verdict::Fail);
    args.screen.save_pictures(&snapshot)?;
    if is_json {
        let screen = ScreenJson::new(
            &snapshot,
            &output::text_of(&snapshot),
            device.bus_name(),
            &findings,
        );
        output::write_json(
            out,
            &Json {
                screen,
                measurements,
                patterns,
            },
        )?;
    } else {
        output::write_findings(&mut anstream::stderr(), &findings)?;
    }
    Ok(if has_failed {
        Outcome::Faulty
    } else {
        Outcome::of(&findings)
    })
}

struct Session<'a> {
    device: &'a Device,
    screen: &'a ScreenArgs,
    hold: Duration,
    is_holding: bool,
    tester: Box<dyn Tester>,
    /// For a real display, an emulated one that shows what it should be showing.
    twin: Option<(Device, Box<dyn Tester>)>,
    measurements: Vec<Measured>,
    patterns: Vec<Shown>,
}

impl<'a> Session<'a> {
    fn start(device: &'a Device, args: &'a Args) -> Result<Self> {
        let (mut twin, mut hold) = (None, Duration::ZERO);
        if device.bench().is_none() {
            let emulated = Device::emulating(device.module());
            let tester = tester::start(&emulated)?;
            (twin, hold) = (Some((emulated, tester)), REAL_HOLD);
        }
        Ok(Self {
            device,
            screen: &args.screen,
            hold: args.hold.unwrap_or(hold),
            is_holding: false,
            tester: tester::start(device)?,
            twin,
            measurements: Vec::new(),
            patterns: Vec::new(),
        })
    }

    fn snapshot(&self) -> Snapshot {
        let emulated = self.twin.as_ref().map_or(self.device, |(twin, _)| twin);
        emulated
            .bench()
            .expect("a real display has a twin")
            .snapshot()
    }

    fn run(&mut self, test: Test, out: &mut dyn Write) -> Result<()> {
        let frames = test.frames(self.device.module());
        if frames.is_empty() {
            return self.measure(test, out);
        }
        frames
            .into_iter()
            .try_for_each(|frame| self.show(test, frame, out))
    }

    fn measure(&mut self, test: Test, out: &mut dyn Write) -> Result<()> {
        self.finish_holding();
        let result = self.tester.measure(test)?;
        let (style, verdict) = match result.verdict {
            Verdict::Pass => (AnsiColor::Green.on_default().bold(), "pass"),
            Verdict::Fail => (ERROR, "FAIL"),
            Verdict::Skipped => (Style::new().dimmed(), "skip"),
        };
        let name = test
            .to_possible_value()
            .map(|value| value.get_name().to_owned())
            .unwrap_or_default();
        writeln!(
            out,
            "{style}{verdict}{style:#} {name:10}  {}",
            result.message
        )?;
        self.measurements.push(Measured { test, result });
        Ok(())
    }

    fn show(&mut self, test: Test, frame: Frame, out: &mut dyn Write) -> Result<()> {
        self.finish_holding();
        self.tester.show(&frame)?;
        if let Some((_, twin)) = &mut self.twin {
            twin.show(&frame)?;
        }
        let snapshot = self.snapshot();
        if !(self.patterns.is_empty() && self.measurements.is_empty()) {
            writeln!(out)?;
        }
        writeln!(out, "{}", frame.caption)?;
        self.screen
            .draw(out, &snapshot, &output::text_of(&snapshot))?;
        out.flush()?;
        self.patterns.push(Shown {
            test,
            caption: frame.caption,
            codes: snapshot.codes(),
        });
        self.is_holding = true;
        Ok(())
    }

    /// A pattern is held only when something follows, since the last stays on the glass anyway.
    fn finish_holding(&mut self) {
        if std::mem::take(&mut self.is_holding) {
            thread::sleep(self.hold);
            self.device.let_virtual_time_pass(self.hold);
        }
    }
}
