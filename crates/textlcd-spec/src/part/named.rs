//! The modules that are known by a name, which sellers print in many ways.

use super::traits::{Font, Traits};
use crate::{Module, Port, modules::*};

/// Longer than any seller's title for one of these.
const MAX_LEN: usize = 128;

/// The parts that a name must have, once it is in capitals and has only its letters and digits. The
/// first row that fits counts.
const NAMES: &[(&[&str], Module)] = &[
    (&["AQM0802"], AQM0802A),
    (&["AQM1602"], AQM1602),
    (&["C0216CIZ"], NHD_C0216CIZ),
    (&["WO1602G"], WO1602G),
    (&["ERC1602", "4"], ERC1602_4),
    (&["GROVE", "RGB", "V5"], GROVE_LCD_RGB_V5),
    (&["JHD1313", "V5"], GROVE_LCD_RGB_V5),
    (&["GROVE", "RGB"], GROVE_LCD_RGB_V4),
    (&["JHD1313"], GROVE_LCD_RGB_V4),
    (&["GROVE", "LCD"], GROVE_LCD_16X2),
    (&["GROVE", "16X2"], GROVE_LCD_16X2),
    (&["JHD1802"], GROVE_LCD_16X2),
    (&["DFR0464", "V2"], DFR0464_V2),
    (&["DFR0464"], DFR0464_V1),
    (&["GRAVITY", "RGB", "V2"], DFR0464_V2),
    (&["GRAVITY", "RGB"], DFR0464_V1),
    (&["WAVESHARE", "1602", "RGB"], WAVESHARE_LCD1602_RGB),
    (&["LCD1602RGB"], WAVESHARE_LCD1602_RGB),
    (&["WAVESHARE", "1602", "I2C"], WAVESHARE_LCD1602_I2C),
];

/// The module that a name stands for, and what that says of it.
pub(super) fn find(typed: &str) -> Option<(Module, Traits)> {
    let (mut bytes, mut len) = ([0; MAX_LEN], 0);
    for byte in typed.bytes().filter(u8::is_ascii_alphanumeric) {
        *bytes.get_mut(len)? = byte.to_ascii_uppercase();
        len += 1;
    }
    let name = core::str::from_utf8(&bytes[..len]).ok()?;
    let has_all = |parts: &[&str]| parts.iter().all(|part| name.contains(part));
    let &(_, module) = NAMES.iter().find(|(parts, _)| has_all(parts))?;
    // The other ST7032 modules take either supply.
    let has_one_supply = [AQM0802A, NHD_C0216CIZ].contains(&module);
    let is_cyrillic = module == WO1602G && name.ends_with("CT");
    let traits = Traits {
        glass: Some(module.glass()),
        backlight: Some(module.backlight()),
        font: Some(if is_cyrillic {
            Font::Other
        } else {
            Font::Japanese
        }),
        controller: Some(module.controller()),
        port: Some(module.port()),
        second_port: (module == ERC1602_4).then_some(Port::Spi),
        supply: has_one_supply.then_some(module.supply()),
        ..Traits::of(module.geometry())
    };
    Some((module, traits))
}
