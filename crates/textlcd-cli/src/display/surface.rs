//! A [`Screen`] with its bus out of sight, so that the commands need no generics.

use anyhow::Result;
use embedded_hal::delay::DelayNs;
use textlcd::{Bus, Canvas, Config, Screen};
use textlcd_spec::{Geometry, Module};

use crate::device::{BusUser, explain};

const MOST_CELLS: usize = Geometry::SIZE_40X4.cells() as usize;

pub trait Surface {
    fn canvas(&self) -> &Canvas;
    fn canvas_mut(&mut self) -> &mut Canvas;
    fn flush(&mut self) -> Result<()>;
}

impl<B, D> Surface for Screen<B, D, MOST_CELLS>
where
    B: Bus,
    B::Error: std::error::Error + Send + Sync + 'static,
    D: DelayNs,
{
    fn canvas(&self) -> &Canvas {
        self
    }

    fn canvas_mut(&mut self) -> &mut Canvas {
        self
    }

    fn flush(&mut self) -> Result<()> {
        Screen::flush(self).map_err(explain)
    }
}

/// Starts a [`Surface`] on whichever bus it is given.
pub struct Start {
    pub module: Module,
    /// The display is already running, and is not to be cleared.
    pub take_over: bool,
    pub backlight: bool,
}

impl BusUser for Start {
    type Output = Box<dyn Surface>;

    fn with_bus<B, D>(self, bus: B, delay: D, config: Config) -> Result<Self::Output>
    where
        B: Bus + 'static,
        B::Error: std::error::Error + Send + Sync + 'static,
        D: DelayNs + 'static,
    {
        let config = config
            .with_take_over(self.take_over)
            .with_backlight(self.backlight);
        let mut screen = Screen::<_, _, MOST_CELLS>::with_capacity(bus, delay, self.module, config)
            .map_err(explain)?;
        screen.enable_fallback_font();
        Ok(Box::new(screen))
    }
}
