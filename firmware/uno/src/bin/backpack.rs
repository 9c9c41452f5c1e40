//! A water heater's status in Polish, with a bar, on a 16x2 module whose ROM has no Polish letters.
//!
//! | PCF8574 backpack | Uno |
//! |---|---|
//! | GND | GND |
//! | VCC | 5V |
//! | SDA | A4 |
//! | SCL | A5 |
//!
//! Flash it with `cargo +nightly run --release --bin backpack`.

#![no_std]
#![no_main]

use board::Delay;
use embedded_hal::delay::DelayNs;
use panic_halt as _;
use textlcd::{Geometry, Module, Pcf8574, Screen};
use ufmt::uwrite;

const MODULE: Module = Module::generic(Geometry::SIZE_16X2);

#[avr_device::entry]
fn main() -> ! {
    // A PCF8574A answers at 0x3F instead.
    let bus = Pcf8574::new(board::i2c().unwrap(), 0x27);
    let mut screen = Screen::new(bus, Delay, MODULE).unwrap();
    screen.enable_fallback_font();

    loop {
        for celsius in 41..=80 {
            // `write!` works too, but takes 200 more bytes of RAM.
            uwrite!(screen.row(0), "Ciepła woda {}°C", celsius).unwrap();
            screen.row(1).horizontal_bar(celsius, 80).unwrap();
            // A loose wire is no reason to stop: the next flush is a resync.
            screen.flush().ok();
            Delay.delay_ms(1000);
        }
    }
}
