//! `KIND:PATH[,key=value]...`, parsed on any system and without touching the device.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::{Context, Result, bail, ensure};
use textlcd_spec::{Geometry, Polarity, Port};

use super::line::Line;
use crate::device::kind::Kind;
use crate::device::settings::{self, Settings};
use crate::device::wiring;

const I2C_CLOCKS: RangeInclusive<u32> = 1_000..=3_400_000;
/// The RW1063 takes up to 1.56 MHz at 2.7 V.
const RW1063_CLOCKS: RangeInclusive<u32> = 1_000..=1_500_000;
/// The 74HC595 takes up to 4 MHz at 2 V, and much more at 3.3 V.
const HC595_CLOCKS: RangeInclusive<u32> = 1_000..=10_000_000;

/// The keys of the data lines. A 4-bit bus has the last four.
pub const DATA_PINS: [&str; 8] = ["d0", "d1", "d2", "d3", "d4", "d5", "d6", "d7"];

/// The pins that must be on GPIO lines, and those that may be.
fn pins(kind: Kind) -> (Vec<&'static str>, &'static [&'static str]) {
    let parallel = |data: &[&'static str]| {
        (
            [&["rs", "e"], data].concat(),
            &["rw", "e2", "backlight"][..],
        )
    };
    match kind {
        Kind::Backpack(_) => (vec![], &[]),
        Kind::I2c => (vec![], &["backlight"]),
        Kind::Spi => (vec!["rs"], &["backlight"]),
        Kind::Parallel4 => parallel(&DATA_PINS[4..]),
        Kind::Parallel8 => parallel(&DATA_PINS),
    }
}

fn example(kind: Kind) -> String {
    let rest = match (kind, kind.host_port()) {
        (Kind::Spi, _) => "/dev/spidev0.0,rs=GPIO25",
        (_, Port::Spi) => "/dev/spidev0.0",
        (_, Port::I2c) => "/dev/i2c-1",
        (Kind::Parallel4, _) => "auto,rs=GPIO25,e=GPIO24,d4=GPIO23,d5=GPIO17,d6=GPIO18,d7=GPIO22",
        _ => "/dev/gpiochip0,rs=25,e=24,d0=5,d1=6,d2=12,d3=13,d4=23,d5=17,d6=18,d7=22",
    };
    format!("{}:{rest}", kind.name())
}

/// Completes a bus's number or bare name: on I2C, `1` and `i2c-1` are `/dev/i2c-1`.
pub fn device_file(port: Port, given: &Path) -> PathBuf {
    let prefix = match port {
        Port::I2c => "i2c-",
        Port::Spi => "spidev",
        _ => "gpiochip",
    };
    let name = given.to_string_lossy();
    let number = name.strip_prefix(prefix).unwrap_or(&name);
    if number.split('.').all(|part| part.parse::<u32>().is_ok()) {
        format!("/dev/{prefix}{number}").into()
    } else {
        given.into()
    }
}

/// A real display, as `--device` describes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Description {
    pub(super) kind: Kind,
    pub(super) path: PathBuf,
    pub(super) address: Option<u8>,
    pub(super) clock_hz: Option<u32>,
    /// The key of each pin that is on a GPIO line, with that line.
    pub(super) lines: Vec<(&'static str, Line)>,
    /// Of a backlight on a GPIO line.
    pub(super) polarity: Polarity,
}

impl Description {
    pub fn kind(&self) -> Kind {
        self.kind
    }

    pub fn address(&self) -> Option<u8> {
        self.address
    }

    fn take(&mut self, mut settings: Settings) -> Result<()> {
        let kind = self.kind;
        let clocks = match kind.host_port() {
            Port::I2c => Some(I2C_CLOCKS),
            Port::Spi if kind == Kind::Spi => Some(RW1063_CLOCKS),
            Port::Spi => Some(HC595_CLOCKS),
            _ => None,
        };
        if kind.host_port() == Port::I2c {
            self.address = settings.take("address", |text| {
                settings::address(text, |address| kind.has_address(address))
            })?;
        }
        if let Some(clocks) = clocks {
            self.clock_hz = settings.take("clock", |text| settings::clock_hz(text, clocks))?;
        }
        let (needed, optional) = pins(kind);
        for &pin in needed.iter().chain(optional) {
            self.lines
                .extend(settings.take(pin, Line::parse)?.map(|line| (pin, line)));
        }
        if let Kind::Backpack(usual) = kind {
            self.kind = Kind::Backpack(wiring::take(&mut settings, usual.expander())?);
        } else if let Some(polarity) = settings.take("polarity", wiring::polarity)? {
            self.polarity = polarity;
        }
        settings.finish()?;

        let missing: Vec<_> = needed
            .into_iter()
            .filter(|pin| !self.has_line(pin))
            .collect();
        ensure!(
            missing.is_empty(),
            "give the GPIO line for {}, as in {}",
            missing.join(", "),
            example(kind)
        );
        Ok(())
    }

    /// Sees to it that glass with two controllers has a second E.
    pub(super) fn fit(&mut self, geometry: Geometry) -> Result<()> {
        self.kind = self.kind.for_glass(geometry);
        let lacks_e2 = match self.kind {
            Kind::Backpack(wiring) => wiring.e2().is_none(),
            Kind::Parallel4 | Kind::Parallel8 => !self.has_line("e2"),
            Kind::I2c | Kind::Spi => false,
        };
        ensure!(
            geometry.chips() == 1 || !lacks_e2,
            "a {geometry} has two controllers\nAdd `e2=` to --device, for the second one's E."
        );
        Ok(())
    }

    pub(super) fn has_line(&self, pin: &str) -> bool {
        self.lines.iter().any(|line| line.0 == pin)
    }
}

impl FromStr for Description {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut items = text.split(',');
        let head = items.next().unwrap_or_default();
        let (name, path) = head.split_once(':').unwrap_or((head, ""));
        let kind = Kind::named(name).with_context(|| {
            let names = Kind::ALL.map(Kind::name).join(", ");
            format!(
                "give `sim` or KIND:PATH, as in {}; the kinds are {names}",
                example(Kind::ALL[0])
            )
        })?;
        if path.trim().is_empty() || path.contains('=') {
            bail!(
                "give the device's path after its kind, as in {}",
                example(kind)
            );
        }
        let mut description = Self {
            kind,
            path: device_file(kind.host_port(), Path::new(path.trim())),
            address: None,
            clock_hz: None,
            lines: Vec::new(),
            polarity: Polarity::ActiveHigh,
        };
        description.take(Settings::new(items)?)?;
        Ok(description)
    }
}
