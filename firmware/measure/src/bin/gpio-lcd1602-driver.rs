//! lcd1602-driver on four data pins.

#![no_std]
#![no_main]

use core::convert::Infallible;

use embedded_hal::digital::{ErrorType, OutputPin, StatefulOutputPin};
use lcd1602_driver::lcd::{Basic, Config, Ext, Lcd};
use lcd1602_driver::{command::DataWidth, sender::ParallelSender};
use measure::{Board, repaint};

measure::program!(run);

fn run(mut board: Board) -> Option<()> {
    let (d4, d5, d6, d7) = board.data;
    let mut bus = ParallelSender::new_4pin_write_only(
        Either::Left(board.rs),
        Either::Right(board.e),
        Either::Left(Either::Left(d4)),
        Either::Left(Either::Right(d5)),
        Either::Right(Either::Left(d6)),
        Either::Right(Either::Right(d7)),
        None::<NoBacklight>,
    );
    let config = Config::default().set_data_width(DataWidth::Bit4);
    let mut lcd = Lcd::new(&mut bus, &mut board.delay, config, None);
    repaint(board.frame, &mut lcd, |lcd, rows| {
        for (row, text) in (0..).zip(rows) {
            lcd.set_cursor_pos((0, row));
            lcd.write_str_to_cur(text);
        }
        Ok::<_, ()>(())
    })
}

/// This driver wants pins of one type.
enum Either<L, R> {
    Left(L),
    Right(R),
}

impl<L: ErrorType, R> ErrorType for Either<L, R> {
    type Error = L::Error;
}

impl<L: OutputPin, R: OutputPin<Error = L::Error>> OutputPin for Either<L, R> {
    fn set_low(&mut self) -> Result<(), L::Error> {
        match self {
            Self::Left(pin) => pin.set_low(),
            Self::Right(pin) => pin.set_low(),
        }
    }

    fn set_high(&mut self) -> Result<(), L::Error> {
        match self {
            Self::Left(pin) => pin.set_high(),
            Self::Right(pin) => pin.set_high(),
        }
    }
}

enum NoBacklight {}

impl ErrorType for NoBacklight {
    type Error = Infallible;
}

impl OutputPin for NoBacklight {
    fn set_low(&mut self) -> Result<(), Infallible> {
        match *self {}
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        match *self {}
    }
}

impl StatefulOutputPin for NoBacklight {
    fn is_set_high(&mut self) -> Result<bool, Infallible> {
        match *self {}
    }

    fn is_set_low(&mut self) -> Result<bool, Infallible> {
        match *self {}
    }
}
