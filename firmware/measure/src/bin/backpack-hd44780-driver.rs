//! hd44780-driver on a PCF8574.

#![no_std]
#![no_main]

use hd44780_driver::HD44780;
use measure::{ADDRESS, Board, Old, repaint};

measure::program!(run);

fn run(board: Board) -> Option<()> {
    let mut delay = Old(board.delay);
    let mut lcd = HD44780::new_i2c(Old(board.i2c), ADDRESS, &mut delay).ok()?;
    repaint(board.frame, &mut lcd, |lcd, rows| {
        (0..).zip(rows).try_for_each(|(row, text)| {
            lcd.set_cursor_pos(row * 0x40, &mut delay)?;
            lcd.write_str(text, &mut delay)
        })
    })
}
