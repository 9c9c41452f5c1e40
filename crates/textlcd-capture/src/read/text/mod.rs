//! The formats that are text.

mod i2c;
mod level;
mod lines;
mod table;
mod trace;
mod vcd;

use super::error::{Fault, Result};
use super::reader::Contents;
use super::source::Source;
use lines::Lines;
pub use lines::decode_name;

pub fn open(source: &Source) -> Result<Contents> {
    let mut lines = Lines::new(source)?;
    let start = lines.start();
    let is_unprintable = |c: &&u8| matches!(c, 0..=8 | 14..=25);
    let visible = &start[..start
        .iter()
        .rposition(|&c| c > b' ')
        .map_or(start.len(), |last| last + 1)];
    if visible.iter().filter(is_unprintable).count() > visible.len() / 32 {
        Err(Fault::unrecognised(
            "this binary file is not a known kind of capture",
        ))
    } else if vcd::recognises(start) {
        vcd::open(source)
    } else if trace::recognises(start) {
        trace::open(source)
    } else if lines.next_word()? {
        table::open(source)
    } else {
        Err(Fault::empty_file())
    }
}
