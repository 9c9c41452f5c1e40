//! liquid_crystal on four data pins.

#![no_std]
#![no_main]

use liquid_crystal::{BusBits, LCD16X2, LiquidCrystal, Parallel, SendType, dummy::Dummy};
use measure::{Board, repaint};

measure::program!(run);

fn run(mut board: Board) -> Option<()> {
    let (d4, d5, d6, d7) = board.data;
    let mut bus = Parallel::new(d4, d5, d6, d7, board.rs, board.e, Dummy);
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
