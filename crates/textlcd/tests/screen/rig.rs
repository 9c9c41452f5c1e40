//! A screen on the emulator, behind any bus.

use std::{
    ops::DerefMut,
    sync::{Arc, Mutex},
    time::Duration,
};

use embedded_hal::delay::DelayNs;
use proptest::test_runner::{self, RngSeed};
use textlcd::{
    Backpack, Bus, Canvas, Config, Controller, CustomBus, Error, Geometry, Module, NativeI2c,
    NativeSpi, Parallel, Pcf8574, Screen, ShiftRegister, Wiring, screen::Progress,
};
use textlcd_sim::{Bench, EventKind, Pin, Settings, Snapshot};

use crate::example::{MyBoard, ON_THE_BENCH};

/// What a bus error comes down to here.
pub type Outcome<T> = Result<T, Error<()>>;

/// A [`Screen`] of any type.
pub trait AnyScreen: DerefMut<Target = Canvas> {
    fn flush(&mut self) -> Outcome<()>;
    fn flush_within(&mut self, budget: Duration) -> Outcome<Progress>;
    fn resync(&mut self) -> Outcome<()>;
}

impl<B: Bus, D: DelayNs> AnyScreen for Screen<B, D, 160> {
    fn flush(&mut self) -> Outcome<()> {
        Screen::flush(self).map_err(erase)
    }

    fn flush_within(&mut self, budget: Duration) -> Outcome<Progress> {
        Screen::flush_within(self, budget).map_err(erase)
    }

    fn resync(&mut self) -> Outcome<()> {
        Screen::resync(self).map_err(erase)
    }
}

