//! The pins and ratings of the four modules. A [`Module`] does not refer to them, so firmware
//! links none of this.

use crate::{MC21605G12W_VNMLR, Module, RC1602B_BIW_ESV, RC1602B4_LLH_JWV, WH1602A_GBB_CT};

/// What a module's datasheet says beyond its instructions and timing.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Datasheet {
    /// The connector, from pin 1.
    pub pins: &'static [Pin],
    /// The greatest depth of the module.
    pub thickness_mm: f64,
    /// The ambient temperature in use.
    pub operating_celsius: Limits,
    /// The ambient temperature in storage.
    pub storage_celsius: Limits,
    /// VDD.
    pub supply_volts: Limits,
    /// The absolute maximum of VDD.
    pub absolute_supply_volts: f64,
    /// The current into VDD, without the backlight.
    pub supply_milliamps: Limits,
    /// The voltage across the glass, VDD − V0, at each temperature in °C that the datasheet
    /// gives, from the coldest.
    pub lcd_volts: &'static [(f64, Limits)],
    /// The absolute maximum of VDD − V0.
    pub absolute_lcd_volts: f64,
    /// The least that an input takes for high.
    pub input_high: Level,
    /// The most that an input takes for low.
    pub input_low: Level,
    /// How far an input may rise above VDD: its absolute maximum.
    pub input_headroom_volts: f64,
    /// The least that an output gives for high.
    pub output_high: Level,
    /// The most that an output gives for low.
    pub output_low: Level,
    /// How the glass looks.
    pub optics: Optics,
    /// Its LED backlight.
    pub backlight: Backlight,
}

/// A row of a datasheet's table, with `None` where it has a dash.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    /// The minimum.
    pub min: Option<f64>,
    /// The typical value.
    pub typical: Option<f64>,
    /// The maximum.
    pub max: Option<f64>,
}

/// A pin of the connector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pin {
    /// Its symbol, such as `VDD`.
    pub name: &'static str,
    /// What it is for.
    pub function: &'static str,
}

/// A logic level.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Level {
    /// The same on every supply.
    Volts(f64),
    /// A share of VDD.
    OfSupply(f64),
}

/// A datasheet's optical characteristics.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Optics {
    /// The best direction to look from, as on a clock face.
    pub view_oclock: u8,
    /// The viewing angles in words, since each datasheet measures them in its own way.
    pub viewing_angles: &'static str,
    /// The ratio of light to dark.
    pub contrast_ratio: Limits,
    /// How long a dot takes to change, either way.
    pub response_ms: Limits,
}

/// A datasheet's backlight ratings.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Backlight {
    /// Where its current comes from.
    pub feed: LedFeed,
    /// The current, which is what a circuit must set.
    pub milliamps: Limits,
    /// The voltage across it at the typical current.
    pub volts: Limits,
    /// The most that it stands in reverse.
    pub reverse_volts: f64,
    /// Its luminance without the glass, in cd/m².
    pub luminance: Limits,
    /// Its peak wavelength. White has none.
    pub wavelength_nm: Limits,
    /// Its estimated life.
    pub life_hours: u32,
}

/// How a backlight is connected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LedFeed {
    /// Bare LEDs, with the anode on pin 15 and the cathode on pin 16.
    Pins,
    /// Bare LEDs on the pads A and K, apart from the connector.
    Pads,
    /// From VDD, with the cathode on pin 16. The rating of 5 V shows that the board has a resistor.
    Supply,
}

impl Level {
    /// The level when VDD is `supply_volts`.
    pub const fn volts(self, supply_volts: f64) -> f64 {
        match self {
            Self::Volts(volts) => volts,
            Self::OfSupply(share) => share * supply_volts,
        }
    }
}

