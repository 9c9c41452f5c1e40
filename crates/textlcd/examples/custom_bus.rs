//! A bus for a board of your own. This one has an MCP23017 at 0x20.

use embedded_hal::i2c::I2c;
use textlcd::{Board, CustomBus, Expander, Levels, Polarity, Screen, WH1602A_GBB_CT, Wiring};

/// DB4 to DB7 are on GPA4 to GPA7. RS, E and the backlight are on GPB0, GPB1 and GPB2.
#[derive(Debug)]
pub struct MyBoard<I>(pub I);

impl<I: I2c> Board for MyBoard<I> {
    type Error = I::Error;
    const WRITE_TIME_US: u16 = 380; // Four bytes at 100 kHz.

    fn set_up(&mut self) -> Result<(), I::Error> {
        self.0.write(0x20, &[0x00, 0, 0]) // IODIRA and IODIRB: every pin is an output.
    }

    fn write(&mut self, pins: Levels) -> Result<(), I::Error> {
        let port_b = u8::from(pins.rs) | u8::from(pins.e) << 1 | u8::from(pins.backlight) << 2;
        self.0.write(0x20, &[0x12, pins.data, port_b]) // GPIOA and GPIOB.
    }
}

/// The same board, for the emulator to stand in for.
pub const ON_THE_BENCH: Wiring =
    Wiring::new(Expander::Mcp23017, [4, 5, 6, 7], 8, 9).with_backlight(10, Polarity::ActiveHigh);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let bench = textlcd_sim::Bench::new(WH1602A_GBB_CT);
    let bus = CustomBus::new(MyBoard(bench.backpack(ON_THE_BENCH, 0x20)));
    let mut screen = Screen::new(bus, bench.delay(), WH1602A_GBB_CT)?;
    write!(screen.row(0), "My own board")?;
    screen.flush()?;
    bench.inject(textlcd_sim::Fault::StrayPulse { rs: true, data: 0 });
    screen.resync()?;
    bench.assert_rows(["My own board", ""]);
    println!("{}", bench.snapshot().rows().join("\n"));
    Ok(())
}
