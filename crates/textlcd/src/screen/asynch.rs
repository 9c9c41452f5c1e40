//! The async screen.

use core::{
    ops::{Deref, DerefMut},
    time::Duration,
};

use embedded_hal_async::delay::DelayNs;
use textlcd_spec::Module;

use super::flush::{Flusher, scratch};
use super::{Canvas, Cell, DEFAULT_CELLS, Progress};
use crate::{
    AsyncBus, Config, Error,
    bus::Adjustment,
    engine::{Engine, State, configure},
};

/// [`Screen`](super::Screen) on embedded-hal-async, with the same waveform.
///
/// Any future may be dropped: the next flush is then a resync.
#[derive(Debug)]
pub struct AsyncScreen<B, D, const CELLS: usize = DEFAULT_CELLS> {
    engine: Engine<B, D>,
    flusher: Flusher,
    canvas: Canvas<[Cell; CELLS]>,
}

impl<B: AsyncBus, D: DelayNs> AsyncScreen<B, D> {
    /// See [`Screen::new`](super::Screen::new).
    pub async fn new(bus: B, delay: D, module: Module) -> Result<Self, Error<B::Error>> {
        Self::with_config(bus, delay, module, Config::default()).await
    }

    /// See [`Screen::with_config`](super::Screen::with_config).
    pub async fn with_config(
        bus: B,
        delay: D,
        module: Module,
        config: Config,
    ) -> Result<Self, Error<B::Error>> {
        Self::with_capacity(bus, delay, module, config).await
    }
}

impl<B: AsyncBus, D: DelayNs, const CELLS: usize> AsyncScreen<B, D, CELLS> {
    /// See [`Screen::with_capacity`](super::Screen::with_capacity).
    pub async fn with_capacity(
        mut bus: B,
        delay: D,
        module: Module,
        config: Config,
    ) -> Result<Self, Error<B::Error>> {
        let profile = configure(&mut bus, &module, &config)?;
        Canvas::<[Cell; CELLS]>::check_room(&module)?;
        let mut engine = Engine::new(bus, delay, &module, &config, profile.width);
        if !config.take_over {
            engine.delay.delay_us(config.power_on_wait_us()).await;
            engine.send_async(&mut State::next_resync_op).await?;
        }
        Ok(Self {
            canvas: Canvas::new(&module, &config),
            flusher: Flusher::new(profile.costs),
            engine,
        })
    }

    /// See [`Screen::flush`](super::Screen::flush).
    pub async fn flush(&mut self) -> Result<(), Error<B::Error>> {
        let (mut scratch, state) = (scratch::<CELLS>(), &mut self.engine.state);
        let mut flush = self.flusher.begin(&mut self.canvas, &mut scratch, state);
        self.engine.send_async(&mut flush).await?;
        flush.end(Progress::Done);
        Ok(())
    }

    /// See [`Screen::flush_within`](super::Screen::flush_within).
    pub async fn flush_within(&mut self, budget: Duration) -> Result<Progress, Error<B::Error>> {
        let (mut scratch, state) = (scratch::<CELLS>(), &mut self.engine.state);
        let flush = self.flusher.begin(&mut self.canvas, &mut scratch, state);
        let mut flush = flush.within(budget);
        self.engine.send_async(&mut flush).await?;
        flush.end()
    }

    /// See [`Screen::resync`](super::Screen::resync).
    pub async fn resync(&mut self) -> Result<(), Error<B::Error>> {
        self.request_resync();
        self.flush().await
    }

    /// See [`Screen::set_contrast`](super::Screen::set_contrast).
    pub async fn set_contrast(&mut self, level: u8) -> Result<(), Error<B::Error>> {
        let mut feed = self.engine.adjust(Adjustment::Contrast(level))?;
        self.engine.send_async(&mut feed).await
    }

    /// See [`Screen::set_colour`](super::Screen::set_colour).
    pub async fn set_colour(&mut self, colour: [u8; 3]) -> Result<(), Error<B::Error>> {
        let mut feed = self.engine.adjust(Adjustment::Colour(colour))?;
        self.engine.send_async(&mut feed).await
    }

    /// Gives back the bus and the delay. The display keeps what it shows.
    pub fn release(self) -> (B, D) {
        (self.engine.bus, self.engine.delay)
    }
}

impl<B, D, const CELLS: usize> Deref for AsyncScreen<B, D, CELLS> {
    type Target = Canvas;

    fn deref(&self) -> &Canvas {
        &self.canvas
    }
}

impl<B, D, const CELLS: usize> DerefMut for AsyncScreen<B, D, CELLS> {
    fn deref_mut(&mut self) -> &mut Canvas {
        &mut self.canvas
    }
}
