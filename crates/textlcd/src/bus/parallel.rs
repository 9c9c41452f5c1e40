//! The module's parallel port on host pins, with R/W grounded.

use embedded_hal::{delay::DelayNs, digital::OutputPin};
use textlcd_spec::{BusWidth, Module};

use super::{
    Bus, Chips, Costs, DataPins, Enable, EnablePair, Kind, Op, Ops, Prepared, Profile, Transport,
    Wait, Waits, drive, execution_ns, pin_timing,
};
use crate::{Config, Error, SetupError};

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
    pub(super) rs_level: Option<bool>,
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
            rs_level: None,
            timing,
        }
    }

    /// Adds the E pin of a 40x4's second controller.
    pub fn with_e2<E2: OutputPin>(self, e2: E2) -> Parallel<Rs, EnablePair<E, E2>, Data> {
        Parallel::new(self.rs, EnablePair(self.e, e2), self.data)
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
    /// Sets RS for an op, and tells whether that was a change.
    fn select(&mut self, op: Op) -> Result<bool, Rs::Error> {
        if self.rs_level == Some(op.is_data()) {
            return Ok(false);
        }
        self.rs_level = Some(op.is_data());
        drive(&mut self.rs, op.is_data()).map(|()| true)
    }

    fn takes_two_strobes(&self, op: Op) -> bool {
        self.data.width() == BusWidth::Four && !op.is_half()
    }

    #[inline]
    fn rise(&mut self, op: Op, levels: u8) -> Result<(), Rs::Error> {
        self.data.write(levels)?;
        self.e.set(op.chips, true)
    }

    fn strobe(&mut self, op: Op, delay: &mut impl DelayNs) -> Result<(), Rs::Error> {
        if !op.strobes() {
            return Ok(());
        }
        if self.select(op)? {
            self.timing.setup.pass(delay);
        }
        self.rise(op, op.byte)?;
        if self.takes_two_strobes(op) {
            self.timing.high.pass(delay);
            self.e.set(op.chips, false)?;
            self.timing.low.pass(delay);
            self.rise(op, op.byte << 4)?;
        }
        self.timing.high.pass(delay);
        self.e.set(op.chips, false)
    }

    #[cfg(feature = "async")]
    async fn strobe_async(
        &mut self,
        op: Op,
        delay: &mut impl super::AsyncDelayNs,
    ) -> Result<(), Rs::Error> {
        if !op.strobes() {
            return Ok(());
        }
        if self.select(op)? {
            self.timing.setup.pass_async(delay).await;
        }
        self.rise(op, op.byte)?;
        if self.takes_two_strobes(op) {
            self.timing.high.pass_async(delay).await;
            self.e.set(op.chips, false)?;
            self.timing.low.pass_async(delay).await;
            self.rise(op, op.byte << 4)?;
        }
        self.timing.high.pass_async(delay).await;
        self.e.set(op.chips, false)
    }
}

impl<Rs, E, Data> Transport for Parallel<Rs, E, Data>
where
    Rs: OutputPin,
    E: Enable<Error = Rs::Error>,
    Data: DataPins<Error = Rs::Error>,
{
    type Error = Rs::Error;
    type Transfer = Op;

    fn configure(&mut self, module: &Module, config: &Config) -> Result<Profile, SetupError> {
        let limits = pin_timing(module);
        let lengthened = |ns: u16| Wait::at_least(ns.max(config.enable_pulse_ns).into(), config);
        let setup = lengthened(limits.address_setup_ns);
        let high_ns = limits.read_enable_pulse_ns.max(limits.read_delay_ns);
        let high = lengthened(high_ns);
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
        let mut byte_ns = setup.ns() + high.ns() + execute.ns();
        if width == BusWidth::Four {
            byte_ns += low.ns() + high.ns();
        }
        let costs = Costs::new(byte_ns, 0, &waits);
        Ok(Profile::new(width, E::HAS_E2, costs))
    }

    fn prepare(&mut self, next: &mut Op, ops: &mut impl Ops) -> Prepared<Rs::Error> {
        let Some(op) = ops.next() else {
            return Ok(None);
        };
        *next = op;
        if op.is_ordinary() {
            return Ok(Some(self.timing.execute));
        }
        if op.kind == Kind::Reset {
            self.rs_level = None;
            self.e.set(Chips::BOTH, false).map_err(Error::Bus)?;
        }
        Ok(Some(self.timing.waits.after(op)))
    }
}

impl<Rs, E, Data> Bus for Parallel<Rs, E, Data>
where
    Rs: OutputPin,
    E: Enable<Error = Rs::Error>,
    Data: DataPins<Error = Rs::Error>,
{
    fn send(&mut self, &op: &Op, delay: &mut impl DelayNs) -> Result<(), Error<Rs::Error>> {
        self.strobe(op, delay).map_err(Error::Bus)
    }
}

#[cfg(feature = "async")]
impl<Rs, E, Data> super::AsyncBus for Parallel<Rs, E, Data>
where
    Rs: OutputPin,
    E: Enable<Error = Rs::Error>,
    Data: DataPins<Error = Rs::Error>,
{
    async fn send_async(
        &mut self,
        &op: &Op,
        delay: &mut impl super::AsyncDelayNs,
    ) -> Result<(), Error<Rs::Error>> {
        self.strobe_async(op, delay).await.map_err(Error::Bus)
    }
}
