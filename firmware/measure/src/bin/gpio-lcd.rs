//! lcd on four data pins.

#![no_std]
#![no_main]

use embedded_hal::{delay::DelayNs, digital::OutputPin};
use lcd::{Display, DisplayBlink, DisplayCursor, DisplayMode, FunctionDots, FunctionLine};
use measure::{Board, repaint};

measure::program!(run);

fn run(mut board: Board) -> Option<()> {
    // This driver leaves the wait for power to its user.
    board.delay.delay_ms(50);
    let pins = (board.rs, board.e, board.data);
    let mut lcd = Display::new(Hardware(pins, board.delay));
    lcd.init(FunctionLine::Line2, FunctionDots::Dots5x8);
    lcd.display(
        DisplayMode::DisplayOn,
        DisplayCursor::CursorOff,
        DisplayBlink::BlinkOff,
    );
    repaint(board.frame, &mut lcd, |lcd, rows| {
        for (row, text) in (0..).zip(rows) {
            lcd.position(0, row);
            lcd.print(text);
        }
        Ok::<_, ()>(())
    })
}

struct Hardware<Pins, Delay>(Pins, Delay);

impl<Rs, E, D4, D5, D6, D7, Delay> lcd::Hardware for Hardware<(Rs, E, (D4, D5, D6, D7)), Delay>
where
    Rs: OutputPin,
    E: OutputPin,
    D4: OutputPin,
    D5: OutputPin,
    D6: OutputPin,
    D7: OutputPin,
{
    fn rs(&mut self, high: bool) {
        set(&mut self.0.0, high);
    }

    fn enable(&mut self, high: bool) {
        set(&mut self.0.1, high);
    }

    fn data(&mut self, nibble: u8) {
        let (d4, d5, d6, d7) = &mut self.0.2;
        set(d4, nibble & 1 != 0);
        set(d5, nibble & 2 != 0);
        set(d6, nibble & 4 != 0);
        set(d7, nibble & 8 != 0);
    }
}

impl<Pins, Delay: DelayNs> lcd::Delay for Hardware<Pins, Delay> {
    fn delay_us(&mut self, us: u32) {
        self.1.delay_us(us);
    }
}

/// The driver's trait has no way to report an error.
fn set(pin: &mut impl OutputPin, high: bool) {
    pin.set_state(high.into()).ok();
}