impl Datasheet {
    /// The datasheet of one of [`Module::KNOWN`], unless it was given other glass, chip or pins.
    pub fn of(module: Module) -> Option<&'static Self> {
        let hardware = |m: Module| (m.part_number(), m.geometry(), m.controller(), m.port());
        let mut sheets = SHEETS.iter();
        sheets
            .find(|(known, _)| hardware(*known) == hardware(module))
            .map(|(_, sheet)| sheet)
    }

    /// Whether pin 15 is the output of a negative-voltage generator.
    pub fn has_negative_rail(&self) -> bool {
        self.pins.contains(&VEE)
    }
}

/// A row as the datasheets print it: minimum, typical and maximum, with `_` for a dash.
macro_rules! row {
    (@ _) => { None };
    (@ $value:tt) => { Some($value) };
    ($min:tt, $typical:tt, $max:tt) => {
        Limits { min: row!(@ $min), typical: row!(@ $typical), max: row!(@ $max) }
    };
}

const fn range(min: f64, max: f64) -> Limits {
    row!(min, _, max)
}

const SHEETS: &[(Module, Datasheet)] = &[
    (RC1602B4_LLH_JWV, RAYSTAR_SPI),
    (RC1602B_BIW_ESV, RAYSTAR_3V3),
    (WH1602A_GBB_CT, WINSTAR),
    (MC21605G12W_VNMLR, MIDAS),
];

/// Sections 2, 4 and 11 to 14.
const RAYSTAR_SPI: Datasheet = Datasheet {
    pins: &[
        VSS, VDD, V0, RS, NC, NC, NC, NC, NC, NC, NC, CSB, SCLK, SID, VEE, CATHODE,
    ],
    thickness_mm: 13.2,
    operating_celsius: range(-20.0, 70.0),
    storage_celsius: range(-30.0, 80.0),
    supply_volts: row!(4.5, 5.0, 5.5),
    absolute_supply_volts: 5.5,
    supply_milliamps: row!(1.0, 1.2, 1.5),
    lcd_volts: &[(25.0, row!(6.2, 6.5, 6.8))],
    absolute_lcd_volts: 7.0,
    input_high: Level::Volts(2.5),
    input_low: Level::Volts(0.6),
    input_headroom_volts: 0.3,
    output_high: Level::Volts(3.9),
    output_low: Level::Volts(0.4),
    optics: Optics {
        view_oclock: 12,
        viewing_angles: "60° from 12 o'clock, 25° from 6, 40° sideways, for a contrast of 10",
        contrast_ratio: row!(10.0, _, _),
        response_ms: row!(_, 300.0, 350.0),
    },
    backlight: Backlight {
        feed: LedFeed::Supply,
        milliamps: row!(48.0, 60.0, 72.0),
        volts: row!(4.9, 5.0, 5.1),
        reverse_volts: 5.0,
        luminance: row!(1440.0, 1800.0, _),
        wavelength_nm: row!(_, _, _),
        life_hours: 50_000,
    },
};

/// Sections 2, 4 and 11 to 14.
const RAYSTAR_3V3: Datasheet = Datasheet {
    pins: &parallel(VEE, NC),
    thickness_mm: 13.5,
    operating_celsius: range(-20.0, 70.0),
    storage_celsius: range(-30.0, 80.0),
    supply_volts: row!(3.0, 3.3, 3.6),
    absolute_supply_volts: 7.0,
    supply_milliamps: row!(1.0, 1.2, 1.5),
    lcd_volts: &[
        (-20.0, row!(_, _, 5.2)),
        (25.0, row!(3.6, 3.7, 3.8)),
        (70.0, row!(3.2, _, _)),
    ],
    absolute_lcd_volts: 13.0,
    input_high: Level::OfSupply(0.7),
    input_low: Level::Volts(0.6),
    input_headroom_volts: 0.0,
    output_high: Level::OfSupply(0.7),
    output_low: Level::OfSupply(0.2),
    optics: Optics {
        view_oclock: 6,
        viewing_angles: "20° from 12 o'clock, 40° from 6, 30° sideways, for a contrast of 2",
        contrast_ratio: row!(_, 3.0, _),
        response_ms: row!(_, 150.0, 200.0),
    },
    backlight: Backlight {
        feed: LedFeed::Pads,
        milliamps: row!(_, 32.0, 40.0),
        volts: row!(3.4, 3.5, 3.6),
        reverse_volts: 5.0,
        luminance: row!(400.0, 500.0, _),
        wavelength_nm: row!(_, _, _),
        life_hours: 50_000,
    },
};

