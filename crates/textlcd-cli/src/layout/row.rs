//! One row of text, icons and bars.

use std::iter;

use textlcd::Canvas;

use crate::{icons::Icon, values::Share};

/// A cell of a bar, with none to all of its five columns of dots lit.
const BAR_CELLS: [char; 6] = [' ', '▎', '▍', '▌', '▋', '█'];
const DOTS_ACROSS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece {
    Char(char),
    Icon(&'static Icon),
    /// Bars and gaps take a cell each, and share the cells that the row has to spare.
    Bar(Share),
    Gap,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row(Vec<Piece>);

impl Piece {
    /// The fewest cells that it takes.
    pub fn width(self, canvas: &Canvas) -> usize {
        match self {
            Self::Char(character) => canvas.measure(character.encode_utf8(&mut [0; 4])),
            Self::Icon(_) | Self::Bar(_) | Self::Gap => 1,
        }
    }
}

impl Row {
    /// The fewest cells that it takes.
    pub fn width(&self, canvas: &Canvas) -> usize {
        self.0.iter().map(|piece| piece.width(canvas)).sum()
    }

    pub fn pieces(&self) -> &[Piece] {
        &self.0
    }

    /// Its text, with bars and gaps stretched into `spare` cells.
    pub(super) fn text(
        &self,
        mut spare: usize,
        mut icon_char: impl FnMut(&Icon) -> char,
    ) -> String {
        let stretches = |piece: &&Piece| matches!(piece, Piece::Bar(_) | Piece::Gap);
        let mut claims = self.0.iter().filter(stretches).count();
        let mut take_cells = || {
            let extra = spare.div_ceil(claims);
            (spare, claims) = (spare - extra, claims - 1);
            1 + extra
        };
        let mut text = String::new();
        for &piece in &self.0 {
            match piece {
                Piece::Char(character) => text.push(character),
                Piece::Icon(icon) => text.push(icon_char(icon)),
                Piece::Bar(share) => text.extend(bar(share, take_cells())),
                Piece::Gap => text.extend(iter::repeat_n(' ', take_cells())),
            }
        }
        text
    }
}

impl FromIterator<Piece> for Row {
    fn from_iter<I: IntoIterator<Item = Piece>>(pieces: I) -> Self {
        Self(pieces.into_iter().collect())
    }
}

/// As text, and not by the driver's widget, so that it moves with a marquee.
fn bar(share: Share, cells: usize) -> impl Iterator<Item = char> {
    let dots = share.of(cells * DOTS_ACROSS);
    (0..cells).map(move |cell| BAR_CELLS[dots.saturating_sub(cell * DOTS_ACROSS).min(DOTS_ACROSS)])
}
