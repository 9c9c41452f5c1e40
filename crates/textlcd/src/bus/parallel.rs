//! The module's parallel port on host pins, with R/W grounded.

use embedded_hal::{delay::DelayNs, digital::OutputPin};
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as AsyncDelayNs;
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
    /// Sets RS for an op, and tells whether that was a change.
    #[inline(always)]
    fn select(&mut self, op: Op) -> Result<bool, Rs::Error> {
        if self.is_data == Some(op.is_data()) {
            return Ok(false);
        }
        self.is_data = Some(op.is_data());
        drive(&mut self.rs, op.is_data()).map(|()| true)
    }

    #[inline(always)]
    fn takes_two_strobes(&self, op: Op) -> bool {
        self.data.width() == BusWidth::Four && !op.is_half()
    }

    #[inline(always)]
    fn rise(&mut self, op: Op, levels: u8) -> Result<(), Rs::Error> {
        self.data.write(levels)?;
        self.e.set(op.chips(), true)
    }

    /// Sends an op, and then `more` bytes in the same way.
    ///
    /// One plain loop: on AVR, a step for each edge would cost 10 µs a byte, and one for each
    /// byte 3 µs.
    #[inline(always)]
    fn strobe(&mut self, op: Op, more: &[u8], delay: &mut impl DelayNs) -> Result<(), Rs::Error> {
        if !op.strobes() {
            return Ok(());
        }
        if self.select(op)? {
            self.timing.setup.pass(delay);
        }
        let (mut byte, mut more) = (op.byte(), more.iter());
        loop {
            self.rise(op, byte)?;
            if self.takes_two_strobes(op) {
                self.timing.high.pass(delay);
                self.e.set(op.chips(), false)?;
                self.timing.low.pass(delay);
                self.rise(op, byte << 4)?;
            }
            self.timing.high.pass(delay);
            self.e.set(op.chips(), false)?;
            let Some(&next) = more.next() else {
                return Ok(());
            };
            byte = next;
            self.timing.execute.pass(delay);
        }
    }

    #[cfg(feature = "async")]
    async fn strobe_async(
        &mut self,
        op: Op,
        delay: &mut impl AsyncDelayNs,
    ) -> Result<(), Rs::Error> {
        if !op.strobes() {
            return Ok(());
        }
        if self.select(op)? {
            self.timing.setup.pass_async(delay).await;
        }
        self.rise(op, op.byte())?;
        if self.takes_two_strobes(op) {
            self.timing.high.pass_async(delay).await;
            self.e.set(op.chips(), false)?;
            self.timing.low.pass_async(delay).await;
            self.rise(op, op.byte() << 4)?;
        }
        self.timing.high.pass_async(delay).await;
        self.e.set(op.chips(), false)
    }
}

impl<Rs, E, Data> Transport for Parallel<Rs, E, Data>
where
    Rs: OutputPin,
    E: Enable<Error = Rs::Error>,
    Data: DataPins<Error = Rs::Error>,
{
    type Error = Rs::Error;
    type Progress = Op;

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
    fn step(&mut self, next: &mut Op, ops: &mut Queue<'_>) -> Step<Rs::Error> {
        let Some(op) = ops.pop() else { return Ok(None) };
        *next = op;
        if op.is_ordinary() {
            return Ok(Some(self.timing.execute));
        }
        if op.is_reset() {
            self.is_data = None;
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
    #[inline(always)]
    fn send(&mut self, &op: &Op, delay: &mut impl DelayNs) -> Result<(), Error<Rs::Error>> {
        self.strobe(op, &[], delay).map_err(Error::Bus)
    }

    #[inline(always)]
    fn send_ahead(
        &mut self,
        &op: &Op,
        ops: &mut Queue<'_>,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<Rs::Error>> {
        self.strobe(op, ops.codes_after(op), delay)
            .map_err(Error::Bus)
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
        delay: &mut impl AsyncDelayNs,
    ) -> Result<(), Error<Rs::Error>> {
        self.strobe_async(op, delay).await.map_err(Error::Bus)
    }
}
