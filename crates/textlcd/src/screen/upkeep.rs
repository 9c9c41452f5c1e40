//! Healing, and other requests that the next flush carries out before it sends the frame.

use textlcd_spec::{FontSize, Lines};

use super::{Canvas, Glyph, cell::Symbol};
use crate::engine::State;

#[derive(Clone, Copy, Debug)]
pub(super) struct Upkeep {
    pub resync_due: bool,
    function: Option<(Lines, FontSize)>,
    /// The flushes from one resync to the next, or 0, and those finished since the last.
    period: u16,
    flushes: u16,
}

impl Upkeep {
    pub const NONE: Self = Self {
        resync_due: false,
        function: None,
        period: 0,
        flushes: 0,
    };

    pub fn before_flush(&mut self, state: &mut State) {
        if let Some((lines, font)) = self.function.take() {
            state.set_function(lines == Lines::Two, font == FontSize::Tall);
        }
        if self.resync_due || (self.period > 0 && self.flushes >= self.period) {
            state.request_repair();
            self.resync_due = false;
            self.flushes = 0;
        }
    }

    /// Only finished flushes count, or one with a small budget could heal for ever.
    pub fn after_finished_flush(&mut self) {
        self.flushes = self.flushes.saturating_add(1);
    }
}

/// Upkeep.
impl Canvas {
    /// Makes the next flush a [`resync`](super::Screen::resync), which
    /// [`flush_within`](super::Screen::flush_within) spreads over as many calls as it needs.
    pub fn request_resync(&mut self) {
        self.upkeep.resync_due = true;
    }

    /// Makes one flush in every `flushes` a resync, or none for 0. A flush that is spread over
    /// several calls counts once.
    pub fn resync_every(&mut self, flushes: u16) {
        self.upkeep.period = flushes;
    }

    /// Sets the controller's N and F bits, which otherwise suit the glass. The next flush is a
    /// resync. With the tall font, glyphs and widgets do not show properly.
    pub fn set_function(&mut self, lines: Lines, font: FontSize) {
        self.upkeep.function = Some((lines, font));
    }

    /// Takes the display to hold what [`codes`](Self::codes) and [`glyphs`](Self::glyphs) gave an
    /// earlier program, and draws the same. Flushes then send only what is drawn over it.
    ///
    /// It is for a screen that has taken over a running display, which is otherwise rewritten.
    pub fn assume(&mut self, codes: &[u8], glyphs: &[Glyph; 8]) {
        for (cell, &code) in self.cells.iter_mut().zip(codes) {
            cell.symbol = Symbol::from_code(code);
            cell.shown = cell.symbol.code().unwrap_or(code);
        }
        self.slots.assume(glyphs);
        self.upkeep.resync_due = codes.len() < usize::from(self.geometry.cells());
    }
}
