//! Big digits and a bar on a 20x4. Each frame is drawn whole, and only its changes are sent.

use textlcd::{Canvas, Config, Geometry, Module, Pcf8574, Screen, screen::DrawError};
use textlcd_sim::{
    Bench,
    picture::{ColourDepth, Picture},
};

fn draw(canvas: &mut Canvas, minute: u32, percent: u32) -> Result<(), DrawError> {
    canvas
        .area(0..2, ..)
        .big_digits(format_args!("20:{minute:02}"))?;
    write!(canvas.row(2), "Tank {percent}%")?;
    canvas.row(3).horizontal_bar(percent, 100)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let module = Module::generic(Geometry::SIZE_20X4);
    let bench = Bench::new(module);
    let bus = Pcf8574::new(bench.pcf8574(0x27), 0x27);
    let mut screen = Screen::<_, _, 80>::with_capacity(bus, bench.delay(), module, Config::new())?;

    for (minute, percent) in [(48, 62), (48, 63), (49, 63)] {
        let before = bench.now();
        draw(&mut screen, minute, percent)?;
        screen.flush()?;
        println!(
            "20:{minute}, {percent}%: {} on the bus",
            bench.now() - before
        );
    }
    println!(
        "{}",
        Picture::new(&bench.snapshot()).terminal(80, ColourDepth::None)
    );
    bench.assert_no_findings();
    Ok(())
}
