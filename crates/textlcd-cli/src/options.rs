//! The options that several commands share.

use anyhow::{Context, Result, anyhow};
use textlcd_spec::{
    Geometry, Module, ParseGeometryError, Port, Rom,
    part::{PartNumber, size_in_name},
};

use crate::output;

/// `--module` and `--rom`.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct ModuleArgs {
    /// A size such as 20x4, a name such as LCD1602, or a Raystar, Winstar or Midas part number [default: 16x2]
    #[arg(long, env = "TEXTLCD_MODULE", value_name = "PART|COLSxROWS")]
    module: Option<String>,

    /// The character ROM: a00, 0a, rw1063, a02, 0b or 0t [default: the module's]
    #[arg(long, env = "TEXTLCD_ROM")]
    rom: Option<String>,
}

/// The module that the user asked for. A bare size leaves the controller to the bus.
#[derive(Clone, Copy, Debug)]
pub struct ModuleChoice {
    module: Module,
    is_part: bool,
    rom: Option<Rom>,
}

impl ModuleArgs {
    /// Whether the user has said what the module is.
    pub fn is_given(&self) -> bool {
        given(&self.module).is_some()
    }

    pub fn choice(&self) -> Result<ModuleChoice> {
        let parse_rom = |name: &str| name.parse().with_context(|| format!("--rom {name}"));
        let rom = given(&self.rom).map(parse_rom).transpose()?;
        let name = given(&self.module).unwrap_or("16x2");
        let (module, is_part) =
            match ModuleName::parse(name).with_context(|| format!("--module {name}"))? {
                ModuleName::Size(geometry) => (Module::generic(geometry), false),
                ModuleName::Part(part) => {
                    warn_of_doubts(name, &part);
                    (part.module(), true)
                }
            };
        Ok(ModuleChoice {
            module,
            is_part,
            rom,
        })
    }
}

/// What a user may call a module.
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
    /// The port that a part number has. A bare size can have any.
    pub fn port(self) -> Option<Port> {
        self.is_part.then(|| self.module.port())
    }

    /// The module behind a bus that leads to `port`: a part as it is, whatever its own port, and a
    /// bare size as an HD44780U, or as an RW1063 on a serial port.
    pub fn on(self, port: Port) -> Module {
        let module = if self.is_part || port == Port::Parallel {
            self.module
        } else {
            self.module.with_port(port).with_rom(Rom::RW1063)
        };
        self.rom.map_or(module, |rom| module.with_rom(rom))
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
