//! The tests that there are.

use clap::ValueEnum;
use serde::Serialize;
use textlcd_spec::Module;

use super::patterns::{self, Frame};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Test {
    /// Name a stuck data line (reads)
    DataLines,
    /// Test the text RAM (reads)
    Ddram,
    /// Test the glyph RAM (reads)
    Cgram,
    /// Measure the controller's clock (reads)
    Oscillator,
    /// All dots on, then off
    Dots,
    /// Every other row of dots
    Rows,
    /// Every other column of dots
    Columns,
    /// Every other dot
    #[value(alias = "checkers")]
    Chequers,
    /// Every character of the ROM
    Characters,
    /// Blocks and blanks, for trimming V0 or choosing an ST7032's contrast
    Contrast,
    /// Symbols that tell which ROM is fitted
    Rom,
}

impl Test {
    /// Empty for a test that reads.
    pub fn frames(self, module: Module) -> Vec<Frame> {
        let geometry = module.geometry();
        match self {
            Self::DataLines | Self::Ddram | Self::Cgram | Self::Oscillator => Vec::new(),
            Self::Dots => patterns::dots(geometry),
            Self::Rows => patterns::rows(geometry),
            Self::Columns => patterns::columns(geometry),
            Self::Chequers => patterns::chequers(geometry),
            Self::Characters => patterns::characters(geometry),
            Self::Contrast => patterns::contrast(module),
            Self::Rom => patterns::rom(geometry),
        }
    }
}
