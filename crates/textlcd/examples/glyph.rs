//! A glyph of your own, and the display's dots.

use textlcd::{Geometry, Module, Pcf8574, Screen, screen::Glyph};
use textlcd_sim::{
    Bench,
    picture::{ColourDepth, Picture},
};

const BELL: Glyph = [0b00100, 0b01110, 0b01110, 0b01110, 0b11111, 0, 0b00100, 0];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let module = Module::generic(Geometry::SIZE_8X2);
    let bench = Bench::new(module);
    let mut screen = Screen::new(
        Pcf8574::new(bench.pcf8574(0x27), 0x27),
        bench.delay(),
        module,
    )?;

    let bell = screen.pin(BELL)?;
    write!(screen.row(0), "{bell} 07:00")?;
    screen.flush()?;

    println!(
        "{}",
        Picture::new(&bench.snapshot()).terminal(80, ColourDepth::None)
    );
    assert_eq!(bench.snapshot().dots(0, 0), BELL);
    Ok(())
}
