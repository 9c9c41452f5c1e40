//! Midas's scheme, as in `MC21605G12W-VNMLR`. Many of its fields may be blank.

use super::ParsePartNumberError::{self, Graphic, UnknownFamily};
use super::reader::{Code, Reader, geometry};
use super::traits::{Font, Traits};
use crate::{BacklightColour, Controller, Geometry, Glass, Port, Supply};

pub(super) fn midas(reader: &mut Reader<'_>) -> Result<Traits, ParsePartNumberError> {
    reader
        .optional("maker", &[("MC", "Midas", ()), ("MD", "Midas", ())])
        .ok_or(UnknownFamily)?;
    let chip_on_glass = reader
        .optional("construction", &[("COG", "chip on glass", ())])
        .is_some();
    let mut traits = Traits {
        chip_on_glass,
        ..size(reader)?
    };

    // The MCCOG21605 is made only with I2C.
    if chip_on_glass && traits.geometry == Geometry::SIZE_16X2 {
        (traits.controller, traits.port) = (Some(Controller::St7032), Some(Port::I2c));
    }
    reader.series(reader.count(u8::is_ascii_alphabetic));
    reader.required("view", VIEWS);
    reader.required("temperature", TEMPERATURES);
    traits.font = font(reader);
    if reader.rest().contains('-') {
        reader.required("bezel", BEZELS);
    }
    reader.next_group();
    // Blanks mean something only in a number that goes on to its second group.
    if reader.group().is_empty() {
        return Ok(traits);
    }

    traits.glass = glass(reader);
    reader.required("polariser", POLARISERS);
    traits.backlight = backlight(reader);
    traits.port = traits.port.or(port(reader)?);
    traits.supply = supply(reader);
    reader.next_group();
    if at_revision(reader) {
        reader.field("revision", 2, Some("probably a revision of the design"));
    }
    Ok(traits)
}

/// Rows come first: 42005 is 4 rows of 20 characters, 5 mm high. Six digits count dots.
fn size(reader: &mut Reader<'_>) -> Result<Traits, ParsePartNumberError> {
    match reader.count(u8::is_ascii_digit) {
        5 => {}
        6 => return Err(Graphic),
        _ => return Err(UnknownFamily),
    }
    let rows = reader.number("rows", 1, "rows of characters");
    let cols = reader.number("columns", 2, "characters in a row");
    reader.number("height", 2, "of a character, in mm");
    Ok(Traits::of(geometry(cols, rows)?))
}

fn font(reader: &mut Reader<'_>) -> Option<Font> {
    if let Some(font) = reader.optional("font", FONTS) {
        return Some(font);
    }
    let is_bezel = |(code, ..): &Code<()>| reader.group() == *code;
    if reader.rest().contains('-') && !reader.group().is_empty() && !BEZELS.iter().any(is_bezel) {
        return reader.required("font", FONTS);
    }
    reader.field("font", 0, Some("English and Japanese"));
    Some(Font::Japanese)
}

fn glass(reader: &mut Reader<'_>) -> Option<Glass> {
    let kind = reader.required("glass", GLASS);
    let is_negative = reader.required("mode", &[("P", "positive", false), ("N", "negative", true)]);
    let ((positive, negative), is_negative) = kind.zip(is_negative)?;
    Some(if is_negative { negative } else { positive })
}

fn backlight(reader: &mut Reader<'_>) -> Option<Option<BacklightColour>> {
    if reader.optional("backlight", &[("L", "LED", ())]).is_some() {
        return reader.required("colour", COLOURS).map(Some);
    }
    if matches!(
        reader.group().as_bytes(),
        [] | [b'I' | b'S' | b'0'..=b'9', ..]
    ) {
        reader.field("backlight", 0, Some("none"));
        return Some(None);
    }
    reader.field("backlight", 1, None);
    reader.optional("colour", COLOURS).map(Some)
}

fn port(reader: &mut Reader<'_>) -> Result<Option<Port>, ParsePartNumberError> {
    match reader.group().as_bytes() {
        // Toshiba's T6963C and its two clones.
        [b'T' | b'A' | b'R', ..] => Err(Graphic),
        [b'A'..=b'Z', ..] if !at_revision(reader) => {
            Ok(reader.required("bus", &[("I", "I2C", Port::I2c), ("S", "SPI", Port::Spi)]))
        }
        _ => {
            reader.field("bus", 0, Some("parallel"));
            Ok(Some(Port::Parallel))
        }
    }
}

