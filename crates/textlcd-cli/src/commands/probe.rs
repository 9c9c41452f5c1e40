//! `textlcd probe`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use serde::Serialize;
use textlcd::detect::Identity;
use textlcd_spec::{Expander, LightChip, Module, Port, modules};

use crate::device::linux::{self, Presence};
use crate::device::settings;
use crate::outcome::Outcome;
use crate::output::{self, Printable};

const EXAMPLES: &str = "\
It asks only 0x20-0x27 and 0x38-0x3f, and beside a module at 0x3e the five addresses of chips for its
light. It sends them no data without --identify.

Examples:
  textlcd probe /dev/i2c-1
  textlcd probe /dev/i2c-1 --identify --address 0x27
  textlcd probe 1 --format json";

const NOT_ASKED: &str =
    "not asked, as this adapter would have to read; for a backpack, use --identify --address";

/// Find backpacks and I2C modules on a bus, and print the --device to use
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The I2C bus, such as /dev/i2c-1 or just 1
    bus: PathBuf,

    /// Ask only this address, such as 0x27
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
    status: Status,
    description: String,
    /// The likeliest `--device`.
    device: Option<String>,
    /// The likeliest `--module`, where a chip for its light tells.
    module: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Status {
    Answers,
    Identified,
    Guessed,
    Claimed,
    NotAsked,
}

fn parse_address(text: &str) -> Result<u8> {
    settings::address(text, |address| Expander::Pcf8574.has_address(address))
}

pub fn run(args: Args, out: &mut dyn Write) -> Result<Outcome> {
    let bus = linux::device_file(Port::I2c, &args.bus);
    let survey = linux::survey(&bus, args.address)?;
    let mut found: Vec<_> = (survey.iter())
        .filter_map(|&(address, presence)| Found::at(&bus, address, presence))
        .collect();
    if args.identify
        && let Some(only) = only_candidate(&bus, &mut found, args.address.is_some())?
    {
        *only = Found::identified(&bus, only.address, linux::identify(&bus, only.address)?);
    }

    let may_have_light = |found: &&mut Found| {
        let is_native = found
            .device
            .as_ref()
            .is_some_and(|device| device.starts_with("i2c:"));
        found.address == Port::FIXED_I2C_ADDRESS && is_native && args.address.is_none()
    };
    if let Some(found) = found.iter_mut().find(may_have_light) {
        found.look_for_light(&bus)?;
    }
    let path = bus.display().to_string();
    let report = Report { path, found };
    match args.format {
        Format::Text => write_text(&report, out)?,
        Format::Json => output::write_json(out, &report)?,
    }
    ensure!(
        report.found.iter().any(|found| found.device.is_some()),
        "{}: {}",
        report.path,
        explain_absence(&survey, &report.path)
    );
    Ok(Outcome::Clean)
}

/// Says where no display was found, which leaves out the addresses that could not be asked.
fn explain_absence(survey: &[(u8, Presence)], path: &str) -> String {
    let was_asked =
        |(_, presence): &&(u8, Presence)| matches!(presence, Presence::Silent | Presence::TimedOut);
    let (asked, spared): (Vec<_>, Vec<_>) = survey.iter().partition(was_asked);
    let (asked, spared) = (ranges(&asked), ranges(&spared));
    let advice = format!(
        "{} Make sure that this is its bus.",
        linux::advice_on_silence(survey)
    );
    let mut text = match (&*asked, &*spared) {
        (_, "") => format!("no display answers at {asked}\n{advice}"),
        ("", _) => format!("{spared} could not be asked"),
        _ => format!("no display answers at {asked}, and {spared} could not be asked\n{advice}"),
    };
    if survey
        .iter()
        .any(|(_, presence)| *presence == Presence::NotAsked)
    {
        text += &format!(
            "\nTo try the rest, run `textlcd show Hello` with `--device pcf8574:{path}` for a \
             backpack, or `--device i2c:{path}` for a module with an I2C port of its own."
        );
    }
    text
}

