//! A display that `show` and `stream` draw on, shared with other processes if it is real.

mod cache;
mod surface;

use std::{
    io::Write,
    process,
    time::{SystemTime, UNIX_EPOCH},
};

use anyhow::Result;
use textlcd::Canvas;
use textlcd_sim::Snapshot;

use crate::{
    commands::Outcome,
    device::Device,
    output::{self, Format, ScreenArgs, ScreenJson},
};
use cache::{Cache, Contents};
use surface::{Start, Surface};

pub struct Display {
    device: Device,
    surface: Box<dyn Surface>,
    cache: Option<Cache>,
    /// What this run left on the display.
    contents: Contents,
}

impl Display {
    /// Takes the display over as the last run left it, or else starts it afresh.
    pub fn start(device: Device, backlight: Option<bool>) -> Result<Self> {
        let _lock = device.lock()?;
        let module = device.module();
        let cache = Cache::of(&device);
        let found = cache.as_ref().and_then(Cache::load);
        let take_over = found.is_some();
        let mut contents = found.unwrap_or_else(|| Contents::blank(module));
        contents.writer = name_of_this_run();
        contents.backlight = backlight.unwrap_or(contents.backlight);
        if let (Some(cache), true) = (&cache, take_over) {
            cache.store(&contents);
        }
        let surface = device.connect(Start {
            module,
            take_over,
            backlight: contents.backlight,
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
        self.catch_up_with_other_runs();
        self.contents.backlight = backlight.unwrap_or(self.contents.backlight);
        let canvas = self.surface.canvas();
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
    fn catch_up_with_other_runs(&mut self) {
        let Some(cache) = &self.cache else { return };
        match cache.load() {
            Some(found) if found.writer == self.contents.writer => return,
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
    }

    fn repaint_as_remembered(&mut self) {
        let canvas = self.surface.canvas();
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
    pub fn canvas(&mut self) -> &Canvas {
        self.surface.canvas()
    }

    pub fn backlight(&self) -> bool {
        self.contents.backlight
    }

    /// Saves and prints what `args` asks for. A real display is drawn only on request, and the
    /// glass not at all if it is `already_drawn`.
    pub fn report(
        mut self,
        args: &ScreenArgs,
        already_drawn: bool,
        out: &mut dyn Write,
    ) -> Result<Outcome> {
        self.device.finish()?;
        let (snapshot, findings) = match self.device.bench() {
            Some(bench) => (bench.snapshot(), bench.findings()),
            None if args.asks_for_anything() => (self.likeness()?, Vec::new()),
            None => return Ok(Outcome::Clean),
        };
        args.save_pictures(&snapshot)?;
        let canvas = self.surface.canvas();
        let rows = snapshot.rows_with(|glyph| canvas.identify(*glyph));
        if args.format() == Format::Json {
            output::write_json(
                out,
                &ScreenJson::new(&snapshot, &rows, self.device.bus_name(), &findings),
            )?;
        } else {
            if !already_drawn && (self.device.bench().is_some() || args.format_is_given()) {
                args.draw(out, &snapshot, &rows)?;
            }
            output::write_findings(&mut anstream::stderr(), &findings)?;
        }
        Ok(Outcome::of(&findings))
    }

    /// What a real display should be showing, from an emulated one that is sent the same.
    fn likeness(&self) -> Result<Snapshot> {
        let twin = Device::emulating(self.device.module());
        let mut twin = Self::start(twin, Some(self.contents.backlight))?;
        twin.contents = self.contents.clone();
        twin.repaint_as_remembered();
        twin.update(None, |_| Ok(()))?;
        Ok(twin
            .device
            .bench()
            .expect("the twin is emulated")
            .snapshot())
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
