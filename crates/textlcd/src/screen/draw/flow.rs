//! Alignment and word wrap. Text arrives a cell at a time, so a row is set afresh as it grows.

use core::mem;

use super::Area;
use crate::screen::cell::Symbol;

/// Where text sits in each row of an [`Area`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Align {
    /// From the first column.
    #[default]
    Left,
    /// In the middle, or half a cell to the left of it.
    Centre,
    /// Up to the last column.
    Right,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Flow {
    pub align: Align,
    /// The cells since the last space, and the spaces before them.
    word: u8,
    spaces: u8,
    /// Cells to leave out before any is drawn.
    pub skip: usize,
}

impl Area<'_> {
    /// Like `append`, in an area that is blank from here on.
    pub(super) fn flow(&mut self, character: char) -> Option<u8> {
        let is_space = character == ' ';
        if self.flow.skip > 0 {
            self.flow.skip -= 1;
            return None;
        }
        if self.len == 0 || (self.flow.word > 0 && is_space) {
            (self.flow.word, self.flow.spaces) = (0, 0);
        }
        if self.len == self.bounds.width && !is_space && self.row + 1 < self.bounds.height {
            self.wrap(matches!(character, '゛' | '゜' | 'ﾞ' | 'ﾟ'));
        }
        let from = self.margin();
        let col = self.append(character)?;
        self.slide(from);
        if is_space {
            self.flow.spaces += 1;
        } else {
            self.flow.word += 1;
        }
        Some(self.margin() + col)
    }

    /// Ends a full row, and takes the unfinished word along unless it fills the row. A kana
    /// goes along in any case if its voicing mark is what comes next.
    fn wrap(&mut self, is_voicing: bool) {
        let Flow { word, spaces, .. } = self.flow;
        let word = if word < self.len {
            word
        } else {
            u8::from(is_voicing && word > 1)
        };
        let kept = self.len - word;
        let next_start = self.start_of(self.row + 1);
        for col in 0..word {
            let frame = &mut self.canvas.frame;
            let symbol = frame.replace(self.row_start + kept + col, Symbol::SPACE);
            frame.replace(next_start + col, symbol);
        }
        self.len = kept - spaces;
        self.slide(0);
        self.next_row();
        (self.len, self.flow.word, self.flow.spaces) = (word, word, 0);
        self.slide(0);
    }

    /// Turns the row, whose text starts at column `from`, until the text is aligned.
    fn slide(&mut self, mut from: u8) {
        while from != self.margin() {
            let cells = self.cells(self.row);
            let mut carried = cells.first().map_or(Symbol::SPACE, |cell| cell.symbol);
            for cell in cells.iter_mut().rev() {
                carried = mem::replace(&mut cell.symbol, carried);
            }
            from = if from == 0 { self.bounds.width } else { from } - 1;
        }
    }

    /// The column where the row's text starts.
    fn margin(&self) -> u8 {
        let spare = self.bounds.width.saturating_sub(self.len.max(1));
        match self.flow.align {
            Align::Left => 0,
            Align::Centre => spare / 2,
            Align::Right => spare,
        }
    }
}
