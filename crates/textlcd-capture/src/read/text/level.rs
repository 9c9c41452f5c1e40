//! Levels as text formats write them.

use textlcd_sim::Level;

/// The level that a character stands for in Verilog or in VHDL's `std_logic`.
#[inline]
pub fn level_of(character: u8) -> Option<Level> {
    match character {
        b'0' | b'l' | b'L' => Some(Level::Low),
        b'1' | b'h' | b'H' => Some(Level::High),
        b'z' | b'Z' => Some(Level::Floating),
        b'x' | b'X' | b'u' | b'U' | b'w' | b'W' | b'-' => Some(Level::Unknown),
        _ => None,
    }
}
