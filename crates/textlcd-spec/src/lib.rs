//! The datasheets of HD44780-compatible character LCDs as data: instructions, timing, character
//! ROMs, row addresses, backpack wirings, modules and [`part`] numbers. No I/O and no allocator.
//!
//! ```
//! use textlcd_spec::{Execution, Instruction, WH1602A_GBB_CT};
//!
//! let module = WH1602A_GBB_CT;
//! assert_eq!(module.rom().encode('Ж'), Some(0xA3));
//!
//! let second_row = module.geometry().locate(1, 0).unwrap();
//! assert_eq!(Instruction::SetDdramAddress(second_row.address).encode(), 0xC0);
//!
//! // The 37 µs of the instruction table stretch to 52.6 µs on the slowest chip.
//! let chip = module.controller();
//! assert_eq!(chip.execution_ns(Execution::Short, chip.oscillator().min_khz), 52_579);
//! ```
//!
//! Firmware links only the tables that it uses. The feature `defmt` derives `defmt::Format`.

#![no_std]
#![cfg_attr(target_arch = "avr", feature(asm_experimental_arch))]

mod controller;
mod dimensions;
mod flash;
mod geometry;
mod instruction;
mod light_chip;
mod module;
pub mod modules;
pub mod part;
mod rom;
pub mod st7032;
mod timing;
mod wiring;

pub use controller::{Controller, Execution, Oscillator, ParseControllerError, Supply};
pub use dimensions::{Dimensions, Size};
#[doc(hidden)]
pub use flash::FlashTable;
pub use geometry::{Geometry, Location, ParseGeometryError};
pub use instruction::{BusWidth, Direction, FontSize, Instruction, Lines, Status};
pub use light_chip::LightChip;
pub use module::{
    BacklightColour, Glass, MC21605G12W_VNMLR, Module, Port, RC1602B_BIW_ESV, RC1602B4_LLH_JWV,
    WH1602A_GBB_CT,
};
pub use rom::{ParseRomError, Rom};
pub use timing::{I2cTiming, PinTiming, SpiTiming};
pub use wiring::{Expander, Polarity, Wiring, WiringError};
