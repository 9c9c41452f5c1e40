//! The Uno's pins, I2C and delay, as embedded-hal traits.
//!
//! `arduino-hal` offers the same but is not on crates.io. If you use it, leave this file out.

#![no_std]
#![feature(asm_experimental_arch)]

use core::convert::Infallible;

use avr_device::atmega328p::{PORTB, PORTD, Peripherals, TWI};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use embedded_hal::i2c::{self, ErrorKind, NoAcknowledgeSource, Operation};

const CPU_HZ: u32 = 16_000_000;

/// The clock of [`I2c`]: the most that a PCF8574 is rated for.
pub const I2C_HZ: u32 = 100_000;

/// Runs `$body` with the input, direction and output registers and the bit of digital pin `$pin`.
macro_rules! with_port {
    ($pin:expr, |$input:pat_param, $direction:pat_param, $output:pat_param, $bit:ident| $body:expr) => {{
        const { assert!($pin <= 13, "the digital pins are D0 to D13") };
        let $bit = 1 << ($pin % 8);
        // SAFETY: any value is valid in these registers, a pin changes only its own bit, and no
        // interrupt is enabled that could come between reading and writing them.
        unsafe {
            if $pin < 8 {
                let port = PORTD::steal();
                let ($input, $direction, $output) = (port.pind(), port.ddrd(), port.portd());
                $body
            } else {
                let port = PORTB::steal();
                let ($input, $direction, $output) = (port.pinb(), port.ddrb(), port.portb());
                $body
            }
        }
    }};
}

/// Digital pin `D` as an output.
#[non_exhaustive]
pub struct Output<const D: u8>;

/// Makes digital pin `D` an output, which is low after reset.
pub fn output<const D: u8>() -> Output<D> {
    with_port!(D, |_, direction, _, bit| {
        direction.modify(|r, w| w.bits(r.bits() | bit));
    });
    Output
}

impl<const D: u8> ErrorType for Output<D> {
    type Error = Infallible;
}

impl<const D: u8> OutputPin for Output<D> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        with_port!(D, |_, _, output, bit| {
            output.modify(|r, w| w.bits(r.bits() & !bit));
        });
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        with_port!(D, |_, _, output, bit| {
            output.modify(|r, w| w.bits(r.bits() | bit));
        });
        Ok(())
    }
}

/// Digital pin `D` as an input.
#[non_exhaustive]
pub struct Input<const D: u8>;

/// Turns on the pull-up of digital pin `D`, which is an input after reset.
pub fn pulled_up_input<const D: u8>() -> Input<D> {
    let Ok(()) = Output::<D>.set_high();
    Input
}

impl<const D: u8> ErrorType for Input<D> {
    type Error = Infallible;
}

impl<const D: u8> InputPin for Input<D> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(with_port!(D, |input, _, _, bit| input.read().bits() & bit != 0))
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|high| !high)
    }
}

/// Waits by counting CPU cycles, so it never returns early.
#[derive(Clone, Copy)]
pub struct Delay;

impl DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        count_down::<250, 0>(ns);
    }

    fn delay_us(&mut self, us: u32) {
        if let Some(us) = us.checked_sub(1) {
            count_down::<1, 12>(us);
        }
    }
}

/// Takes `STEP` from `count` every `4 + PADDING` cycles of 62.5 ns, until it is below zero.
///
/// Counting in the caller's unit saves a conversion, and this CPU has no instruction to divide.
fn count_down<const STEP: u8, const PADDING: u8>(count: u32) {
    let count_down = |count: u16| {
        let [low, high] = count.to_le_bytes();
        // SAFETY: this changes only its own registers and the flags.
        unsafe {
            core::arch::asm!(
                "1: subi {low}, {step}",
                "sbci {high}, 0",
                ".rept {padding}",
                "nop",
                ".endr",
                "brcc 1b",
                "nop", // The last branch is a cycle shorter than the others.
                low = inout(reg_upper) low => _,
                high = inout(reg_upper) high => _,
                step = const STEP,
                padding = const PADDING,
                options(nostack),
            );
        }
    };
    for _ in 0..count >> 16 {
        count_down(u16::MAX);
    }
    count_down(count as u16);
}

/// The I2C bus on A4 (SDA) and A5 (SCL). It only writes, which is all that these programs need.
pub struct I2c(TWI);

/// Starts the I2C bus, or gives `None` if it has been taken before.
pub fn i2c() -> Option<I2c> {
    let twi = Peripherals::take()?.TWI;
    twi.twbr()
        .write(|w| w.set(((CPU_HZ / I2C_HZ - 16) / 2) as u8));
    Some(I2c(twi))
}

impl I2c {
    /// Waits for the step under way. The codes are from the ATmega328P's master transmitter table.
    fn finish(&mut self) -> Result<(), ErrorKind> {
        while self.0.twcr().read().twint().bit_is_clear() {}
        match self.0.twsr().read().bits() & 0xF8 {
            0x08 | 0x10 | 0x18 | 0x28 => Ok(()),
            0x20 => Err(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address)),
            0x30 => Err(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data)),
            0x38 => Err(ErrorKind::ArbitrationLoss),
            _ => Err(ErrorKind::Bus),
        }
    }

    fn send(&mut self, byte: u8) -> Result<(), ErrorKind> {
        self.0.twdr().write(|w| w.set(byte));
        self.0
            .twcr()
            .write(|w| w.twen().set_bit().twint().set_bit());
        self.finish()
    }

    fn start_and_send(&mut self, address: u8, operations: &[Operation]) -> Result<(), ErrorKind> {
        self.0
            .twcr()
            .write(|w| w.twen().set_bit().twint().set_bit().twsta().set_bit());
        self.finish()?;
        self.send(address << 1)?;
        operations.iter().try_for_each(|operation| match operation {
            Operation::Write(bytes) => bytes.iter().try_for_each(|&byte| self.send(byte)),
            Operation::Read(_) => Err(ErrorKind::Other),
        })
    }
}

impl i2c::ErrorType for I2c {
    type Error = ErrorKind;
}

impl i2c::I2c for I2c {
    fn transaction(&mut self, address: u8, operations: &mut [Operation]) -> Result<(), ErrorKind> {
        let result = self.start_and_send(address, operations);
        self.0
            .twcr()
            .write(|w| w.twen().set_bit().twint().set_bit().twsto().set_bit());
        while self.0.twcr().read().twsto().bit_is_set() {}
        result
    }
}
