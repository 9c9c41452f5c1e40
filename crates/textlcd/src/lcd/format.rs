//! `write!` and `uwrite!`.

use core::fmt;

use arrayvec::ArrayString;
use embedded_hal::delay::DelayNs;

use crate::{Bus, Error, Lcd};

/// Formatted text is gathered before it is sent. That makes one I2C transaction of it, and a
/// formatter could not wait for an async bus. This holds a 40x4 of ASCII, or a 20x4 of Cyrillic.
pub(super) type Formatted = ArrayString<192>;

impl<B: Bus, D: DelayNs> Lcd<B, D> {
    /// What `write!` calls. It returns the cause of a failure, which [`fmt::Write`] cannot.
    pub fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) -> Result<(), Error<B::Error>> {
        let before = self.engine.state;
        let mut text = Formatted::new();
        let mut gatherer = Gatherer {
            lcd: self,
            text: &mut text,
            sent: Ok(()),
        };
        let formatted = fmt::write(&mut gatherer, arguments).map_err(|fmt::Error| Error::Format);
        let result = gatherer
            .sent
            .and(formatted)
            .and_then(|()| self.write_str(&text));
        if result.is_err() && self.engine.state.needs_resync() {
            // What did arrive of a long text is part of a call that counts as not made.
            self.engine.state = before;
            self.engine.state.request_resync();
        }
        result
    }
}

/// Sends what does not fit, and keeps the first error.
struct Gatherer<'a, B: Bus, D> {
    lcd: &'a mut Lcd<B, D>,
    text: &'a mut Formatted,
    sent: Result<(), Error<B::Error>>,
}

impl<B: Bus, D: DelayNs> fmt::Write for Gatherer<'_, B, D> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        if self.sent.is_ok() && self.text.try_push_str(piece).is_err() {
            self.sent = self
                .lcd
                .write_str(self.text)
                .and_then(|()| self.lcd.write_str(piece));
            self.text.clear();
        }
        self.sent.as_ref().copied().map_err(|_| fmt::Error)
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
