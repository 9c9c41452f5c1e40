//! The formats that can be read.

use std::fmt;

/// What kind of file a capture is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A `.sr` session from sigrok or PulseView, of version 1 or 2.
    Sigrok,
    /// A `.sal` capture from Saleae Logic 2.
    Saleae,
    /// A `.dsl` capture from DSView.
    DsView,
    /// A value change dump, from an analyser or a simulator.
    Vcd,
    /// A table of levels, from Saleae, Kingst, WaveForms, DSView or sigrok.
    Csv,
    /// The table that Saleae's I2C analyser exports.
    I2cTable,
    /// The Linux kernel's trace of I2C and SMBus events.
    I2cTrace,
}

impl Format {
    /// Whether the file records the wires themselves.
    ///
    /// The others list I2C bytes. They are given the channels `SDA` and `SCL`, on which each byte
    /// is drawn at its own time with a 5 MHz clock, so the timing of those pins means nothing.
    pub fn has_pins(self) -> bool {
        !matches!(self, Self::I2cTable | Self::I2cTrace)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Sigrok => "sigrok session",
            Self::Saleae => "Saleae capture",
            Self::DsView => "DSView capture",
            Self::Vcd => "VCD",
            Self::Csv => "CSV",
            Self::I2cTable => "Saleae I2C table",
            Self::I2cTrace => "Linux I2C trace",
        })
    }
}
