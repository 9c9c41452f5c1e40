//! Letters that the display's ROM lacks are drawn as glyphs, eight different ones at a time.

use textlcd::{Geometry, Module, Pcf8574, Screen};
use textlcd_sim::Bench;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let module = Module::generic(Geometry::SIZE_16X2);
    let bench = Bench::new(module);
    let mut screen = Screen::new(
        Pcf8574::new(bench.pcf8574(0x27), 0x27),
        bench.delay(),
        module,
    )?;

    screen.enable_fallback_font();
    write!(screen.area(.., ..), "Zażółć gęślą jaźń")?;
    screen.flush()?;

    println!(
        "{}",
        bench
            .snapshot()
            .rows_with(|&glyph| screen.identify(glyph))
            .join("\n")
    );
    println!(
        "No slot was left for: {}",
        String::from_iter(screen.stand_ins())
    );
    bench.assert_rows_with(["Zażółć gęślą", "jaźn"], |&glyph| {
        screen.identify(glyph)
    });
    Ok(())
}
