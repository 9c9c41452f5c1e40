//! The module's parallel port on host pins, with R/W grounded.

use embedded_hal::digital::OutputPin;
use textlcd_spec::{BusWidth, Module};

use super::{
    Bus, DataPins, EnablePair, PolledParallel, Profile, ReadableDataPins, Step, Transport,
    pins::{Enable, drive},
};
use crate::{
    Config, Error, SetupError,
    engine::{
        Chips, Costs, Op, Queue, Wait,
        timing::{Waits, execution_ns, pin_timing},
    },
};

/// RS, E and four or eight data pins, with R/W grounded. The pins may each have their own type.
///
/// ```
/// use textlcd::{Geometry, Lcd, Module, Parallel};
///
/// let module = Module::generic(Geometry::SIZE_20X4);
/// # let bench = textlcd_sim::Bench::new(module);
/// # let (pins, delay) = (bench.parallel4(), bench.delay());
/// # let (rs, e, [d4, d5, d6, d7]) = (pins.rs, pins.e, pins.data);
/// let mut lcd = Lcd::new(Parallel::new(rs, e, (d4, d5, d6, d7)), delay, module)?;
/// lcd.write_str("Hello")?;
/// # bench.assert_rows(["Hello", "", "", ""]);
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Parallel<Rs, E, Data> {
    pub(super) rs: Rs,
    pub(super) e: E,
    pub(super) data: Data,
    /// The level on RS, where it is known.
    pub(super) is_data: Option<bool>,
    pub(super) timing: Timing,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Timing {
    /// From a change of RS or R/W to the rise of E.
    pub setup: Wait,
    /// E high. It covers the set-up of written data and the delay of read data too.
    pub high: Wait,
    /// E low, for the rest of its cycle. It covers the hold times too.
    pub low: Wait,
    pub execute: Wait,
    pub waits: Waits,
}

/// How far the strobes of one op have come.
#[derive(Debug, Default)]
pub struct Strobes {
    pub(super) op: Op,
    pub(super) next: Edge,
    levels: u8,
    is_last: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Edge {
    #[default]
    NewOp,
    Rise,
    Fall,
}

impl<Rs, E, Data> Parallel<Rs, E, Data> {
    /// `data` is a tuple or an array: DB4 to DB7, or DB0 to DB7.
    pub const fn new(rs: Rs, e: E, data: Data) -> Self {
        let timing = Timing {
            setup: Wait::NONE,
            high: Wait::NONE,
            low: Wait::NONE,
            execute: Wait::NONE,
            waits: Waits::UNSET,
        };
        Self {
            rs,
            e,
            data,
            is_data: None,
            timing,
        }
    }

    /// Adds the E pin of a 40x4's second controller.
    pub fn with_e2<E2: OutputPin>(self, e2: E2) -> Parallel<Rs, EnablePair<E, E2>, Data> {
        Parallel::new(self.rs, EnablePair(self.e, e2), self.data)
    }

    /// Adds the R/W pin, so that the driver polls the busy flag and can read.
    pub const fn with_rw<Rw: OutputPin>(self, rw: Rw) -> PolledParallel<Rs, E, Data, Rw>
    where
        Data: ReadableDataPins,
    {
        PolledParallel::new(self, rw)
    }

    /// Gives back RS, E and the data pins.
    pub fn release(self) -> (Rs, E, Data) {
        (self.rs, self.e, self.data)
    }
}

impl<Rs, E, Data> Parallel<Rs, E, Data>
where
    Rs: OutputPin,
    E: Enable<Error = Rs::Error>,
    Data: DataPins<Error = Rs::Error>,
{
    /// Makes the next edge.
    #[inline(always)]
    pub(super) fn edge(
        &mut self,
        strobes: &mut Strobes,
        ops: &mut Queue<'_>,
    ) -> Result<Option<Wait>, Rs::Error> {
        if strobes.next == Edge::Fall {
            return self.fall(strobes).map(Some);
        }
        if strobes.next == Edge::NewOp {
            let Some(op) = ops.pop() else { return Ok(None) };
            strobes.op = op;
            if !op.strobes() {
                return self.rest(op).map(Some);
            }
            strobes.levels = op.byte();
            strobes.is_last = op.is_half() || self.data.width() == BusWidth::Eight;
            strobes.next = Edge::Rise;
            if self.is_data != Some(op.is_data()) {
                self.is_data = Some(op.is_data());
                drive(&mut self.rs, op.is_data())?;
                return Ok(Some(self.timing.setup));
            }
        }
        self.data.write(strobes.levels)?;
        self.e.set(strobes.op.chips(), true)?;
        strobes.next = Edge::Fall;
        Ok(Some(self.timing.high))
    }

    #[inline(always)]
    fn fall(&mut self, strobes: &mut Strobes) -> Result<Wait, Rs::Error> {
        self.e.set(strobes.op.chips(), false)?;
        if !strobes.is_last {
            strobes.levels <<= 4;
            strobes.is_last = true;
            strobes.next = Edge::Rise;
            return Ok(self.timing.low);
        }
        strobes.next = Edge::NewOp;
        if strobes.op.is_ordinary() {
            Ok(self.timing.execute)
        } else {
            Ok(self.timing.waits.after(strobes.op))
        }
    }

    #[inline(always)]
    fn rest(&mut self, op: Op) -> Result<Wait, Rs::Error> {
        if !op.is_reset() {
            return Ok(Wait::NONE);
        }
        self.is_data = None;
        self.e.set(Chips::BOTH, false)?;
        Ok(self.timing.waits.after(op))
    }
}

impl<Rs, E, Data> Transport for Parallel<Rs, E, Data>
where
    Rs: OutputPin,
    E: Enable<Error = Rs::Error>,
    Data: DataPins<Error = Rs::Error>,
{
    type Error = Rs::Error;
    type Progress = Strobes;

    #[inline(always)]
    fn configure(&mut self, module: &Module, config: &Config) -> Result<Profile, SetupError> {
        let limits = pin_timing(module);
        let lengthened = |ns: u16| Wait::at_least(ns.max(config.enable_pulse_ns).into(), config);
        let setup = lengthened(limits.address_setup_ns);
        let high = lengthened(limits.read_enable_pulse_ns);
        let low = lengthened(limits.enable_cycle_ns - limits.read_enable_pulse_ns);
        // The busy time runs from one fall of E to the next, so the next pulse is part of it.
        let spent_ns = high.sure_ns(config);
        let execute_ns = execution_ns(module, config).saturating_sub(spent_ns);
        let execute = Wait::at_least(execute_ns.max(low.sure_ns(config)), config);
        let waits = Waits::new(module, config, 0);
        self.timing = Timing {
            setup,
            high,
            low,
            execute,
            waits,
        };

        let width = self.data.width();
        let second_half_ns = if width == BusWidth::Four {
            low.ns() + high.ns()
        } else {
            0
        };
        let byte_ns = setup.ns() + high.ns() + second_half_ns + execute.ns();
        Ok(Profile {
            width,
            has_e2: E::HAS_E2,
            costs: Costs::flat(byte_ns, &waits),
        })
    }

    #[inline(always)]
    fn step(&mut self, strobes: &mut Strobes, ops: &mut Queue<'_>) -> Step<Rs::Error> {
        self.edge(strobes, ops).map_err(Error::Bus)
    }
}

impl<Rs, E, Data> Bus for Parallel<Rs, E, Data> where Self: Transport {}

#[cfg(feature = "async")]
impl<Rs, E, Data> super::AsyncBus for Parallel<Rs, E, Data> where Self: Transport {}
