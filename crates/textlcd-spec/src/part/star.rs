//! Winstar's and Raystar's schemes, which differ only in their letters and in the order of the
//! middle group. "Probably" marks a meaning that no datasheet at hand states.

use super::ParsePartNumberError::{self, Graphic, UnknownFamily};
use super::reader::{Code, Reader, geometry};
use super::traits::{Font, Traits};
use crate::BacklightColour::{
    self, Amber, Blue, BlueGreen, Green, Orange, Red, White, YellowGreen,
};
use crate::{Controller, Glass, Port};

/// `WH1602A-GBB-CT#`: backlight, glass, polariser.
pub(super) fn winstar(reader: &mut Reader<'_>) -> Result<Traits, ParsePartNumberError> {
    reader.field("maker", 1, Some("Winstar"));
    let mut traits = type_and_size(reader, "H")?;
    reader.series(series_len(reader));
    reader.next_group();
    traits.backlight = reader.required("backlight", WINSTAR_BACKLIGHTS);
    traits.glass = reader.required("glass", WINSTAR_GLASS);
    reader.required("polariser", POLARISERS);
    special_code(reader, &mut traits, WINSTAR_OPTIONS);
    reader.optional("RoHS", &[("#", "compliant", ())]);
    Ok(traits)
}

/// `RC1602B-BIW-ESV`: glass, polariser, backlight.
pub(super) fn raystar(reader: &mut Reader<'_>) -> Result<Traits, ParsePartNumberError> {
    reader.field("maker", 1, Some("Raystar"));
    let mut traits = type_and_size(reader, "C")?;
    let series = &reader.group()[..series_len(reader)];
    // The letter is the board and the digit the port, which is known for the series B alone.
    let is_rw1063 = reader.rest().contains("-JW");
    let (port, meaning) = match series.as_bytes() {
        b"B4" => (Some(Port::Spi), "with an SPI port"),
        b"B5" => (Some(Port::I2c), "with an I2C port"),
        [_, b'4'] if is_rw1063 => (Some(Port::Spi), "probably with an SPI port, like B4"),
        [_, b'5'] if is_rw1063 => (Some(Port::I2c), "probably with an I2C port, like B5"),
        _ => (None, ""),
    };
    match port {
        Some(_) => reader.field("series", series.len(), Some(meaning)),
        None => reader.series(series.len()),
    }
    traits.port = port;
    reader.next_group();
    traits.glass = reader.required("glass", RAYSTAR_GLASS);
    reader.required("polariser", POLARISERS);
    traits.backlight = reader.required("backlight", RAYSTAR_BACKLIGHTS);
    special_code(reader, &mut traits, RAYSTAR_OPTIONS);
    Ok(traits)
}

fn type_and_size(
    reader: &mut Reader<'_>,
    character_type: &'static str,
) -> Result<Traits, ParsePartNumberError> {
    let types = [
        (character_type, "character module", false),
        ("G", "graphic module", true),
    ];
    let is_graphic = reader.optional("type", &types).ok_or(UnknownFamily)?;
    match (is_graphic, reader.count(u8::is_ascii_digit)) {
        (true, 4..) => Err(Graphic),
        (false, 4) => {
            let cols = reader.number("columns", 2, "characters in a row");
            let rows = reader.number("rows", 2, "rows of characters");
            Ok(Traits::of(geometry(cols, rows)?))
        }
        _ => Err(UnknownFamily),
    }
}

/// All up to the hyphen, or a letter and its digit in a number typed without hyphens.
fn series_len(reader: &Reader<'_>) -> usize {
    match reader.group().as_bytes() {
        group if reader.rest().contains('-') => group.len(),
        [_, b'0'..=b'9', ..] => 2,
        group => group.len().min(1),
    }
}

fn special_code(reader: &mut Reader<'_>, traits: &mut Traits, options: &[Code<bool>]) {
    reader.next_group();
    traits.font = reader.required("font", FONTS);
    traits.controller = reader.required("controller", CONTROLLERS).flatten();
    // Real numbers have at most two. What a longer tail leaves is reported whole.
    for _ in 0..4 {
        traits.negative_voltage |= reader.required("option", options) == Some(true);
    }
}

const FONTS: &[Code<Font>] = &[
    ("J", "English and Japanese", Font::Japanese),
    ("E", "English and European", Font::European),
    ("C", "English and Cyrillic", Font::Cyrillic),
];

const CONTROLLERS: &[Code<Option<Controller>>] = &[
    ("T", "probably Sitronix ST7066U", Some(Controller::St7066U)),
    ("S", "probably Sitronix ST7066U", Some(Controller::St7066U)),
    ("W", "probably RockWorks RW1063", Some(Controller::Rw1063)),
    ("P", "probably another maker's HD44780 clone", None),
];

/// With whether the option is a negative-voltage generator.
const WINSTAR_OPTIONS: &[Code<bool>] = &[
    ("K", "backlight of 20 LED dies", false),
    ("V", "probably a negative-voltage generator", true),
];

