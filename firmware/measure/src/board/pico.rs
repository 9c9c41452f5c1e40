//! A Raspberry Pi Pico at 125 MHz, on rp2040-hal.

use rp2040_hal::gpio::{FunctionI2c, FunctionSioOutput, Pin, Pins, PullDown, PullUp, bank0::*};
use rp2040_hal::{I2C, Sio, Timer, Watchdog, clocks, fugit::RateExtU32, pac};

use crate::outlined::Outlined;

#[unsafe(link_section = ".boot2")]
#[used]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

pub const I2C_HZ: u32 = 100_000;
/// The timer counts the edges of a 1 µs tick, so it can return up to 1 µs early.
pub const EXACT_DELAYS: bool = false;

type Output<Id> = Pin<Id, FunctionSioOutput, PullDown>;
type I2cPin<Id> = Pin<Id, FunctionI2c, PullUp>;
type I2c = I2C<pac::I2C0, (I2cPin<Gpio4>, I2cPin<Gpio5>)>;

pub struct Board {
    pub i2c: Outlined<I2c>,
    pub delay: Timer,
    pub rs: Output<Gpio2>,
    pub e: Output<Gpio3>,
    pub data: (Output<Gpio6>, Output<Gpio7>, Output<Gpio8>, Output<Gpio9>),
    pub frame: Output<Gpio10>,
}

impl Board {
    pub fn take() -> Option<Self> {
        let mut chip = pac::Peripherals::take()?;
        let resets = &mut chip.RESETS;
        let clocks = clocks::init_clocks_and_plls(
            12_000_000,
            chip.XOSC,
            chip.CLOCKS,
            chip.PLL_SYS,
            chip.PLL_USB,
            resets,
            &mut Watchdog::new(chip.WATCHDOG),
        )
        .ok()?;
        let bank = Sio::new(chip.SIO).gpio_bank0;
        let pins = Pins::new(chip.IO_BANK0, chip.PADS_BANK0, bank, resets);
        let (sda, scl) = (pins.gpio4.reconfigure(), pins.gpio5.reconfigure());
        let clock = &clocks.system_clock;
        Some(Self {
            i2c: Outlined(I2C::i2c0(chip.I2C0, sda, scl, I2C_HZ.Hz(), resets, clock)),
            delay: Timer::new(chip.TIMER, resets, &clocks),
            rs: pins.gpio2.reconfigure(),
            e: pins.gpio3.reconfigure(),
            data: (
                pins.gpio6.reconfigure(),
                pins.gpio7.reconfigure(),
                pins.gpio8.reconfigure(),
                pins.gpio9.reconfigure(),
            ),
            frame: pins.gpio10.reconfigure(),
        })
    }
}