fn erase<E>(error: Error<E>) -> Error<()> {
    match error {
        Error::BudgetTooSmall { needed_us } => Error::BudgetTooSmall { needed_us },
        _ => Error::Bus(()),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Via {
    Parallel4,
    Parallel8,
    Polled4,
    Pcf8574,
    Mcp23008,
    Mcp23017,
    ShiftRegister,
    I2c,
    Spi,
    /// The board of `examples/custom_bus.rs`, which has no async twin.
    Custom,
}

impl Via {
    pub const ALL: [Self; 9] = [
        Self::Parallel4,
        Self::Parallel8,
        Self::Polled4,
        Self::Pcf8574,
        Self::Mcp23008,
        Self::Mcp23017,
        Self::ShiftRegister,
        Self::I2c,
        Self::Spi,
    ];
    pub const BACKPACKS: [Self; 4] = [
        Self::Pcf8574,
        Self::Mcp23008,
        Self::Mcp23017,
        Self::ShiftRegister,
    ];

    pub fn with_custom() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().chain([Self::Custom])
    }

    /// The buses that can drive a size of glass.
    pub fn all_for(geometry: Geometry) -> Vec<Self> {
        match geometry.chips() {
            1 => Self::ALL.into(),
            _ => vec![Self::Parallel4, Self::Parallel8, Self::Polled4],
        }
    }

    /// The module with a controller that has this port.
    pub fn fit(self, module: Module) -> Module {
        match self {
            Self::I2c | Self::Spi => module.with_controller(Controller::Rw1063),
            _ => module,
        }
    }

    /// The driver is told the bench's clock, and that its delays are exact.
    pub fn told(self) -> Config {
        let is_spi = matches!(self, Self::Spi | Self::ShiftRegister);
        let hz = if is_spi { 1_000_000 } else { 100_000 };
        Config::new().with_bus_clock_hz(hz).with_exact_delays(true)
    }
}

/// Evaluates `$body` with `$bus` bound to the driver's bus for a bench.
macro_rules! with_bus {
    ($via:expr, $bench:expr, |$bus:ident| $body:expr) => {{
        use $crate::rig::{Via, buses};
        let bench = &$bench;
        match ($via, bench.snapshot().module().geometry().chips()) {
            (Via::Parallel4, 1) => {
                let $bus = buses::four(bench);
                $body
            }
            (Via::Parallel4, _) => {
                let $bus = buses::four(bench).with_e2(buses::e2(bench));
                $body
            }
            (Via::Parallel8, 1) => {
                let $bus = buses::eight(bench);
                $body
            }
            (Via::Parallel8, _) => {
                let $bus = buses::eight(bench).with_e2(buses::e2(bench));
                $body
            }
            (Via::Polled4, 1) => {
                let $bus = buses::open(bench).with_rw(buses::rw(bench));
                $body
            }
            (Via::Polled4, _) => {
                let $bus = buses::open(bench)
                    .with_e2(buses::e2(bench))
                    .with_rw(buses::rw(bench));
                $body
            }
            (Via::Pcf8574, _) => {
                let $bus = buses::pcf8574(bench);
                $body
            }
            (Via::Mcp23008 | Via::Mcp23017, _) => {
                let $bus = buses::mcp(bench, $via);
                $body
            }
            (Via::ShiftRegister, _) => {
                let $bus = buses::shift_register(bench);
                $body
            }
            (Via::I2c, _) => {
                let $bus = buses::i2c(bench);
                $body
            }
            (Via::Spi, _) => {
                let $bus = buses::spi(bench);
                $body
            }
            (Via::Custom, _) => panic!("a custom bus is either blocking or async"),
        }
    }};
}
pub(crate) use with_bus;

pub mod buses {
    use textlcd_sim::{Gpio, I2cBus, SpiDevice};

    use super::*;

    pub fn four(bench: &Bench) -> Parallel<Gpio, Gpio, [Gpio; 4]> {
        let pins = bench.parallel4();
        Parallel::new(pins.rs, pins.e, pins.data)
    }

    pub fn eight(bench: &Bench) -> Parallel<Gpio, Gpio, [Gpio; 8]> {
        let pins = bench.parallel8();
        Parallel::new(pins.rs, pins.e, pins.data)
    }

    pub fn open(bench: &Bench) -> Parallel<Gpio, Gpio, [Gpio; 4]> {
        let pins = bench.parallel4();
        Parallel::new(pins.rs, pins.e, pins.data.map(Gpio::open_drain))
    }

    pub fn e2(bench: &Bench) -> Gpio {
        bench.pin(Pin::E2)
    }

    pub fn rw(bench: &Bench) -> Gpio {
        bench.pin(Pin::Rw)
    }

    pub fn pcf8574(bench: &Bench) -> Pcf8574<I2cBus> {
        Pcf8574::new(bench.pcf8574(0x27), 0x27)
    }

    pub fn mcp(bench: &Bench, via: Via) -> Backpack<I2cBus> {
        let wiring = match via {
            Via::Mcp23008 => Wiring::ADAFRUIT_I2C,
            _ => Wiring::ADAFRUIT_RGB,
        };
        Backpack::new(bench.backpack(wiring, 0x20), 0x20, wiring)
    }

    pub fn shift_register(bench: &Bench) -> ShiftRegister<SpiDevice> {
        ShiftRegister::new(
            bench.shift_register(Wiring::ADAFRUIT_SPI),
            Wiring::ADAFRUIT_SPI,
        )
    }

    pub fn i2c(bench: &Bench) -> NativeI2c<I2cBus> {
        NativeI2c::new(bench.native_i2c(0x3C), 0x3C)
    }

    pub fn spi(bench: &Bench) -> NativeSpi<SpiDevice, Gpio> {
        NativeSpi::new(bench.spi(), bench.pin(Pin::Rs))
    }
}

pub struct Rig {
    pub bench: Bench,
    pub screen: Box<dyn AnyScreen>,
}

/// A bench whose controller is the slowest that its maker allows.
pub fn slow_bench(module: Module) -> Bench {
    let khz = module.controller().oscillator().min_khz;
    Bench::with_settings(module, Settings::default().with_oscillator_khz(khz))
}

impl Rig {
    pub fn sized(geometry: Geometry) -> Self {
        Self::new(Module::generic(geometry))
    }

    pub fn new(module: Module) -> Self {
        Self::on(Via::Parallel4, module)
    }

    pub fn on(via: Via, module: Module) -> Self {
        Self::with(via, slow_bench(via.fit(module)), via.told())
    }

    pub fn with(via: Via, bench: Bench, config: Config) -> Self {
        fn start(bus: impl Bus + 'static, bench: &Bench, config: Config) -> Box<dyn AnyScreen> {
            let (delay, module) = (bench.delay(), bench.snapshot().module());
            Box::new(Screen::<_, _, 160>::with_capacity(bus, delay, module, config).unwrap())
        }
        let screen = if via == Via::Custom {
            let board = MyBoard(bench.backpack(ON_THE_BENCH, 0x20));
            start(CustomBus::new(board), &bench, config)
        } else {
            with_bus!(via, bench, |bus| start(bus, &bench, config))
        };
        Self { bench, screen }
    }

    /// A rig that takes a still of the glass after every byte.
    pub fn filmed(geometry: Geometry) -> (Self, Film) {
        let module = Module::generic(geometry);
        let bench = Bench::new(module);
        let film = Film(bench.clone(), Arc::default());
        let (bus, config) = (buses::eight(&bench), Via::Parallel8.told());
        let screen = Screen::<_, _, 160>::with_capacity(bus, film.clone(), module, config).unwrap();
        let screen = Box::new(screen);
        (Self { bench, screen }, film)
    }

    pub fn with_font(mut self) -> Self {
        self.screen.enable_fallback_font();
        self
    }

    pub fn draw(&mut self, rows: &[impl AsRef<str>]) {
        draw(&mut self.screen, rows);
    }

    pub fn show(&mut self, rows: &[impl AsRef<str>]) {
        self.draw(rows);
        self.screen.flush().unwrap();
    }

    /// Flushes, and returns RS and the byte of each write that the module took.
    pub fn traffic(&mut self) -> Vec<(bool, u8)> {
        self.bench.take_events();
        self.screen.flush().unwrap();
        writes(&self.bench)
    }

    /// The text on the glass, less the blanks at the end of each row.
    pub fn rows(&self) -> Vec<String> {
        let rows = self
            .bench
            .snapshot()
            .rows_with(|&glyph| self.screen.identify(glyph));
        rows.iter().map(|row| row.trim_end().to_owned()).collect()
    }

    /// Each line of dots, as `#` and `.`.
    pub fn picture(&self) -> Vec<String> {
        glass(&self.bench).lines
    }

    pub fn glass(&self) -> Glass {
        glass(&self.bench)
    }
}

pub fn draw(canvas: &mut Canvas, rows: &[impl AsRef<str>]) {
    for (row, text) in (0..).zip(rows) {
        canvas.row(row).write_str(text.as_ref()).unwrap();
    }
}

pub fn writes(bench: &Bench) -> Vec<(bool, u8)> {
    let write = |event: textlcd_sim::Event| match event.kind {
        EventKind::Instruction => Some((false, event.byte)),
        EventKind::WriteData => Some((true, event.byte)),
        _ => None,
    };
    bench.take_events().into_iter().filter_map(write).collect()
}

/// All that can be seen.
#[derive(Debug, PartialEq, Eq)]
pub struct Glass {
    lines: Vec<String>,
    cursor: Option<(u8, u8)>,
    backlight: bool,
}

pub fn glass(bench: &Bench) -> Glass {
    let still = bench.snapshot();
    let geometry = still.module().geometry();
    let line = |row: u8, y: usize| {
        let cells = (0..geometry.cols()).map(|col| still.dots(row, col)[y]);
        let dots = cells.flat_map(|dots| (0..5).map(move |x| dots << x & 0x10 != 0));
        dots.map(|is_lit| if is_lit { '#' } else { '.' }).collect()
    };
    let lines = (0..geometry.rows()).flat_map(|row| (0..8).map(move |y| (row, y)));
    Glass {
        lines: lines.map(|(row, y)| line(row, y)).collect(),
        cursor: still.underline(),
        backlight: still.backlight(),
    }
}

/// A delay that takes a still whenever it is long enough to follow a byte.
#[derive(Clone)]
pub struct Film(Bench, Arc<Mutex<Vec<Snapshot>>>);

impl Film {
    pub fn take(&self) -> Vec<Snapshot> {
        std::mem::take(&mut self.1.lock().unwrap())
    }
}

impl DelayNs for Film {
    fn delay_ns(&mut self, ns: u32) {
        self.0.delay().delay_ns(ns);
        if ns > 10_000 {
            self.1.lock().unwrap().push(self.0.snapshot());
        }
    }
}

pub fn seeded(cases: u32) -> test_runner::Config {
    test_runner::Config {
        cases,
        rng_seed: RngSeed::Fixed(44780),
        failure_persistence: None,
        ..Default::default()
    }
}
