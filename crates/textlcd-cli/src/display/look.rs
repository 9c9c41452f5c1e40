//! The options that set how a display looks, whatever its text.

use anyhow::{Result, ensure};
use textlcd_spec::{BacklightColour, Controller, Module};

use crate::values::{parse_colour, parse_contrast};

/// What is not given stays as the last run left it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::Args)]
#[command(next_help_heading = "Light and contrast")]
pub struct Look {
    /// Switch the backlight [default: as it was, or on]
    #[arg(long, ignore_case = true)]
    backlight: Option<Switch>,

    /// The colour of an RGB backlight: a name, '#ff8000' or 255,128,0 [default: as it was, or white]
    #[arg(long, alias = "color", value_parser = parse_colour)]
    pub(super) colour: Option<[u8; 3]>,

    /// An ST7032's contrast, from 0 to 63 [default: as it was, or 32 on 3.3 V and 9 on 5 V]
    #[arg(long, value_name = "LEVEL", value_parser = parse_contrast)]
    pub(super) contrast: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Switch {
    On,
    Off,
}

impl Look {
    pub fn is_given(self) -> bool {
        self != Self::default()
    }

    pub fn backlight(self) -> Option<bool> {
        self.backlight.map(|switch| switch == Switch::On)
    }

    /// Refuses what the module cannot do.
    pub(super) fn check(self, module: Module) -> Result<()> {
        ensure!(
            self.contrast.is_none() || module.controller() == Controller::St7032,
            "--contrast: only an ST7032 takes one, and this is the {module}, where a trimmer or a resistor sets it\n\
             If yours has an ST7032, give --controller st7032 or its part number."
        );
        ensure!(
            self.colour.is_none() || module.backlight() == Some(BacklightColour::Mixed),
            "--colour: the {module} has no RGB light\n\
             If yours has one, name it with --module, such as 'Grove RGB', 'Waveshare LCD1602 RGB' or DFR0464."
        );
        Ok(())
    }
}
