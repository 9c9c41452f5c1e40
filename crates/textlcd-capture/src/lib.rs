//! Tells from a logic capture what a character LCD showed, and why it misbehaved. It reads the
//! file, infers the bus and which channel is which pin, and replays them on [`textlcd_sim`].
//!
//! ```
//! use textlcd_capture::{Capture, check};
//!
//! // A Linux I2C trace. Capture::open reads the files of analysers and simulators too.
//! let trace = "\
//!     app-7 [000] ..... 1.000000: i2c_write: i2c-1 #0 a=03c f=0000 l=3 [00-38-0c]
//!     app-7 [000] ..... 1.001000: i2c_write: i2c-1 #0 a=03c f=0000 l=6 [40-48-65-6c-6c-6f]
//! ";
//! let report = check(&Capture::from_reader("trace", trace.as_bytes())?)?;
//!
//! assert_eq!(report.snapshot.rows()[0].trim_end(), "Hello");
//! assert_eq!(report.pins, "SDA=SDA,SCL=SCL,address=0x3c,bus=i2c");
//! assert!(report.diagnosis.causes.is_empty() && !report.has_errors());
//! # Ok::<(), textlcd_capture::Error>(())
//! ```
//!
//! [`check`] is the short way. To name the module or some [`Pins`], or to see each instruction,
//! make an [`Inference`] and iterate over its [`Replay`]. Memory does not grow with the file.
//!
//! Messages name the options of `textlcd check`. Here `--pins` is [`Pins`], `--module` is given to
//! [`Inference::replay`], and `--power-on` and `--ignore-timing` are in its [`Settings`].

mod contention;
mod doubt;
mod error;
mod infer;
mod inference;
mod instants;
mod notes;
mod observation;
mod pins;
mod read;
mod replay;
mod report;
mod tape;

pub use error::Error;
pub use infer::Score;
pub use inference::Inference;
pub use notes::{Note, Topic};
pub use pins::{Pins, PinsError};
pub use read::{
    Capture, Change, Changes, Channel, Format, Name, ReadError, ReadErrorKind, Warning,
};
pub use replay::Replay;
pub use report::Report;
pub use textlcd_sim as sim;
use textlcd_sim::{Settings, choice::ModuleChoice};
pub use textlcd_spec as spec;

/// Checks a capture with nothing given: a typical 16x2, which got power long ago.
///
/// # Errors
///
/// If the file is broken, or has no LCD traffic.
pub fn check(capture: &Capture) -> Result<Report, Error> {
    let inference = Inference::new(capture, &Pins::default())?;
    let replay = inference.replay_as(&ModuleChoice::default(), Settings::default());
    Ok(replay.finish()?)
}

/// Runs the samples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/check.md")]
struct Manual;
