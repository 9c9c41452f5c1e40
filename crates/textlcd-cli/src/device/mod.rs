//! `--device`: where the driver's bus leads, to the emulator or to real hardware.

mod bus_user;
pub mod emulated;
pub mod kind;
pub mod linux;
pub mod settings;
mod wiring;

use std::{path::PathBuf, time::Duration};

use anyhow::{Context, Result, ensure};
use textlcd_sim::{Bench, Time, choice::likeliest};
use textlcd_spec::Module;

use crate::{
    options::{ModuleArgs, OscillatorArg, given},
    output::{FileKind, Output},
};
pub use bus_user::{BusUser, explain};
use emulated::Emulated;
use kind::Kind;

const DEVICE_HELP: &str = "\
The emulator, or a real display as KIND:PATH[,key=value]... [default: sim]

  sim                      the emulator, on the module's own bus
  sim:KIND                 the emulator, on another bus
  pcf8574:/dev/i2c-1       the usual I2C backpack; also mcp23008, mcp23017
  pcf8574:1                the same, by the number of its bus
  74hc595:/dev/spidev0.0   an SPI backpack
  i2c:/dev/i2c-1           a controller's own I2C port
  spi:/dev/spidev0.0,rs=GPIO25
  parallel4:auto,rs=GPIO25,e=GPIO24,d4=GPIO23,d5=GPIO17,d6=GPIO18,d7=GPIO22
  parallel8:...            likewise, with d0 to d7

Further keys: address, clock, wiring, rw, e2, backlight, polarity.";

/// The options that choose a display to write to.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Display")]
pub struct DeviceArgs {
    /// The emulator, or a real display such as pcf8574:/dev/i2c-1 [default: sim]
    #[arg(long, env = "TEXTLCD_DEVICE", long_help = DEVICE_HELP)]
    device: Option<String>,

    #[command(flatten)]
    module: ModuleArgs,

    #[command(flatten)]
    oscillator: OscillatorArg,

    /// Record the emulated host's wires as VCD; - for standard output
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
}

/// A display that has been found, and not yet written to.
#[derive(Debug)]
pub struct Device {
    module: Module,
    kind: Kind,
    backend: Backend,
}

#[derive(Debug)]
enum Backend {
    Emulated(Emulated),
    Linux(linux::Device),
}

impl DeviceArgs {
    pub fn output(&self) -> Option<Output<'_>> {
        FileKind::Vcd.at(&self.vcd)
    }

    pub fn open(&self) -> Result<Device> {
        let choice = self.module.choice()?;
        let text = given(&self.device).unwrap_or("sim");
        let context = || format!("--device {text}");

        if let Some(description) = emulated::Description::parse(text, choice.port()) {
            let description = description.with_context(context)?;
            let (kind, module) = (description.kind, description.module(&choice)?);
            let emulated =
                Emulated::new(description, module, self.oscillator.khz, self.vcd.clone());
            return Ok(Device {
                module,
                kind,
                backend: Backend::Emulated(emulated),
            });
        }
        let description: linux::Description = text.parse().with_context(context)?;
        ensure!(
            self.vcd.is_none() && self.oscillator.khz.is_none(),
            "--vcd and --oscillator are for the emulator, and {text} is a real display"
        );
        let kind = description.kind();
        let at = |address| choice.instead_of(likeliest(choice.geometry(), kind.port(), address));
        let module = at(description.address());
        kind.require_port(module, description.address())?;
        let device = linux::Device::locate(&description, module)?;
        Ok(Device {
            module: device.with_its_light(at(device.address()))?,
            kind,
            backend: Backend::Linux(device),
        })
    }
}

impl Device {
    /// An emulated module on its own bus.
    pub fn emulating(module: Module) -> Self {
        let description = emulated::Description::usual(module.port());
        let emulated = Emulated::new(description, module, None, None);
        Self {
            module,
            kind: description.kind,
            backend: Backend::Emulated(emulated),
        }
    }

    pub fn module(&self) -> Module {
        self.module
    }

    pub fn bus_name(&self) -> &'static str {
        self.kind.name()
    }

    /// The emulator's bench, unless the display is real.
    pub fn bench(&self) -> Option<&Bench> {
        match &self.backend {
            Backend::Emulated(emulated) => Some(emulated.bench()),
            Backend::Linux(_) => None,
        }
    }

    /// A name for a real display that is the same however it was described.
    pub fn identity(&self) -> Option<String> {
        match &self.backend {
            Backend::Emulated(_) => None,
            Backend::Linux(device) => Some(device.identity()),
        }
    }

    /// Keeps other processes off a real display. The bus works only while the guard is held.
    pub fn lock(&self) -> Result<Option<linux::Guard>> {
        match &self.backend {
            Backend::Emulated(_) => Ok(None),
            Backend::Linux(device) => device.lock().map(Some),
        }
    }

    pub fn connect<U: BusUser>(&self, user: U) -> Result<U::Output> {
        match &self.backend {
            Backend::Emulated(emulated) => emulated.connect(user),
            Backend::Linux(device) => device.connect(user),
        }
    }

    /// Moves the emulator's clock on. A real display's needs no help.
    pub fn let_virtual_time_pass(&self, time: Duration) {
        if let Some(bench) = self.bench() {
            bench.wait(Time::from_us(
                time.as_micros().try_into().unwrap_or(i64::MAX),
            ));
        }
    }

    /// Completes `--vcd`.
    pub fn finish(&self) -> Result<()> {
        match &self.backend {
            Backend::Emulated(emulated) => emulated.finish(),
            Backend::Linux(_) => Ok(()),
        }
    }
}
