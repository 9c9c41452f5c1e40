//! One way to put any bus on the bench, and to make any call on it, blocking or async.

use std::{
    pin::pin,
    task::{Context, Poll, Waker},
};

use textlcd::{
    AsyncBus, AsyncCustomBus, AsyncLcd, Backlit, Backpack, Board, Bus, Config, CustomBus, Error,
    Expander, Geometry, Instruction, Lcd, Module, NativeI2c, NativeSpi, Parallel, Pcf8574, Port,
    ShiftRegister, Wiring,
};
use textlcd_sim::{Bench, Delay, Gpio, Pin, Settings, Time, block_on};

use crate::{
    custom::{Awaited, LoosePins},
    example::{MyBoard, ON_THE_BENCH},
};

pub const PLAIN: Module = Module::generic(Geometry::SIZE_16X2);
pub const HEART: [u8; 8] = [0x00, 0x0A, 0x1F, 0x1F, 0x0E, 0x04, 0x00, 0x00];

/// A way to connect the module. Serial buses carry their clock in Hz.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wire {
    Parallel4,
    Parallel8,
    Polled4,
    Polled8,
    /// A 40x4 on host pins.
    TwoEnables,
    PolledTwoEnables,
    Pcf8574(u32),
    Backpack(Wiring, u32),
    I2c(u32),
    Spi(u32),
    /// The board of `examples/custom_bus.rs`.
    CustomExample,
    CustomPins,
}

impl Wire {
    pub const USUAL_BACKPACK: Self = Self::Pcf8574(100_000);

    /// One of each kind of bus, at the fastest clock that is safe without telling the driver.
    pub const ALL: [Self; 12] = [
        Self::Parallel4,
        Self::Parallel8,
        Self::Polled4,
        Self::Polled8,
        Self::Pcf8574(400_000),
        Self::Backpack(Wiring::MJKDZ, 400_000),
        Self::Backpack(Wiring::ADAFRUIT_I2C, 400_000),
        Self::Backpack(Wiring::ADAFRUIT_RGB, 400_000),
        Self::Backpack(Wiring::ADAFRUIT_SPI, 50_000_000),
        Self::I2c(400_000),
        Self::Spi(1_500_000),
        Self::CustomExample,
    ];

    /// The settings that tell the driver all there is to know.
    pub fn told(self) -> Config {
        let exact = Config::new().with_exact_delays(true);
        match self {
            Self::Pcf8574(hz) | Self::Backpack(_, hz) | Self::I2c(hz) | Self::Spi(hz) => {
                exact.with_bus_clock_hz(hz)
            }
            _ => exact,
        }
    }

