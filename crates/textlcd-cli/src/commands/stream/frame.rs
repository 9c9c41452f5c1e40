//! All that the input has asked the display to show.

use std::time::Instant;

use textlcd::{
    Canvas,
    screen::{DrawError, Glyph},
};
use textlcd_spec::{FontSize, Geometry, Lines};

use super::page::Page;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub page: Page,
    pub modes: Modes,
    pub backlight: bool,
    /// The backlight is lit until then, whatever `backlight` says.
    pub flash_until: Option<Instant>,
    pub glyphs: [Option<Glyph>; 8],
    /// How often the input has asked to start the display again.
    pub restarts: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modes {
    pub display: bool,
    pub underline: bool,
    pub blink: bool,
    pub lines: Lines,
    pub font: FontSize,
}

impl Modes {
    pub fn initial(geometry: Geometry) -> Self {
        Self {
            display: true,
            underline: false,
            blink: false,
            lines: geometry.lines(),
            font: FontSize::Normal,
        }
    }
}

impl Frame {
    /// Draws the frame with its first row at `top`, on a canvas that has shown `before`.
    pub fn draw(
        &self,
        canvas: &mut Canvas,
        top: u8,
        before: Option<&Self>,
    ) -> Result<(), DrawError> {
        let start_up = |modes: Modes, restarts: u64| (modes.lines, modes.font, restarts);
        let started_with = match before {
            Some(before) => start_up(before.modes, before.restarts),
            None => start_up(Modes::initial(canvas.geometry()), 0),
        };
        if start_up(self.modes, self.restarts) != started_with {
            canvas.set_function(self.modes.lines, self.modes.font);
        }
        canvas.set_display(self.modes.display);
        canvas.set_underline(self.modes.underline);
        canvas.set_blink(self.modes.blink);
        for (glyph, slot) in self.glyphs.iter().zip(0..) {
            if let Some(glyph) = glyph {
                canvas.pin_at(slot, *glyph)?;
            }
        }
        self.page.draw(canvas, top)
    }
}
