//! A display to draw on, shared with other processes if it is real.

use std::{
    process,
    time::{SystemTime, UNIX_EPOCH},
};

use anyhow::Result;
use textlcd::Canvas;
use textlcd_sim::{Bench, Finding, Snapshot};

use super::{
    cache::{Cache, Contents},
    look::Look,
    surface::{Start, Surface},
};
use crate::{device::Device, icons};

pub struct Display {
    device: Device,
    surface: Box<dyn Surface>,
    cache: Option<Cache>,
    /// What this run left on the display.
    contents: Contents,
}

impl Display {
    /// Takes the display over as the last run left it, or else starts it afresh.
    pub fn start(device: Device, look: Look) -> Result<Self> {
        let module = device.module();
        look.check(module)?;
        let _lock = device.lock()?;
        let cache = Cache::of(&device);
        let found = cache.as_ref().and_then(Cache::load);
        let take_over = found.is_some();
        let mut contents = found.unwrap_or_else(|| Contents::blank(module));
        contents.writer = name_of_this_run();
        contents.backlight = look.backlight().unwrap_or(contents.backlight);
        contents.colour = look.colour.or(contents.colour);
        contents.contrast = look.contrast.or(contents.contrast);
        Self::start_with(device, cache, contents, take_over)
    }

    fn start_with(
        device: Device,
        cache: Option<Cache>,
        contents: Contents,
        take_over: bool,
    ) -> Result<Self> {
        if let (Some(cache), true) = (&cache, take_over) {
            cache.store(&contents);
        }
        let surface = device.connect(Start {
            module: device.module(),
            take_over,
            contents: &contents,
        })?;
        let mut display = Self {
            device,
            surface,
            cache,
            contents,
        };
        if take_over {
            display.repaint_as_remembered();
        } else {
            display.remember();
        }
        Ok(display)
    }

    /// Draws and flushes under the lock. `backlight` is `None` to leave it as it is.
    pub fn update(
        &mut self,
        backlight: Option<bool>,
        draw: impl FnOnce(&mut Canvas) -> Result<()>,
    ) -> Result<()> {
        let _lock = self.device.lock()?;
        self.catch_up_with_other_runs()?;
        self.contents.backlight = backlight.unwrap_or(self.contents.backlight);
        let canvas = self.surface.canvas_mut();
        canvas.set_backlight(self.contents.backlight);
        draw(canvas)?;
        self.surface.flush()?;
        let canvas = self.surface.canvas();
        self.contents.codes = canvas.codes().collect();
        self.contents.glyphs = canvas.glyphs();
        self.remember();
        Ok(())
    }

    /// Another run may have been killed in the middle of a byte, so nothing it did is trusted.
    /// For the same reason this run signs the record before it moves a pin.
    fn catch_up_with_other_runs(&mut self) -> Result<()> {
        let Some(cache) = &self.cache else {
            return Ok(());
        };
        let before = (self.contents.colour, self.contents.contrast);
        match cache.load() {
            Some(found) if found.writer == self.contents.writer => return Ok(()),
            Some(found) => {
                self.contents = Contents {
                    writer: self.contents.writer.clone(),
                    ..found
                };
            }
            None => {}
        }
        self.remember();
        self.repaint_as_remembered();
        if (self.contents.colour, self.contents.contrast) != before {
            self.surface.adjust(&self.contents)?;
        }
        Ok(())
    }

    fn repaint_as_remembered(&mut self) {
        let canvas = self.surface.canvas_mut();
        canvas.assume(&self.contents.codes, &self.contents.glyphs);
        canvas.request_resync();
    }

    fn remember(&self) {
        if let Some(cache) = &self.cache {
            cache.store(&self.contents);
        }
    }

    pub fn device(&self) -> &Device {
        &self.device
    }

    /// For measuring and asking. Draw in [`update`](Self::update).
    pub fn canvas(&self) -> &Canvas {
        self.surface.canvas()
    }

    pub fn backlight(&self) -> bool {
        self.contents.backlight
    }

    pub fn findings(&self) -> Vec<Finding> {
        self.device.bench().map(Bench::findings).unwrap_or_default()
    }

    /// The rows of its snapshot, with each custom glyph as the character that it was drawn for.
    pub fn text_of(&self, snapshot: &Snapshot) -> Vec<String> {
        snapshot.rows_with(|glyph| {
            self.canvas()
                .identify(*glyph)
                .or_else(|| icons::identify(glyph))
        })
    }

    /// What it shows. For a real display, that comes from an emulated one that is sent the same.
    pub fn snapshot(&self) -> Result<Snapshot> {
        if let Some(bench) = self.device.bench() {
            return Ok(bench.snapshot());
        }
        let twin = Device::emulating(self.device.module());
        let mut twin = Self::start_with(twin, None, self.contents.clone(), false)?;
        twin.repaint_as_remembered();
        twin.update(None, |_| Ok(()))?;
        twin.snapshot()
    }
}

/// Drops what is remembered of a display that is about to be written to in some other way. Call
/// it with the device locked.
pub fn forget(device: &Device) {
    if let Some(cache) = Cache::of(device) {
        cache.forget();
    }
}

fn name_of_this_run() -> String {
    let now = SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .unwrap_or_default();
    format!("{}-{}", process::id(), now.as_nanos())
}
