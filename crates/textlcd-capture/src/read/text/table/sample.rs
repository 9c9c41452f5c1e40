//! The first lines of a table, from which its layout is learnt.

use super::cells::is_blank;
use crate::read::error::Result;
use crate::read::source::Source;
use crate::read::text::lines::Lines;

/// How much of a file is looked at to learn its layout.
const SAMPLE_LINES: usize = 2000;
const SAMPLE_BYTES: usize = 2 << 20;

/// A line of the sample that has something in it.
pub struct Line {
    pub number: usize,
    pub text: Vec<u8>,
}

pub fn first_lines(source: &Source) -> Result<Vec<Line>> {
    let mut lines = Lines::new(source)?;
    let (mut sample, mut number, mut bytes) = (Vec::new(), 0, 0);
    while sample.len() < SAMPLE_LINES && bytes < SAMPLE_BYTES && lines.next_line()? {
        number += 1;
        if !is_blank(lines.line()) {
            bytes += lines.line().len();
            sample.push(Line {
                number,
                text: lines.line().to_vec(),
            });
        }
    }
    Ok(sample)
}
