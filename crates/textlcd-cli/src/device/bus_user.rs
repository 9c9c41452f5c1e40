//! How the commands get at a bus whose type is only known at run time.

use anyhow::Result;
use embedded_hal::delay::DelayNs;
use textlcd::{Bus, Config};

/// Something to do with a bus, whatever its type.
pub trait BusUser {
    type Output;

    fn with_bus<B, D>(self, bus: B, delay: D, config: Config) -> Result<Self::Output>
    where
        B: Bus + 'static,
        B::Error: std::error::Error + Send + Sync + 'static,
        D: DelayNs + 'static;
}

/// The message for a driver's error. A bus's own error already names the path and the cure.
pub fn explain<E>(error: textlcd::Error<E>) -> anyhow::Error
where
    E: std::error::Error + Send + Sync + 'static,
{
    match error {
        textlcd::Error::Bus(cause) | textlcd::Error::NoAck { cause, .. } => cause.into(),
        other => anyhow::anyhow!("{other}"),
    }
}
