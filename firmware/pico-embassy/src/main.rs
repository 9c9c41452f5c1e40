//! A stopwatch in big digits on a 16x2 module, while another task blinks the LED.
//!
//! | PCF8574 backpack | Pico |
//! |---|---|
//! | GND | GND |
//! | VCC | VBUS (5 V) |
//! | SDA | GP4, through an I2C level shifter: the backpack pulls it up to 5 V |
//! | SCL | GP5, likewise |
//!
//! Plug the Pico in with BOOTSEL held, and flash it with `cargo run --release`.

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_rp::gpio::{Level, Output};
use embassy_rp::i2c::{self, I2c};
use embassy_rp::{bind_interrupts, peripherals::I2C0};
use embassy_time::{Delay, Duration, Instant, Ticker, Timer};
use panic_halt as _;
use textlcd::{AsyncScreen, Geometry, Module, Pcf8574};

const MODULE: Module = Module::generic(Geometry::SIZE_16X2);

bind_interrupts!(struct Irqs {
    I2C0_IRQ => i2c::InterruptHandler<I2C0>;
});

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let chip = embassy_rp::init(Default::default());
    spawner.spawn(blink(Output::new(chip.PIN_25, Level::Low)).unwrap());

    let i2c = I2c::new_async(chip.I2C0, chip.PIN_5, chip.PIN_4, Irqs, Default::default());
    let mut screen = AsyncScreen::new(Pcf8574::new(i2c, 0x27), Delay, MODULE)
        .await
        .unwrap();

    let mut ticker = Ticker::every(Duration::from_secs(1));
    loop {
        let seconds = Instant::now().as_secs();
        let time = format_args!("{:02}:{:02}", seconds / 60 % 60, seconds % 60);
        screen.area(.., ..).big_digits(time).unwrap();
        // A loose wire is no reason to stop: the next flush is a resync.
        screen.flush().await.ok();
        ticker.next().await;
    }
}

#[embassy_executor::task]
async fn blink(mut led: Output<'static>) {
    loop {
        led.toggle();
        Timer::after_millis(100).await;
    }
}
