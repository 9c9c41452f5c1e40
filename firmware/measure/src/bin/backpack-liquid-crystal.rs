//! liquid_crystal on a PCF8574.

#![no_std]
#![no_main]

use liquid_crystal::{BusBits, I2C, LCD16X2, LiquidCrystal, SendType};
use measure::{ADDRESS, Board, repaint};

measure::program!(run);

fn run(mut board: Board) -> Option<()> {
    let mut bus = I2C::new(board.i2c, ADDRESS);
    let mut lcd = LiquidCrystal::new(&mut bus, BusBits::Bus4Bits, LCD16X2);
    lcd.begin(&mut board.delay);
    repaint(board.frame, &mut lcd, |lcd, rows| {
        for (row, text) in (0..).zip(rows) {
            lcd.set_cursor(&mut board.delay, row, 0);
            lcd.write(&mut board.delay, SendType::Text(text));
        }
        Ok::<_, ()>(())
    })
}
