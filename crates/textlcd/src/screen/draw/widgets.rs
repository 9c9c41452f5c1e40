//! Marquees, bars and big digits. They write characters, so they share glyph slots with text.

use core::fmt::{self, Write};

use super::Area;
use crate::screen::{DrawError, glyphs::blocks};

/// What separates the end of a marquee's text from its start.
const MARQUEE_GAP: &str = "   ";

impl Area<'_> {
    /// Fills the first row with `text`, moved left by `step` cells and round again. Count `step`
    /// up to scroll. Text that fits stands still.
    pub fn marquee(&mut self, text: &str, step: usize) -> Result<(), DrawError> {
        let len = self.canvas.measure(text);
        let scrolls = len > usize::from(self.bounds.width);
        self.draw_rows(|row, rows_above| {
            if rows_above > 0 {
                return Ok(());
            }
            let parts: &[&str] = if scrolls {
                row.flow.skip =
                    (step.checked_rem(len.saturating_add(MARQUEE_GAP.len()))).unwrap_or(0);
                &[text, MARQUEE_GAP, text]
            } else {
                &[text]
            };
            for part in parts {
                part.chars()
                    .filter(|&c| c != '\n')
                    .for_each(|c| row.write(c));
            }
            row.cut = false;
            Ok(())
        })
    }

    /// Fills `value` parts in `max` of the area from the left, to the nearest dot.
    pub fn horizontal_bar(&mut self, value: u32, max: u32) -> Result<(), DrawError> {
        self.canvas.glyphs.enable_slots();
        let width = self.bounds.width;
        self.draw_rows(|row, _| {
            let mut dots = share(value, max, 5 * width);
            for _ in 0..width {
                row.write(blocks::growing(dots));
                dots = dots.saturating_sub(5);
            }
            Ok(())
        })
    }

    /// Fills `value` parts in `max` of the area from the bottom, to the nearest dot.
    pub fn vertical_bar(&mut self, value: u32, max: u32) -> Result<(), DrawError> {
        self.canvas.glyphs.enable_slots();
        let (width, height) = (self.bounds.width, self.bounds.height);
        self.draw_rows(|row, rows_above| {
            let dots_below = 8 * (height - 1 - rows_above);
            let dots = share(value, max, 8 * height).saturating_sub(dots_below);
            (0..width).for_each(|_| row.write(blocks::rising(dots.min(8))));
            Ok(())
        })
    }

    /// Draws digits three cells wide and as tall as the area, from at most four glyph slots.
    ///
    /// `12:34` takes 15 columns. A minus sign and padding are as wide as a digit. Anything else,
    /// such as a point or a unit, is written at its usual size in the bottom row.
    pub fn big_digits(&mut self, text: impl fmt::Display) -> Result<(), DrawError> {
        self.canvas.glyphs.enable_slots();
        let height = self.bounds.height;
        self.draw_rows(|area, row| {
            if height == 1 {
                return write!(area, "{text}");
            }
            let mut slice = BigRow {
                area,
                row,
                height,
                after_digit: false,
                padding: true,
            };
            write!(slice, "{text}").map_err(|_| DrawError::Format)
        })
    }

    fn draw_rows(
        &mut self,
        mut draw: impl FnMut(&mut Area<'_>, u8) -> Result<(), DrawError>,
    ) -> Result<(), DrawError> {
        self.check()?;
        for row in 0..self.bounds.height {
            let mut area = self.single_row(row);
            draw(&mut area, row)?;
            self.cut |= area.cut;
        }
        Ok(())
    }
}

/// `value / max` of `dots`, rounded. More than `max` is all of them; any part of nothing is none.
fn share(value: u32, mut max: u32, dots: u8) -> u8 {
    let mut value = value.min(max);
    // Keeps the product within 32 bits, since 64-bit division is large on small chips.
    while max >= 1 << 23 {
        value >>= 1;
        max >>= 1;
    }
    let rounded = (value * u32::from(dots) + max / 2).checked_div(max);
    rounded.unwrap_or(0) as u8
}

const TOP: u8 = 1;
const UPPER_RIGHT: u8 = 1 << 1;
const LOWER_RIGHT: u8 = 1 << 2;
const BOTTOM: u8 = 1 << 3;
const LOWER_LEFT: u8 = 1 << 4;
const UPPER_LEFT: u8 = 1 << 5;
const MIDDLE: u8 = 1 << 6;

/// The seven segments of 0 to 9.
const DIGITS: textlcd_spec::FlashTable =
    textlcd_spec::flash_table!([0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F]);

/// Writes one row of big text.
struct BigRow<'a, 'b> {
    area: &'a mut Area<'b>,
    row: u8,
    height: u8,
    after_digit: bool,
    /// Whether a space here takes the place of a digit.
    padding: bool,
}

impl BigRow<'_, '_> {
    fn digit(&mut self, segments: u8) {
        let has = |segment| segments & segment != 0;
        // With an odd height one row is in both halves, and the middle bar runs through it.
        let upper = 2 * self.row < self.height;
        let lower = 2 * self.row + 1 >= self.height;
        let top = self.row == 0 && has(TOP);
        let bottom = (self.row + 1 == self.height && has(BOTTOM))
            || (2 * self.row + 2 == self.height && has(MIDDLE));
        let bar = match (top, bottom) {
            (true, true) => blocks::BOTH_BARS,
            (true, false) => blocks::TOP_BAR,
            (false, true) => blocks::BOTTOM_BAR,
            (false, false) if upper && lower && has(MIDDLE) => blocks::MIDDLE_BAR,
            (false, false) => ' ',
        };
        let side = |above, below| {
            let upright = (upper && has(above)) || (lower && has(below));
            if upright { blocks::FULL } else { bar }
        };
        if self.after_digit {
            self.area.write(' ');
        }
        self.area.write(side(UPPER_LEFT, LOWER_LEFT));
        self.area.write(bar);
        self.area.write(side(UPPER_RIGHT, LOWER_RIGHT));
    }

    fn small(&mut self, character: char) {
        let beside_the_middle = (2 * self.row + 1).abs_diff(self.height) <= 2;
        match character {
            '\n' => {}
            ':' if beside_the_middle && 2 * self.row + 1 != self.height => self.area.write('·'),
            ':' => self.area.write(' '),
            _ if self.row + 1 == self.height => self.area.write(character),
            _ => (0..self.area.canvas.cells_for(character)).for_each(|_| self.area.write(' ')),
        }
    }
}

impl Write for BigRow<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            let segments = match character {
                '0'..='9' => DIGITS.get(usize::from(character as u8 - b'0')),
                '-' => Some(MIDDLE),
                ' ' if self.padding => Some(0),
                _ => None,
            };
            match segments {
                Some(segments) => self.digit(segments),
                None => self.small(character),
            }
            self.after_digit = segments.is_some();
            self.padding = character == ':' || segments == Some(0);
        }
        Ok(())
    }
}
