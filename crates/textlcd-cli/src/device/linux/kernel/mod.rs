//! The driver's buses on the kernel's device files.

mod address_search;
mod delay;
mod fault;
mod framing;
mod gpio;
mod i2c;
mod light_search;
mod line_search;
mod spi;
mod sysfs;

use std::fs::File;
use std::path::PathBuf;

use anyhow::Result;
use spidev::SpiModeFlags;
use textlcd::{Backlit, Backpack, Config, NativeI2c, NativeSpi, Parallel, ShiftRegister};
use textlcd_spec::{BusWidth, Expander, Module, Polarity, Port};

use super::description::Description;
use crate::device::{bus_user::BusUser, kind::Kind};
pub use address_search::{identify, survey};
use delay::Delay;
use fault::{Family, GPIO, I2C, SPI};
use framing::Framing;
use gpio::Gpio;
use i2c::I2c;
pub use light_search::has_light;
use spi::Spi;

/// Slow enough for loose wires, and a byte still takes less time than the module needs for it.
const SPI_CLOCK_HZ: u32 = 1_000_000;

/// A display whose address and lines have been found.
#[derive(Debug)]
pub struct Device {
    description: Description,
    family: &'static Family,
    /// The bus, or the chip that has E.
    node: PathBuf,
    identity: String,
    /// On I2C.
    address: u8,
    gpio: Gpio,
}

/// The right to use a [`Device`]. GPIO lines have one holder at a time, so they go with it.
#[derive(Debug)]
pub struct Guard {
    gpio: Gpio,
    _lock: File,
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.gpio.release();
    }
}

impl Device {
    pub fn locate(description: &Description, module: Module) -> Result<Self> {
        let mut description = description.clone();
        description.fit(module.geometry())?;
        let (kind, path) = (description.kind, description.path.as_path());
        let (family, address, own_chip) = match kind.host_port() {
            Port::I2c => (
                &I2C,
                address_search::find(path, kind, module, description.address)?,
                None,
            ),
            Port::Spi => {
                // A missing bus is reported before a missing line.
                SPI.file_name(path)?;
                (&SPI, 0, None)
            }
            _ => (&GPIO, 0, Some(path)),
        };
        let lines = line_search::find(&description.lines, own_chip)?;
        let enable = lines.iter().find(|line| line.pin == "e");
        let (node, place) = enable.map_or((path, address.into()), |e| (&e.chip, e.offset));
        Ok(Self {
            identity: format!("{}-{place:02x}", family.file_name(node)?),
            node: node.to_owned(),
            description,
            family,
            address,
            gpio: Gpio::new(lines),
        })
    }

    pub fn address(&self) -> Option<u8> {
        (self.description.kind.host_port() == Port::I2c).then_some(self.address)
    }

    /// The version of a module whose light answers on this bus.
    pub fn with_its_light(&self, module: Module) -> Result<Module> {
        light_search::version_of(module, &self.node)
    }

    /// A file name that is the same however this display is described.
    pub fn identity(&self) -> String {
        self.identity.clone()
    }

    /// Waits until no other textlcd is using the bus, and takes the GPIO lines.
    pub fn lock(&self) -> Result<Guard> {
        let guard = Guard {
            _lock: self.family.lock(&self.node)?,
            gpio: self.gpio.clone(),
        };
        self.gpio.request()?;
        Ok(guard)
    }

    /// Builds the driver's bus. It can be used whenever a [`Guard`] is held.
    pub fn connect<U: BusUser>(&self, user: U) -> Result<U::Output> {
        let (node, gpio, address) = (&self.node, &self.gpio, self.address);
        let Description { kind, clock_hz, .. } = self.description;
        let clock_hz = match kind.host_port() {
            Port::I2c => clock_hz.or_else(|| sysfs::clock_hz(node)),
            Port::Spi => clock_hz.or(Some(SPI_CLOCK_HZ)),
            _ => None,
        };
        // Delays are not declared exact: the first Raspberry Pis' clock ticks once a microsecond.
        let config = Config::new().with_max_message_len(i2c::LONGEST_MESSAGE);
        let config = clock_hz.map_or(config, |hz| config.with_bus_clock_hz(hz));
        let i2c = I2c::new(node, Framing::of(kind));
        let spi = |mode| Spi::new(node, mode, clock_hz.unwrap_or(SPI_CLOCK_HZ));
        match kind {
            Kind::Backpack(wiring) if wiring.expander() == Expander::Hc595 => {
                let bus = ShiftRegister::new(spi(SpiModeFlags::SPI_MODE_0), wiring);
                user.with_bus(bus, Delay, config)
            }
            Kind::Backpack(wiring) => {
                user.with_bus(Backpack::new(i2c, address, wiring), Delay, config)
            }
            Kind::I2c => user.with_bus(self.backlit(NativeI2c::new(i2c, address)), Delay, config),
            Kind::Spi => {
                let bus = NativeSpi::new(spi(SpiModeFlags::SPI_MODE_3), gpio.pin("rs"));
                user.with_bus(self.backlit(bus), Delay, config)
            }
            Kind::Parallel4 | Kind::Parallel8 => {
                let width = if kind == Kind::Parallel4 {
                    BusWidth::Four
                } else {
                    BusWidth::Eight
                };
                let bus = Parallel::new(gpio.pin("rs"), gpio.pin("e"), gpio.data(width))
                    .with_e2(gpio.pin("e2"));
                if self.description.has_line("rw") {
                    user.with_bus(self.backlit(bus.with_rw(gpio.pin("rw"))), Delay, config)
                } else {
                    user.with_bus(self.backlit(bus), Delay, config)
                }
            }
        }
    }

    fn backlit<B>(&self, bus: B) -> Backlit<B, gpio::Pin> {
        let pin = self.gpio.pin("backlight");
        match self.description.polarity {
            Polarity::ActiveHigh => Backlit::new(bus, pin),
            Polarity::ActiveLow => Backlit::active_low(bus, pin),
        }
    }
}
