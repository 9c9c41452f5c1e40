//! Groups of host pins: the data lines, and the E lines.

use embedded_hal::digital::{InputPin, OutputPin};
use textlcd_spec::BusWidth;

use super::Chips;

/// The data lines of a [`Parallel`](crate::Parallel) bus.
///
/// A tuple or an array of four pins (DB4 to DB7) or eight (DB0 to DB7) is one. Implement it
/// yourself to set a whole port in one write.
pub trait DataPins {
    /// The HAL's error.
    type Error;

    /// How many lines are wired.
    fn width(&self) -> BusWidth;

    /// Drives the lines: bit 7 is DB7. Four lines take the upper four bits.
    fn write(&mut self, levels: u8) -> Result<(), Self::Error>;
}

/// Data lines that the module can drive as well.
///
/// A tuple or an array of open-drain pins is one: they implement both `OutputPin` and `InputPin`,
/// and setting them high lets go. Implement it yourself for pins that change direction.
///
/// An open-drain line has to rise while E is high. With weak pull-ups, allow it more time through
/// [`Config::with_enable_pulse_ns`](crate::Config::with_enable_pulse_ns).
pub trait ReadableDataPins: DataPins {
    /// Stops driving the lines, until the next [`write`](DataPins::write).
    fn release(&mut self) -> Result<(), Self::Error>;

    /// The levels, arranged as for [`write`](DataPins::write).
    fn read(&mut self) -> Result<u8, Self::Error>;
}

/// Calls `set_high` or `set_low` itself, as these are one instruction each on a small CPU.
pub(super) fn drive<P: OutputPin>(pin: &mut P, high: bool) -> Result<(), P::Error> {
    if high { pin.set_high() } else { pin.set_low() }
}

macro_rules! data_pins {
    ($width:ident, $count:literal: $($Pin:ident $pin:ident $bit:literal),+) => {
        data_pins!(@ $width, ($($Pin,)+), ($($pin,)+), $($Pin)+; $($pin $bit)+);
        data_pins!(@ $width, [P; $count], [$($pin),+], P; $($pin $bit)+);
    };
    (@ $width:ident, $Pins:ty, $pins:pat, $($Pin:ident)+; $($pin:ident $bit:literal)+) => {
        impl<E, $($Pin: OutputPin<Error = E>),+> DataPins for $Pins {
            type Error = E;

            fn width(&self) -> BusWidth {
                BusWidth::$width
            }

            #[inline]
            fn write(&mut self, levels: u8) -> Result<(), E> {
                let $pins = self;
                $(drive($pin, levels & 1 << $bit != 0)?;)+
                Ok(())
            }
        }

        impl<E, $($Pin: OutputPin<Error = E> + InputPin),+> ReadableDataPins for $Pins {
            fn release(&mut self) -> Result<(), E> {
                self.write(u8::MAX)
            }

            fn read(&mut self) -> Result<u8, E> {
                let $pins = self;
                Ok($(u8::from($pin.is_high()?) << $bit)|+)
            }
        }
    };
}

data_pins!(Four, 4: D4 d4 4, D5 d5 5, D6 d6 6, D7 d7 7);
data_pins!(Eight, 8: D0 d0 0, D1 d1 1, D2 d2 2, D3 d3 3, D4 d4 4, D5 d5 5, D6 d6 6, D7 d7 7);

/// The two E pins of a 40x4, from [`Parallel::with_e2`](crate::Parallel::with_e2).
#[derive(Debug)]
pub struct EnablePair<E, E2>(
    /// E, for the upper two rows.
    pub E,
    /// E2, for the lower two.
    pub E2,
);

/// One E pin or two.
pub trait Enable {
    type Error;
    const HAS_E2: bool;

    fn set(&mut self, chips: Chips, high: bool) -> Result<(), Self::Error>;
}

impl<P: OutputPin> Enable for P {
    type Error = P::Error;
    const HAS_E2: bool = false;

    fn set(&mut self, _: Chips, high: bool) -> Result<(), P::Error> {
        drive(self, high)
    }
}

impl<E: OutputPin, E2: OutputPin<Error = E::Error>> Enable for EnablePair<E, E2> {
    type Error = E::Error;
    const HAS_E2: bool = true;

    fn set(&mut self, chips: Chips, high: bool) -> Result<(), E::Error> {
        if chips.has(Chips::FIRST) {
            drive(&mut self.0, high)?;
        }
        if chips.has(Chips::SECOND) {
            drive(&mut self.1, high)?;
        }
        Ok(())
    }
}
