//! textlcd's `Lcd` on four data pins.

#![no_std]
#![no_main]

use measure::{Board, repaint_lcd};
use textlcd::Parallel;

measure::program!(run);

fn run(board: Board) -> Option<()> {
    repaint_lcd(
        board.frame,
        Parallel::new(board.rs, board.e, board.data),
        board.delay,
    )
}
