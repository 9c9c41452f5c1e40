//! How long to wait, and what each byte costs.
//!
//! Everything that divides runs once, in a constructor that is inlined, so with a constant module
//! and [`Config`] the compiler works it out and firmware links no division.

use textlcd_spec::{Controller, Module, PinTiming};

use super::Op;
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
    #[inline(always)]
    pub(crate) fn at_least(ns: u32, config: &Config) -> Self {
        match u16::try_from(ns) {
            Ok(ns @ 1..) if config.exact_delays => Self::Nanos(ns),
            _ => Self::Micros(micros_for(ns, config)),
        }
    }

    /// What is asked for.
    #[inline(always)]
    pub(crate) fn ns(self) -> u32 {
        match self {
            Self::Nanos(ns) => ns.into(),
            Self::Micros(us) => u32::from(us) * 1000,
        }
    }

    /// What is sure to pass.
    #[inline(always)]
    pub(crate) fn sure_ns(self, config: &Config) -> u32 {
        self.ns()
            .saturating_sub(u32::from(config.margin_us()) * 1000)
    }
}

#[inline(always)]
fn micros_for(ns: u32, config: &Config) -> u16 {
    let margin = if ns > 0 { config.margin_us() } else { 0 };
    micros(ns).saturating_add(margin)
}

#[inline(always)]
pub(crate) fn micros(ns: u32) -> u16 {
    u16::try_from(ns.div_ceil(1000)).unwrap_or(u16::MAX)
}

/// The longest that the module is busy after an ordinary byte.
#[inline(always)]
pub(crate) fn execution_ns(module: &Module, config: &Config) -> u32 {
    let slowest_khz = module.controller().oscillator().min_khz;
    let datasheet = (EXECUTION_CLOCKS * 1_000_000).div_ceil(slowest_khz);
    datasheet.max(u32::from(config.execution_wait_us) * 1000)
}

/// The pin limits. Without a part number neither the chip nor its supply is certain.
#[inline(always)]
pub(crate) fn pin_timing(module: &Module) -> PinTiming {
    match module.part_number() {
        Some(_) => module.controller().pin_timing(module.supply()),
        None => PinTiming::STRICTEST,
    }
}

/// Whether the busy flag may stand in for the wait after an ordinary byte.
#[inline(always)]
pub(crate) fn polls_every_byte(module: &Module, config: &Config) -> bool {
    config.execution_wait_us == 0
        && (config.early_polling || module.controller() != Controller::St7066U)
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

    #[inline(always)]
    pub fn new(config: &Config, untold_period_ns: u32) -> Result<Self, SetupError> {
        // Below 1 kHz the sums could overflow, and no wait is left to save.
        let hz = match config.bus_clock_hz {
            Some(0) => return Err(SetupError::BusClock),
            Some(hz) => hz.max(1000),
            None => SLOW_CLOCK_HZ,
        };
        Ok(Self {
            least_ns: config
                .bus_clock_hz
                .map_or(untold_period_ns, |_| 1_000_000_000 / hz),
            most_ns: 1_000_000_000_u32.div_ceil(hz),
        })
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
    #[inline(always)]
    pub fn new(module: &Module, config: &Config, spent_ns: u32) -> Self {
        let execute = execution_ns(module, config);
        let long = LONG_NS.max(u32::from(config.clear_wait_us) * 1000);
        Self {
            execute: micros_for(execute.saturating_sub(spent_ns), config),
            settle: micros_for(execute.max(SETTLE_NS).saturating_sub(spent_ns), config),
            long: micros_for(execute.max(long).saturating_sub(spent_ns), config),
            margin: config.margin_us().max(1),
        }
    }

    #[inline]
    pub fn after(&self, op: Op) -> Wait {
        Wait::Micros(if op.is_long() {
            self.long
        } else if op.is_blind() {
            self.settle
        } else {
            self.execute
        })
    }
}

/// Upper bounds on the time that a bus takes, in microseconds, with pin writes taken as free.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Costs {
    pub(crate) instruction: u16,
    pub(crate) data: u16,
    /// Extra for data that begins a run or follows an instruction.
    pub(crate) to_data: u16,
    /// Extra for an instruction that follows data.
    pub(crate) to_instruction: u16,
    /// Extra for an instruction that begins a run.
    pub(crate) to_first_instruction: u16,
    /// Once for a run. What it costs to split a long run is spread over its bytes.
    pub(crate) transaction: u16,
    pub(crate) settle: u16,
    pub(crate) long: u16,
}

impl Costs {
    /// The costs on a bus where every byte takes the same, and nothing else takes time.
    #[inline(always)]
    pub(crate) fn flat(byte_ns: u32, waits: &Waits) -> Self {
        Self {
            instruction: micros(byte_ns),
            data: micros(byte_ns),
            settle: waits.settle,
            long: waits.long,
            ..Self::default()
        }
    }

    pub(crate) fn of(&self, op: Op, previous: Option<Op>) -> u32 {
        // A wait ends a transaction.
        let previous = previous.filter(|previous| previous.is_ordinary());
        let start = if previous.is_none() {
            self.transaction
        } else {
            0
        };
        let (byte, turn) = match (previous.map(Op::is_data), op.is_data()) {
            (Some(true), true) => (self.data, 0),
            (_, true) => (self.data, self.to_data),
            (Some(true), false) => (self.instruction, self.to_instruction),
            (Some(false), false) => (self.instruction, 0),
            (None, false) => (self.instruction, self.to_first_instruction),
        };
        let wait = match (op.is_long(), op.is_blind()) {
            (true, _) => self.long,
            (false, true) => self.settle,
            (false, false) => 0,
        };
        u32::from(start) + u32::from(byte) + u32::from(turn) + u32::from(wait)
    }
}
