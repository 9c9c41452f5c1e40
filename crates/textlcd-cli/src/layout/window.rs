//! The part of the glass that one writer draws on.

use std::ops::Range;

use textlcd::{
    Canvas,
    screen::{Align, Area, DrawError},
};

use super::row::Row;

#[derive(Clone, Debug)]
pub struct Window {
    pub rows: Range<u8>,
    pub cols: Range<u8>,
    pub align: Align,
}

impl Window {
    /// All of the window, blanked.
    pub fn area<'a>(&self, canvas: &'a mut Canvas) -> Area<'a> {
        canvas
            .area(self.rows.clone(), self.cols.clone())
            .align(self.align)
    }

    /// The first `height` rows, and the rest.
    pub fn split(&self, height: u8) -> (Self, Self) {
        let middle = self.rows.start + height;
        let part = |rows| Self {
            rows,
            ..self.clone()
        };
        (part(self.rows.start..middle), part(middle..self.rows.end))
    }

    pub fn is_too_narrow_for(&self, rows: &[Row], canvas: &Canvas) -> bool {
        rows.iter().any(|row| row.width(canvas) > self.cols.len())
    }

    /// Draws `rows` from the top, and blanks the rest. A row that is too long is moved left by
    /// `step` cells, or without one is cut. Returns the rows of the glass that lost something.
    pub fn draw(
        &self,
        canvas: &mut Canvas,
        rows: &[Row],
        step: Option<usize>,
    ) -> Result<Vec<u8>, DrawError> {
        if self.rows.is_empty() {
            return Ok(Vec::new());
        }
        // This frees the glyph slots of the old icons for the new ones.
        self.area(canvas).write_str("")?;
        let (mut cut_rows, mut pinned) = (Vec::new(), Vec::new());
        for (row, top) in rows.iter().zip(self.rows.clone()) {
            let spare = self.cols.len().saturating_sub(row.width(canvas));
            let text = row.text(spare, |icon| {
                let character = icon.glyph.and_then(|glyph| canvas.pin(glyph).ok());
                pinned.extend(character);
                character.unwrap_or(icon.symbol)
            });
            let mut area = canvas.area(top..=top, self.cols.clone()).align(self.align);
            match step {
                Some(step) => area.marquee(&text, step)?,
                None => area.write_str(&text)?,
            }
            cut_rows.extend(area.is_cut().then_some(top));
        }
        // An icon keeps its slot for as long as a cell shows it.
        pinned.into_iter().for_each(|icon| canvas.unpin(icon));
        Ok(cut_rows)
    }
}
