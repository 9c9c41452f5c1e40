//! The async driver has the same calls. In firmware, an executor such as Embassy's runs this.

use textlcd::{AsyncScreen, Geometry, Module, Pcf8574};
use textlcd_sim::{Bench, block_on};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let module = Module::generic(Geometry::SIZE_16X2);
    let bench = Bench::new(module);
    let bus = Pcf8574::new(bench.pcf8574(0x27), 0x27);

    block_on(async {
        let mut screen = AsyncScreen::new(bus, bench.delay(), module).await?;
        write!(screen.row(0), "Other tasks run")?;
        write!(screen.row(1), "while it waits")?;
        screen.flush().await
    })?;

    println!("{}", bench.snapshot());
    bench.assert_rows(["Other tasks run", "while it waits"]);
    Ok(())
}
