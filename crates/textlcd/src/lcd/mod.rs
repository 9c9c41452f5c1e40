//! The unbuffered driver.

#[cfg(feature = "async")]
mod asynch;
mod blocking;
mod format;
mod reads;
mod scripts;
mod text;

#[cfg(feature = "async")]
pub use asynch::AsyncLcd;
pub use blocking::Lcd;
