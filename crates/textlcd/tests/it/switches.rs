//! Asking for the state, and dimming the backlight.

use std::cell::Cell;

use embedded_hal::pwm::{ErrorKind, ErrorType, SetDutyCycle};
use textlcd::{
    AsyncLcd, Backlit, BusOrPin, Dimmer, Error, Instruction, Lcd, NativeI2c, Pcf8574, Screen,
};
use textlcd_sim::{Bench, Fault, I2cBus, block_on};

use crate::rig::PLAIN;

fn backpack(bench: &Bench) -> Pcf8574<I2cBus> {
    Pcf8574::new(bench.pcf8574(0x27), 0x27)
}

/// The display, the underline, the blink and the backlight, as the driver has them.
macro_rules! told {
    ($it:expr) => {
        [$it.display(), $it.underline(), $it.blink(), $it.backlight()]
    };
}

#[test]
fn each_switch_can_be_toggled_from_its_getter() {
    let bench = Bench::new(PLAIN);
    let mut lcd = Lcd::new(backpack(&bench), bench.delay(), PLAIN).unwrap();
    assert_eq!(told!(lcd), [true, false, false, true]);
    lcd.set_underline(!lcd.underline()).unwrap();
    assert_eq!(told!(lcd), [true, true, false, true]);
    lcd.set_blink(!lcd.blink()).unwrap();
    lcd.set_backlight(!lcd.backlight()).unwrap();
    assert_eq!(told!(lcd), [true, true, true, false]);
    let glass = bench.snapshot();
    assert!(glass.underline().is_some() && glass.blink().is_some() && !glass.backlight());
    lcd.set_display(!lcd.display()).unwrap();
    assert!(!lcd.display() && !bench.snapshot().display_on());
}

#[test]
fn the_getters_follow_execute_and_not_a_call_that_failed() {
    let bench = Bench::new(PLAIN);
    let mut lcd = block_on(AsyncLcd::new(backpack(&bench), bench.delay(), PLAIN)).unwrap();
    let (display, cursor, blink) = (false, false, true);
    block_on(lcd.execute(Instruction::DisplayControl {
        display,
        cursor,
        blink,
    }))
    .unwrap();
    bench.inject(Fault::BusError);
    assert!(block_on(lcd.set_backlight(false)).is_err());
    assert_eq!(told!(lcd), [false, false, true, true]);
}

#[test]
fn a_canvas_tells_what_the_next_flush_will_show() {
    let bench = Bench::new(PLAIN);
    let mut screen = Screen::new(backpack(&bench), bench.delay(), PLAIN).unwrap();
    assert_eq!(told!(screen), [true, false, false, true]);
    screen.set_display(false);
    screen.set_blink(true);
    assert_eq!(told!(screen), [false, false, true, true]);
    screen.set_underline(true);
    screen.set_backlight(false);
    assert_eq!(told!(screen), [false, true, true, false]);
}

/// A timer that counts to 100. It fails while it holds no duty cycle.
struct Pwm<'a>(&'a Cell<Option<u16>>);

impl ErrorType for Pwm<'_> {
    type Error = ErrorKind;
}

impl SetDutyCycle for Pwm<'_> {
    fn max_duty_cycle(&self) -> u16 {
        100
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), ErrorKind> {
        self.0.get().ok_or(ErrorKind::Other)?;
        self.0.set(Some(duty));
        Ok(())
    }
}

fn unlit(bench: &Bench) -> NativeI2c<I2cBus> {
    NativeI2c::new(bench.native_i2c(0x3C), 0x3C)
}

#[test]
fn a_dimmer_gives_its_share_of_the_period_at_either_polarity() {
    let duty = &Cell::new(Some(50));
    for (new, duties) in [
        (Backlit::new as fn(_, _) -> _, [0, 1, 20, 100]),
        (Backlit::active_low, [100, 99, 80, 0]),
    ] {
        let bench = Bench::new(PLAIN);
        let bus = new(unlit(&bench), Dimmer(Pwm(duty)));
        let mut lcd = Lcd::new(bus, bench.delay(), PLAIN).unwrap();
        assert_eq!((lcd.brightness(), duty.get()), (255, Some(duties[3])));
        for (brightness, wanted) in [0, 1, 51, 255].into_iter().zip(duties) {
            lcd.set_brightness(brightness).unwrap();
            assert_eq!((lcd.brightness(), duty.get()), (brightness, Some(wanted)));
        }
    }
}

#[test]
fn the_brightness_outlasts_switching_off_a_failure_and_a_resync() {
    let (bench, duty) = (Bench::new(PLAIN), Cell::new(Some(0)));
    let bus = Backlit::new(unlit(&bench), Dimmer(Pwm(&duty)));
    let mut lcd = Lcd::new(bus, bench.delay(), PLAIN).unwrap();
    lcd.set_backlight(false).unwrap();
    lcd.set_brightness(102).unwrap();
    assert_eq!(duty.get(), Some(0));
    lcd.set_backlight(true).unwrap();
    assert_eq!(duty.take(), Some(40));

    let failure = Error::Bus(BusOrPin::Pin(ErrorKind::Other));
    assert_eq!(lcd.set_brightness(204), Err(failure));
    duty.set(Some(7));
    lcd.resync().unwrap();
    assert_eq!(duty.get(), Some(40));
}

#[test]
fn a_screen_dims_at_the_flush() {
    let (bench, duty) = (Bench::new(PLAIN), Cell::new(Some(0)));
    let bus = Backlit::new(unlit(&bench), Dimmer(Pwm(&duty)));
    let mut screen = Screen::new(bus, bench.delay(), PLAIN).unwrap();
    screen.set_brightness(153);
    assert_eq!((screen.brightness(), duty.get()), (153, Some(100)));
    screen.flush().unwrap();
    assert_eq!(duty.get(), Some(60));
}

#[test]
fn a_light_that_only_switches_is_lit_at_any_brightness_but_zero() {
    let bench = Bench::new(PLAIN);
    let mut lcd = Lcd::new(backpack(&bench), bench.delay(), PLAIN).unwrap();
    for (brightness, is_lit) in [(0, false), (1, true)] {
        lcd.set_brightness(brightness).unwrap();
        assert_eq!(bench.snapshot().backlight(), is_lit);
    }
}
