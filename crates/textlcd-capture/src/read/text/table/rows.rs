//! Walks through the data of a table.

use super::cells::{Cells, Row};
use super::heading::Heading;
use crate::read::error::{Fault, Result};
use crate::read::source::Source;
use crate::read::text::lines::Lines;

/// The rows below a heading.
pub struct Rows<'a> {
    pub lines: Lines,
    heading: &'a Heading,
    cells: Cells,
}

impl<'a> Rows<'a> {
    pub fn new(source: &Source, heading: &'a Heading) -> Result<Self> {
        let mut lines = Lines::new(source)?;
        for _ in 0..heading.last_line {
            lines.next_line()?;
        }
        Ok(Self {
            lines,
            heading,
            cells: Cells::default(),
        })
    }

    /// Moves to the next row of data. Returns whether there is one.
    #[inline]
    pub fn next_row(&mut self) -> Result<bool> {
        while self.lines.next_line()? {
            if self.heading.is_data(self.lines.line()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn row(&mut self) -> Row<'_> {
        self.cells.split(self.lines.line(), self.heading.separator)
    }

    /// The warning to give if a fault in this row, which should have `width` cells, comes of the
    /// file's being cut short. Otherwise the fault, with its place.
    pub fn excuse(&mut self, fault: Fault, width: usize) -> Result<String> {
        if self.lines.is_last() && (self.lines.is_unfinished() || self.row().len() < width) {
            return Ok(self.lines.cut_short());
        }
        Err(self.lines.blame(fault))
    }
}
