//! The menu of `firmware/menu`, which is tested on the PC, on a 16x2 module and three buttons.
//!
//! | Part | Uno |
//! |---|---|
//! | PCF8574 backpack: GND, VCC, SDA, SCL | GND, 5V, A4, A5 |
//! | Next button | from D2 to GND |
//! | Down button | from D3 to GND |
//! | Up button | from D4 to GND |
//!
//! Flash it with `cargo +nightly run --release --bin menu`.

#![no_std]
#![no_main]

use board::{Delay, pulled_up_input};
use embedded_hal::{delay::DelayNs, digital::InputPin};
use menu::{Button, Menu};
use panic_halt as _;
use textlcd::{Geometry, Module, Pcf8574, Screen};

const MODULE: Module = Module::generic(Geometry::SIZE_16X2);

#[avr_device::entry]
fn main() -> ! {
    let bus = Pcf8574::new(board::i2c().unwrap(), 0x27);
    let mut screen = Screen::new(bus, Delay, MODULE).unwrap();
    let mut next = pulled_up_input::<2>();
    let mut down = pulled_up_input::<3>();
    let mut up = pulled_up_input::<4>();

    let mut menu = Menu::default();
    loop {
        menu.update(match (next.is_low(), down.is_low(), up.is_low()) {
            (Ok(true), _, _) => Some(Button::Next),
            (_, Ok(true), _) => Some(Button::Down),
            (_, _, Ok(true)) => Some(Button::Up),
            _ => None,
        });
        menu.draw(&mut screen).unwrap();
        screen.flush().ok();
        // Longer than a button bounces.
        Delay.delay_ms(20);
    }
}
