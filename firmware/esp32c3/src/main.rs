//! A title, wrapped text and a marquee on a 20x4 module.
//!
//! | PCF8574 backpack | ESP32-C3 |
//! |---|---|
//! | GND | GND |
//! | VCC | 5V |
//! | SDA | GPIO4, through an I2C level shifter: the backpack pulls it up to 5 V |
//! | SCL | GPIO5, likewise |
//!
//! Flash it with `cargo run --release`.

#![no_std]
#![no_main]

use esp_hal::{delay::Delay, i2c::master::I2c};
use panic_halt as _;
use textlcd::{Config, Geometry, Module, Pcf8574, Screen, screen::Align};

esp_bootloader_esp_idf::esp_app_desc!();

const MODULE: Module = Module::generic(Geometry::SIZE_20X4);
const NEWS: &str = "A line that is too long for its row can scroll.";

#[esp_hal::main]
fn main() -> ! {
    let chip = esp_hal::init(Default::default());
    let i2c = I2c::new(chip.I2C0, Default::default()).unwrap();
    let bus = Pcf8574::new(i2c.with_sda(chip.GPIO4).with_scl(chip.GPIO5), 0x27);
    let delay = Delay::new();
    let mut screen = Screen::<_, _, 80>::with_capacity(bus, delay, MODULE, Config::new()).unwrap();

    screen
        .row(0)
        .align(Align::Centre)
        .write_str("ESP32-C3")
        .unwrap();
    screen
        .area(1..3, ..)
        .write_str("Text in an area wraps at its words.")
        .unwrap();
    let mut step = 0;
    loop {
        screen.row(3).marquee(NEWS, step).unwrap();
        // A loose wire is no reason to stop: the next flush is a resync.
        screen.flush().ok();
        delay.delay_millis(300);
        step = step.wrapping_add(1);
    }
}
