//! How much sense some strobes make as traffic to a display, if the wires distorted them in a
//! given way.
//!
//! The measure is surprise, in bits: minus the logarithm of a chance. It knows which instructions
//! programs send and which codes a ROM can show, but no language. Each different byte counts once,
//! so a frame that is sent a thousand times proves no more than one.

mod chances;
mod distortion;
mod noise;
mod novelty;
mod odds;
mod sample;
mod unit;

pub use chances::popularity;
pub(crate) use distortion::{Distortion, Winner};
pub(crate) use odds::{Odds, Sense};
pub(crate) use unit::Unit;

pub use sample::{Sample, pauses};