    pub fn is_native(self) -> bool {
        matches!(self, Self::I2c(_) | Self::Spi(_))
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Call<'a> {
    Text(&'a str),
    TextAt(u8, u8, &'a str),
    Format(u32),
    Codes(&'a [u8]),
    Cursor(u8, u8),
    Clear,
    Home,
    Display(bool),
    Underline(bool),
    Blink(bool),
    Backlight(bool),
    Glyph(u8, &'a [u8]),
    Execute(Instruction),
    Data(&'a [u8]),
    Resync,
    ReadAddress,
    ReadCodes(u8, u8, usize),
    ReadGlyph(u8),
    ReadData(usize),
}

/// What a call read, or its error with the HAL's part as text.
pub type Outcome = Result<Vec<u8>, Error<String>>;

pub trait Driver {
    /// Makes a call. An async one is dropped unfinished after so many polls.
    fn call_for(&mut self, call: Call<'_>, polls: usize) -> Option<Outcome>;

    fn try_call(&mut self, call: Call<'_>) -> Outcome {
        self.call_for(call, usize::MAX).expect("no limit")
    }

    #[track_caller]
    fn call(&mut self, call: Call<'_>) -> Vec<u8> {
        self.try_call(call).expect("the call should succeed")
    }

    #[track_caller]
    fn calls(&mut self, calls: &[Call<'_>]) {
        for &call in calls {
            self.call(call);
        }
    }
}

macro_rules! dispatch {
    ($lcd:expr, $call:expr $(, $await:tt)?) => {{
        let mut read = match $call {
            Call::ReadCodes(_, _, count) | Call::ReadData(count) => vec![0; count],
            Call::ReadGlyph(_) => vec![0; 8],
            _ => Vec::new(),
        };
        match $call {
            Call::Text(text) => $lcd.write_str(text)$(.$await)?,
            Call::TextAt(row, col, text) => $lcd.write_at(row, col, text)$(.$await)?,
            Call::Format(number) => write!($lcd, "<{number}>")$(.$await)?,
            Call::Codes(codes) => $lcd.write_codes(codes)$(.$await)?,
            Call::Cursor(row, col) => $lcd.set_cursor(row, col)$(.$await)?,
            Call::Clear => $lcd.clear()$(.$await)?,
            Call::Home => $lcd.home()$(.$await)?,
            Call::Display(on) => $lcd.set_display(on)$(.$await)?,
            Call::Underline(on) => $lcd.set_underline(on)$(.$await)?,
            Call::Blink(on) => $lcd.set_blink(on)$(.$await)?,
            Call::Backlight(on) => $lcd.set_backlight(on)$(.$await)?,
            Call::Glyph(slot, rows) => $lcd.define_glyph(slot, rows)$(.$await)?,
            Call::Execute(instruction) => $lcd.execute(instruction)$(.$await)?,
            Call::Data(bytes) => $lcd.write_data(bytes)$(.$await)?,
            Call::Resync => $lcd.resync()$(.$await)?,
            Call::ReadAddress => $lcd.read_address()$(.$await)?.map(|address| read.push(address)),
            Call::ReadCodes(row, col, _) => $lcd.read_codes(row, col, &mut read)$(.$await)?,
            Call::ReadGlyph(slot) => $lcd.read_glyph(slot, &mut read)$(.$await)?,
            Call::ReadData(_) => $lcd.read_data(&mut read)$(.$await)?,
        }
        .map(|()| read)
        .map_err(as_text)
    }};
}

fn as_text<E: std::fmt::Debug>(error: Error<E>) -> Error<String> {
    error.map(|cause| format!("{cause:?}"))
}

impl<B: Bus> Driver for Lcd<B, Delay> {
    fn call_for(&mut self, call: Call<'_>, _: usize) -> Option<Outcome> {
        Some(dispatch!(self, call))
    }
}

impl<B: AsyncBus> Driver for AsyncLcd<B, Delay> {
    fn call_for(&mut self, call: Call<'_>, polls: usize) -> Option<Outcome> {
        let mut future = pin!(async { dispatch!(self, call, await) });
        let mut context = Context::from_waker(Waker::noop());
        (0..polls).find_map(|_| match future.as_mut().poll(&mut context) {
            Poll::Ready(outcome) => Some(outcome),
            Poll::Pending => None,
        })
    }
}

/// A description of a bench and its driver.
#[derive(Clone, Debug)]
pub struct Rig {
    pub wire: Wire,
    pub module: Module,
    pub config: Config,
    pub settings: Settings,
    pub is_async: bool,
    pub early_ns: u32,
}

type Started = Result<Box<dyn Driver>, Error<String>>;

impl Rig {
    /// The slowest chip that its maker allows, and the driver's defaults.
    pub fn new(wire: Wire, module: Module) -> Self {
        let module = match (wire, module.part_number()) {
            (Wire::I2c(_), Some(_)) => module.with_port(Port::I2c),
            (Wire::Spi(_), Some(_)) => module.with_port(Port::Spi),
            _ => module,
        };
        let slowest = module.controller().oscillator().min_khz;
        Self {
            wire,
            module,
            config: Config::new(),
            settings: Settings::default().with_oscillator_khz(slowest),
            is_async: false,
            early_ns: 0,
        }
    }

    pub fn config(self, config: Config) -> Self {
        Self { config, ..self }
    }

    pub fn settings(mut self, change: impl FnOnce(Settings) -> Settings) -> Self {
        self.settings = change(self.settings);
        self
    }

    pub fn bench(&self) -> Bench {
        Bench::with_settings(self.module, self.settings)
    }

    #[track_caller]
    pub fn start(&self) -> (Bench, Box<dyn Driver>) {
        let bench = self.bench();
        let lcd = self.start_on(&bench).expect("the display should start");
        (bench, lcd)
    }

    pub fn start_on(&self, bench: &Bench) -> Started {
        let (rw, e2) = (|| bench.pin(Pin::Rw), || bench.pin(Pin::E2));
        let four = |kind: fn(Gpio) -> Gpio| {
            let pins = bench.parallel4();
            Parallel::new(pins.rs, pins.e, pins.data.map(kind))
        };
        let eight = |kind: fn(Gpio) -> Gpio| {
            let pins = bench.parallel8();
            Parallel::new(pins.rs, pins.e, pins.data.map(kind))
        };
        let (push_pull, open_drain) = (|pin| pin, |pin: Gpio| pin.open_drain());
        match self.wire {
            Wire::Parallel4 => self.on(
                bench,
                Backlit::new(four(push_pull), bench.pin(Pin::Backlight)),
            ),
            Wire::Parallel8 => self.on(bench, eight(push_pull)),
            Wire::Polled4 => self.on(bench, four(open_drain).with_rw(rw())),
            Wire::Polled8 => self.on(bench, eight(open_drain).with_rw(rw())),
            Wire::TwoEnables => self.on(bench, four(push_pull).with_e2(e2())),
            Wire::PolledTwoEnables => self.on(bench, four(open_drain).with_e2(e2()).with_rw(rw())),
            Wire::Pcf8574(hz) => self.on(
                bench,
                Pcf8574::new(bench.pcf8574(0x27).with_clock_hz(hz), 0x27),
            ),
            Wire::Backpack(wiring, hz) if wiring.expander() == Expander::Hc595 => {
                let spi = bench.shift_register(wiring).with_clock_hz(hz);
                self.on(bench, ShiftRegister::new(spi, wiring))
            }
            Wire::Backpack(wiring, hz) => {
                let i2c = bench.backpack(wiring, 0x20).with_clock_hz(hz);
                self.on(bench, Backpack::new(i2c, 0x20, wiring))
            }
            Wire::I2c(hz) => self.on(
                bench,
                NativeI2c::new(bench.native_i2c(0x3C).with_clock_hz(hz), 0x3C),
            ),
            Wire::Spi(hz) => self.on(
                bench,
                NativeSpi::new(bench.spi().with_clock_hz(hz), bench.pin(Pin::Rs)),
            ),
            Wire::CustomExample => {
                let i2c = bench.backpack(ON_THE_BENCH, 0x20).with_clock_hz(400_000);
                self.on_board(bench, MyBoard(i2c))
            }
            Wire::CustomPins => self.on_board(bench, LoosePins::new(bench)),
        }
    }

    fn on<B: Bus + AsyncBus + 'static>(&self, bench: &Bench, bus: B) -> Started {
        if self.is_async {
            self.start_async(bench, bus)
        } else {
            self.start_blocking(bench, bus)
        }
    }

    fn on_board(&self, bench: &Bench, board: impl Board + 'static) -> Started {
        if self.is_async {
            self.start_async(bench, AsyncCustomBus::new(Awaited(board)))
        } else {
            self.start_blocking(bench, CustomBus::new(board))
        }
    }

    fn start_blocking(&self, bench: &Bench, bus: impl Bus + 'static) -> Started {
        let delay = bench.delay().early(self.early_ns);
        let lcd = Lcd::with_config(bus, delay, self.module, self.config);
        Ok(Box::new(lcd.map_err(as_text)?))
    }

    fn start_async(&self, bench: &Bench, bus: impl AsyncBus + 'static) -> Started {
        let delay = bench.delay().early(self.early_ns);
        let lcd = block_on(AsyncLcd::with_config(bus, delay, self.module, self.config));
        Ok(Box::new(lcd.map_err(as_text)?))
    }

    /// Fails with the whole set-up in the message, as most tests try many.
    #[track_caller]
    pub fn expect(&self, bench: &Bench, rows: &[&str]) {
        let shown = bench.snapshot().rows();
        let shown: Vec<_> = shown.iter().map(|row| row.trim_end()).collect();
        assert_eq!(shown, rows, "on {self:?}");
    }

    #[track_caller]
    pub fn expect_no_findings(&self, bench: &Bench) {
        let findings: Vec<_> = bench
            .findings()
            .iter()
            .map(|finding| finding.message())
            .collect();
        assert!(findings.is_empty(), "{findings:#?} on {self:?}");
        // Some tests end with text in the dark, which is what that cause means.
        let mut causes = bench.diagnosis().causes;
        causes.retain(|cause| cause.kind.name() != "backlight-off" || bench.snapshot().backlight());
        assert_eq!(causes, [], "on {self:?}");
    }
}

/// The virtual time that some calls take, in microseconds.
pub fn micros(bench: &Bench, calls: impl FnOnce()) -> f64 {
    let start = bench.now();
    calls();
    let taken: Time = bench.now() - start;
    taken.as_ps() as f64 / 1e6
}

/// Every kind of write. It ends with `TOUR_ROWS` on a 16x2, and the cursor at row 1, column 9.
pub const TOUR: [Call<'static>; 16] = [
    Call::Text("to be cleared"),
    Call::Clear,
    Call::Glyph(1, &HEART),
    Call::Text("The quick brown fox"),
    Call::Execute(Instruction::ShiftDisplay(textlcd::Direction::Left)),
    Call::Home,
    Call::Codes(b"the"),
    Call::Backlight(false),
    Call::Display(false),
    Call::Display(true),
    Call::Resync,
    Call::Underline(true),
    Call::Blink(true),
    Call::Cursor(1, 4),
    Call::Format(123),
    Call::Backlight(true),
];
pub const TOUR_ROWS: [&str; 2] = ["the quick brown", "fox <123>"];
