//! The least that shows text. In firmware, the pins and the delay come from your HAL.

use textlcd::{Geometry, Lcd, Module, Parallel};
use textlcd_sim::Bench;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let module = Module::generic(Geometry::SIZE_16X2);
    let bench = Bench::new(module);
    let pins = bench.parallel4();

    let mut lcd = Lcd::new(
        Parallel::new(pins.rs, pins.e, pins.data),
        bench.delay(),
        module,
    )?;
    write!(lcd, "Hello, world!\n{}°C", 21.5)?;

    println!("{}", bench.snapshot());
    bench.assert_rows(["Hello, world!", "21.5°C"]);
    Ok(())
}
