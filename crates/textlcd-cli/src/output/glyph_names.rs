//! Reads the driver's own custom glyphs back as the characters that they stand for.

use textlcd::screen::{self, Glyph};
use textlcd_sim::Snapshot;
use textlcd_spec::Rom;

/// The rows of a snapshot as text, with the built-in font's shapes named.
pub fn text_of(snapshot: &Snapshot) -> Vec<String> {
    snapshot.rows_with(glyph_names(snapshot.module().rom()))
}

/// Names the shapes of the built-in font and the widgets.
pub fn glyph_names(rom: Rom) -> impl Fn(&Glyph) -> Option<char> {
    move |glyph| screen::identify(*glyph, rom)
}
