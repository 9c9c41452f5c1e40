//! A controller's own 4-line SPI port (RockWorks RW1063, page 25; Sitronix ST7032 V1.4, page 37).

use embedded_hal::{delay::DelayNs, digital::OutputPin, spi};
use textlcd_spec::{BusWidth, Controller, Instruction, Module};

use super::{
    Bus, Clock, Costs, Kind, Op, Ops, Prepared, Profile, Transport, Wait, Waits, drive,
    execution_ns,
};
use crate::{BusOrPin, Config, Error, SetupError};

/// The RW1063's chart for both serial ports waits this long after its Clear (page 32).
const FIRST_CLEAR_US: u16 = 10_000;

pub(super) fn serial_wait(waits: &Waits, op: Op) -> Wait {
    if op.kind == Kind::SlowSetup && op.byte == Instruction::ClearDisplay.encode() {
        Wait::Micros(waits.long.max(FIRST_CLEAR_US.saturating_add(waits.margin)))
    } else {
        waits.after(op)
    }
}

/// An RW1063 or an [`St7032`](crate::St7032) on SPI, with RS on a pin. It cannot read.
/// `Rw1063Spi` is another name for it.
///
/// Set the device to mode 3, most significant bit first, and at most 2 MHz (1.5 MHz at 3.3 V).
/// CSB must be low from 20 ns before the first rise of SCLK until 160 ns after the last (160 and
/// 240 ns at 3.3 V), which on a fast host takes the device's own chip-select delays. An ST7032
/// takes 3 MHz, and needs CSB low for 350 ns after the last rise.
///
/// ```
/// use textlcd::{Lcd, RC1602B4_LLH_JWV, NativeSpi};
/// # let bench = textlcd_sim::Bench::new(RC1602B4_LLH_JWV);
/// # let (spi, rs, delay) = (bench.spi(), bench.pin(textlcd_sim::Pin::Rs), bench.delay());
///
/// let mut lcd = Lcd::new(NativeSpi::new(spi, rs), delay, RC1602B4_LLH_JWV)?;
/// lcd.write_str("Hello")?;
/// # bench.assert_rows(["Hello", ""]);
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct NativeSpi<S, Rs> {
    spi: S,
    rs: Rs,
    /// The level on RS, where it is known.
    rs_level: Option<bool>,
    execute: Wait,
    waits: Waits,
}

impl<S, Rs> NativeSpi<S, Rs> {
    /// A module whose CSB is the device's chip select.
    pub const fn new(spi: S, rs: Rs) -> Self {
        Self {
            spi,
            rs,
            rs_level: None,
            execute: Wait::NONE,
            waits: Waits::UNSET,
        }
    }

    /// Gives back the SPI device and RS.
    pub fn release(self) -> (S, Rs) {
        (self.spi, self.rs)
    }
}

impl<S: spi::ErrorType, Rs: OutputPin> Transport for NativeSpi<S, Rs> {
    type Error = BusOrPin<S::Error, Rs::Error>;
    /// Bytes without gaps would outrun the chip above 300 kHz, so each goes alone.
    type Transfer = Option<u8>;

    fn configure(&mut self, module: &Module, config: &Config) -> Result<Profile, SetupError> {
        if module.controller() == Controller::Aip31068 {
            return Err(SetupError::NoSuchPort);
        }
        let limits = module.controller().spi_timing(module.supply());
        let shortest_ns = limits.clock_period_ns.max(2 * limits.clock_low_ns).into();
        let clock = Clock::new(config, 0)?;
        if clock.most_ns < shortest_ns {
            return Err(SetupError::BusClock);
        }
        let byte_ns = 8 * clock.least_ns;
        self.execute = Wait::at_least(execution_ns(module, config).saturating_sub(byte_ns), config);
        self.waits = Waits::new(module, config, byte_ns);
        // A ninth clock stands for chip select.
        let costs = Costs::new(9 * clock.most_ns + self.execute.ns(), 0, &self.waits);
        Ok(Profile::new(BusWidth::Eight, false, costs))
    }

    fn prepare(&mut self, byte: &mut Option<u8>, ops: &mut impl Ops) -> Prepared<Self::Error> {
        let Some(op) = ops.next() else {
            return Ok(None);
        };
        *byte = op.strobes().then_some(op.byte);
        if op.kind == Kind::Reset {
            self.rs_level = None;
        } else if !op.strobes() {
            return Ok(Some(Wait::NONE));
        } else if self.rs_level.replace(op.is_data()) != Some(op.is_data()) {
            drive(&mut self.rs, op.is_data()).map_err(|cause| Error::Bus(BusOrPin::Pin(cause)))?;
        }
        Ok(Some(if op.is_ordinary() {
            self.execute
        } else {
            serial_wait(&self.waits, op)
        }))
    }
}

fn spi_error<S, Rs>(cause: S) -> Error<BusOrPin<S, Rs>> {
    Error::Bus(BusOrPin::Bus(cause))
}

impl<S: spi::SpiDevice, Rs: OutputPin> Bus for NativeSpi<S, Rs> {
    fn send(&mut self, byte: &Option<u8>, _: &mut impl DelayNs) -> Result<(), Error<Self::Error>> {
        let Some(byte) = *byte else { return Ok(()) };
        self.spi.write(&[byte]).map_err(spi_error)
    }
}

#[cfg(feature = "async")]
impl<S: embedded_hal_async::spi::SpiDevice, Rs: OutputPin> super::AsyncBus for NativeSpi<S, Rs> {
    async fn send_async(
        &mut self,
        byte: &Option<u8>,
        _: &mut impl super::AsyncDelayNs,
    ) -> Result<(), Error<Self::Error>> {
        let Some(byte) = *byte else { return Ok(()) };
        self.spi.write(&[byte]).await.map_err(spi_error)
    }
}
