//! The options that several commands share.

use anyhow::{Context, Result, anyhow, bail};
use textlcd_spec::{
    Controller, Geometry, Module, ParseGeometryError, Port, Rom, Supply,
    part::{PartNumber, size_in_name},
};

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

/// The module that the user asked for. A bare size leaves the rest to the bus.
#[derive(Clone, Debug)]
pub struct ModuleChoice {
    name: ModuleName,
    controller: Option<Controller>,
    supply: Option<Supply>,
    rom: Option<Rom>,
}

impl ModuleArgs {
    /// Whether the user has said what the module is.
    pub fn is_given(&self) -> bool {
        given(&self.module).is_some()
    }

    pub fn choice(&self) -> Result<ModuleChoice> {
        let parse_rom = |name: &str| name.parse().with_context(|| format!("--rom {name}"));
        let supply = |volts: &str| parse_supply(volts).with_context(|| format!("--supply {volts}"));
        let text = given(&self.module).unwrap_or("16x2");
        let name = ModuleName::parse(text).with_context(|| format!("--module {text}"))?;
        if let ModuleName::Part(part) = &name {
            warn_of_doubts(text, part);
        }
        Ok(ModuleChoice {
            controller: name.controller(given(&self.controller))?,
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

/// A module of a size with a controller and its ROM, on the port and the supply that are usual for it.
pub fn generic(geometry: Geometry, controller: Controller) -> Module {
    let module =
        (Module::generic(geometry).with_controller(controller)).with_rom(controller.usual_rom());
    match controller {
        Controller::St7032 => module.with_port(Port::I2c).with_supply(Supply::V3_3),
        _ => module,
    }
}

/// What a user may call a module.
#[derive(Clone, Debug)]
pub enum ModuleName {
    Size(Geometry),
    Part(Box<PartNumber>),
}

impl ModuleName {
    pub fn parse(name: &str) -> Result<Self> {
        let error = match (name.parse::<Geometry>(), name.parse::<PartNumber>()) {
            (Ok(geometry), _) => return Ok(Self::Size(geometry)),
            (_, Ok(part)) => return Ok(Self::Part(part.into())),
            (Err(error @ ParseGeometryError::NoSuchGlass), _) => anyhow!(error),
            (_, Err(error)) => anyhow!(error),
        };
        size_in_name(name).map(Self::Size).ok_or(error)
    }

    /// The controller of a part, or else the one that `--controller` names.
    pub fn controller(&self, option: Option<&str>) -> Result<Option<Controller>> {
        let parse = |name: &str| name.parse().with_context(|| format!("--controller {name}"));
        let named: Option<Controller> = option.map(parse).transpose()?;
        let Self::Part(part) = self else {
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

impl ModuleChoice {
    pub fn geometry(&self) -> Geometry {
        match &self.name {
            ModuleName::Size(geometry) => *geometry,
            ModuleName::Part(part) => part.module().geometry(),
        }
    }

    pub fn names_controller(&self) -> bool {
        self.controller.is_some()
    }

    pub fn names_supply(&self) -> bool {
        self.supply.is_some()
            || matches!(&self.name, ModuleName::Part(part) if part.has_one_supply())
    }

    /// The port that a part has, or that is usual for a controller. A bare size can have any.
    pub fn port(&self) -> Option<Port> {
        match &self.name {
            ModuleName::Size(geometry) => Some(generic(*geometry, self.controller?).port()),
            ModuleName::Part(part) => Some(part.module().port()),
        }
    }

    /// The module on a bus where `likeliest` is to be expected. What the user has named stands,
    /// even if it lacks that bus's port.
    pub fn instead_of(&self, likeliest: Module) -> Module {
        let port = likeliest.port();
        let (module, has_port) = match (&self.name, self.controller) {
            (ModuleName::Part(part), _) => (part.module(), part.has_port(port)),
            (ModuleName::Size(geometry), Some(chip)) => {
                (generic(*geometry, chip), chip.has_port(port))
            }
            (ModuleName::Size(_), None) => (likeliest, true),
        };
        let module = if has_port {
            module.with_port(port)
        } else {
            module
        };
        let module = module.with_supply(self.supply.unwrap_or(module.supply()));
        module.with_rom(self.rom.unwrap_or(module.rom()))
    }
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
