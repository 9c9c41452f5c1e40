//! The driver as the tests use it, on a bus whose type is only known at run time.

use std::time::{Duration, Instant};

use anyhow::Result;
use embedded_hal::delay::DelayNs;
use textlcd::{Bus, Config, Error, Lcd, St7032};
use textlcd_sim::Bench;
use textlcd_spec::{BusWidth, Module};

use super::{
    catalogue::Test,
    measure::{self, Measurement, Ram, Verdict},
    patterns::Frame,
};
use crate::device::{BusUser, Device, explain, kind::Kind};

pub trait Tester {
    fn show(&mut self, frame: &Frame) -> Result<()>;
    fn measure(&mut self, test: Test) -> Result<Measurement>;
}

/// Starts the module afresh.
pub fn start(device: &Device) -> Result<Box<dyn Tester>> {
    let is_wide = device.bus_name() == Kind::Parallel8.name();
    device.connect(Setup {
        module: device.module(),
        width: if is_wide {
            BusWidth::Eight
        } else {
            BusWidth::Four
        },
        bench: device.bench().cloned(),
    })
}

struct Setup {
    module: Module,
    width: BusWidth,
    /// Whose virtual clock stands in for the host's.
    bench: Option<Bench>,
}

struct Rig<B, D> {
    lcd: Lcd<B, D>,
    setup: Setup,
}

impl BusUser for Setup {
    type Output = Box<dyn Tester>;

    fn with_bus<B, D>(self, bus: B, delay: D, config: Config) -> Result<Self::Output>
    where
        B: Bus + 'static,
        B::Error: std::error::Error + Send + Sync + 'static,
        D: DelayNs + 'static,
    {
        let lcd = Lcd::with_config(
            St7032::new(bus),
            delay,
            self.module,
            measure::patient(config),
        )
        .map_err(explain)?;
        Ok(Box::new(Rig { lcd, setup: self }))
    }
}

impl<B: Bus, D: DelayNs> Rig<B, D> {
    fn read_back(&mut self, test: Test) -> Result<Measurement, Error<B::Error>> {
        let (lcd, setup) = (&mut self.lcd, &self.setup);
        // Whatever else is read through a stuck line says nothing about the module.
        let lines = measure::data_lines(lcd, setup.width)?;
        let started = Instant::now();
        let now = || match &setup.bench {
            Some(bench) => Duration::from_nanos(bench.now().as_ns().unsigned_abs()),
            None => started.elapsed(),
        };
        match test {
            Test::DataLines => Ok(lines),
            _ if lines.verdict == Verdict::Fail => {
                Ok(Verdict::Fail.because(format!("cannot be tested, as {}", lines.message)))
            }
            Test::Ddram => measure::ram(lcd, Ram::Ddram),
            Test::Cgram => measure::ram(lcd, Ram::Cgram),
            _ => measure::oscillator(lcd, setup.module.controller(), &now),
        }
    }
}

impl<B, D> Tester for Rig<B, D>
where
    B: Bus,
    B::Error: std::error::Error + Send + Sync + 'static,
    D: DelayNs,
{
    fn show(&mut self, frame: &Frame) -> Result<()> {
        if let Some(level) = frame.contrast {
            self.lcd.set_contrast(level).map_err(explain)?;
        }
        self.lcd.define_glyph(0, &frame.glyph).map_err(explain)?;
        self.lcd.set_cursor(0, 0).map_err(explain)?;
        self.lcd.write_codes(&frame.codes).map_err(explain)
    }

    fn measure(&mut self, test: Test) -> Result<Measurement> {
        if !self.lcd.can_read() {
            return Ok(
                Verdict::Skipped.because("needs a bus that reads: a PCF8574, or R/W on a pin")
            );
        }
        match self.read_back(test) {
            Err(error @ Error::BusyTimeout) => Ok(Verdict::Fail.because(error.to_string())),
            result => result.map_err(explain),
        }
    }
}
