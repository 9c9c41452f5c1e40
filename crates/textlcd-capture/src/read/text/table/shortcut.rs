//! Most rows are the row before with another time and a digit or two changed. Comparing the two is
//! several times quicker than splitting a row into cells.

use textlcd_sim::Level;

use super::cells::Row;
use super::columns::Column;

/// The last row, from the separator after its time on.
#[derive(Default)]
pub struct LastRow {
    text: Vec<u8>,
    /// The channel whose level each byte is, if it is one.
    channel_at: Vec<Option<usize>>,
}

impl LastRow {
    /// Keeps the row from `start` on, or nothing if it has quotes, which could hide a separator.
    pub fn remember(&mut self, row: Row<'_>, start: usize, columns: &[Column]) {
        self.text.clear();
        self.channel_at.clear();
        if !row.line.contains(&b'"') {
            self.text.extend(&row.line[start..]);
            self.channel_at.resize(self.text.len(), None);
            for column in columns.iter().filter(|column| column.bus.is_none()) {
                let cell = row.place(column.index);
                if cell.len() == 1 {
                    self.channel_at[cell.start - start] = Some(column.first_channel);
                }
            }
        }
    }

    /// If only levels differ at the end of `line`, lists them, and returns what comes before.
    #[inline]
    pub fn compare<'a>(
        &mut self,
        line: &'a [u8],
        levels: &mut Vec<(usize, Level)>,
    ) -> Option<&'a [u8]> {
        let start = line
            .len()
            .checked_sub(self.text.len())
            .filter(|_| !self.text.is_empty())?;
        let (before, text) = line.split_at(start);
        levels.clear();
        for ((old, &new), channel) in self.text.iter_mut().zip(text).zip(&self.channel_at) {
            if *old != new {
                *old = new;
                levels.push((
                    channel.filter(|_| matches!(new, b'0' | b'1'))?,
                    Level::from(new == b'1'),
                ));
            }
        }
        Some(before)
    }
}
