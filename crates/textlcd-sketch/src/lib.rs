//! Puts an emulated display on a simulated Arduino Uno or Nano, and says why its sketch misbehaves.
//!
//! It has no processor of its own. A simulator runs the [`flash`] of a `.hex` file, and tells a [`Desk`]
//! what the chip does on its pins and its I2C bus. The desk finds out how the sketch expects the display
//! to be wired, or takes the real [`Hookup`] and holds the sketch to it.
//!
//! ```
//! use textlcd_sim::Time;
//! use textlcd_sketch::{Desk, Setup};
//!
//! // The usual backpack is at 0x27, and this sketch calls the 8-bit form of that address.
//! let mut desk = Desk::new(Setup::default());
//! desk.i2c_start(Time::from_ms(50), 100_000, 0x4E, false);
//! desk.i2c_stop(Time::from_ms(51));
//!
//! let examination = desk.examine(Time::from_ms(100))?;
//! assert_eq!(examination.report.diagnosis.causes[0].kind.name(), "no-ack");
//! # Ok::<(), textlcd_capture::Error>(())
//! ```

mod desk;
mod display;
mod hex;
mod hookup;
mod mismatch;
mod pins;
mod search;

pub use desk::{Desk, Next, Reply, Setup};
pub use display::Examination;
pub use hex::{FirmwareError, LARGEST_FILE, flash, is_for_a_chip};
pub use hookup::{Hookup, HookupError};
pub use pins::{Pins, UnoPin};
