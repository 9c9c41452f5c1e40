//! Modules that are sold with an ST7032 or an AiP31068, all of them on I2C at 0x3E.
//!
//! An ST7032 needs another start-up on 5 V than on the 3.3 V that these constants have: say so with
//! [`Module::with_supply`]. The glass and the light are those of the commonest version.

use crate::{BacklightColour, Controller, Geometry, Glass, LightChip, Module, Port, Supply};

const ST7032: Module = Module::generic(Geometry::SIZE_16X2)
    .with_controller(Controller::St7032)
    .with_port(Port::I2c)
    .with_supply(Supply::V3_3)
    .with_glass(Glass::FstnPositive)
    .with_backlight(Some(BacklightColour::White));

const REFLECTIVE: Module = ST7032
    .with_glass(Glass::StnPositiveGrey)
    .with_backlight(None);

const AIP31068: Module = Module::generic(Geometry::SIZE_16X2)
    .with_controller(Controller::Aip31068)
    .with_rom(Controller::Aip31068.usual_rom());

const fn rgb(chip: LightChip, name: &'static str) -> Module {
    let module = AIP31068.with_glass(Glass::FstnPositive).named(name);
    module
        .with_backlight(Some(BacklightColour::Mixed))
        .with_light_chip(Some(chip))
}

/// Akizuki AQM0802A: ST7032, 8x2.
pub const AQM0802A: Module = REFLECTIVE
    .with_geometry(Geometry::SIZE_8X2)
    .named("AQM0802A");

/// Akizuki AQM1602XA or AQM1602Y: ST7032.
pub const AQM1602: Module = REFLECTIVE.named("AQM1602");

/// Newhaven NHD-C0216CiZ: ST7032.
pub const NHD_C0216CIZ: Module = ST7032.named("NHD-C0216CiZ");

/// Midas MCCOG21605: ST7032.
pub const MCCOG21605: Module = ST7032.named("MCCOG21605");

/// Winstar WO1602G: ST7032.
pub const WO1602G: Module = ST7032.named("WO1602G");

/// EastRising ERC1602-4: ST7032. It also has an SPI port.
pub const ERC1602_4: Module = ST7032.named("ERC1602-4");

/// Seeed's Grove LCD RGB Backlight (JHD1313), up to V4: AiP31068.
pub const GROVE_LCD_RGB_V4: Module = rgb(LightChip::Pca9632, "Grove LCD RGB V4");

/// Seeed's Grove LCD RGB Backlight V5: AiP31068.
pub const GROVE_LCD_RGB_V5: Module = rgb(LightChip::Sgm31323, "Grove LCD RGB V5");

/// Seeed's Grove 16x2 LCD (JHD1802), whose light cannot be switched: AiP31068.
pub const GROVE_LCD_16X2: Module = AIP31068.named("Grove 16x2 LCD");

/// Waveshare LCD1602 RGB Module: AiP31068.
pub const WAVESHARE_LCD1602_RGB: Module = rgb(LightChip::Pca9633, "Waveshare LCD1602 RGB");

/// Waveshare LCD1602 I2C Module, whose light of one colour can be dimmed: AiP31068.
pub const WAVESHARE_LCD1602_I2C: Module = AIP31068
    .with_glass(Glass::StnNegativeBlue)
    .with_backlight(Some(BacklightColour::White))
    .with_light_chip(Some(LightChip::Sn3193))
    .named("Waveshare LCD1602 I2C");

/// DFRobot Gravity DFR0464 V1.0: AiP31068.
pub const DFR0464_V1: Module = rgb(LightChip::Pca9633, "DFR0464 V1.0");

/// DFRobot Gravity DFR0464 V2.0: AiP31068.
pub const DFR0464_V2: Module = rgb(LightChip::DfrobotV2, "DFR0464 V2.0");

/// Every module above.
pub const ALL: &[Module] = &[
    AQM0802A,
    AQM1602,
    NHD_C0216CIZ,
    MCCOG21605,
    WO1602G,
    ERC1602_4,
    GROVE_LCD_RGB_V4,
    GROVE_LCD_RGB_V5,
    GROVE_LCD_16X2,
    WAVESHARE_LCD1602_RGB,
    WAVESHARE_LCD1602_I2C,
    DFR0464_V1,
    DFR0464_V2,
];

/// The first of them whose light has a chip.
#[doc(hidden)]
pub fn lit_by(chip: LightChip) -> Option<Module> {
    let is_lit = |module: &Module| module.light_chip() == Some(chip);
    ALL.iter().copied().find(is_lit)
}
