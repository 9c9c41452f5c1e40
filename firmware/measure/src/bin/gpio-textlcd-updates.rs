//! Small flushes of textlcd's `Screen`, on four data pins.

#![no_std]
#![no_main]

use measure::{Board, update_screen};
use textlcd::Parallel;

measure::program!(run);

fn run(board: Board) -> Option<()> {
    update_screen(
        board.frame,
        Parallel::new(board.rs, board.e, board.data),
        board.delay,
    )
}
