//! What the measured programs share: a board, and the job of repainting a 16x2 display.
//!
//! Each program in `bin/` does that job with one driver on one bus, by the driver's cheapest calls.

#![no_std]
#![cfg_attr(target_arch = "avr", feature(asm_experimental_arch))]

#[cfg_attr(feature = "no-hal", path = "board/no_hal.rs")]
#[cfg_attr(
    all(not(feature = "no-hal"), target_arch = "avr"),
    path = "board/uno.rs"
)]
#[cfg_attr(
    all(not(feature = "no-hal"), target_arch = "arm"),
    path = "board/pico.rs"
)]
mod board;
mod old_traits;
#[cfg(not(feature = "no-hal"))]
mod outlined;

use core::hint::black_box;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{OutputPin, PinState};
use textlcd::{Bus, Canvas, Config, Geometry, Lcd, Module, Screen, screen::DrawError};

pub use board::Board;
pub use old_traits::Old;

/// Where the backpack answers.
pub const ADDRESS: u8 = 0x27;

const MODULE: Module = Module::generic(Geometry::SIZE_16X2);

const CONFIG: Config = if cfg!(feature = "told") {
    Config::new()
        .with_bus_clock_hz(board::I2C_HZ)
        .with_exact_delays(board::EXACT_DELAYS)
} else {
    Config::new()
};

/// No cell is the same in both frames, so a driver that sends only changes has to send them all.
static FRAMES: [[&str; 2]; 2] = [
    ["The quick brown ", "fox jumps over 1"],
    ["0123456789ABCDEF", "GHIJKLMNOPQRSTUV"],
];

/// Has `driver` paint three frames, and turns `frame_pin` over before and after each.
///
/// The size of the driver is left in the built file, as the value of the symbol `driver_size`.
pub fn repaint<D, E>(
    mut frame_pin: impl OutputPin,
    driver: &mut D,
    mut paint: impl FnMut(&mut D, [&str; 2]) -> Result<(), E>,
) -> Option<()> {
    // SAFETY: this emits no instruction.
    unsafe { core::arch::asm!(".set driver_size, {}", const size_of::<D>()) };
    for frame in 0..3 {
        frame_pin.set_state(PinState::from(frame % 2 == 0)).ok()?;
        paint(driver, black_box(FRAMES[frame % 2])).ok()?;
    }
    frame_pin.set_low().ok()
}

/// The job, done by textlcd's `Lcd`.
pub fn repaint_lcd(frame_pin: impl OutputPin, bus: impl Bus, delay: impl DelayNs) -> Option<()> {
    let mut lcd = Lcd::with_config(bus, delay, MODULE, CONFIG).ok()?;
    repaint(frame_pin, &mut lcd, |lcd, rows| {
        (0..)
            .zip(rows)
            .try_for_each(|(row, text)| lcd.write_at(row, 0, text))
    })
}

/// The job, done by textlcd's `Screen`.
pub fn repaint_screen(frame_pin: impl OutputPin, bus: impl Bus, delay: impl DelayNs) -> Option<()> {
    let mut screen = Screen::with_config(bus, delay, MODULE, CONFIG).ok()?;
    if cfg!(feature = "font") {
        screen.enable_fallback_font();
    }
    repaint(frame_pin, &mut screen, |screen, rows| {
        for (row, text) in (0..).zip(rows) {
            screen.row(row).write_str(text).map_err(drop)?;
        }
        screen.flush().map_err(drop)
    })
}

/// Has a `Screen` make three small flushes, and turns `frame_pin` over before and after each: with
/// nothing drawn, with the same text drawn again, and with two characters changed.
pub fn update_screen(
    mut frame_pin: impl OutputPin,
    bus: impl Bus,
    delay: impl DelayNs,
) -> Option<()> {
    let mut screen = Screen::with_config(bus, delay, MODULE, CONFIG).ok()?;
    if cfg!(feature = "font") {
        screen.enable_fallback_font();
    }
    draw(&mut screen, black_box(FRAMES[0])).ok()?;
    screen.flush().ok()?;

    frame_pin.set_high().ok()?;
    screen.flush().ok()?;

    frame_pin.set_low().ok()?;
    draw(&mut screen, black_box(FRAMES[0])).ok()?;
    screen.flush().ok()?;

    frame_pin.set_high().ok()?;
    screen.at(1, 4).write_str(black_box("li")).ok()?;
    screen.flush().ok()?;
    frame_pin.set_low().ok()
}

fn draw(canvas: &mut Canvas, rows: [&str; 2]) -> Result<(), DrawError> {
    for (row, text) in (0..).zip(rows) {
        canvas.row(row).write_str(text)?;
    }
    Ok(())
}

/// Makes `fn(Board) -> Option<()>` the program.
#[macro_export]
macro_rules! program {
    ($run:ident) => {
        #[unsafe(no_mangle)]
        extern "C" fn main() -> ! {
            $crate::Board::take().and_then($run);
            loop {
                core::hint::spin_loop();
            }
        }
    };
}

/// Never inlined, so that its symbol is in a built file just when the program can panic.
#[panic_handler]
#[inline(never)]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