const RAYSTAR_OPTIONS: &[Code<bool>] = &[
    ("V", "negative-voltage generator", true),
    ("X", "no negative voltage", false),
];

const WINSTAR_BACKLIGHTS: &[Code<Option<BacklightColour>>] = &[
    ("N", "none", None),
    (
        "B",
        "LED, blue, or EL, blue-green: the scheme lists both",
        Some(Blue),
    ),
    ("D", "EL, green", Some(Green)),
    ("W", "EL, white", Some(White)),
    ("F", "CCFL, white", Some(White)),
    ("Y", "LED, yellow-green", Some(YellowGreen)),
    ("T", "LED, white", Some(White)),
    ("A", "LED, amber", Some(Amber)),
    ("R", "LED, red", Some(Red)),
    ("O", "LED, orange", Some(Orange)),
    ("G", "LED, green", Some(Green)),
];

const RAYSTAR_BACKLIGHTS: &[Code<Option<BacklightColour>>] = &[
    ("N", "none", None),
    ("P", "EL, blue-green", Some(BlueGreen)),
    ("T", "EL, green", Some(Green)),
    ("D", "EL, white", Some(White)),
    ("F", "CCFL, white", Some(White)),
    ("Y", "LED, yellow-green", Some(YellowGreen)),
    ("A", "LED, amber", Some(Amber)),
    ("W", "LED, white", Some(White)),
    ("H", "LED, white, high brightness", Some(White)),
    ("O", "LED, orange", Some(Orange)),
    ("G", "LED, green", Some(Green)),
    ("B", "LED, blue", Some(Blue)),
    ("R", "LED, red", Some(Red)),
];

const WINSTAR_GLASS: &[Code<Glass>] = &[
    ("B", "TN positive, grey", Glass::TnPositiveGrey),
    ("N", "TN negative", Glass::TnNegative),
    ("G", "STN positive, grey", Glass::StnPositiveGrey),
    (
        "Y",
        "STN positive, yellow-green",
        Glass::StnPositiveYellowGreen,
    ),
    ("M", "STN negative, blue", Glass::StnNegativeBlue),
    ("F", "FSTN positive", Glass::FstnPositive),
    ("T", "FSTN negative", Glass::FstnNegative),
];

/// The rarer kinds count as the one that they look like.
const RAYSTAR_GLASS: &[Code<Glass>] = &[
    ("P", "TN positive, grey", Glass::TnPositiveGrey),
    ("N", "TN negative", Glass::TnNegative),
    ("G", "STN positive, grey", Glass::StnPositiveGrey),
    (
        "Y",
        "STN positive, yellow-green",
        Glass::StnPositiveYellowGreen,
    ),
    ("B", "STN negative, blue", Glass::StnNegativeBlue),
    ("F", "FSTN positive", Glass::FstnPositive),
    ("T", "FSTN negative", Glass::FstnNegative),
    ("L", "VA negative", Glass::VaNegative),
    ("V", "FSTN negative, blue", Glass::StnNegativeBlue),
    ("D", "double-film FSTN negative", Glass::FstnNegative),
    ("H", "HTN positive, grey", Glass::TnPositiveGrey),
    ("I", "HTN negative, black", Glass::TnNegative),
    ("U", "HTN negative, blue", Glass::StnNegativeBlue),
    ("K", "FSC negative", Glass::FstnNegative),
    ("S", "FSC positive", Glass::FstnPositive),
    ("E", "ISTN negative, black", Glass::FstnNegative),
];

/// The digits are from Raystar's datasheets.
#[rustfmt::skip]
const POLARISERS: &[Code<()>] = &[
    ("A", "reflective, normal temperature, viewed from 6 o'clock", ()),
    ("D", "reflective, normal temperature, viewed from 12 o'clock", ()),
    ("G", "reflective, wide temperature, viewed from 6 o'clock", ()),
    ("J", "reflective, wide temperature, viewed from 12 o'clock", ()),
    ("0", "reflective, ultra-wide temperature, viewed from 6 o'clock", ()),
    ("3", "reflective, ultra-wide temperature, viewed from 12 o'clock", ()),
    ("B", "transflective, normal temperature, viewed from 6 o'clock", ()),
    ("E", "transflective, normal temperature, viewed from 12 o'clock", ()),
    ("H", "transflective, wide temperature, viewed from 6 o'clock", ()),
    ("K", "transflective, wide temperature, viewed from 12 o'clock", ()),
    ("1", "transflective, ultra-wide temperature, viewed from 6 o'clock", ()),
    ("4", "transflective, ultra-wide temperature, viewed from 12 o'clock", ()),
    ("C", "transmissive, normal temperature, viewed from 6 o'clock", ()),
    ("F", "transmissive, normal temperature, viewed from 12 o'clock", ()),
    ("I", "transmissive, wide temperature, viewed from 6 o'clock", ()),
    ("L", "transmissive, wide temperature, viewed from 12 o'clock", ()),
    ("2", "transmissive, ultra-wide temperature, viewed from 6 o'clock", ()),
    ("5", "transmissive, ultra-wide temperature, viewed from 12 o'clock", ()),
];
