//! The blocking [`Screen`].

use core::{
    ops::{Deref, DerefMut},
    time::Duration,
};

use embedded_hal::delay::DelayNs;
use textlcd_spec::Module;

use super::flush::{Flusher, scratch};
use super::{Canvas, Cell, DEFAULT_CELLS, Progress};
use crate::{
    Bus, Config, Error,
    bus::Adjustment,
    engine::{Engine, State, configure},
};

/// A display with a buffer: draw on its [`Canvas`], and [`flush`](Self::flush) sends what changed.
///
/// ```
/// use textlcd::{Pcf8574, Screen, WH1602A_GBB_CT};
/// # let bench = textlcd_sim::Bench::new(WH1602A_GBB_CT);
/// # let (i2c, delay, temp) = (bench.pcf8574(0x27), bench.delay(), 21.5);
///
/// let mut screen = Screen::new(Pcf8574::new(i2c, 0x27), delay, WH1602A_GBB_CT)?;
/// write!(screen.row(0), "Бойлер {temp:.1}°C")?;
/// screen.flush()?;
/// # assert_eq!(bench.snapshot().codes()[0][..3], [0xA0, b'o', 0xB9]);
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
///
/// `CELLS` is the room in the buffer, at three bytes a cell. For glass of more than 32 cells, see
/// [`with_capacity`](Self::with_capacity).
#[derive(Debug)]
pub struct Screen<B, D, const CELLS: usize = DEFAULT_CELLS> {
    engine: Engine<B, D>,
    flusher: Flusher,
    canvas: Canvas<[Cell; CELLS]>,
}

impl<B: Bus, D: DelayNs> Screen<B, D> {
    /// Starts and clears a display of up to 32 cells, with timing that is safe for any module.
    #[inline]
    pub fn new(bus: B, delay: D, module: Module) -> Result<Self, Error<B::Error>> {
        Self::with_config(bus, delay, module, Config::default())
    }

    /// Starts a display of up to 32 cells. One that is [taken over](Config::with_take_over) is left
    /// alone until the first flush, which is a [`resync`](Self::resync).
    #[inline]
    pub fn with_config(
        bus: B,
        delay: D,
        module: Module,
        config: Config,
    ) -> Result<Self, Error<B::Error>> {
        Self::with_capacity(bus, delay, module, config)
    }
}

impl<B: Bus, D: DelayNs, const CELLS: usize> Screen<B, D, CELLS> {
    /// Starts a display of up to `CELLS` cells: `Screen::<_, _, 80>::with_capacity` for a 20x4, and 160
    /// for any glass. Too few is an error before any pin moves.
    #[inline]
    pub fn with_capacity(
        mut bus: B,
        delay: D,
        module: Module,
        config: Config,
    ) -> Result<Self, Error<B::Error>> {
        let profile = configure(&mut bus, &module, &config)?;
        Canvas::<[Cell; CELLS]>::check_room(&module)?;
        let mut engine = Engine::new(bus, delay, &module, &config, profile.width);
        // After a take-over the first flush is a resync, which includes the start-up.
        if !config.take_over {
            engine.delay.delay_us(config.power_on_wait_us());
            engine.send(&mut State::next_resync_op)?;
        }
        Ok(Self {
            canvas: Canvas::new(&module, &config),
            flusher: Flusher::new(profile.costs),
            engine,
        })
    }

    /// Makes the display show the canvas, by the cheapest sequence for this bus. After an error,
    /// the next flush is a [`resync`](Self::resync).
    pub fn flush(&mut self) -> Result<(), Error<B::Error>> {
        let (mut scratch, state) = (scratch::<CELLS>(), &mut self.engine.state);
        let mut flush = self.flusher.begin(&mut self.canvas, &mut scratch, state);
        self.engine.send(&mut flush)?;
        flush.end(Progress::Done);
        Ok(())
    }

    /// Flushes for no longer than `budget`, counted in bus time and waits. You may draw between
    /// calls. A budget too small for the next step is [`Error::BudgetTooSmall`].
    pub fn flush_within(&mut self, budget: Duration) -> Result<Progress, Error<B::Error>> {
        let (mut scratch, state) = (scratch::<CELLS>(), &mut self.engine.state);
        let flush = self.flusher.begin(&mut self.canvas, &mut scratch, state);
        let mut flush = flush.within(budget);
        self.engine.send(&mut flush)?;
        flush.end()
    }

    /// Flushes to a display that noise or a power cut may have left in any state. It restores the
    /// nibble phase, modes, glyphs, text and cursor, without a read, a Clear or switching off.
    pub fn resync(&mut self) -> Result<(), Error<B::Error>> {
        self.request_resync();
        self.flush()
    }

    /// Sets the contrast, as [`Lcd::set_contrast`](crate::Lcd::set_contrast) does. It is sent at once,
    /// unless a resync is due, which then carries it.
    pub fn set_contrast(&mut self, level: u8) -> Result<(), Error<B::Error>> {
        let mut feed = self.engine.adjust(Adjustment::Contrast(level))?;
        self.engine.send(&mut feed)
    }

    /// Sets the light's colour, as [`Lcd::set_colour`](crate::Lcd::set_colour) does. It is sent at once,
    /// unless a resync is due, which then carries it.
    pub fn set_colour(&mut self, colour: [u8; 3]) -> Result<(), Error<B::Error>> {
        let mut feed = self.engine.adjust(Adjustment::Colour(colour))?;
        self.engine.send(&mut feed)
    }

    /// Gives back the bus and the delay. The display keeps what it shows.
    pub fn release(self) -> (B, D) {
        (self.engine.bus, self.engine.delay)
    }
}

impl<B, D, const CELLS: usize> Deref for Screen<B, D, CELLS> {
    type Target = Canvas;

    fn deref(&self) -> &Canvas {
        &self.canvas
    }
}

impl<B, D, const CELLS: usize> DerefMut for Screen<B, D, CELLS> {
    fn deref_mut(&mut self) -> &mut Canvas {
        &mut self.canvas
    }
}
