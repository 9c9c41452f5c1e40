//! Every blocking call of the driver on every bus, with arguments that the compiler cannot know.
//! It is never run: the rig looks for panics in the built file.

#![no_std]
#![no_main]

use core::hint::black_box;

use embedded_hal::delay::DelayNs;
use embedded_hal::pwm::{ErrorKind, ErrorType, SetDutyCycle};
use measure::Board;
use textlcd::{Backlit, Backpack, Bus, Canvas, Lcd, Parallel, Pcf8574, Screen};
use textlcd::{CustomBus, Dimmer, Levels, NativeI2c, NativeSpi, ShiftRegister, detect};

measure::program!(run);

/// A value of any type, of which nothing is known. That includes whether this returns.
fn any<T>() -> T {
    loop {
        if let Some(value) = black_box(None) {
            return value;
        }
    }
}

/// Makes each call, and keeps its result.
macro_rules! call {
    ($($call:expr),+ $(,)?) => { $(black_box(&$call);)+ };
}

/// A board of one's own, and a PWM output.
struct Unknown;

impl textlcd::Board for Unknown {
    type Error = ();

    fn write(&mut self, levels: Levels) -> Result<(), ()> {
        black_box(levels);
        any()
    }
}

impl ErrorType for Unknown {
    type Error = ErrorKind;
}

impl SetDutyCycle for Unknown {
    fn max_duty_cycle(&self) -> u16 {
        any()
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), ErrorKind> {
        black_box(duty);
        any()
    }
}

fn run(board: Board) -> Option<()> {
    let Board {
        mut i2c,
        spi,
        rs: pin,
        delay,
        ..
    } = board;
    let parallel = || Parallel::new(pin, pin, [pin; 4]);
    call!(
        lcd(Pcf8574::new(i2c, any()), delay),
        screen(Pcf8574::new(i2c, any()), delay),
        bus(Backpack::new(i2c, any(), any()), delay),
        bus(ShiftRegister::new(spi, any()), delay),
        bus(NativeI2c::new(i2c, any()), delay),
        bus(NativeSpi::new(spi, pin), delay),
        bus(Backlit::new(parallel().with_e2(pin), pin), delay),
        bus(Backlit::new(parallel(), Dimmer(Unknown)), delay),
        bus(parallel().with_rw(pin), delay),
        bus(CustomBus::new(Unknown), delay),
        detect::scan(&mut i2c),
        detect::identify(&mut i2c, any()),
    );
    None
}

fn bus(bus: impl Bus, delay: impl DelayNs) -> Option<()> {
    let mut lcd = Lcd::with_config(bus, delay, any(), any()).ok()?;
    call!(lcd.write_data(any()), lcd.read_data(any()));
    None
}

fn lcd(bus: impl Bus, delay: impl DelayNs) -> Option<()> {
    let mut lcd = Lcd::with_config(bus, delay, any(), any()).ok()?;
    let lcd = black_box(&mut lcd);
    call!(
        lcd.write_str(any()),
        lcd.write_at(any(), any(), any()),
        lcd.write_fmt(any()),
        lcd.write_codes(any()),
        lcd.set_cursor(any(), any()),
        lcd.clear(),
        lcd.home(),
        lcd.set_display(any()),
        lcd.set_underline(any()),
        lcd.set_blink(any()),
        lcd.set_backlight(any()),
        lcd.set_brightness(any()),
        lcd.define_glyph(any(), any()),
        lcd.execute(any()),
        lcd.resync(),
        lcd.read_address(),
        lcd.read_codes(any(), any(), any()),
        lcd.read_glyph(any(), any()),
        lcd.busy_after_home(any()),
        lcd.cursor(),
    );
    None
}

fn screen(bus: impl Bus, delay: impl DelayNs) -> Option<()> {
    let mut screen = Screen::<_, _, 40>::with_capacity(bus, delay, any(), any()).ok()?;
    let screen = black_box(&mut screen);
    call!(
        draw(screen),
        screen.flush(),
        screen.flush_within(any()),
        screen.resync(),
        screen.resync_every(any()),
        screen.set_function(any(), any()),
        screen.assume(any(), any()),
    );
    None
}

fn draw(canvas: &mut Canvas) {
    canvas.enable_fallback_font();
    canvas.clear();
    canvas.unpin(any());
    call!(
        canvas.measure(any()),
        canvas.set_cursor(any(), any()),
        canvas.pin(any()),
        canvas.pin_at(any(), any()),
        canvas.identify(any()),
        canvas.stand_ins().last(),
        canvas.row(any()),
        canvas.at(any(), any()),
    );
    let mut area = canvas
        .area(any::<u8>()..any(), any::<u8>()..=any())
        .align(any());
    call!(
        area.write_str(any()),
        area.write_fmt(any()),
        area.write_glyph(any()),
        area.write_code(any()),
        area.marquee(any(), any()),
        area.horizontal_bar(any(), any()),
        area.vertical_bar(any(), any()),
        area.big_digits(any::<&dyn core::fmt::Display>()),
    );
}
