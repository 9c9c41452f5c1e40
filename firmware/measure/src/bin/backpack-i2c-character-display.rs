//! i2c-character-display on a PCF8574.

#![no_std]
#![no_main]

use embedded_hal::delay::DelayNs;
use i2c_character_display::{CharacterDisplayPCF8574T, LcdDisplayType};
use measure::{Board, repaint};

measure::program!(run);

fn run(mut board: Board) -> Option<()> {
    // This driver leaves the wait for power to its user.
    board.delay.delay_ms(50);
    let mut lcd = CharacterDisplayPCF8574T::new(board.i2c, LcdDisplayType::Lcd16x2, board.delay);
    lcd.init().ok()?;
    repaint(board.frame, &mut lcd, |lcd, rows| {
        (0..)
            .zip(rows)
            .try_for_each(|(row, text)| lcd.set_cursor(0, row)?.print(text).map(drop))
    })
}
