//! A driver for character LCDs with an HD44780U, ST7066U, RW1063, ST7032 or AiP31068 controller, or
//! a clone of one, on embedded-hal 1.0. It needs neither `std` nor an allocator, and does not panic.
//!
//! ```
//! use textlcd::{Lcd, Pcf8574, WH1602A_GBB_CT};
//! # let bench = textlcd_sim::Bench::new(WH1602A_GBB_CT);
//! # let (i2c, delay) = (bench.pcf8574(0x27), bench.delay());
//!
//! let mut lcd = Lcd::new(Pcf8574::new(i2c, 0x27), delay, WH1602A_GBB_CT)?;
//! write!(lcd, "Hello\n{} rpm", 1200)?;
//! # bench.assert_rows(["Hello", "1200 rpm"]);
//! # bench.assert_no_findings();
//! # Ok::<(), Box<dyn core::error::Error>>(())
//! ```
//!
//! - [`Lcd`] sends each call straight to the module, and is the smaller.
//! - [`Screen`] draws into a buffer and sends only what changed. It makes glyphs for characters
//!   that the ROM lacks, draws bars and big digits, and restores the text after noise.
//!
//! For a module without a constant of its own, pass [`Module::generic`] with its size. The default
//! timing suits the slowest chip that the makers allow; [`Config`] makes it faster, or slower for
//! a clone.
//!
//! | The module is connected by | Bus |
//! |---|---|
//! | 4 or 8 data pins, with R/W grounded | [`Parallel`] |
//! | the same, with R/W on a pin | [`PolledParallel`] |
//! | the usual I2C backpack | [`Pcf8574`] |
//! | any other PCF8574, MCP23008 or MCP23017 board | [`Backpack`] |
//! | a 74HC595 | [`ShiftRegister`] |
//! | the controller's own I2C or SPI port | [`NativeI2c`], [`NativeSpi`] |
//! | any of those, to an ST7032 | [`St7032`] around that bus |
//! | anything else | [`CustomBus`], on a [`Board`] of your own |
//!
//! [`Backlit`] adds a backlight pin or a [`Dimmer`] to any of them, and [`detect`] finds a backpack.
//!
//! | Feature | Adds |
//! |---|---|
//! | `async` | `AsyncLcd` and `AsyncScreen`, on embedded-hal-async |
//! | `defmt` | `defmt::Format` for errors, settings and instructions |
//! | `ufmt` | `uWrite`, for ufmt's `uwrite!` |

#![no_std]
// To read the source, begin with "Inside the driver" in docs/architecture.md.
// What each `inline(never)` gains is measured in docs/firmware.md.

mod bus;
mod config;
pub mod detect;
mod engine;
mod error;
mod lcd;
pub mod screen;
mod workarounds;

#[doc(no_inline)]
pub use self::{NativeI2c as Rw1063I2c, NativeSpi as Rw1063Spi};
#[cfg(feature = "async")]
pub use bus::{AsyncBoard, AsyncBus, AsyncCustomBus};
pub use bus::{
    Backlit, Backpack, Board, Bus, CustomBus, DataPins, Dimmer, EnablePair, Levels, NativeI2c,
    NativeSpi, Parallel, Pcf8574, PolledParallel, ReadableDataPins, ShiftRegister, St7032,
    Transport,
};
pub use config::Config;
pub use error::{BusOrPin, Error, SetupError};
#[cfg(feature = "async")]
pub use lcd::AsyncLcd;
pub use lcd::Lcd;
#[cfg(feature = "async")]
#[doc(inline)]
pub use screen::AsyncScreen;
#[doc(inline)]
pub use screen::{Canvas, Screen};
pub use textlcd_spec as spec;
#[doc(no_inline)]
pub use textlcd_spec::{
    BusWidth, Controller, Direction, Expander, FontSize, Geometry, Instruction, Lines,
    MC21605G12W_VNMLR, Module, Polarity, Port, RC1602B_BIW_ESV, RC1602B4_LLH_JWV, Rom, Supply,
    WH1602A_GBB_CT, Wiring, WiringError, modules,
};

/// Runs the samples of the manual.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../../README.md")]
    struct Readme;
    #[doc = include_str!("../../../docs/driver.md")]
    struct Driver;
    #[doc = include_str!("../../../docs/screen.md")]
    struct Screen;
    #[doc = include_str!("../../../docs/emulator.md")]
    struct Emulator;
    #[doc = include_str!("../../../docs/modules.md")]
    struct Modules;

    #[doc = include_str!("../../../docs/relatives.md")]
    struct Relatives;
}
