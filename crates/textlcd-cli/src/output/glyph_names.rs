//! Reads the driver's own custom glyphs back as the characters that they stand for.

use textlcd::{Parallel, Screen, screen::Glyph};
use textlcd_sim::{Bench, Snapshot};
use textlcd_spec::{Geometry, Module, Rom};

/// The rows of a snapshot as text, with the built-in font's shapes named.
pub fn text_of(snapshot: &Snapshot) -> Vec<String> {
    snapshot.rows_with(glyph_names(snapshot.module().rom()))
}

/// The font builds on the ROM's letters, and only a screen knows it, so this keeps a spare one.
pub fn glyph_names(rom: Rom) -> impl Fn(&Glyph) -> Option<char> {
    let module = Module::generic(Geometry::SIZE_16X2).with_rom(rom);
    let bench = Bench::new(module);
    let pins = bench.parallel8();
    let bus = Parallel::new(pins.rs, pins.e, pins.data);
    let mut screen = Screen::new(bus, bench.delay(), module).ok();
    if let Some(screen) = &mut screen {
        screen.enable_fallback_font();
    }
    move |glyph| screen.as_ref()?.identify(*glyph)
}
