//! A [`Screen`] with its bus out of sight, so that the commands need no generics.

use anyhow::Result;
use embedded_hal::delay::DelayNs;
use textlcd::{Bus, Canvas, Config, Error, Screen, St7032};
use textlcd_spec::{Geometry, Module};

use super::cache::Contents;
use crate::device::{BusUser, explain};

const MOST_CELLS: usize = Geometry::SIZE_40X4.cells() as usize;

pub trait Surface {
    fn canvas(&self) -> &Canvas;
    fn canvas_mut(&mut self) -> &mut Canvas;
    fn flush(&mut self) -> Result<()>;
    /// Sets whichever of the colour and the contrast the module has.
    fn adjust(&mut self, contents: &Contents) -> Result<()>;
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

    fn adjust(&mut self, contents: &Contents) -> Result<()> {
        let results = [
            contents.colour.map(|colour| self.set_colour(colour)),
            contents.contrast.map(|level| self.set_contrast(level)),
        ];
        let mut failures = results.into_iter().flatten().filter_map(Result::err);
        let failure = failures.find(|error| !matches!(error, Error::NotAdjustable));
        failure.map_or(Ok(()), |error| Err(explain(error)))
    }
}

/// Starts a [`Surface`] on whichever bus it is given.
pub struct Start<'a> {
    pub module: Module,
    /// The display is already running, and is not to be cleared.
    pub take_over: bool,
    pub contents: &'a Contents,
}

impl BusUser for Start<'_> {
    type Output = Box<dyn Surface>;

    fn with_bus<B, D>(self, bus: B, delay: D, config: Config) -> Result<Self::Output>
    where
        B: Bus + 'static,
        B::Error: std::error::Error + Send + Sync + 'static,
        D: DelayNs + 'static,
    {
        let Contents {
            backlight,
            colour,
            contrast,
            ..
        } = *self.contents;
        let config = config
            .with_take_over(self.take_over)
            .with_backlight(backlight);
        let config = colour.map_or(config, |colour| config.with_colour(colour));
        let config = contrast.map_or(config, |level| config.with_contrast(level));
        let bus = St7032::new(bus);
        let mut screen = Screen::<_, _, MOST_CELLS>::with_capacity(bus, delay, self.module, config)
            .map_err(explain)?;
        screen.enable_fallback_font();
        Ok(Box::new(screen))
    }
}
