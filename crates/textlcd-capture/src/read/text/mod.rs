//! The formats that are text.

mod i2c;
mod lines;
mod table;
mod trace;
mod vcd;

use textlcd_sim::Level;

use super::Contents;
use super::error::{Fault, Result};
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

/// The level that a character stands for in Verilog or in VHDL's `std_logic`.
#[inline]
fn level(character: u8) -> Option<Level> {
    match character {
        b'0' | b'l' | b'L' => Some(Level::Low),
        b'1' | b'h' | b'H' => Some(Level::High),
        b'z' | b'Z' => Some(Level::Floating),
        b'x' | b'X' | b'u' | b'U' | b'w' | b'W' | b'-' => Some(Level::Unknown),
        _ => None,
    }
}

fn time_goes_back(stamp: &[u8]) -> Fault {
    Fault::broken(format_args!(
        "time goes backwards at {}; was the file sorted, or joined to another?",
        super::error::quote(stamp)
    ))
}
