//! Katakana and a count of seconds on Raystar's RC1602B4-LLH-JWV, a 16x2 module with SPI.
//!
//! | Module | Pico |
//! |---|---|
//! | 1 VSS | GND |
//! | 2 VDD | VBUS (5 V; the module takes 2.5 V as high, and drives none of these pins) |
//! | 3 V0 | the wiper of a contrast trimmer: see `textlcd info RC1602B4-LLH-JWV` |
//! | 4 RS | GP20 |
//! | 12 CSB | GP17 |
//! | 13 SCLK | GP18 |
//! | 14 SID | GP19 |
//! | 15 Vee | the trimmer alone: it is a negative output, not the backlight's anode |
//! | 16 K | GND |
//!
//! Plug the Pico in with BOOTSEL held, and flash it with `cargo run --release`.

#![no_std]
#![no_main]

use embedded_hal::{delay::DelayNs, spi::MODE_3};
use embedded_hal_bus::spi::ExclusiveDevice;
use panic_halt as _;
use rp2040_hal::gpio::{FunctionSpi, PinState, Pins};
use rp2040_hal::{Clock, Sio, Spi, Timer, Watchdog, clocks, fugit::RateExtU32, pac};
use textlcd::{NativeSpi, RC1602B4_LLH_JWV, Screen};

#[unsafe(link_section = ".boot2")]
#[used]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

const CRYSTAL_HZ: u32 = 12_000_000;

#[rp2040_hal::entry]
fn main() -> ! {
    let mut chip = pac::Peripherals::take().unwrap();
    let resets = &mut chip.RESETS;
    let clocks = clocks::init_clocks_and_plls(
        CRYSTAL_HZ,
        chip.XOSC,
        chip.CLOCKS,
        chip.PLL_SYS,
        chip.PLL_USB,
        resets,
        &mut Watchdog::new(chip.WATCHDOG),
    )
    .unwrap();
    let mut timer = Timer::new(chip.TIMER, resets, &clocks);
    let bank = Sio::new(chip.SIO).gpio_bank0;
    let pins = Pins::new(chip.IO_BANK0, chip.PADS_BANK0, bank, resets);

    let sid = pins.gpio19.into_function::<FunctionSpi>();
    let sclk = pins.gpio18.into_function::<FunctionSpi>();
    let csb = pins.gpio17.into_push_pull_output_in_state(PinState::High);
    let rs = pins.gpio20.into_push_pull_output();
    let spi = Spi::<_, _, _, 8>::new(chip.SPI0, (sid, sclk));
    let spi = spi.init(resets, clocks.peripheral_clock.freq(), 1.MHz(), MODE_3);
    let Ok(spi) = ExclusiveDevice::new(spi, csb, timer);

    let mut screen = Screen::new(NativeSpi::new(spi, rs), timer, RC1602B4_LLH_JWV).unwrap();
    screen.row(0).write_str("こんにちは Pico").unwrap();
    let mut seconds = 0_u32;
    loop {
        write!(screen.row(1), "Up for {seconds} s").unwrap();
        screen.flush().unwrap();
        timer.delay_ms(1000);
        seconds += 1;
    }
}