/// Sections 3 to 7 and 15.
const WINSTAR: Datasheet = Datasheet {
    pins: &parallel(ANODE, CATHODE),
    thickness_mm: 13.2,
    operating_celsius: range(0.0, 50.0),
    storage_celsius: range(-10.0, 60.0),
    supply_volts: row!(4.5, 5.0, 5.5),
    absolute_supply_volts: 7.0,
    supply_milliamps: row!(1.0, 1.2, 1.5),
    lcd_volts: &[
        (0.0, row!(_, _, 5.2)),
        (25.0, row!(3.6, 3.7, 3.8)),
        (50.0, row!(3.2, _, _)),
    ],
    absolute_lcd_volts: 13.0,
    input_high: Level::OfSupply(0.7),
    input_low: Level::Volts(0.6),
    input_headroom_volts: 0.0,
    output_high: Level::Volts(3.9),
    output_low: Level::Volts(0.4),
    optics: Optics {
        view_oclock: 6,
        viewing_angles: "10° to 20° vertically, 15° sideways, for a contrast of 2",
        contrast_ratio: row!(_, 2.0, _),
        response_ms: row!(_, 150.0, 200.0),
    },
    backlight: Backlight {
        feed: LedFeed::Pins,
        milliamps: row!(104.0, 130.0, 156.0),
        volts: row!(3.9, 4.1, 4.3),
        reverse_volts: 8.0,
        luminance: row!(40.0, 50.0, _),
        wavelength_nm: row!(557.0, _, 562.0),
        life_hours: 100_000,
    },
};

/// Sections 2, 4 and 6 to 9. It has the glass and the chip of Raystar's SPI module.
const MIDAS: Datasheet = Datasheet {
    pins: &parallel(VEE, CATHODE),
    supply_milliamps: row!(_, 2.0, _),
    lcd_volts: &[(25.0, row!(6.6, 6.8, 7.0))],
    backlight: Backlight {
        milliamps: row!(_, 45.0, 60.0),
        luminance: row!(240.0, 300.0, _),
        wavelength_nm: row!(620.0, 625.0, 630.0),
        ..RAYSTAR_SPI.backlight
    },
    ..RAYSTAR_SPI
};

const fn parallel(pin_15: Pin, pin_16: Pin) -> [Pin; 16] {
    let (low, high) = ("data; leave open on a 4-bit bus", "data");
    [
        VSS,
        VDD,
        V0,
        RS,
        pin("R/W", "high to read; ground it if the host only writes"),
        pin("E", "enable: data is taken as it falls"),
        pin("DB0", low),
        pin("DB1", low),
        pin("DB2", low),
        pin("DB3", low),
        pin("DB4", high),
        pin("DB5", high),
        pin("DB6", high),
        pin("DB7", high),
        pin_15,
        pin_16,
    ]
}

const fn pin(name: &'static str, function: &'static str) -> Pin {
    Pin { name, function }
}

const VSS: Pin = pin("VSS", "ground");
const VDD: Pin = pin("VDD", "logic supply");
const V0: Pin = pin("V0", "contrast");
const RS: Pin = pin("RS", "high for data, low for an instruction");
const CSB: Pin = pin("CSB", "SPI chip select, active low");
const SCLK: Pin = pin("SCLK", "SPI clock");
const SID: Pin = pin("SID", "SPI data in");
const VEE: Pin = pin("VEE", "negative-voltage output");
const ANODE: Pin = pin("A", "backlight anode");
const CATHODE: Pin = pin("K", "backlight cathode");
const NC: Pin = pin("NC", "not connected");
