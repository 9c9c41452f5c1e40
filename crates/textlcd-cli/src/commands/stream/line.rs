//! One line of a page, which may be longer than the glass.

use std::{iter, ops::Range};

use crate::layout::{Piece, Row};

/// What comes after this many cells is dropped. A marquee takes six minutes to get there.
pub const LONGEST: usize = 1024;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Content {
    #[default]
    Blank,
    /// With its first two accents, which is more than five dots by eight can show.
    Piece(Piece, [Option<char>; 2]),
    /// The second cell of a character that takes two.
    Spill,
}

#[derive(Clone, Copy, Debug, Default)]
struct Cell {
    content: Content,
    /// Whether it was written since the last frame ended.
    is_new: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Line(Vec<Cell>);

impl Line {
    /// Up to its last cell that is not blank.
    pub fn len(&self) -> usize {
        let last = self
            .0
            .iter()
            .rposition(|cell| cell.content != Content::Blank);
        last.map_or(0, |last| last + 1)
    }

    pub fn put(&mut self, piece: Piece, cols: Range<usize>) {
        if cols.start < self.0.len() {
            self.erase(cols.clone());
        }
        while self.0.len() < cols.end {
            self.0.push(Cell::default());
        }
        let contents =
            iter::once(Content::Piece(piece, [None; 2])).chain(iter::repeat(Content::Spill));
        for (cell, content) in self.0[cols].iter_mut().zip(contents) {
            *cell = Cell {
                content,
                is_new: true,
            };
        }
    }

    /// Adds an accent to the character before `col`.
    pub fn add_accent(&mut self, accent: char, col: usize) {
        let start = self.start_of(col.saturating_sub(1));
        if let Some(Content::Piece(_, accents)) =
            self.0.get_mut(start).map(|cell| &mut cell.content)
            && let Some(free) = accents.iter_mut().find(|place| place.is_none())
            && col > 0
        {
            *free = Some(accent);
        }
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Erases both cells of a character if `cols` has either.
    pub fn erase(&mut self, cols: Range<usize>) {
        let start = self.start_of(cols.start);
        let end = cols.end + usize::from(self.content(cols.end) == Content::Spill);
        let cells = self.0.iter_mut().take(end).skip(start);
        cells.for_each(|cell| *cell = Cell::default());
    }

    /// The first column of the character that covers `col`.
    pub fn start_of(&self, col: usize) -> usize {
        col.saturating_sub(usize::from(self.content(col) == Content::Spill))
    }

    pub fn has_new_text(&self, cols: Range<usize>) -> bool {
        self.0
            .iter()
            .take(cols.end)
            .skip(cols.start)
            .any(|cell| cell.is_new)
    }

    pub fn mark_as_old(&mut self) {
        self.0.iter_mut().for_each(|cell| cell.is_new = false);
    }

    /// The row that these columns make, without the blanks at its end.
    pub fn row(&self, cols: impl Iterator<Item = usize>) -> Row {
        let (mut pieces, mut blanks, mut last) = (Vec::new(), 0, Content::Blank);
        for content in cols.map(|col| self.content(col)) {
            match (content, last) {
                (Content::Piece(piece, accents), _) => {
                    pieces.extend(iter::repeat_n(
                        Piece::Char(' '),
                        std::mem::take(&mut blanks),
                    ));
                    pieces.push(piece);
                    pieces.extend(accents.into_iter().flatten().map(Piece::Char));
                }
                (Content::Spill, Content::Piece(..)) => {}
                (Content::Spill | Content::Blank, _) => blanks += 1,
            }
            last = content;
        }
        Row::from_iter(pieces)
    }

    fn content(&self, col: usize) -> Content {
        self.0.get(col).map_or(Content::Blank, |cell| cell.content)
    }
}
