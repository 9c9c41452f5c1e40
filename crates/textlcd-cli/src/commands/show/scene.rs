//! Which rows get what.

use std::collections::BTreeSet;

use textlcd::{Canvas, screen::DrawError};

use crate::layout::{Piece, Row, Window};

/// Rows from the top of a window. Big digits come first and take the spare rows, which are
/// otherwise blank.
#[derive(Debug)]
pub struct Scene {
    pub big_digits: Option<String>,
    pub rows: Vec<Row>,
    pub window: Window,
}

impl Scene {
    /// Draws it with its marquees at `step`, and returns the rows whose text was cut.
    pub fn draw(&self, canvas: &mut Canvas, step: Option<usize>) -> Result<Vec<u8>, DrawError> {
        let Some(digits) = &self.big_digits else {
            return self.window.draw(canvas, &self.rows, step);
        };
        let (above, below) = self
            .window
            .split((self.window.rows.len() - self.rows.len()) as u8);
        let mut area = above.area(canvas);
        area.big_digits(digits)?;
        let mut cut_rows = Vec::from_iter(area.is_cut().then_some(above.rows.start));
        cut_rows.extend(below.draw(canvas, &self.rows, step)?);
        Ok(cut_rows)
    }

    /// The characters for which the canvas shows something else.
    pub fn stand_ins(&self, canvas: &Canvas) -> BTreeSet<char> {
        let mut missing: BTreeSet<_> = canvas.stand_ins().collect();
        // A canvas keeps only this of any character beyond U+FFFF, such as an emoji.
        if missing.remove(&char::REPLACEMENT_CHARACTER) {
            let takes_a_cell = |&character: &char| Piece::Char(character).width(canvas) > 0;
            let beyond = self
                .characters(canvas)
                .filter(|&c| c >= char::REPLACEMENT_CHARACTER);
            missing.extend(beyond.filter(takes_a_cell));
        }
        missing
    }

    /// Its characters, with the symbol of each icon that found no glyph slot.
    fn characters(&self, canvas: &Canvas) -> impl Iterator<Item = char> {
        let loaded = canvas.glyphs();
        let pieces = self.rows.iter().flat_map(Row::pieces);
        let in_rows = pieces.filter_map(move |piece| match piece {
            Piece::Char(character) => Some(*character),
            Piece::Icon(icon) if !loaded.contains(&icon.glyph?) => Some(icon.symbol),
            _ => None,
        });
        in_rows.chain(self.big_digits.iter().flat_map(|digits| digits.chars()))
    }
}