fn supply(reader: &mut Reader<'_>) -> Option<Supply> {
    let len = reader.count(|byte| matches!(byte, b'0'..=b'9' | b'.'));
    let (meaning, supply) = match &reader.group()[..len] {
        "" => return None,
        "3" => (Some("3 V"), Some(Supply::V3_3)),
        "3.3" => (Some("3.3 V"), Some(Supply::V3_3)),
        "5" => (Some("5 V"), Some(Supply::V5)),
        _ => (None, None),
    };
    reader.field("supply", len, meaning);
    supply
}

fn at_revision(reader: &Reader<'_>) -> bool {
    matches!(reader.group().as_bytes(), [b'V', b'0'..=b'9'])
}

const VIEWS: &[Code<()>] = &[
    ("3", "from 3 o'clock", ()),
    ("6", "from 6 o'clock", ()),
    ("9", "from 9 o'clock", ()),
    ("12", "from 12 o'clock", ()),
];

const TEMPERATURES: &[Code<()>] = &[
    ("S", "normal, 0 to 50 °C", ()),
    ("W", "wide, -20 to 70 °C", ()),
    ("X", "extended, -30 to 80 °C", ()),
];

const FONTS: &[Code<Font>] = &[
    ("CB", "Chinese, Big 5", Font::Other),
    ("C", "Chinese, simplified", Font::Other),
    ("H", "Hebrew", Font::Other),
    (
        "K",
        "European: English, German, French and Greek",
        Font::European,
    ),
    ("L", "English and Japanese, special", Font::Japanese),
    ("M", "European: English and Scandinavian", Font::European),
    ("R", "Cyrillic", Font::Cyrillic),
    ("W", "European: English and Greek", Font::European),
    (
        "U",
        "European: English, Scandinavian and Icelandic",
        Font::European,
    ),
];

/// The height is from the board to the top of the bezel.
#[rustfmt::skip]
const BEZELS: &[Code<()>] = &[
    ("2", "8.9 mm high; LED array, fed from pins 1 and 2", ()),
    ("3", "7.8 mm high; LED array, fed from pins 15 and 16", ()),
    ("4", "7.8 mm high; LED array, fed from pins 1 and 2", ()),
    ("5", "9.5 mm high; LED array, fed from pins 15 and 16", ()),
    ("6", "7 mm high; LED array, fed from pins 1 and 2", ()),
    ("7", "7 mm high; LED array, fed from pins 15 and 16", ()),
    ("8", "6.4 mm high; edge-lit, fed from pins 1 and 2", ()),
    ("9", "6.4 mm high; edge-lit, fed from pins 15 and 16", ()),
    ("A", "5.5 mm high; edge-lit, fed from pins 1 and 2", ()),
    ("B", "5.5 mm high; edge-lit, fed from pins 15 and 16", ()),
    ("D", "6 mm high; edge-lit, fed from pins 15 and 16", ()),
    ("E", "5 mm high; edge-lit, fed from pins 15 and 16", ()),
    ("F", "4.7 mm high; edge-lit, fed from pins 1 and 2", ()),
    ("G", "3.7 mm high; EL, fed from pins 15 and 16", ()),
    ("H", "7 mm high; edge-lit, fed from pins 15 and 16", ()),
];

/// With the nearest positive and the nearest negative kind.
#[rustfmt::skip]
const GLASS: &[Code<(Glass, Glass)>] = &[
    ("T", "TN", (Glass::TnPositiveGrey, Glass::TnNegative)),
    ("S", "STN", (Glass::StnPositiveYellowGreen, Glass::StnNegativeBlue)),
    ("B", "STN, blue", (Glass::StnPositiveGrey, Glass::StnNegativeBlue)),
    ("G", "STN, grey", (Glass::StnPositiveGrey, Glass::StnNegativeBlue)),
    ("F2", "FFSTN", (Glass::FstnPositive, Glass::FstnNegative)),
    ("F", "FSTN", (Glass::FstnPositive, Glass::FstnNegative)),
    ("V", "VA, vertically aligned", (Glass::FstnPositive, Glass::VaNegative)),
];

const POLARISERS: &[Code<()>] = &[
    ("R", "reflective", ()),
    ("M", "transmissive", ()),
    ("T", "transflective", ()),
];

const COLOURS: &[Code<BacklightColour>] = &[
    ("RGB", "RGB: red, green and blue", BacklightColour::White),
    ("Y", "yellow-green", BacklightColour::YellowGreen),
    ("W", "white", BacklightColour::White),
    ("B", "blue", BacklightColour::Blue),
    ("R", "red", BacklightColour::Red),
    ("A", "amber", BacklightColour::Amber),
    ("O", "orange", BacklightColour::Orange),
    ("G", "green", BacklightColour::Green),
];
