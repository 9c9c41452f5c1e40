//! The bytes of one write on I2C.

use arrayvec::ArrayVec;
use embedded_hal::i2c::{self, ErrorKind, I2c};

use crate::{Config, Error, SetupError};

/// A buffer on the stack. It is not zeroed, which would link `memset`.
#[derive(Debug, Default)]
pub struct Message(pub(super) ArrayVec<u8, { Self::CAPACITY as usize }>);

impl Message {
    /// Holds a row of 16 and its address for a PCF8574. A longer one would save under 1 %.
    const CAPACITY: u8 = 72;

    /// The length past which a message has no room for `step` more bytes. It starts with `first`.
    pub(super) fn full_at(config: &Config, first: u8, step: u8) -> Result<u8, SetupError> {
        let limit = config.max_message_len.min(Self::CAPACITY.into()) as u8;
        if limit < first {
            return Err(SetupError::MessageTooShort { needed: first });
        }
        Ok(limit.saturating_sub(step))
    }

    #[inline(never)]
    pub(super) fn push(&mut self, byte: u8) {
        let pushed = self.0.try_push(byte);
        debug_assert!(pushed.is_ok());
    }

    pub(super) fn is_full(&self, full_at: u8) -> bool {
        self.0.len() > full_at.into()
    }

    pub(super) fn send<I: I2c>(&self, i2c: &mut I, address: u8) -> Result<(), Error<I::Error>> {
        if self.0.is_empty() {
            return Ok(());
        }
        i2c.write(address, &self.0).map_err(i2c_error(address))
    }

    #[cfg(feature = "async")]
    pub(super) async fn send_async<I: embedded_hal_async::i2c::I2c>(
        &self,
        i2c: &mut I,
        address: u8,
    ) -> Result<(), Error<I::Error>> {
        if self.0.is_empty() {
            return Ok(());
        }
        let sent = i2c.write(address, &self.0).await;
        sent.map_err(i2c_error(address))
    }
}

/// The clocks of an I2C byte with its acknowledge bit.
pub(super) const I2C_BYTE: u32 = 9;
/// The clocks around the bytes of a write: START, the address, STOP and the pause after it.
pub(super) const I2C_TRANSACTION: u32 = I2C_BYTE + 2;

pub(crate) fn i2c_error<E: i2c::Error>(address: u8) -> impl FnOnce(E) -> Error<E> {
    move |cause| match cause.kind() {
        ErrorKind::NoAcknowledge(_) => Error::NoAck { address, cause },
        _ => Error::Bus(cause),
    }
}
