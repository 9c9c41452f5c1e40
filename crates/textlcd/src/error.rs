//! What can go wrong, with its cause and its cure.

use core::fmt::{self, Debug, Display, Formatter};

use textlcd_spec::WiringError;

/// Why a call failed. `E` is the HAL's error, which is passed on unchanged.
///
/// After [`Bus`](Self::Bus), [`NoAck`](Self::NoAck) or [`BusyTimeout`](Self::BusyTimeout) the next
/// call makes a resync first. A call that is refused for another reason moves no pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
// With a shorter tag the rest is moved unaligned, for which a Cortex-M0 links `memcpy`.
#[repr(usize)]
pub enum Error<E> {
    /// The bus or a pin failed.
    Bus(E),
    /// An I2C transfer was not acknowledged.
    NoAck {
        /// The 7-bit address.
        address: u8,
        /// What the HAL reported.
        cause: E,
    },
    /// The busy flag stayed set for twice the wait after Clear.
    BusyTimeout,
    /// The module, the bus and the settings do not fit together.
    Setup(SetupError),
    /// The glass has no such cell.
    OffGlass {
        /// The row asked for, from 0.
        row: u8,
        /// The column asked for, from 0.
        col: u8,
    },
    /// The custom glyphs are numbered 0 to 7.
    NoSuchSlot {
        /// The slot asked for.
        slot: u8,
    },
    /// A glyph has at most 8 rows, or 11 in the tall font.
    GlyphTooTall,
    /// All eight glyph slots are in use.
    NoFreeSlot,
    /// The bus cannot read.
    WriteOnly,
    /// A resync is due, which loses the address that raw data was to go to or come from.
    AddressLost,
    /// A time budget is too short for the next step.
    BudgetTooSmall {
        /// What that step takes.
        needed_us: u32,
    },
    /// A formatted value reported an error, or an async `write!` made more text than it can hold.
    Format,
    /// The module has no such setting: only an ST7032 takes a contrast, and only an RGB light a colour.
    NotAdjustable,
}

/// Why a display cannot be driven as it was described.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum SetupError {
    /// The chip cannot have this 7-bit I2C address.
    Address(u8),
    /// The bus clock is zero, or faster than the controller's port allows.
    BusClock,
    /// A Function Set does not match the number of data lines.
    BusWidth,
    /// The glass has two controllers, and the bus has no E2.
    NeedsE2,
    /// The tall font needs glass that is driven as one line, and a controller other than the ST7032.
    TallFont,
    /// The largest I2C message cannot hold one byte for the module.
    MessageTooShort {
        /// The length that would do.
        needed: u8,
    },
    /// A wiring for a 74HC595 was given to an I2C bus, or the reverse.
    WrongExpander,
    /// The wiring is impossible.
    Wiring(WiringError),
    /// The glass has more cells than the screen's buffer.
    BufferTooSmall {
        /// The cells of the glass.
        cells: u8,
    },
    /// The module has an ST7032, and the bus is not inside [`St7032`](crate::St7032).
    NeedsSt7032,
    /// The driver cannot reach this controller on this bus: an AiP31068's SPI port has nine bits.
    NoSuchPort,
}

/// The error of a bus that has a pin beside it: [`NativeSpi`](crate::NativeSpi) with its RS, or
/// [`Backlit`](crate::Backlit). It prints as the error inside it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum BusOrPin<B, P> {
    /// The bus failed.
    Bus(B),
    /// The pin failed.
    Pin(P),
}

impl<E> Error<E> {
    /// Converts the HAL's error and keeps everything else, so that code which picks its bus at
    /// run time can have one error type.
    pub fn map<F>(self, convert: impl FnOnce(E) -> F) -> Error<F> {
        match self {
            Self::Bus(cause) => Error::Bus(convert(cause)),
            Self::NoAck { address, cause } => Error::NoAck {
                address,
                cause: convert(cause),
            },
            Self::BusyTimeout => Error::BusyTimeout,
            Self::Setup(error) => Error::Setup(error),
            Self::OffGlass { row, col } => Error::OffGlass { row, col },
            Self::NoSuchSlot { slot } => Error::NoSuchSlot { slot },
            Self::GlyphTooTall => Error::GlyphTooTall,
            Self::NoFreeSlot => Error::NoFreeSlot,
            Self::WriteOnly => Error::WriteOnly,
            Self::AddressLost => Error::AddressLost,
            Self::BudgetTooSmall { needed_us } => Error::BudgetTooSmall { needed_us },
            Self::Format => Error::Format,
            Self::NotAdjustable => Error::NotAdjustable,
        }
    }
}

