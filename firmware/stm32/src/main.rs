//! Russian on Winstar's WH1602A-GBB-CT#. With R/W wired, the driver polls the busy flag.
//!
//! | Module | Blue Pill |
//! |---|---|
//! | 1 VSS | GND |
//! | 2 VDD | 5V |
//! | 3 V0 | the wiper of a contrast trimmer: see `textlcd info WH1602A-GBB-CT` |
//! | 4 RS, 5 R/W, 6 E | PA8, PA9, PA10 |
//! | 11 DB4, 12 DB5, 13 DB6, 14 DB7 | PB12, PB13, PB14, PB15 |
//!
//! All seven pins stand 5 V and are open-drain. Pull each up to 5V with 2.2 kΩ.
//!
//! Connect an ST-Link, and flash it with `cargo run --release`.

#![no_std]
#![no_main]

use embassy_stm32::Peri;
use embassy_stm32::gpio::{Level, OutputOpenDrain, Pin, Speed};
use embassy_time::{Delay, Duration, Instant, block_for};
use panic_halt as _;
use textlcd::{Parallel, Screen, WH1602A_GBB_CT};

#[cortex_m_rt::entry]
fn main() -> ! {
    let chip = embassy_stm32::init(Default::default());
    let data = [
        pin(chip.PB12),
        pin(chip.PB13),
        pin(chip.PB14),
        pin(chip.PB15),
    ];
    let bus = Parallel::new(pin(chip.PA8), pin(chip.PA10), data).with_rw(pin(chip.PA9));
    let mut screen = Screen::new(bus, Delay, WH1602A_GBB_CT).unwrap();

    screen.row(0).write_str("Привет, мир!").unwrap();
    loop {
        write!(screen.row(1), "Прошло {} с", Instant::now().as_secs()).unwrap();
        screen.flush().unwrap();
        block_for(Duration::from_millis(100));
    }
}

fn pin(pin: Peri<'static, impl Pin>) -> OutputOpenDrain<'static> {
    OutputOpenDrain::new(pin, Level::Low, Speed::Medium)
}