/// Such as `0x20-0x27 or 0x3f`.
fn ranges(survey: &[(u8, Presence)]) -> String {
    let range = |run: &[(u8, Presence)]| match run {
        [(first, _), .., (last, _)] => format!("{first:#04x}-{last:#04x}"),
        _ => format!("{:#04x}", run[0].0),
    };
    let runs = survey.chunk_by(|one, next| one.0 + 1 == next.0);
    Vec::from_iter(runs.map(range)).join(" or ")
}

/// The one chip that may be written to.
fn only_candidate<'a>(
    bus: &Path,
    found: &'a mut [Found],
    is_named: bool,
) -> Result<Option<&'a mut Found>> {
    let mut candidates = found.iter_mut().filter(|found| {
        found.status == Status::Answers || is_named && found.status == Status::NotAsked
    });
    match (candidates.next(), candidates.next()) {
        (Some(first), Some(second)) => bail!(
            "{}: more than one chip answers, and --identify writes\n\
             Name the display's, such as `--address {:#04x}` or `--address {:#04x}`.",
            bus.display(),
            first.address,
            second.address
        ),
        (only, _) => Ok(only),
    }
}

impl Found {
    fn at(bus: &Path, address: u8, presence: Presence) -> Option<Self> {
        let (kind, guess) = guess(address);
        let (status, description) = match presence {
            Presence::Claimed => (Status::Claimed, "in use by a kernel driver"),
            Presence::NotAsked => (Status::NotAsked, NOT_ASKED),
            Presence::Answers => (Status::Answers, guess),
            Presence::Silent | Presence::TimedOut => return None,
        };
        Some(Self {
            address,
            status,
            description: description.to_owned(),
            device: (status == Status::Answers).then(|| device(kind, bus, address)),
            module: None,
        })
    }

    fn look_for_light(&mut self, bus: &Path) -> Result<()> {
        for &chip in LightChip::KNOWN {
            if linux::has_light(bus, chip)? {
                let (name, address) = (chip.name(), chip.address());
                self.description =
                    format!("probably an AiP31068, with a {name} at {address:#04x} for its light");
                self.module = modules::lit_by(chip).and_then(Module::part_number);
                break;
            }
        }
        Ok(())
    }

    fn identified(bus: &Path, address: u8, identity: Identity) -> Self {
        let (status, doubt) = match identity {
            Identity::Guess(_) => (Status::Guessed, "probably "),
            _ => (Status::Identified, ""),
        };
        let (description, device) = match identity.wiring() {
            Some(wiring) => {
                let (chip, name) = (wiring.expander().name(), wiring.name().unwrap_or_default());
                (
                    format!("{} backpack, {doubt}wired as {name}", chip.to_uppercase()),
                    format!("{},wiring={name}", device(chip, bus, address)),
                )
            }
            None => ("native I2C module".to_owned(), device("i2c", bus, address)),
        };
        Self {
            address,
            status,
            description,
            device: Some(device),
            module: None,
        }
    }
}

/// The likeliest kind at an address, and what else may be there.
fn guess(address: u8) -> (&'static str, &'static str) {
    match address {
        0x20..=0x27 => (
            "pcf8574",
            "probably a PCF8574 backpack; an MCP23008 or MCP23017 answers here too",
        ),
        Port::FIXED_I2C_ADDRESS => (
            "i2c",
            "probably a native I2C module: an AiP31068, or an ST7032, which stays blank without --controller st7032",
        ),
        0x3C | 0x3D => (
            "i2c",
            "probably a native I2C module; a PCF8574A backpack or an OLED answers here too",
        ),
        0x3F => (
            "pcf8574",
            "probably a PCF8574A backpack; a native I2C module answers here too",
        ),
        _ => ("pcf8574", "a PCF8574A backpack, or a sensor"),
    }
}

fn device(kind: &str, bus: &Path, address: u8) -> String {
    format!("{kind}:{},address={address:#04x}", bus.display())
}

fn write_text(report: &Report, out: &mut dyn Write) -> Result<()> {
    for found in &report.found {
        writeln!(out, "{:#04x}  {}", found.address, found.description)?;
        if let Some(device) = &found.device {
            let module = found.module.map(|name| format!(" --module '{name}'"));
            writeln!(
                out,
                "      --device {}{}",
                Printable(device),
                module.unwrap_or_default()
            )?;
        }
    }
    Ok(())
}
