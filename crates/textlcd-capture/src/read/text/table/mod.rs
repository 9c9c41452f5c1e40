//! Tables, as analysers export them and as spreadsheets save them again.

mod cells;
mod columns;
mod dropouts;
mod grouping;
mod heading;
mod i2c;
mod levels;
mod radix;
mod rows;
mod sample;
mod shortcut;
mod timebase;
mod unit;

use crate::read::error::Result;
use crate::read::reader::Contents;
use crate::read::source::Source;
use heading::Heading;

pub fn open(source: &Source) -> Result<Contents> {
    let sample = sample::first_lines(source)?;
    let heading = Heading::find(&sample)?;
    match i2c::Layout::of(&heading)? {
        Some(layout) => i2c::open(source, heading, layout),
        None => levels::open(heading, &sample),
    }
}
