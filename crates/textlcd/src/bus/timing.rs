//! How long to wait.
//!
//! Everything that divides runs once, in a constructor that is inlined, so with a constant module
//! and [`Config`] the compiler works it out and firmware links no division.

use embedded_hal::delay::DelayNs;
use textlcd_spec::{Controller, Execution, Module, PinTiming, Port, Supply};

use super::op::{Kind, Op};
use crate::{Config, SetupError};

/// An ordinary instruction takes this many clocks: the datasheets' 37 µs at 270 kHz.
const EXECUTION_CLOCKS: u32 = 10;
/// The shortest wait of the initialisation charts (HD44780U page 45, RW1063 page 32).
const SETTLE_NS: u32 = 100_000;
/// Their wait after the first Function Set. It also covers Clear, which takes 2.16 ms on the
/// slowest HD44780U, and up to 4 ms on panels in the field.
const LONG_NS: u32 = 4_100_000;
/// What a time budget takes a serial clock to be when it is not told.
const SLOW_CLOCK_HZ: u32 = 100_000;

/// One call of the delay.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    Nanos(u16),
    /// Zero is no call at all.
    Micros(u16),
}

impl Wait {
    pub(crate) const NONE: Self = Self::Micros(0);

    /// The shortest request that is sure to last `ns`.
    #[inline]
    pub(crate) fn at_least(ns: u32, config: &Config) -> Self {
        match u16::try_from(ns) {
            Ok(ns @ 1..) if config.exact_delays => Self::Nanos(ns),
            _ => Self::Micros(micros_for(ns, config)),
        }
    }

    #[inline]
    pub(crate) fn pass(self, delay: &mut impl DelayNs) {
        match self {
            Self::Nanos(ns) => delay.delay_ns(ns.into()),
            Self::NONE => {}
            Self::Micros(us) => delay.delay_us(us.into()),
        }
    }

    #[cfg(feature = "async")]
    pub(crate) async fn pass_async(self, delay: &mut impl embedded_hal_async::delay::DelayNs) {
        match self {
            Self::Nanos(ns) => delay.delay_ns(ns.into()).await,
            Self::NONE => {}
            Self::Micros(us) => delay.delay_us(us.into()).await,
        }
    }

    /// What is asked for.
    #[inline]
    pub(crate) fn ns(self) -> u32 {
        match self {
            Self::Nanos(ns) => ns.into(),
            Self::Micros(us) => u32::from(us) * 1000,
        }
    }

    /// What is sure to pass.
    #[inline]
    pub(crate) fn sure_ns(self, config: &Config) -> u32 {
        let margin_ns = u32::from(config.margin_us()) * 1000;
        self.ns().saturating_sub(margin_ns)
    }
}

#[inline]
fn micros_for(ns: u32, config: &Config) -> u16 {
    let margin = if ns > 0 { config.margin_us() } else { 0 };
    micros(ns).saturating_add(margin)
}

#[inline]
pub(crate) fn micros(ns: u32) -> u16 {
    u16::try_from(ns.div_ceil(1000)).unwrap_or(u16::MAX)
}

/// The longest that the module is busy after an ordinary byte.
#[inline]
pub(crate) fn execution_ns(module: &Module, config: &Config) -> u32 {
    let (chip, khz) = (module.controller(), slowest_khz(module));
    let datasheet = (EXECUTION_CLOCKS * 1_000_000)
        .div_ceil(khz)
        .max(chip.write_ns(khz));
    datasheet.max(u32::from(config.execution_wait_us) * 1000)
}

/// The same after Clear or Home, or the first nibble of a start-up.
#[inline]
fn long_ns(module: &Module) -> u32 {
    let chip = module.controller();
    match (chip, module.port()) {
        (Controller::St7032, Port::Parallel) => chip.wake_up_us() * 1000,
        (Controller::St7032 | Controller::Aip31068, _) => {
            chip.execution_ns(Execution::Long, slowest_khz(module))
        }
        _ => LONG_NS,
    }
}

#[inline]
fn slowest_khz(module: &Module) -> u32 {
    match module.controller() {
        // Its electrical tables (page 48) allow less than its instruction table.
        Controller::St7032 => 350,
        chip => chip.oscillator().min_khz,
    }
}

/// The pin limits. Without a part number neither the chip nor its supply is certain.
#[inline]
pub(crate) fn pin_timing(module: &Module) -> PinTiming {
    match (module.part_number(), module.controller()) {
        (None, chip @ Controller::St7032) => chip.pin_timing(Supply::V3_3),
        (None, _) => PinTiming::STRICTEST,
        (Some(_), chip) => chip.pin_timing(module.supply()),
    }
}

/// The period of a serial clock, from both sides.
#[derive(Clone, Copy)]
pub(crate) struct Clock {
    /// For waits: the bus is sure to take this long.
    pub least_ns: u32,
    /// For time budgets: it is taken to be done by then.
    pub most_ns: u32,
}

impl Clock {
    /// Fast-mode I2C, the fastest that is safe without being told.
    pub const I2C_PERIOD_NS: u32 = 2500;

    #[inline]
    pub fn new(config: &Config, untold_period_ns: u32) -> Result<Self, SetupError> {
        // Below 1 kHz the sums could overflow, and no wait is left to save.
        let (hz, least_ns) = match config.bus_clock_hz {
            Some(0) => return Err(SetupError::BusClock),
            Some(hz) => (hz.max(1000), 1_000_000_000 / hz.max(1000)),
            None => (SLOW_CLOCK_HZ, untold_period_ns),
        };
        let most_ns = 1_000_000_000_u32.div_ceil(hz);
        Ok(Self { least_ns, most_ns })
    }
}

/// The waits after each kind of op, in microseconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Waits {
    pub execute: u16,
    pub settle: u16,
    pub long: u16,
    /// What a fixed wait adds, for a delay that returns early and for rounding.
    pub margin: u16,
}

impl Waits {
    pub const UNSET: Self = Self {
        execute: 0,
        settle: 0,
        long: 0,
        margin: 0,
    };

    /// `spent_ns` is what the next transfer is sure to take before the module latches anything.
    #[inline]
    pub fn new(module: &Module, config: &Config, spent_ns: u32) -> Self {
        let execute = execution_ns(module, config);
        let long = long_ns(module).max(u32::from(config.clear_wait_us) * 1000);
        Self {
            execute: micros_for(execute.saturating_sub(spent_ns), config),
            settle: micros_for(execute.max(SETTLE_NS).saturating_sub(spent_ns), config),
            long: micros_for(execute.max(long).saturating_sub(spent_ns), config),
            margin: config.margin_us().max(1),
        }
    }

    pub fn after(&self, op: Op) -> Wait {
        Wait::Micros(match op.kind {
            Kind::Data | Kind::Instruction | Kind::Light => self.execute,
            Kind::Slow | Kind::Reset | Kind::FirstWake | Kind::SlowSetup => self.long,
            Kind::Wake | Kind::Setup => self.settle,
        })
    }
}