impl<E> From<SetupError> for Error<E> {
    fn from(error: SetupError) -> Self {
        Self::Setup(error)
    }
}

impl<E: Debug> Display for Error<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(cause) => write!(f, "the bus failed: {cause:?}"),
            Self::NoAck { address, cause } => {
                // The same three jumpers give a PCF8574 and a PCF8574A addresses 0x18 apart.
                let twin = address ^ 0x18;
                write!(
                    f,
                    "nothing answers at I2C address {address:#04X} ({cause:?}): check the wires, \
                     try {twin:#04X} if it is a PCF8574, or look for the display with textlcd::detect::scan"
                )
            }
            Self::BusyTimeout => {
                f.write_str("the busy flag does not clear: check the supply, R/W, E and DB7")
            }
            Self::Setup(error) => Display::fmt(error, f),
            Self::OffGlass { row, col } => {
                write!(
                    f,
                    "row {row}, column {col} is off the glass; both count from 0"
                )
            }
            Self::NoSuchSlot { slot } => write!(f, "there is no glyph slot {slot}: use 0 to 7"),
            Self::GlyphTooTall => f.write_str("a glyph has at most 8 rows, or 11 in the tall font"),
            Self::NoFreeSlot => f.write_str("all eight glyph slots are in use"),
            Self::WriteOnly => {
                f.write_str("this bus cannot read: that needs R/W wired to a pin or a PCF8574")
            }
            Self::AddressLost => f.write_str("an error has lost the address: set it again first"),
            Self::BudgetTooSmall { needed_us } => {
                write!(
                    f,
                    "the time budget is too small: the next step takes {needed_us} µs"
                )
            }
            Self::NotAdjustable => f.write_str(
                "only an ST7032 takes a contrast, and only a module with an RGB light a colour",
            ),
            Self::Format => f.write_str("a value could not be formatted, or made too long a text"),
        }
    }
}

impl<E: Debug> core::error::Error for Error<E> {}

impl Display for SetupError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Address(address) => {
                write!(f, "this chip cannot have I2C address {address:#04X}: ")?;
                match address >> 1 {
                    meant @ (0x20..=0x27 | 0x38..=0x3F) => {
                        write!(f, "addresses have seven bits, so try {meant:#04X}")
                    }
                    _ => f.write_str(
                        "expanders use 0x20 to 0x27, a PCF8574A 0x38 to 0x3F, \
                         an RW1063 0x3C to 0x3F, and an ST7032 or AiP31068 0x3E",
                    ),
                }
            }
            Self::BusClock => f.write_str(
                "the bus clock is zero or too fast: an RW1063 takes 400 kHz on I2C, \
                 and on SPI 2 MHz at 5 V or 1.5 MHz at 3.3 V",
            ),
            Self::BusWidth => f.write_str("that Function Set does not match the data lines"),
            Self::NeedsE2 => f.write_str("this glass has two controllers: the bus needs an E2"),
            Self::TallFont => f.write_str("the tall font needs glass that is driven as one line"),
            Self::MessageTooShort { needed } => {
                write!(f, "this bus needs I2C messages of at least {needed} bytes")
            }
            Self::NeedsSt7032 => {
                f.write_str("an ST7032 stays blank unless its bus is inside textlcd::St7032")
            }
            Self::NoSuchPort => {
                f.write_str("an AiP31068's SPI port has words of nine bits: use its I2C port")
            }
            Self::WrongExpander => {
                f.write_str("a 74HC595 wiring needs ShiftRegister, and any other needs Backpack")
            }
            Self::Wiring(error) => Display::fmt(&error, f),
            Self::BufferTooSmall { cells } => {
                write!(
                    f,
                    "the glass has {cells} cells: use Screen::<_, _, {cells}>::with_capacity"
                )
            }
        }
    }
}

impl core::error::Error for SetupError {}

impl<B: Display, P: Display> Display for BusOrPin<B, P> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(cause) => cause.fmt(f),
            Self::Pin(cause) => cause.fmt(f),
        }
    }
}

impl<B: core::error::Error, P: core::error::Error> core::error::Error for BusOrPin<B, P> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match self {
            Self::Bus(cause) => cause.source(),
            Self::Pin(cause) => cause.source(),
        }
    }
}
