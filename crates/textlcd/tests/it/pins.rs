//! Pins as HALs and users supply them.

use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use textlcd::{BusWidth, DataPins, Lcd, Parallel, ReadableDataPins};
use textlcd_sim::{Bench, Gpio, Pin};

use crate::rig::{Call, PLAIN, Rig, Wire};

type PinError = <Gpio as ErrorType>::Error;

/// Push-pull pins that change direction.
struct Flexible([Gpio; 4]);

impl DataPins for Flexible {
    type Error = PinError;

    fn width(&self) -> BusWidth {
        BusWidth::Four
    }

    fn write(&mut self, levels: u8) -> Result<(), PinError> {
        (4..).zip(&mut self.0).try_for_each(|(bit, pin)| {
            pin.set_as_output();
            pin.set_state((levels >> bit & 1 == 1).into())
        })
    }
}

impl ReadableDataPins for Flexible {
    fn release(&mut self) -> Result<(), PinError> {
        self.0.iter_mut().for_each(Gpio::set_as_input);
        Ok(())
    }

    fn read(&mut self) -> Result<u8, PinError> {
        (4..)
            .zip(&mut self.0)
            .map(|(bit, pin)| Ok(u8::from(pin.is_high()?) << bit))
            .sum()
    }
}

#[test]
fn pins_that_change_direction_never_fight_the_module() {
    let bench = Bench::new(PLAIN);
    let pins = bench.parallel4();
    let bus = Parallel::new(pins.rs, pins.e, Flexible(pins.data)).with_rw(bench.pin(Pin::Rw));
    let mut lcd = Lcd::new(bus, bench.delay(), PLAIN).unwrap();
    lcd.write_str("turn").unwrap();
    let mut codes = [0; 4];
    lcd.read_codes(0, 0, &mut codes).unwrap();
    lcd.resync().unwrap();
    lcd.write_str(" round").unwrap();
    assert_eq!(&codes, b"turn");
    bench.assert_rows(["turn round", ""]);
    bench.assert_no_findings();
}

#[test]
fn pins_may_each_have_their_own_type_and_come_back() {
    let bench = Bench::new(PLAIN);
    let pins = bench.parallel8();
    let (rs, mut e, [d0, mut d1, d2, d3, d4, d5, d6, d7]) = (pins.rs, pins.e, pins.data);
    let data = (d0, &mut d1, d2, d3, d4, d5, d6, d7);
    let mut lcd = Lcd::new(Parallel::new(rs, &mut e, data), bench.delay(), PLAIN).unwrap();
    lcd.write_str("first").unwrap();

    let (bus, delay) = lcd.release();
    let (rs, e, data) = bus.release();
    Lcd::new(Parallel::new(rs, e, data), delay, PLAIN)
        .unwrap()
        .write_str("2nd")
        .unwrap();
    bench.assert_rows(["2nd", ""]);
    bench.assert_no_findings();
}

#[test]
fn a_character_takes_no_pin_write_beyond_its_data_and_strobes() {
    let (bench, mut lcd) = Rig::new(Wire::Parallel4, PLAIN).start();
    lcd.call(Call::Text("a"));
    let before = bench.counters().operations;
    lcd.call(Call::Text("bcd"));
    assert_eq!(bench.counters().operations - before, 3 * 2 * (4 + 2));
}
