//! Tables, as analysers export them and as spreadsheets save them again.

mod columns;
mod dropouts;
mod grouping;
mod heading;
mod i2c;
mod levels;
mod radix;
mod rows;
mod shortcut;
mod timebase;

use super::lines::Lines;
use crate::read::Contents;
use crate::read::error::Result;
use crate::read::source::Source;
use heading::Heading;

/// How much of a file is looked at to learn its layout.
const SAMPLE_LINES: usize = 2000;
const SAMPLE_BYTES: usize = 2 << 20;

pub fn open(source: &Source) -> Result<Contents> {
    let sample = first_lines(source)?;
    let heading = Heading::find(&sample)?;
    match i2c::Layout::of(&heading)? {
        Some(layout) => i2c::open(source, heading, layout),
        None => levels::open(heading, &sample),
    }
}

/// A line of the sample that has something in it.
struct Line {
    number: usize,
    text: Vec<u8>,
}

fn first_lines(source: &Source) -> Result<Vec<Line>> {
    let mut lines = Lines::new(source)?;
    let (mut sample, mut number, mut bytes) = (Vec::new(), 0, 0);
    while sample.len() < SAMPLE_LINES && bytes < SAMPLE_BYTES && lines.next_line()? {
        number += 1;
        if !rows::is_blank(lines.line()) {
            bytes += lines.line().len();
            sample.push(Line {
                number,
                text: lines.line().to_vec(),
            });
        }
    }
    Ok(sample)
}
