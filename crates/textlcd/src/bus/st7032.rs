//! The ST7032's start-up and contrast (Sitronix ST7032 V1.4, pages 29 to 33).

use core::{iter, mem::take};

use embedded_hal::delay::DelayNs;
use textlcd_spec::{
    Controller, Instruction, Module, Port,
    st7032::{Drive, MAX_CONTRAST, SECOND_TABLE, SETTLING_MS},
};

use super::{
    Adjustment, Bus, Chips, Kind, NativeI2c, Op, Ops, Prepared, Profile, Read, ReadWaits,
    Transport, Wait,
};
use crate::{Config, Error, SetupError};

/// The second table is opened, given four settings, and closed.
const STEPS: u8 = 6;
/// The voltage's time to settle is waited in parts, since one [`Wait`] cannot be so long.
const PAUSES: u8 = 4;
const PAUSE_US: u16 = (SETTLING_MS * 1000 / PAUSES as u32) as u16;

/// Any bus to an ST7032, which shows nothing until it is told how to drive its glass.
///
/// This adds that to the start-up and to every resync, as suits the module's
/// [supply](Module::with_supply). The first start-up then waits 0.2 s for the voltage to settle.
/// For a module with another controller it adds nothing.
///
/// ```
/// use textlcd::{Lcd, St7032, modules::AQM0802A};
/// # let bench = textlcd_sim::Bench::new(AQM0802A);
/// # let (i2c, delay) = (bench.native_i2c(0x3E), bench.delay());
///
/// let mut lcd = Lcd::new(St7032::i2c(i2c), delay, AQM0802A)?;
/// lcd.set_contrast(40)?;
/// lcd.write_str("Hello")?;
/// # bench.assert_rows(["Hello", ""]);
/// # bench.assert_no_findings();
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct St7032<B> {
    bus: B,
    /// `None` for another controller.
    drive: Option<Drive>,
    /// The Function Set that is in force.
    function: u8,
    is_adjusted: bool,
    /// Whether the follower has yet to be switched on for the first time.
    is_cold: bool,
    margin_us: u16,
}

#[derive(Debug, Default)]
pub struct Transfer<T> {
    inner: T,
    /// What is left of the settings, and of the wait after them.
    steps: u8,
    pauses: u8,
    is_pause: bool,
}

impl<I> St7032<NativeI2c<I>> {
    /// An ST7032 on I2C, where it has the address 0x3E.
    pub const fn i2c(i2c: I) -> Self {
        Self::new(NativeI2c::new(i2c, Port::FIXED_I2C_ADDRESS))
    }
}

impl<B> St7032<B> {
    /// An ST7032 on any bus, such as [`NativeSpi`](crate::NativeSpi) or [`Parallel`](crate::Parallel).
    pub const fn new(bus: B) -> Self {
        Self {
            bus,
            drive: None,
            function: 0,
            is_adjusted: false,
            is_cold: false,
            margin_us: 0,
        }
    }

    /// Gives back the bus.
    pub fn release(self) -> B {
        self.bus
    }
}

/// The instruction to send when so many steps are left.
fn step(left: u8, function: u8, drive: Drive) -> Op {
    let [bias, contrast, power, follower] = drive.settings();
    let (kind, byte) = match left {
        6 => (Kind::Instruction, function | SECOND_TABLE),
        5 => (Kind::Instruction, bias.encode()),
        4 => (Kind::Instruction, contrast.encode()),
        3 => (Kind::Instruction, power.encode()),
        2 => (Kind::Instruction, follower.encode()),
        // A step of the start-up ends a transfer, so that a pause can follow.
        _ => (Kind::Setup, function),
    };
    Op::new(kind, byte, Chips::FIRST)
}

impl<B: Transport> Transport for St7032<B> {
    type Error = B::Error;
    type Transfer = Transfer<B::Transfer>;

    fn can_read(&self) -> bool {
        self.bus.can_read()
    }

    fn configure(&mut self, module: &Module, config: &Config) -> Result<Profile, SetupError> {
        let mut profile = self.bus.configure(module, config)?;
        if module.controller() != Controller::St7032 {
            return Ok(profile);
        }
        let mut drive = Drive::usual(module.supply());
        drive.contrast = config.contrast.unwrap_or(drive.contrast).min(MAX_CONTRAST);
        (self.drive, self.is_cold) = (Some(drive), !config.take_over);
        self.margin_us = config.margin_us();
        let costs = &mut profile.costs;
        let each = costs.instruction.saturating_add(costs.transaction);
        costs.settle =
            (costs.settle.saturating_mul(2)).saturating_add(each.saturating_mul(STEPS.into()));
        profile.starts_st7032 = true;
        Ok(profile)
    }

    fn prepare(&mut self, next: &mut Self::Transfer, ops: &mut impl Ops) -> Prepared<B::Error> {
        let Transfer {
            inner,
            steps,
            pauses,
            is_pause,
        } = next;
        let Self {
            bus,
            function,
            is_adjusted,
            is_cold,
            ..
        } = self;
        let mut ops = iter::from_fn(|| {
            let Some(drive) = self.drive else {
                return ops.next();
            };
            if *steps > 0 {
                *steps -= 1;
                return Some(step(*steps + 1, *function, drive));
            } else if *pauses > 0 {
                return None;
            }
            let op = ops.next()?;
            let sets_function = matches!(
                Instruction::decode(op.byte),
                Some(Instruction::FunctionSet { .. })
            );
            if op.kind == Kind::Setup && sets_function {
                (*function, *steps, *is_adjusted) = (op.byte, STEPS, false);
                *pauses = if take(is_cold) { PAUSES } else { 0 };
            } else if op.kind == Kind::Light && take(is_adjusted) {
                *steps = STEPS;
            }
            Some(op)
        });
        let wait = bus.prepare(inner, &mut ops)?;
        *is_pause = wait.is_none() && *pauses > 0;
        *pauses -= u8::from(*is_pause);
        Ok(wait.or(is_pause.then_some(Wait::Micros(PAUSE_US.saturating_add(self.margin_us)))))
    }

    fn adjust(&mut self, adjustment: Adjustment) -> bool {
        let (Adjustment::Contrast(level), Some(drive)) = (adjustment, &mut self.drive) else {
            return self.bus.adjust(adjustment);
        };
        (drive.contrast, self.is_adjusted) = (level.min(MAX_CONTRAST), true);
        true
    }

    fn prepare_read(&mut self, next: &mut Self::Transfer, read: &mut Read) -> Prepared<B::Error> {
        self.bus.prepare_read(&mut next.inner, read)
    }

    fn read_waits(&self) -> ReadWaits {
        self.bus.read_waits()
    }
}

impl<B: Bus> Bus for St7032<B> {
    fn send(
        &mut self,
        transfer: &Self::Transfer,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<B::Error>> {
        if transfer.is_pause {
            return Ok(());
        }
        self.bus.send(&transfer.inner, delay)
    }

    fn receive(&mut self, read: &mut Read) -> Result<(), Error<B::Error>> {
        self.bus.receive(read)
    }
}

#[cfg(feature = "async")]
impl<B: super::AsyncBus> super::AsyncBus for St7032<B> {
    async fn send_async(
        &mut self,
        transfer: &Self::Transfer,
        delay: &mut impl super::AsyncDelayNs,
    ) -> Result<(), Error<B::Error>> {
        if transfer.is_pause {
            return Ok(());
        }
        self.bus.send_async(&transfer.inner, delay).await
    }

    async fn receive_async(&mut self, read: &mut Read) -> Result<(), Error<B::Error>> {
        self.bus.receive_async(read).await
    }
}
