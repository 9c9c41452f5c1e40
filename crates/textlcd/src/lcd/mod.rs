//! The unbuffered driver. Each call is a feed, from `text` or `calls`, that the engine sends.

#[cfg(feature = "async")]
mod asynch;
mod blocking;
mod calls;
mod format;
mod getters;
mod reads;
mod text;

#[cfg(feature = "async")]
pub use asynch::AsyncLcd;
pub use blocking::Lcd;
