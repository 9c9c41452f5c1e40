//! All that the input has asked the display to show.

use std::time::Instant;

use textlcd::{
    Canvas,
    screen::{DrawError, Glyph},
};
use textlcd_spec::{FontSize, Geometry, Lines};

use crate::layout::{Row, Window};

#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub view: View,
    pub controls: Controls,
}

/// The text of a frame.
#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub rows: Vec<Row>,
    /// Its row and column within the window.
    pub cursor: (u8, u8),
}

/// What the escapes of `/dev/lcd` set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Controls {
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
    /// Whether the two are the same but for the place of the cursor.
    pub fn looks_like(&self, other: &Self) -> bool {
        self.view.rows == other.view.rows && self.controls == other.controls
    }

    /// Draws the frame with its marquees at `step`, on a canvas that has shown `before`.
    pub fn draw(
        &self,
        canvas: &mut Canvas,
        window: &Window,
        step: Option<usize>,
        before: Option<&Self>,
    ) -> Result<(), DrawError> {
        self.controls
            .apply(canvas, before.map(|before| &before.controls))?;
        window.draw(canvas, &self.view.rows, step)?;
        let (row, col) = self.view.cursor;
        canvas.set_cursor(window.rows.start + row, window.cols.start + col)
    }
}

impl Controls {
    pub fn initial(geometry: Geometry, backlight: bool) -> Self {
        Self {
            modes: Modes::initial(geometry),
            backlight,
            flash_until: None,
            glyphs: [None; 8],
            restarts: 0,
        }
    }

    pub fn is_lit_at(&self, time: Instant) -> bool {
        self.backlight || self.flash_until.is_some_and(|until| time < until)
    }

    fn apply(&self, canvas: &mut Canvas, before: Option<&Self>) -> Result<(), DrawError> {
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
        Ok(())
    }
}
