//! What can be made to go wrong, and the error that a driver then sees.

use std::fmt;

use embedded_hal::{digital, i2c, spi};

use crate::Address;

/// Something that goes wrong in the field. See [`Bench::inject`](crate::Bench::inject).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// Noise makes a write pulse on the E that was last used, as soon as the controller is not too
    /// busy to notice. On a serial port it makes a whole byte.
    StrayPulse {
        /// The level of RS.
        rs: bool,
        /// The levels of DB7 to DB0, so a 4-bit bus takes the high nibble.
        data: u8,
    },
    /// The controller misses the next strobe.
    LostPulse,
    /// The next operation or byte fails with [`BusError::Injected`], before it reaches the wires.
    BusError,
    /// Nothing acknowledges the next I2C byte, and the module never sees it.
    NoAck,
    /// The cable is out until [`clear_faults`](crate::Bench::clear_faults), which is then a power cycle.
    Unplugged,
    /// The module and its backpack lose power for an instant, and reset.
    PowerCycle,
    /// A byte of RAM changes, in every controller.
    DamagedRam {
        /// Where.
        address: Address,
        /// To what.
        value: u8,
    },
    /// A bit of RAM keeps one level until it is repaired.
    StuckRamBit {
        /// Where.
        address: Address,
        /// Which bit, 0 to 7.
        bit: u8,
        /// Its level.
        high: bool,
    },
    /// The busy flag reads as set until it is repaired. Writes still work.
    StuckBusyFlag,
    /// A data line keeps one level, in writes and in reads, until it is repaired.
    StuckDataLine {
        /// Which line, 0 for DB0 to 7 for DB7.
        bit: u8,
        /// Its level.
        high: bool,
    },
}

/// A moment to come, by one of the [`Counters`](crate::Counters). Zero is the next of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum When {
    /// Before this strobe, as soon as the one before it is over.
    Strobe(u64),
    /// Just before this pin write, pin read or transaction.
    Operation(u64),
    /// Just before this byte on I2C or SPI.
    Byte(u64),
}

/// The error of the bench's pins and buses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BusError {
    /// Nothing acknowledged this I2C address.
    AddressNoAck(u8),
    /// The device at this I2C address did not acknowledge a byte.
    DataNoAck(u8),
    /// A [`Fault::BusError`].
    Injected,
}

impl fmt::Display for BusError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AddressNoAck(address) => write!(f, "nothing answers at 0x{address:02X}"),
            Self::DataNoAck(address) => write!(f, "0x{address:02X} did not acknowledge a byte"),
            Self::Injected => f.write_str("the test bench injected a bus error"),
        }
    }
}

impl core::error::Error for BusError {}

impl i2c::Error for BusError {
    fn kind(&self) -> i2c::ErrorKind {
        use i2c::{ErrorKind, NoAcknowledgeSource};
        match self {
            Self::AddressNoAck(_) => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address),
            Self::DataNoAck(_) => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data),
            Self::Injected => ErrorKind::Bus,
        }
    }
}

impl spi::Error for BusError {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl digital::Error for BusError {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}
