//! Resyncs, and other requests that the next flush carries out before it sends the frame.

use textlcd_spec::{FontSize, Lines};

use super::Canvas;
use crate::{
    engine::State,
    screen::{Glyph, cell::Symbol},
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Upkeep {
    function: Option<(Lines, FontSize)>,
    /// The flushes from one resync to the next, or 0.
    period: u16,
    /// The flushes to finish before the next resync. It stands still without a period.
    countdown: u16,
}

impl Upkeep {
    pub fn new() -> Self {
        Self {
            function: None,
            period: 0,
            countdown: 1,
        }
    }

    pub fn before_flush(&mut self, state: &mut State) {
        if let Some((lines, font)) = self.function.take() {
            state.set_function(lines, font);
        }
        if self.countdown == 0 {
            state.request_resync();
            self.countdown = self.period.max(1);
        }
    }

    /// Only finished flushes count, or one with a small budget could resync for ever.
    pub fn after_finished_flush(&mut self) {
        self.countdown = self.countdown.saturating_sub(self.period.min(1));
    }
}

/// Upkeep.
impl Canvas {
    /// Makes the next flush a [`resync`](crate::Screen::resync), which
    /// [`flush_within`](crate::Screen::flush_within) spreads over as many calls as it needs.
    pub fn request_resync(&mut self) {
        self.upkeep.countdown = 0;
    }

    /// Makes one flush in every `flushes` a resync, or none for 0. A flush that is spread over
    /// several calls counts once.
    pub fn resync_every(&mut self, flushes: u16) {
        let upkeep = &mut self.upkeep;
        if upkeep.period != flushes && upkeep.countdown > 0 {
            upkeep.countdown = flushes.max(1);
        }
        upkeep.period = flushes;
    }

    /// Sets the controller's N and F bits, which otherwise suit the glass. The next flush is a
    /// resync. The tall font has only the four even glyph slots.
    pub fn set_function(&mut self, lines: Lines, font: FontSize) {
        self.upkeep.function = Some((lines, font));
        let is_tall = (lines, font) == (Lines::One, FontSize::Tall);
        self.glyphs.slots.set_tall_font(is_tall);
    }

    /// Takes the display to hold what [`codes`](Self::codes) and [`glyphs`](Self::glyphs) gave an
    /// earlier program, and draws the same, with each glyph in its slot.
    ///
    /// It is for a screen that [takes over](crate::Config::with_take_over) a running display.
    pub fn assume(&mut self, codes: &[u8], glyphs: &[Glyph; 8]) {
        let mut given = codes.iter();
        for row in 0..self.geometry().rows() {
            for (cell, &code) in self.at(row, 0).cells(0).iter_mut().zip(&mut given) {
                cell.symbol = Symbol::from_code(code);
                cell.set_shown(cell.symbol.code().unwrap_or(code));
            }
        }
        self.glyphs.enable_slots();
        self.glyphs.slots.assume(glyphs);
    }
}
