//! What the driver can be told about the bus, the delay and the module.

/// Settings beyond the module itself. The defaults are safe for the slowest chip that its maker
/// allows, for I2C at up to 400 kHz, and for a delay that returns up to 1 µs early.
///
/// ```
/// use textlcd::Config;
///
/// const FAST: Config = Config::new().with_bus_clock_hz(100_000).with_exact_delays(true);
/// const SLOW_CLONE: Config = Config::new().with_execution_wait_us(120).with_clear_wait_us(8000);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Config {
    pub(crate) bus_clock_hz: Option<u32>,
    pub(crate) exact_delays: bool,
    delay_margin_us: u16,
    pub(crate) early_polling: bool,
    pub(crate) execution_wait_us: u16,
    pub(crate) clear_wait_us: u16,
    pub(crate) enable_pulse_ns: u16,
    power_on_wait_ms: u16,
    pub(crate) max_message_len: usize,
    pub(crate) backlight: bool,
    pub(crate) contrast: Option<u8>,
    pub(crate) colour: [u8; 3],
    pub(crate) tall_font: bool,
    pub(crate) take_over: bool,
}

impl Config {
    /// The defaults.
    pub const fn new() -> Self {
        Self {
            bus_clock_hz: None,
            exact_delays: false,
            // A delay that counts the edges of a 1 µs tick, as rp2040-hal's does.
            delay_margin_us: 1,
            early_polling: false,
            execution_wait_us: 0,
            clear_wait_us: 0,
            enable_pulse_ns: 0,
            // A supply that comes up 100 ms after the host's, and then the datasheets' 40 ms.
            power_on_wait_ms: 140,
            max_message_len: usize::MAX,
            backlight: true,
            contrast: None,
            colour: [u8::MAX; 3],
            tall_font: false,
            take_over: false,
        }
    }

    /// The I2C or SPI clock. The time that a transfer takes then counts towards each wait, so a
    /// figure below the true one is unsafe. I2C above 400 kHz has to be stated.
    #[must_use]
    pub const fn with_bus_clock_hz(mut self, hz: u32) -> Self {
        self.bus_clock_hz = Some(hz);
        self
    }

    /// Whether the delay never returns early, and its `delay_ns` is quick to call. Otherwise the
    /// driver asks for whole microseconds, and for a [margin](Self::with_delay_margin_us) more than it
    /// needs.
    #[must_use]
    pub const fn with_exact_delays(mut self, exact: bool) -> Self {
        self.exact_delays = exact;
        self
    }

    /// How early the delay can return, which the driver adds to every wait: 1 µs by default. A
    /// delay that counts a timer's ticks can be a whole tick early, so embassy-time on a 32,768 Hz
    /// clock needs 31. This undoes [`with_exact_delays`](Self::with_exact_delays).
    #[must_use]
    pub const fn with_delay_margin_us(mut self, us: u16) -> Self {
        self.delay_margin_us = us;
        self.with_exact_delays(false)
    }

    /// Whether to poll an ST7066U's busy flag after every byte. Sitronix asks for 80 µs before
    /// the first poll, which is longer than a timed wait, so by default that controller is polled
    /// after Clear and Home alone.
    #[must_use]
    pub const fn with_early_polling(mut self, early: bool) -> Self {
        self.early_polling = early;
        self
    }

    /// Lengthens the wait after each byte, from the slowest chip's: 53 µs for an HD44780U. The busy
    /// flag then does not cut it short.
    #[must_use]
    pub const fn with_execution_wait_us(mut self, us: u16) -> Self {
        self.execution_wait_us = us;
        self
    }

    /// Lengthens the wait after Clear and Home, from 4.1 ms for an HD44780U.
    #[must_use]
    pub const fn with_clear_wait_us(mut self, us: u16) -> Self {
        self.clear_wait_us = us;
        self
    }

    /// Lengthens the time that E stays high, the time that it stays low and the set-up of RS, for
    /// long wires or weak pull-ups. On I2C all three last a byte or more anyway.
    #[must_use]
    pub const fn with_enable_pulse_ns(mut self, ns: u16) -> Self {
        self.enable_pulse_ns = ns;
        self
    }

    /// The wait before the first write: 140 ms by default. The datasheets ask for 40 ms from the
    /// moment that the module has power; zero suits one that has long had it.
    #[must_use]
    pub const fn with_power_on_wait_ms(mut self, ms: u16) -> Self {
        self.power_on_wait_ms = ms;
        self
    }

    /// The most bytes in one I2C write, for an adapter with a limit below the driver's own 72.
    #[must_use]
    pub const fn with_max_message_len(mut self, bytes: usize) -> Self {
        self.max_message_len = bytes;
        self
    }

    /// Whether the backlight starts on, as it does by default.
    #[must_use]
    pub const fn with_backlight(mut self, on: bool) -> Self {
        self.backlight = on;
        self
    }

    /// The contrast that an ST7032 starts with: see [`Lcd::set_contrast`](crate::Lcd::set_contrast).
    #[must_use]
    pub const fn with_contrast(mut self, level: u8) -> Self {
        self.contrast = Some(level);
        self
    }

    /// The red, green and blue that an RGB backlight starts with, if not white.
    #[must_use]
    pub const fn with_colour(mut self, colour: [u8; 3]) -> Self {
        self.colour = colour;
        self
    }

    /// Whether to use the 5x11 font, which needs one-line glass. An ST7032 has none.
    #[must_use]
    pub const fn with_tall_font(mut self, tall: bool) -> Self {
        self.tall_font = tall;
        self
    }

    /// Whether to take over a running display and leave its text and glyphs in sight: no power-on
    /// wait, no Clear, and the display is not switched off.
    #[must_use]
    pub const fn with_take_over(mut self, take_over: bool) -> Self {
        self.take_over = take_over;
        self
    }

    pub(crate) const fn power_on_wait_us(&self) -> u32 {
        if self.take_over {
            0
        } else {
            self.power_on_wait_ms as u32 * 1000
        }
    }

    pub(crate) const fn margin_us(&self) -> u16 {
        if self.exact_delays {
            0
        } else {
            self.delay_margin_us
        }
    }
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}
