//! Modules: glass, a controller and a backlight on one board.

use core::fmt;

use crate::{Controller, Dimensions, Geometry, LightChip, Rom, Size, Supply};

/// Raystar RC1602B4-LLH-JWV: RW1063 on SPI, 5 V, Japanese, white on black.
pub const RC1602B4_LLH_JWV: Module = Module {
    part_number: Some("RC1602B4-LLH-JWV"),
    controller: Controller::Rw1063,
    rom: Rom::RW1063,
    port: Port::Spi,
    glass: Glass::VaNegative,
    backlight: Some(BacklightColour::White),
    ..Module::generic(Geometry::SIZE_16X2)
};

/// Raystar RC1602B-BIW-ESV: ST7066U, parallel, 3.3 V, European, white on blue.
pub const RC1602B_BIW_ESV: Module = Module {
    part_number: Some("RC1602B-BIW-ESV"),
    controller: Controller::St7066U,
    supply: Supply::V3_3,
    rom: Rom::ST_0B,
    glass: Glass::StnNegativeBlue,
    backlight: Some(BacklightColour::White),
    ..Module::generic(Geometry::SIZE_16X2)
};

/// Winstar WH1602A-GBB-CT#: ST7066U, parallel, 5 V, Cyrillic, dark on green.
pub const WH1602A_GBB_CT: Module = Module {
    part_number: Some("WH1602A-GBB-CT#"),
    controller: Controller::St7066U,
    rom: Rom::ST_0T,
    glass: Glass::TnPositiveGrey,
    backlight: Some(BacklightColour::Green),
    board_margin_mm: (18, 28),
    ..Module::generic(Geometry::SIZE_16X2)
};

/// Midas MC21605G12W-VNMLR: RW1063, parallel, 5 V, Japanese, red on black.
pub const MC21605G12W_VNMLR: Module = Module {
    part_number: Some("MC21605G12W-VNMLR"),
    controller: Controller::Rw1063,
    rom: Rom::RW1063,
    glass: Glass::VaNegative,
    backlight: Some(BacklightColour::Red),
    ..Module::generic(Geometry::SIZE_16X2)
};

/// A display module: one of the four constants, one of [`modules`](crate::modules), or
/// [`Module::generic`] and its `with_` methods.
///
/// ```
/// use textlcd_spec::{Geometry, Module, Rom};
///
/// const MINE: Module = Module::generic(Geometry::SIZE_20X4).with_rom(Rom::A02);
/// assert_eq!(MINE.rom().encode('é'), Some(0xE9));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Module {
    part_number: Option<&'static str>,
    geometry: Geometry,
    controller: Controller,
    supply: Supply,
    rom: Rom,
    port: Port,
    glass: Glass,
    backlight: Option<BacklightColour>,
    light_chip: Option<LightChip>,
    /// How much wider and taller the board is than the view area.
    board_margin_mm: (u8, u8),
}

/// The controller's port that a module's pins lead to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Port {
    /// RS, R/W, E and eight data lines, of which four will do. A backpack sits on this port.
    Parallel,
    /// CSB, SCLK, SID and RS. An AiP31068 takes RS as a ninth bit instead.
    Spi,
    /// The controller's own SDA and SCL.
    I2c,
}

/// The kind of liquid crystal. Positive glass has dark dots; negative glass has lit ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Glass {
    /// Twisted nematic, dark on grey.
    TnPositiveGrey,
    /// Twisted nematic, lit on dark.
    TnNegative,
    /// Super-twisted nematic, dark on grey.
    StnPositiveGrey,
    /// Super-twisted nematic, dark on yellow-green.
    StnPositiveYellowGreen,
    /// Super-twisted nematic, lit on blue.
    StnNegativeBlue,
    /// Film-compensated, black on white.
    FstnPositive,
    /// Film-compensated, lit on black.
    FstnNegative,
    /// Vertically aligned, lit on deep black.
    VaNegative,
}

/// The colour of a backlight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum BacklightColour {
    /// White.
    White,
    /// Yellow-green.
    YellowGreen,
    /// Green.
    Green,
    /// Blue-green.
    BlueGreen,
    /// Blue.
    Blue,
    /// Amber.
    Amber,
    /// Orange.
    Orange,
    /// Red.
    Red,
    /// Any colour, as a [`LightChip`] mixes it.
    Mixed,
}

