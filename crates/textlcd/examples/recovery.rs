//! A lost pulse garbles the display, and a resync puts it right.

use textlcd::{Geometry, Module, Pcf8574, Screen};
use textlcd_sim::{Bench, Fault};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let module = Module::generic(Geometry::SIZE_16X2);
    let bench = Bench::new(module);
    let mut screen = Screen::new(
        Pcf8574::new(bench.pcf8574(0x27), 0x27),
        bench.delay(),
        module,
    )?;
    write!(screen.row(0), "Motor")?;
    screen.flush()?;

    bench.inject(Fault::LostPulse);
    write!(screen.row(0), "Motor running")?;
    screen.flush()?;
    println!("{}\n{}\n", bench.snapshot(), bench.diagnosis());

    screen.resync()?;
    println!("{}", bench.snapshot());
    bench.assert_rows(["Motor running", ""]);
    Ok(())
}
