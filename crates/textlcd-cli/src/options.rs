//! The options that several commands share.

use anyhow::{Context, Result, bail};
use textlcd_sim::choice::{ModuleChoice, ModuleName};
use textlcd_spec::{Controller, Supply, part::PartNumber};

use crate::{output, values::parse_volts};

/// `--module`, `--controller`, `--supply` and `--rom`.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct ModuleArgs {
    /// A size such as 20x4, a name such as LCD1602 or "Grove RGB V5", or a part number [default: 16x2]
    #[arg(long, env = "TEXTLCD_MODULE", value_name = "PART|COLSxROWS")]
    module: Option<String>,

    /// With a size: hd44780u, st7066u, rw1063, st7032 or aip31068 [default: the likeliest for the bus]
    #[arg(long, env = "TEXTLCD_CONTROLLER", value_name = "CHIP")]
    controller: Option<String>,

    /// The module's supply, 3.3 or 5, on which an ST7032's start-up depends [default: the module's]
    #[arg(long, env = "TEXTLCD_SUPPLY", value_name = "VOLTS")]
    supply: Option<String>,

    /// The character ROM: a00, 0a, rw1063, a02, 0b, 0t or 0d [default: the module's]
    #[arg(long, env = "TEXTLCD_ROM")]
    rom: Option<String>,
}

impl ModuleArgs {
    pub fn choice(&self) -> Result<ModuleChoice> {
        let parse_rom = |name: &str| name.parse().with_context(|| format!("--rom {name}"));
        let supply = |volts: &str| parse_supply(volts).with_context(|| format!("--supply {volts}"));
        let name = given(&self.module).map(parse_module).transpose()?;
        Ok(ModuleChoice {
            controller: controller_of(name.as_ref(), given(&self.controller))?,
            supply: given(&self.supply).map(supply).transpose()?,
            rom: given(&self.rom).map(parse_rom).transpose()?,
            name,
        })
    }
}

fn parse_supply(text: &str) -> Result<Supply> {
    let volts = parse_volts(text).map_err(anyhow::Error::msg)?;
    supply_at(volts).context("give 3.3 or 5")
}

/// The column of the datasheets for a voltage.
pub fn supply_at(volts: f64) -> Option<Supply> {
    match volts {
        2.7..=3.6 => Some(Supply::V3_3),
        4.5..=5.5 => Some(Supply::V5),
        _ => None,
    }
}

/// The controller of a part, or else the one that `--controller` names.
pub fn controller_of(
    name: Option<&ModuleName>,
    option: Option<&str>,
) -> Result<Option<Controller>> {
    let parse = |name: &str| name.parse().with_context(|| format!("--controller {name}"));
    let named: Option<Controller> = option.map(parse).transpose()?;
    let Some(ModuleName::Part(part)) = name else {
        return Ok(named);
    };
    let module = part.module();
    match named.filter(|&named| named != module.controller()) {
        Some(named) => bail!(
            "--controller {named}: the {part} has an {}\nFor another controller, give a size, such as --module {}",
            module.controller(),
            module.geometry()
        ),
        None => Ok(Some(module.controller())),
    }
}

fn parse_module(text: &str) -> Result<ModuleName> {
    let name = text
        .parse()
        .map_err(anyhow::Error::msg)
        .with_context(|| format!("--module {text}"))?;
    if let ModuleName::Part(part) = &name {
        warn_of_doubts(text, part);
    }
    Ok(name)
}

fn warn_of_doubts(name: &str, part: &PartNumber) {
    for field in part.fields().filter(|field| field.meaning.is_none()) {
        let (kind, code) = (field.name, field.code);
        output::warning(format_args!(
            "--module {name}: unknown {kind} code {code}; `textlcd info` says what is assumed"
        ));
    }
    for warning in part.warnings() {
        output::warning(format_args!("--module {name}: {warning}"));
    }
}

/// An environment variable that is set but empty counts as unset.
pub fn given(value: &Option<String>) -> Option<&str> {
    value
        .as_deref()
        .map(str::trim)
        .filter(|value| !value.is_empty())
}

/// `--oscillator`.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub struct OscillatorArg {
    /// The emulated controller's clock in kHz [default: typical, 270 or 540]
    #[arg(long = "oscillator", value_name = "KHZ", value_parser = parse_khz)]
    pub khz: Option<u32>,
}

fn parse_khz(text: &str) -> Result<u32, &'static str> {
    let number = text.to_ascii_lowercase();
    match number.trim_end_matches("khz").trim().parse::<f64>() {
        Ok(khz) if (1.0..=100_000.0).contains(&khz) => Ok(khz.round() as u32),
        _ => Err("give a clock from 1 to 100000 kHz, such as 190"),
    }
}
