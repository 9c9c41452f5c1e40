//! A 74HC595 backpack.

use embedded_hal::{
    delay::DelayNs,
    spi::{ErrorType, SpiDevice},
};
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as AsyncDelayNs;
use textlcd_spec::{BusWidth, Expander, Module, Wiring, WiringError};

use super::{
    Bus, Profile, Step, Transport,
    message::Message,
    port::{LastRs, Port},
};
use crate::{
    Config, Error, SetupError,
    engine::{
        Costs, Op, Queue, Wait,
        timing::{Clock, Waits, pin_timing},
    },
};

/// A 74HC595 on SPI mode 0, most significant bit first, with chip select as its latch clock.
///
/// ```
/// use textlcd::{Geometry, Lcd, Module, ShiftRegister, Wiring};
///
/// let module = Module::generic(Geometry::SIZE_16X2);
/// # let bench = textlcd_sim::Bench::new(module);
/// # let (spi, delay) = (bench.shift_register(Wiring::ADAFRUIT_SPI), bench.delay());
/// let mut lcd = Lcd::new(ShiftRegister::new(spi, Wiring::ADAFRUIT_SPI), delay, module)?;
/// lcd.write_str("Hello")?;
/// # bench.assert_rows(["Hello", ""]);
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct ShiftRegister<S> {
    spi: S,
    port: Port,
    validity: Result<(), WiringError>,
    rs: LastRs,
    /// Between two writes of the port, where SPI is so fast that E needs it.
    edge: Wait,
    waits: Waits,
}

/// The levels for one op. Each is a transaction of its own, as only its end moves the outputs.
#[derive(Debug, Default)]
pub struct Latches {
    op: Op,
    sent: u8,
    levels: Message,
}

impl Latches {
    fn current(&self) -> &[u8] {
        let sent = usize::from(self.sent);
        self.levels
            .bytes()
            .get(sent.wrapping_sub(1)..sent)
            .unwrap_or_default()
    }
}

impl<S> ShiftRegister<S> {
    /// A board with a wiring for [`Expander::Hc595`].
    #[inline(always)]
    pub const fn new(spi: S, wiring: Wiring) -> Self {
        Self {
            spi,
            port: Port::new(wiring),
            validity: wiring.validate(),
            rs: LastRs(None),
            edge: Wait::NONE,
            waits: Waits::UNSET,
        }
    }

    /// Gives back the SPI device.
    pub fn release(self) -> S {
        self.spi
    }
}

impl<S: ErrorType> Transport for ShiftRegister<S> {
    type Error = S::Error;
    type Progress = Latches;

    #[inline(always)]
    fn configure(&mut self, module: &Module, config: &Config) -> Result<Profile, SetupError> {
        if self.port.expander != Expander::Hc595 {
            return Err(SetupError::WrongExpander);
        }
        self.validity.map_err(SetupError::Wiring)?;
        let clock = Clock::new(config, 0)?;
        let limits = pin_timing(module);
        let edge_ns = (limits.enable_cycle_ns / 2)
            .max(limits.enable_pulse_ns)
            .max(config.enable_pulse_ns);
        let shift_ns = 8 * clock.least_ns;
        self.edge = Wait::at_least(u32::from(edge_ns).saturating_sub(shift_ns), config);
        self.waits = Waits::new(module, config, 2 * shift_ns);

        // A ninth clock stands for chip select.
        let write_ns = 9 * clock.most_ns + self.edge.ns();
        let turn = crate::engine::timing::micros(write_ns);
        let costs = Costs {
            to_data: turn,
            to_instruction: turn,
            to_first_instruction: turn,
            ..Costs::flat(
                4 * write_ns + u32::from(self.waits.execute) * 1000,
                &self.waits,
            )
        };
        Ok(Profile {
            width: BusWidth::Four,
            has_e2: self.port.e2 != 0,
            costs,
        })
    }

    fn step(&mut self, latches: &mut Latches, ops: &mut Queue<'_>) -> Step<S::Error> {
        if latches.sent == latches.levels.len() {
            let Some(op) = ops.pop() else { return Ok(None) };
            (latches.op, latches.sent) = (op, 0);
            latches.levels.clear();
            let lead = self.rs.needs_lead(op).into();
            let write = |levels: u16| latches.levels.push(levels as u8);
            self.port.encode(op, lead, ops.state.backlight(), write);
        }
        latches.sent += 1;
        let is_last = latches.sent == latches.levels.len();
        Ok(Some(if is_last {
            self.waits.after(latches.op)
        } else {
            self.edge
        }))
    }
}

impl<S: SpiDevice> Bus for ShiftRegister<S> {
    fn send(&mut self, latches: &Latches, _: &mut impl DelayNs) -> Result<(), Error<S::Error>> {
        self.spi.write(latches.current()).map_err(Error::Bus)
    }
}

#[cfg(feature = "async")]
impl<S: embedded_hal_async::spi::SpiDevice> super::AsyncBus for ShiftRegister<S> {
    async fn send_async(
        &mut self,
        latches: &Latches,
        _: &mut impl AsyncDelayNs,
    ) -> Result<(), Error<S::Error>> {
        self.spi.write(latches.current()).await.map_err(Error::Bus)
    }
}
