//! The display that `show` and `stream` draw on, and what they print of it.

mod cache;
mod look;
mod shared;
mod surface;
mod viewer;

pub use look::Look;
pub use shared::{Display, forget};
pub use viewer::{ViewArgs, Viewer};
