//! `sim[:KIND][,key=value]...`: the real driver's buses on the emulator's pins.

use std::{cell::RefCell, io::BufWriter, path::PathBuf};

use anyhow::{Context, Result};
use textlcd::{
    Backlit, Backpack, Bus, Config, NativeI2c, NativeSpi, Parallel, ReadableDataPins, ShiftRegister,
};
use textlcd_sim::choice::{ModuleChoice, likeliest};
use textlcd_sim::{Bench, BusError, Gpio, ParallelPins, Pin};
use textlcd_spec::{Controller, Expander, Module, Port};

use super::{bus_user::BusUser, kind::Kind, settings, settings::Settings, wiring};
use crate::output::{self, Draft};

const I2C_CLOCK_HZ: u32 = 100_000;
const SPI_CLOCK_HZ: u32 = 1_000_000;

#[derive(Clone, Copy, Debug)]
pub struct Description {
    pub kind: Kind,
    pub address: Option<u8>,
    /// Whether a parallel bus has R/W wired.
    pub reads: bool,
}

impl Description {
    /// The bus that a port has without further hardware.
    pub fn usual(port: Port) -> Self {
        let kind = match port {
            Port::Spi => Kind::Spi,
            Port::I2c => Kind::I2c,
            _ => Kind::Parallel4,
        };
        Self {
            kind,
            address: None,
            reads: false,
        }
    }

    /// `None` if `text` does not name the emulator. Without a kind, the bus is the module's own.
    pub fn parse(text: &str, port: Option<Port>) -> Option<Result<Self>> {
        Self::parse_with(
            text,
            Self::usual(port.unwrap_or(Port::Parallel)).kind,
            |_, _| Ok(()),
        )
    }

    /// The same with `usual` for a missing kind, and with further keys, which `take_more` takes.
    pub fn parse_with(
        text: &str,
        usual: Kind,
        take_more: impl FnOnce(Kind, &mut Settings) -> Result<()>,
    ) -> Option<Result<Self>> {
        let mut items = text.split(',').map(str::trim);
        let head = items.next()?;
        let (scheme, name) = head.split_once(':').unwrap_or((head, ""));
        scheme.eq_ignore_ascii_case("sim").then(|| {
            let kind = match name {
                "" => usual,
                _ => Kind::named(name).with_context(|| {
                    format!(
                        "the emulated buses are {}",
                        Kind::ALL.map(Kind::name).join(", ")
                    )
                })?,
            };
            Self::with_settings(kind, items, take_more)
        })
    }

    fn with_settings<'a>(
        mut kind: Kind,
        items: impl Iterator<Item = &'a str>,
        take_more: impl FnOnce(Kind, &mut Settings) -> Result<()>,
    ) -> Result<Self> {
        let is_gpio = kind.host_port() == Port::Parallel;
        let (rw, items): (Vec<_>, Vec<_>) =
            items.partition(|item| is_gpio && item.eq_ignore_ascii_case("rw"));
        let mut settings = Settings::new(items.into_iter())?;
        let mut address = None;
        if kind.host_port() == Port::I2c {
            let parse = |text: &str| settings::address(text, |address| kind.has_address(address));
            address = settings.take("address", parse)?;
        }
        if let Kind::Backpack(usual) = kind {
            kind = Kind::Backpack(wiring::take(&mut settings, usual.expander())?);
        }
        take_more(kind, &mut settings)?;
        settings.finish()?;
        Ok(Self {
            kind,
            address,
            reads: !rw.is_empty(),
        })
    }

    /// The module that the user has asked for, if it can be on this bus.
    pub fn module(&self, choice: &ModuleChoice) -> Result<Module> {
        let likeliest = likeliest(choice.geometry(), self.kind.port(), self.address);
        let module = strapped_for(self.kind, choice.instead_of(likeliest));
        self.kind
            .require_port(module, self.address)
            .map(|()| module)
    }

    pub fn address_of(&self, module: Module) -> u8 {
        self.address.unwrap_or(self.kind.usual_addresses(module)[0])
    }
}

/// Two pins of an RW1063 choose its port, and the emulator can strap them either way.
fn strapped_for(kind: Kind, module: Module) -> Module {
    if module.port() == kind.port() || module.controller() != Controller::Rw1063 {
        return module;
    }
    output::warning(format_args!(
        "a real {module} has only its {} port; this one has its RW1063 strapped for {}",
        module.port().name(),
        kind.port().name(),
    ));
    module.with_port(kind.port())
}

