//! `textlcd probe`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use serde::Serialize;
use textlcd::detect::Identity;
use textlcd_spec::{Expander, Wiring};

use super::Outcome;
use crate::device::linux::{self, Presence};
use crate::device::settings;
use crate::output::Printable;

const EXAMPLES: &str = "\
It asks only 0x20-0x27 and 0x38-0x3f, and sends them no data without --identify.

Examples:
  textlcd probe /dev/i2c-1
  textlcd probe /dev/i2c-1 --identify --address 0x27
  textlcd probe 1 --format json";

/// Find backpacks and I2C modules on a bus, and print the --device to use
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The bus's device file, or its number
    bus: PathBuf,

    /// Ask only this address
    #[arg(long, value_parser = parse_address)]
    address: Option<u8>,

    /// Write to the chip to learn what it is and how it is wired. It must be a display's
    #[arg(long)]
    identify: bool,

    /// How to print what was found
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Debug, Serialize)]
struct Report {
    path: String,
    found: Vec<Found>,
}

#[derive(Debug, Serialize)]
struct Found {
    address: u8,
    status: &'static str,
    description: String,
    /// The likeliest `--device`.
    device: Option<String>,
}

fn parse_address(text: &str) -> Result<u8> {
    settings::address(text, |address| Expander::Pcf8574.has_address(address))
}

pub fn run(args: Args, out: &mut dyn Write) -> Result<Outcome> {
    let bus = match args.bus.to_string_lossy().parse::<u32>() {
        Ok(number) => format!("/dev/i2c-{number}").into(),
        Err(_) => args.bus.clone(),
    };
    let present = linux::survey(&bus, args.address)?;
    let mut found: Vec<_> = present
        .iter()
        .map(|&(address, presence)| by_address(&bus, address, presence))
        .collect();
    if args.identify
        && let Some(index) = choose(&bus, &present, args.address.is_some())?
    {
        let address = present[index].0;
        found[index] = identified(&bus, address, linux::identify(&bus, address)?);
    }

    let is_fruitless = found.iter().all(|found| found.device.is_none());
    let report = Report {
        path: bus.display().to_string(),
        found,
    };
    match args.format {
        Format::Text => write_text(&report, out)?,
        Format::Json => writeln!(out, "{}", serde_json::to_string(&report)?)?,
    }
    if is_fruitless {
        let asked = args
            .address
            .map_or("0x20-0x27 or 0x38-0x3f".into(), |only| {
                format!("{only:#04x}")
            });
        bail!(
            "{}: no display answers at {asked}\nCheck its power, that SDA and SCL are not swapped, and that this is its bus.",
            report.path
        );
    }
    Ok(Outcome::Clean)
}

/// The one chip that may be written to.
fn choose(bus: &Path, present: &[(u8, Presence)], is_named: bool) -> Result<Option<usize>> {
    let is_usable =
        |presence| presence == Presence::Answers || is_named && presence == Presence::NotAsked;
    let usable: Vec<_> = (0..present.len())
        .filter(|&index| is_usable(present[index].1))
        .collect();
    if let [first, second, ..] = usable[..] {
        bail!(
            "{}: more than one chip answers, and --identify writes\nName the display's address, such as `--address {:#04x}` or `--address {:#04x}`.",
            bus.display(),
            present[first].0,
            present[second].0
        );
    }
    Ok(usable.first().copied())
}

/// A guess from the address alone.
fn by_address(bus: &Path, address: u8, presence: Presence) -> Found {
    let (status, description, kind) = match (presence, address) {
        (Presence::Claimed, _) => ("claimed", "in use by a kernel driver", None),
        (Presence::NotAsked, _) => (
            "not-asked",
            "not asked: this adapter could only read, which can lock up a native module",
            None,
        ),
        (_, 0x20..=0x27) => (
            "answers",
            "probably a PCF8574 backpack; an MCP23008 or MCP23017 answers here too",
            Some("pcf8574"),
        ),
        (_, 0x3C..=0x3E) => (
            "answers",
            "probably a native I2C module; a PCF8574A backpack or an OLED answers here too",
            Some("i2c"),
        ),
        (_, 0x3F) => (
            "answers",
            "probably a PCF8574A backpack; a native I2C module answers here too",
            Some("pcf8574"),
        ),
        _ => (
            "answers",
            "a PCF8574A backpack, or a sensor",
            Some("pcf8574"),
        ),
    };
    Found {
        address,
        status,
        description: description.into(),
        device: kind.map(|kind| device(kind, bus, address)),
    }
}

fn identified(bus: &Path, address: u8, identity: Identity) -> Found {
    let backpack = |wiring: Wiring, certainty| {
        let (chip, name) = (wiring.expander().name(), wiring.name().unwrap_or_default());
        let description = format!(
            "{} backpack, {certainty}wired as {name}",
            chip.to_uppercase()
        );
        (
            description,
            format!("{},wiring={name}", device(chip, bus, address)),
        )
    };
    let (status, (description, device)) = match identity {
        Identity::Backpack(wiring) => ("identified", backpack(wiring, "")),
        Identity::Guess(wiring) => ("guessed", backpack(wiring, "probably ")),
        _ => (
            "identified",
            ("native I2C module".into(), device("i2c", bus, address)),
        ),
    };
    Found {
        address,
        status,
        description,
        device: Some(device),
    }
}

fn device(kind: &str, bus: &Path, address: u8) -> String {
    format!("{kind}:{},address={address:#04x}", bus.display())
}

fn write_text(report: &Report, out: &mut dyn Write) -> Result<()> {
    for found in &report.found {
        writeln!(out, "{:#04x}  {}", found.address, found.description)?;
        if let Some(device) = &found.device {
            writeln!(out, "      --device {}", Printable(device))?;
        }
    }
    Ok(())
}
