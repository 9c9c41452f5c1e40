//! No driver: the HAL's write and delay are called once, so that they count as its own.

#![no_std]
#![no_main]

use core::hint::black_box;

use embedded_hal::{delay::DelayNs, i2c::I2c};
use measure::{ADDRESS, Board, repaint};

measure::program!(run);

fn run(mut board: Board) -> Option<()> {
    repaint(board.frame, &mut (), |(), [top, _]| {
        board.delay.delay_us(black_box(1));
        board.i2c.write(ADDRESS, top.as_bytes())
    })
}