#[derive(Debug)]
pub struct Emulated {
    description: Description,
    address: u8,
    two_chips: bool,
    bench: Bench,
    vcd: Option<PathBuf>,
    recording: RefCell<Option<Draft>>,
}

impl Emulated {
    pub fn new(
        mut description: Description,
        module: Module,
        khz: Option<u32>,
        vcd: Option<PathBuf>,
    ) -> Self {
        description.kind = description.kind.for_glass(module.geometry());
        let khz = khz.unwrap_or(module.controller().oscillator().typical_khz);
        let settings = textlcd_sim::Settings::default().with_oscillator_khz(khz);
        let bench = Bench::with_settings(module, settings);
        Self {
            description,
            address: description.address_of(module),
            two_chips: module.geometry().chips() == 2,
            bench,
            vcd,
            recording: RefCell::default(),
        }
    }

    pub fn bench(&self) -> &Bench {
        &self.bench
    }

    pub fn connect<U: BusUser>(&self, user: U) -> Result<U::Output> {
        if let Some(path) = &self.vcd {
            let draft = Draft::begin_recording(path).with_context(|| self.vcd_trouble())?;
            self.bench.record_vcd(BufWriter::new(draft.writer()?));
            self.recording.replace(Some(draft));
        }
        let (kind, address) = (self.description.kind, self.address);
        let (bench, config) = (&self.bench, Config::new().with_exact_delays(true));
        let on_i2c = config.with_bus_clock_hz(I2C_CLOCK_HZ);
        let on_spi = config.with_bus_clock_hz(SPI_CLOCK_HZ);
        match kind {
            Kind::Parallel4 => self.parallel(bench.parallel4(), user, config),
            Kind::Parallel8 => self.parallel(bench.parallel8(), user, config),
            Kind::I2c => {
                let i2c = bench.native_i2c(address).with_clock_hz(I2C_CLOCK_HZ);
                self.backlit(NativeI2c::new(i2c, address), user, on_i2c)
            }
            Kind::Spi => {
                let spi = bench.spi().with_clock_hz(SPI_CLOCK_HZ);
                self.backlit(NativeSpi::new(spi, bench.pin(Pin::Rs)), user, on_spi)
            }
            Kind::Backpack(wiring) => {
                if wiring.expander() == Expander::Hc595 {
                    let spi = bench.shift_register(wiring).with_clock_hz(SPI_CLOCK_HZ);
                    return user.with_bus(ShiftRegister::new(spi, wiring), bench.delay(), on_spi);
                }
                let i2c = bench.backpack(wiring, address).with_clock_hz(I2C_CLOCK_HZ);
                user.with_bus(Backpack::new(i2c, address, wiring), bench.delay(), on_i2c)
            }
        }
    }

    fn parallel<U, const N: usize>(
        &self,
        pins: ParallelPins<N>,
        user: U,
        config: Config,
    ) -> Result<U::Output>
    where
        U: BusUser,
        [Gpio; N]: ReadableDataPins<Error = BusError>,
    {
        let ParallelPins { rs, e, mut data } = pins;
        let reads = self.description.reads;
        if reads {
            data = data.map(Gpio::open_drain);
        }
        let bus = Parallel::new(rs, e, data);
        let pin = |pin| self.bench.pin(pin);
        match (self.two_chips, reads) {
            (false, false) => self.backlit(bus, user, config),
            (false, true) => self.backlit(bus.with_rw(pin(Pin::Rw)), user, config),
            (true, false) => self.backlit(bus.with_e2(pin(Pin::E2)), user, config),
            (true, true) => self.backlit(
                bus.with_e2(pin(Pin::E2)).with_rw(pin(Pin::Rw)),
                user,
                config,
            ),
        }
    }

    fn backlit<U, B>(&self, bus: B, user: U, config: Config) -> Result<U::Output>
    where
        U: BusUser,
        B: Bus + 'static,
        B::Error: std::error::Error + Send + Sync + 'static,
    {
        let bus = Backlit::new(bus, self.bench.pin(Pin::Backlight));
        user.with_bus(bus, self.bench.delay(), config)
    }

    pub fn finish(&self) -> Result<()> {
        let Some(draft) = self.recording.take() else {
            return Ok(());
        };
        (self.bench.finish_vcd().and_then(|()| draft.finish())).with_context(|| self.vcd_trouble())
    }

    fn vcd_trouble(&self) -> String {
        let path = self.vcd.as_deref().unwrap_or("".as_ref());
        format!("cannot record the wires in {}", path.display())
    }
}
