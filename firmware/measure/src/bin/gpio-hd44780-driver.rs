//! hd44780-driver on four data pins.

#![no_std]
#![no_main]

use hd44780_driver::HD44780;
use measure::{Board, Old, repaint};

measure::program!(run);

fn run(board: Board) -> Option<()> {
    let (rs, e, (d4, d5, d6, d7)) = (Old(board.rs), Old(board.e), board.data);
    let mut delay = Old(board.delay);
    let mut lcd = HD44780::new_4bit(rs, e, Old(d4), Old(d5), Old(d6), Old(d7), &mut delay).ok()?;
    repaint(board.frame, &mut lcd, |lcd, rows| {
        (0..).zip(rows).try_for_each(|(row, text)| {
            lcd.set_cursor_pos(row * 0x40, &mut delay)?;
            lcd.write_str(text, &mut delay)
        })
    })
}