impl Module {
    /// The modules whose datasheets this crate holds.
    pub const KNOWN: &'static [Self] = &[
        RC1602B4_LLH_JWV,
        RC1602B_BIW_ESV,
        WH1602A_GBB_CT,
        MC21605G12W_VNMLR,
    ];

    /// An unbranded module: a 5 V HD44780U with ROM A00 and yellow-green glass.
    pub const fn generic(geometry: Geometry) -> Self {
        Self {
            part_number: None,
            geometry,
            controller: Controller::Hd44780U,
            supply: Supply::V5,
            rom: Rom::A00,
            port: Port::Parallel,
            glass: Glass::StnPositiveYellowGreen,
            backlight: Some(BacklightColour::YellowGreen),
            light_chip: None,
            board_margin_mm: (14, 20),
        }
    }

    /// The maker's number or name, for a module that has a constant or a variant made of one.
    pub const fn part_number(self) -> Option<&'static str> {
        self.part_number
    }

    /// The size of its glass.
    pub const fn geometry(self) -> Geometry {
        self.geometry
    }

    /// Its controller.
    pub const fn controller(self) -> Controller {
        self.controller
    }

    /// Its logic supply.
    pub const fn supply(self) -> Supply {
        self.supply
    }

    /// Its character ROM.
    pub const fn rom(self) -> Rom {
        self.rom
    }

    /// The port on its pins.
    pub const fn port(self) -> Port {
        self.port
    }

    /// Its kind of liquid crystal.
    pub const fn glass(self) -> Glass {
        self.glass
    }

    /// The colour of its backlight, if it has one.
    pub const fn backlight(self) -> Option<BacklightColour> {
        self.backlight
    }

    /// The chip that drives its backlight over I2C, if it has one.
    pub const fn light_chip(self) -> Option<LightChip> {
        self.light_chip
    }

    /// The measurements of its face.
    pub const fn dimensions(self) -> Dimensions {
        let (width_mm, height_mm) = self.board_margin_mm;
        Dimensions::new(
            self.geometry,
            Size::new(width_mm as u32 * 1000, height_mm as u32 * 1000),
        )
    }

    /// The same module with another size of glass.
    #[must_use]
    pub const fn with_geometry(self, geometry: Geometry) -> Self {
        Self { geometry, ..self }
    }

    /// The same module with another controller. The ROM stays, but for an ST7032, which has its own.
    #[must_use]
    pub const fn with_controller(self, controller: Controller) -> Self {
        let (rom, port) = match (controller, self.port) {
            (Controller::St7032, port) => (Rom::ST_0D, port),
            (Controller::Aip31068, Port::Parallel) => (self.rom, Port::I2c),
            (_, port) => (self.rom, port),
        };
        Self {
            controller,
            rom,
            port,
            ..self
        }
    }

    /// The same module on another supply.
    #[must_use]
    pub const fn with_supply(self, supply: Supply) -> Self {
        Self { supply, ..self }
    }

    /// The same module with another character ROM.
    #[must_use]
    pub const fn with_rom(self, rom: Rom) -> Self {
        Self { rom, ..self }
    }

    /// The same module with another port. A controller that lacks it gives way to an RW1063, which
    /// has all three. The ROM stays.
    #[must_use]
    pub const fn with_port(self, port: Port) -> Self {
        let controller = match self.controller.has_port(port) {
            true => self.controller,
            false => Controller::Rw1063,
        };
        Self {
            port,
            controller,
            ..self
        }
    }

    /// The same module with another kind of liquid crystal.
    #[must_use]
    pub const fn with_glass(self, glass: Glass) -> Self {
        Self { glass, ..self }
    }

    /// The same module with another backlight, or none.
    #[must_use]
    pub const fn with_backlight(self, backlight: Option<BacklightColour>) -> Self {
        Self { backlight, ..self }
    }

    /// The same module with another chip for its backlight, or none.
    #[must_use]
    pub const fn with_light_chip(self, light_chip: Option<LightChip>) -> Self {
        Self { light_chip, ..self }
    }

    pub(crate) const fn named(self, name: &'static str) -> Self {
        Self {
            part_number: Some(name),
            ..self
        }
    }
}

/// The part number, or else the size and the controller.
impl fmt::Display for Module {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.part_number {
            Some(number) => f.write_str(number),
            None => write!(f, "{} {}", self.geometry, self.controller),
        }
    }
}

impl Port {
    /// The four addresses of the RW1063's I2C port, chosen by its pins SA1 and SA0.
    pub const I2C_ADDRESSES: core::ops::RangeInclusive<u8> = 0x3C..=0x3F;

    /// The only address of an ST7032 or an AiP31068.
    pub const FIXED_I2C_ADDRESS: u8 = 0x3E;

    /// `parallel`, `spi` or `i2c`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Parallel => "parallel",
            Self::Spi => "spi",
            Self::I2c => "i2c",
        }
    }
}

impl Glass {
    /// Whether its dots are lit on a dark ground, so that it cannot be read without the backlight.
    pub const fn is_negative(self) -> bool {
        matches!(
            self,
            Self::TnNegative | Self::StnNegativeBlue | Self::FstnNegative | Self::VaNegative
        )
    }
}
