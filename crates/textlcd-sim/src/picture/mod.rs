//! Pictures of a module: SVG, PNG, and dots for a terminal.
//!
//! ```
//! use textlcd_sim::Bench;
//! use textlcd_sim::picture::{ColourDepth, Picture};
//! use textlcd_spec::WH1602A_GBB_CT;
//!
//! let snapshot = Bench::new(WH1602A_GBB_CT).snapshot();
//! let picture = Picture::new(&snapshot);
//! assert!(picture.svg().starts_with("<svg"));
//! // A module that was never initialised shows a row of blocks.
//! assert!(picture.terminal(120, ColourDepth::None).contains("█████ █████"));
//! ```
//!
//! The board, the window and the dots have the module's
//! [`Dimensions`](textlcd_spec::Dimensions). The bezel, holes and pads are those of a typical
//! module, and the colours are chosen by eye.

mod layout;
mod palette;
#[cfg(feature = "png")]
mod raster;
mod scene;
mod svg;
mod terminal;

pub use palette::{Palette, Rgb};
pub use terminal::ColourDepth;

use std::fmt;

use crate::Snapshot;
use layout::Layout;

/// The dots across a cell.
const CELL_WIDTH: usize = 5;
/// The dots down a cell in the ordinary font.
const CELL_HEIGHT: usize = 8;

/// A module as it looked at the moment of a [`Snapshot`].
#[derive(Clone, Copy)]
pub struct Picture<'a> {
    snapshot: &'a Snapshot,
    name_glyph: &'a dyn Fn(&[u8; 8]) -> Option<char>,
}

impl<'a> Picture<'a> {
    /// A picture of `snapshot`. Nothing is drawn until a format is asked for.
    pub fn new(snapshot: &'a Snapshot) -> Self {
        Self {
            snapshot,
            name_glyph: &|_| None,
        }
    }

    /// Names the custom glyphs wherever the rows appear as text, as in [`Snapshot::rows_with`].
    #[must_use]
    pub fn with_glyph_names(self, name_glyph: &'a dyn Fn(&[u8; 8]) -> Option<char>) -> Self {
        Self { name_glyph, ..self }
    }

    /// An SVG document, in which the rows are also text that can be searched and read aloud.
    pub fn svg(self) -> String {
        let layout = Layout::new(self);
        let rows = (0..).map(|row| layout.row(row)).zip(self.rows()).collect();
        svg::Svg {
            scene: &layout.scene(),
            rows,
        }
        .to_string()
    }

    /// A PNG file at 20 pixels a millimetre, on a transparent ground. Needs the feature `png`.
    #[cfg(feature = "png")]
    pub fn png(self) -> Vec<u8> {
        raster::png(&Layout::new(self).scene())
    }

    /// Lines for a terminal that is `columns` wide, each ending in a newline.
    ///
    /// The dots are as large as will fit: a 16x2 is drawn in 103, 80 or 56 columns. Where even the
    /// smallest do not fit, the rows are shown as text, which takes 8 columns more than a row.
    pub fn terminal(self, columns: usize, depth: ColourDepth) -> String {
        terminal::draw(self, columns, depth)
    }

    fn rows(self) -> Vec<String> {
        self.snapshot.rows_with(self.name_glyph)
    }

    fn palette(self) -> Palette {
        Palette::of(self.snapshot)
    }

    /// The dots down a cell: eleven on glass of one row that shows the tall font.
    fn cell_height(self) -> usize {
        self.snapshot.dots(0, 0).len().max(CELL_HEIGHT)
    }
}

impl fmt::Debug for Picture<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Picture").field(self.snapshot).finish()
    }
}
