//! The async screen.

use core::{
    ops::{Deref, DerefMut},
    time::Duration,
};

use embedded_hal_async::delay::DelayNs;
use textlcd_spec::Module;

use super::{Canvas, Cell, DEFAULT_CELLS, Progress, budget::Budgeted, flush::Flush};
use crate::{
    AsyncBus, Config, Error,
    engine::{Costs, Engine},
};

/// [`Screen`](super::Screen) on embedded-hal-async, with the same waveform.
///
/// Any future may be dropped: the next flush then repairs the display first.
#[derive(Debug)]
pub struct AsyncScreen<B, D, const CELLS: usize = DEFAULT_CELLS> {
    engine: Engine<B, D>,
    costs: Costs,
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
        bus: B,
        delay: D,
        module: Module,
        config: Config,
    ) -> Result<Self, Error<B::Error>> {
        let (mut engine, costs) = Engine::new(bus, delay, &module, &config)?;
        Canvas::<[Cell; CELLS]>::check_room(&module)?;
        if !config.take_over {
            engine.start_async(&config).await?;
        }
        let canvas = Canvas::new(&module, &config);
        Ok(Self {
            engine,
            costs,
            canvas,
        })
    }

    /// See [`Screen::flush`](super::Screen::flush).
    pub async fn flush(&mut self) -> Result<(), Error<B::Error>> {
        let (mut codes, costs) = ([0; CELLS], &self.costs);
        let mut flush = Flush::new(&mut self.canvas, &mut codes, &mut self.engine.state, costs);
        self.engine.drain_async(&mut flush).await?;
        self.canvas.upkeep.after_finished_flush();
        Ok(())
    }

    /// See [`Screen::flush_within`](super::Screen::flush_within).
    pub async fn flush_within(&mut self, budget: Duration) -> Result<Progress, Error<B::Error>> {
        let (mut codes, costs) = ([0; CELLS], &self.costs);
        let flush = Flush::new(&mut self.canvas, &mut codes, &mut self.engine.state, costs);
        let mut flush = Budgeted::new(flush, costs, budget);
        self.engine.drain_async(&mut flush).await?;
        let progress = flush.outcome()?;
        if progress == Progress::Done {
            self.canvas.upkeep.after_finished_flush();
        }
        Ok(progress)
    }

    /// See [`Screen::resync`](super::Screen::resync).
    pub async fn resync(&mut self) -> Result<(), Error<B::Error>> {
        self.request_resync();
        self.flush().await
    }

    /// Gives back the bus and the delay. The display keeps what it shows.
    pub fn release(self) -> (B, D) {
        self.engine.release()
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
