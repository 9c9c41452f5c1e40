//! An emulator of HD44780-compatible character LCDs, exact at the pins and in virtual time.
//!
//! A [`Bench`] hands out embedded-hal 1.0 pins, buses and delays, so any driver runs on it in
//! `cargo test`. It shows what the glass would show, and says which of the datasheet's rules the
//! driver broke.
//!
//! ```
//! use embedded_hal::{delay::DelayNs, i2c::I2c};
//! use textlcd_sim::{Bench, Geometry, Module, Port};
//!
//! let bench = Bench::new(Module::generic(Geometry::SIZE_16X2).with_port(Port::I2c));
//! let (mut i2c, mut delay) = (bench.native_i2c(0x3C), bench.delay());
//!
//! // Your driver goes here. This one is for the RW1063's own I2C port.
//! i2c.write(0x3C, &[0x00, 0x38, 0x0C, 0x01])?;
//! delay.delay_ms(2);
//! i2c.write(0x3C, b"\x40Hello")?;
//!
//! bench.assert_rows(["Hello", ""]);
//! bench.assert_no_findings();
//! # Ok::<(), textlcd_sim::BusError>(())
//! ```
//!
//! | For | Use |
//! |---|---|
//! | Testing a driver, or firmware above one | [`Bench`], [`Fault`] |
//! | Replaying levels from a capture or a simulator | [`Emulator`], [`Levels`] |
//! | A slow chip, a cold start, a capture that begins late | [`Settings`] |
//! | The text and the dots | [`Snapshot`] |
//! | The module as SVG, PNG or in a terminal | [`picture`] |
//! | What to change | [`Diagnosis`], [`Cause`] |
//! | What went wrong | [`Finding`], [`Rule`], [`Margin`], [`Event`] |
//!
//! It models the HD44780U, ST7066U, RW1063, ST7032 and AiP31068 from their datasheets.
//! The named modules are in [`spec`]. The feature `png` adds PNG pictures.

mod bench;
mod board;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod choice;
mod controller;
mod diagnosis;
mod emulator;
mod event;
mod glass;
pub mod picture;
mod pins;
mod port;
mod recording;
mod rules;
mod sense;
mod settings;
mod time;
mod word;

pub use bench::{
    Bench, BusError, Counters, Delay, Fault, Gpio, I2cBus, InfallibleGpio, ParallelPins, SpiBus,
    SpiDevice, When, block_on,
};
pub use diagnosis::{Cause, CauseKind, Diagnosis};
pub use emulator::Emulator;
pub use event::{Address, Event, EventKind};
pub use glass::Snapshot;
pub use pins::{Level, Levels, Pin};
pub use port::I2cEvent;
// For textlcd-capture, which infers a wiring with them.
#[doc(hidden)]
pub use port::{ControlBytes, I2cDecoder, PortExpander};
pub use rules::{Finding, Limit, Margin, Rule, Severity, Verdict};
pub use settings::{Connection, Settings, Start};
pub use textlcd_spec as spec;
#[doc(no_inline)]
pub use textlcd_spec::{Geometry, Module, Port, Rom, Wiring};
pub use time::Time;
#[doc(hidden)]
pub use {
    bench::Transaction,
    diagnosis::{Explainer, Explanation, Observation, is_for_st7032},
    rules::{list, unshifted_address},
    sense::{Sample, pauses, popularity},
    word::Word,
};
