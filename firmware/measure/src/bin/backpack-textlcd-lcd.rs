//! textlcd's `Lcd` on a PCF8574.

#![no_std]
#![no_main]

use measure::{ADDRESS, Board, repaint_lcd};
use textlcd::Pcf8574;

measure::program!(run);

fn run(board: Board) -> Option<()> {
    repaint_lcd(board.frame, Pcf8574::new(board.i2c, ADDRESS), board.delay)
}
