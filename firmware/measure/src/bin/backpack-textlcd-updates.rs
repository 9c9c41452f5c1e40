//! Small flushes of textlcd's `Screen`, on a PCF8574.

#![no_std]
#![no_main]

use measure::{ADDRESS, Board, update_screen};
use textlcd::Pcf8574;

measure::program!(run);

fn run(board: Board) -> Option<()> {
    update_screen(board.frame, Pcf8574::new(board.i2c, ADDRESS), board.delay)
}
