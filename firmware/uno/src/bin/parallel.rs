//! A greeting and a count of seconds on a 16x2 module, wired as in Arduino's own tutorial.
//!
//! | Module | Uno |
//! |---|---|
//! | 1 VSS, 5 R/W | GND |
//! | 2 VDD | 5V |
//! | 3 V0 | the wiper of 10 kΩ from 5V to GND |
//! | 4 RS | D12 |
//! | 6 E | D11 |
//! | 11 DB4, 12 DB5, 13 DB6, 14 DB7 | D5, D4, D3, D2 |
//!
//! Flash it with `cargo +nightly run --release --bin parallel`.

#![no_std]
#![no_main]

use board::{Delay, output};
use embedded_hal::delay::DelayNs;
use panic_halt as _;
use textlcd::{Geometry, Lcd, Module, Parallel};
use ufmt::uwrite;

const MODULE: Module = Module::generic(Geometry::SIZE_16X2);

#[avr_device::entry]
fn main() -> ! {
    let data = (output::<5>(), output::<4>(), output::<3>(), output::<2>());
    let bus = Parallel::new(output::<12>(), output::<11>(), data);
    let mut lcd = Lcd::new(bus, Delay, MODULE).unwrap();
    lcd.write_str("Hello, Uno!").unwrap();

    let mut seconds = 0_u32;
    loop {
        lcd.set_cursor(1, 0).unwrap();
        uwrite!(lcd, "Up for {} s", seconds).unwrap();
        Delay.delay_ms(1000);
        seconds += 1;
    }
}
