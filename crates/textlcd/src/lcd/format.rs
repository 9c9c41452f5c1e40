//! `write!` and `uwrite!`.

use core::fmt;

use embedded_hal::delay::DelayNs;

use crate::{Bus, Error, Lcd};

impl<B: Bus, D: DelayNs> Lcd<B, D> {
    /// What `write!` calls. It returns the cause of a failure, which [`fmt::Write`] cannot.
    pub fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) -> Result<(), Error<B::Error>> {
        let before = self.engine.state;
        let mut pieces = Pieces {
            lcd: self,
            result: Ok(()),
        };
        let formatted = fmt::write(&mut pieces, arguments);
        if let Err(error) = pieces.result {
            // The pieces that did arrive are part of a call that counts as not made.
            self.engine.state = before;
            self.engine.state.request_repair();
            return Err(error);
        }
        formatted.map_err(|fmt::Error| Error::Format)
    }
}

/// Sends formatted text piece by piece, and keeps the first error.
struct Pieces<'a, B: Bus, D> {
    lcd: &'a mut Lcd<B, D>,
    result: Result<(), Error<B::Error>>,
}

impl<B: Bus, D: DelayNs> fmt::Write for Pieces<'_, B, D> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.result.is_ok() {
            self.result = self.lcd.write_str(text);
        }
        self.result.as_ref().copied().map_err(|_| fmt::Error)
    }
}

impl<B: Bus, D: DelayNs> fmt::Write for Lcd<B, D> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        Lcd::write_str(self, text).map_err(|_| fmt::Error)
    }
}

#[cfg(feature = "ufmt")]
impl<B: Bus, D: DelayNs> ufmt_write::uWrite for Lcd<B, D> {
    type Error = Error<B::Error>;

    fn write_str(&mut self, text: &str) -> Result<(), Self::Error> {
        Lcd::write_str(self, text)
    }
}

/// Text formatted in advance, since a formatter cannot wait for an async bus.
#[cfg(feature = "async")]
pub(super) struct Formatted {
    len: usize,
    bytes: [u8; Self::CAPACITY],
}

#[cfg(feature = "async")]
impl Formatted {
    /// A 40x4 full of ASCII, or a 20x4 full of Cyrillic, with room to spare.
    const CAPACITY: usize = 192;

    pub fn new(arguments: fmt::Arguments<'_>) -> Option<Self> {
        let mut text = Self {
            len: 0,
            bytes: [0; Self::CAPACITY],
        };
        fmt::write(&mut text, arguments).ok().map(|()| text)
    }

    pub fn as_str(&self) -> Option<&str> {
        str::from_utf8(self.bytes.get(..self.len)?).ok()
    }
}

#[cfg(feature = "async")]
impl fmt::Write for Formatted {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            *self.bytes.get_mut(self.len).ok_or(fmt::Error)? = byte;
            self.len += 1;
        }
        Ok(())
    }
}
