//! The bytes of one write on a serial bus.

use arrayvec::ArrayVec;
use embedded_hal::i2c::{self, ErrorKind};

use crate::{Config, Error, SetupError};

/// A buffer on the stack. It is not zeroed, which would link `memset`.
#[derive(Debug, Default)]
pub struct Message(ArrayVec<u8, { Self::CAPACITY as usize }>);

impl Message {
    /// Holds a row of 16 and its address for a PCF8574. A longer one would save under 1 %.
    const CAPACITY: u8 = 72;

    /// The length past which a message has no room for `step` more bytes. It starts with `first`.
    #[inline(always)]
    pub(super) fn full_at(config: &Config, first: u8, step: u8) -> Result<u8, SetupError> {
        let limit = config.max_message_len.min(Self::CAPACITY.into()) as u8;
        if limit < first {
            return Err(SetupError::MessageTooShort { needed: first });
        }
        Ok(limit.saturating_sub(step))
    }

    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    #[inline(never)]
    pub(super) fn push(&mut self, byte: u8) {
        let pushed = self.0.try_push(byte);
        debug_assert!(pushed.is_ok());
    }

    pub(super) const fn len(&self) -> u8 {
        self.0.len() as u8
    }

    pub(super) const fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub(super) fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.0
    }

    #[inline]
    pub(super) fn send<I: i2c::I2c>(
        &self,
        i2c: &mut I,
        address: u8,
    ) -> Result<(), Error<I::Error>> {
        if self.is_empty() {
            return Ok(());
        }
        i2c.write(address, self.bytes()).map_err(i2c_error(address))
    }

    #[cfg(feature = "async")]
    pub(super) async fn send_async<I: embedded_hal_async::i2c::I2c>(
        &self,
        i2c: &mut I,
        address: u8,
    ) -> Result<(), Error<I::Error>> {
        if self.is_empty() {
            return Ok(());
        }
        i2c.write(address, self.bytes())
            .await
            .map_err(i2c_error(address))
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
