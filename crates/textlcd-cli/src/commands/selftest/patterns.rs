//! The patterns, for the eye to judge. They follow item 01 of the datasheets' inspection tables:
//! missing lines, missing dots and characters, and uneven contrast.

use textlcd_spec::{Controller, Geometry, Module, Rom, st7032::Drive};

/// Codes from here on show the ROM.
const FIRST_ROM_CODE: u8 = 0x10;
/// Four codes that show something else in each kind of ROM.
const TELLING_CODES: [u8; 4] = [0xE0, 0xE1, 0xE2, 0xE3];

/// The custom glyph in slot 0.
const GLYPH: u8 = 0;
const FULL: u8 = 0b11111;

/// One screenful.
pub struct Frame {
    /// What it is, and what to look for.
    pub caption: String,
    /// The dots of code 0.
    pub glyph: [u8; 8],
    /// A code for every cell, in reading order.
    pub codes: Vec<u8>,
    /// For an ST7032.
    pub contrast: Option<u8>,
}

impl Frame {
    fn new(
        geometry: Geometry,
        caption: impl Into<String>,
        codes: impl IntoIterator<Item = u8>,
    ) -> Self {
        let padded = codes.into_iter().chain(std::iter::repeat(b' '));
        Self {
            caption: caption.into(),
            glyph: [FULL; 8],
            contrast: None,
            codes: padded.take(geometry.cells().into()).collect(),
        }
    }

    /// Every cell with the same two rows of dots by turns. No ROM has these, and not all have a block.
    fn filled(geometry: Geometry, caption: &str, rows: [u8; 2]) -> Self {
        Self {
            glyph: std::array::from_fn(|row| rows[row % 2]),
            ..Self::new(geometry, caption, std::iter::repeat(GLYPH))
        }
    }

    /// A pattern and its inverse, so that each dot is seen on and off.
    fn both_ways(geometry: Geometry, captions: [&str; 2], rows: [u8; 2]) -> Vec<Self> {
        vec![
            Self::filled(geometry, captions[0], rows),
            Self::filled(geometry, captions[1], rows.map(|row| row ^ FULL)),
        ]
    }
}

pub fn dots(geometry: Geometry) -> Vec<Frame> {
    let captions = [
        "All dots on: look for one that is missing.",
        "All dots off: look for one that stays on.",
    ];
    Frame::both_ways(geometry, captions, [FULL; 2])
}

pub fn rows(geometry: Geometry) -> Vec<Frame> {
    let captions = [
        "Even rows of dots: look for a gap or a doubled line.",
        "Odd rows of dots.",
    ];
    Frame::both_ways(geometry, captions, [FULL, 0])
}

pub fn columns(geometry: Geometry) -> Vec<Frame> {
    let captions = [
        "Even columns of dots: look for a gap or a doubled line.",
        "Odd columns of dots.",
    ];
    Frame::both_ways(geometry, captions, [0b10101; 2])
}

pub fn chequers(geometry: Geometry) -> Vec<Frame> {
    let captions = [
        "Chequers: look for dots that follow their neighbours.",
        "Chequers, inverted.",
    ];
    Frame::both_ways(geometry, captions, [0b10101, 0b01010])
}

pub fn characters(geometry: Geometry) -> Vec<Frame> {
    let codes: Vec<u8> = (FIRST_ROM_CODE..=u8::MAX).collect();
    let page = |codes: &[u8]| {
        let caption = format!(
            "Characters 0x{:02X} to 0x{:02X}.",
            codes[0],
            codes[codes.len() - 1]
        );
        Frame::new(geometry, caption, codes.iter().copied())
    };
    codes.chunks(geometry.cells().into()).map(page).collect()
}

pub fn contrast(module: Module) -> Vec<Frame> {
    let geometry = module.geometry();
    let caption = "Contrast: turn V0 until the blocks are solid and the cells between them clear.";
    let cell = |row: u8, col: u8| {
        if (row + col).is_multiple_of(2) {
            GLYPH
        } else {
            b' '
        }
    };
    let codes =
        (0..geometry.rows()).flat_map(|row| (0..geometry.cols()).map(move |col| cell(row, col)));
    if module.controller() != Controller::St7032 {
        return vec![Frame::new(geometry, caption, codes)];
    }
    let at = |level: u8| {
        let label = format!("{level:2} ");
        let codes = label.bytes().chain(codes.clone().skip(label.len()));
        let caption = format!(
            "Contrast {level}: if the blocks are solid and the cells between them clear, give --contrast {level}."
        );
        Frame {
            contrast: Some(level),
            ..Frame::new(geometry, caption, codes)
        }
    };
    // The usual level comes last, and stays.
    let usual = Drive::usual(module.supply()).contrast;
    (0..64)
        .step_by(9)
        .filter(|&level| level != usual)
        .chain([usual])
        .map(at)
        .collect()
}

pub fn rom(geometry: Geometry) -> Vec<Frame> {
    let shown = |rom: &Rom| -> String {
        TELLING_CODES
            .iter()
            .filter_map(|&code| rom.decode(code))
            .collect()
    };
    let mut caption = String::from("ROM: find the four symbols that the glass shows.");
    for alike in Rom::KNOWN.chunk_by(|a, b| shown(a) == shown(b)) {
        let names: Vec<_> = alike.iter().map(|rom| rom.name()).collect();
        caption += &format!("\n  {}  --rom {}", shown(&alike[0]), names.join(" or "));
    }
    let label = if geometry.cols() >= 8 { "ROM " } else { "" };
    vec![Frame::new(
        geometry,
        caption,
        label.bytes().chain(TELLING_CODES),
    )]
}
