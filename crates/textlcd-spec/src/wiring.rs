//! Backpacks: a port expander wired to the module's parallel port, four data lines wide.

use core::fmt;

/// The chip on a backpack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Expander {
    /// PCF8574 or PCF8574A, on I2C.
    Pcf8574,
    /// MCP23008, on I2C.
    Mcp23008,
    /// MCP23017, on I2C. Bits 0 to 7 are port A, and 8 to 15 port B.
    Mcp23017,
    /// The 74HC595 shift register, on SPI, with bit 7 shifted first.
    Hc595,
}

impl Expander {
    /// `pcf8574`, `mcp23008`, `mcp23017` or `74hc595`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Pcf8574 => "pcf8574",
            Self::Mcp23008 => "mcp23008",
            Self::Mcp23017 => "mcp23017",
            Self::Hc595 => "74hc595",
        }
    }

    /// The number of its outputs.
    pub const fn bits(self) -> u8 {
        if matches!(self, Self::Mcp23017) {
            16
        } else {
            8
        }
    }

    /// Whether such a chip can be strapped to a 7-bit I2C address.
    pub const fn has_address(self, address: u8) -> bool {
        match self {
            Self::Pcf8574 => matches!(address, 0x20..=0x27 | 0x38..=0x3F),
            Self::Mcp23008 | Self::Mcp23017 => matches!(address, 0x20..=0x27),
            Self::Hc595 => false,
        }
    }
}

/// The level that switches a backlight on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Polarity {
    /// High is on.
    ActiveHigh,
    /// Low is on.
    ActiveLow,
}

/// Which bit of an expander drives which pin of the module.
///
/// ```
/// use textlcd_spec::{Expander, Polarity, Wiring};
///
/// const MINE: Wiring = Wiring::new(Expander::Pcf8574, [0, 1, 2, 3], 6, 4)
///     .with_rw(5)
///     .with_backlight(7, Polarity::ActiveLow);
/// assert_eq!(MINE.name(), Some("mjkdz"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Wiring {
    expander: Expander,
    data: [u8; 4],
    rs: u8,
    e: u8,
    rw: Option<u8>,
    e2: Option<u8>,
    backlight_mask: u16,
    backlight_polarity: Polarity,
    /// The mask cannot hold a bit past 15, so one is kept here for `validate` to report.
    stray_backlight_bit: Option<u8>,
}

use Expander::{Hc595, Mcp23008, Mcp23017, Pcf8574};
use Polarity::{ActiveHigh, ActiveLow};

// As recorded by duinoWitchery/hd44780, Adafruit's libraries and New-LiquidCrystal.
impl Wiring {
    /// The usual PCF8574 board: YwRobot, DFRobot, SainSmart, Funduino and most unnamed ones.
    pub const YWROBOT: Self = Self::new(Pcf8574, [4, 5, 6, 7], 0, 2)
        .with_rw(1)
        .with_backlight(3, ActiveHigh);
    /// Robot Arduino LCM1602: the usual pins, with an active-low backlight.
    pub const LCM1602: Self = Self::YWROBOT.with_backlight(3, ActiveLow);
    /// mjkdz and GY-I2CLCD, on a PCF8574.
    pub const MJKDZ: Self = Self::new(Pcf8574, [0, 1, 2, 3], 6, 4)
        .with_rw(5)
        .with_backlight(7, ActiveLow);
    /// ElectroFun LCDXIO, on a PCF8574. Some have no backlight switch.
    pub const LCDXIO: Self = Self::new(Pcf8574, [0, 1, 2, 3], 4, 6)
        .with_rw(5)
        .with_backlight(7, ActiveLow);
    /// The I2C side of Adafruit's backpack 292, on an MCP23008.
    pub const ADAFRUIT_I2C: Self =
        Self::new(Mcp23008, [3, 4, 5, 6], 1, 2).with_backlight(7, ActiveHigh);
    /// WIDE.HK, on an MCP23008.
    pub const WIDE_HK: Self = Self::new(Mcp23008, [0, 1, 2, 3], 4, 7)
        .with_rw(5)
        .with_backlight(6, ActiveHigh);
    /// JeeLabs LCD Plug, on an MCP23008.
    pub const JEELABS: Self = Self::new(Mcp23008, [0, 1, 2, 3], 4, 6).with_backlight(7, ActiveHigh);
    /// Elecfreaks, on an MCP23008.
    pub const ELECFREAKS: Self =
        Self::new(Mcp23008, [5, 4, 3, 2], 7, 6).with_backlight(1, ActiveHigh);
    /// MLT Blue Board, on an MCP23008.
    pub const MLT_BLUE: Self =
        Self::new(Mcp23008, [4, 5, 6, 7], 1, 3).with_backlight(0, ActiveHigh);
    /// Adafruit's RGB plate and shield, on an MCP23017. The three colours switch together.
    pub const ADAFRUIT_RGB: Self = Self::new(Mcp23017, [12, 11, 10, 9], 15, 13)
        .with_rw(14)
        .with_backlight(6, ActiveLow)
        .with_backlight(7, ActiveLow)
        .with_backlight(8, ActiveLow);
    /// SainSmart's copy of that shield, on an MCP23017, with a backlight of one colour on GPA5.
    pub const SAINSMART_SHIELD: Self = Self::new(Mcp23017, [12, 11, 10, 9], 15, 13)
        .with_rw(14)
        .with_backlight(5, ActiveLow);
    /// The SPI side of Adafruit's backpack 292, on a 74HC595.
    pub const ADAFRUIT_SPI: Self =
        Self::new(Hc595, [6, 5, 4, 3], 1, 2).with_backlight(7, ActiveHigh);
    /// The three-wire default of the New-LiquidCrystal library, on a 74HC595.
    pub const NEW_LIQUIDCRYSTAL: Self = Self::new(Hc595, [0, 1, 2, 3], 6, 4).with_rw(5);

    /// Every wiring above with its name, the most common for each expander first.
    pub const KNOWN: &'static [(&'static str, Self)] = &[
        ("ywrobot", Self::YWROBOT),
        ("lcm1602", Self::LCM1602),
        ("mjkdz", Self::MJKDZ),
        ("lcdxio", Self::LCDXIO),
        ("adafruit-i2c", Self::ADAFRUIT_I2C),
        ("wide-hk", Self::WIDE_HK),
        ("jeelabs", Self::JEELABS),
        ("elecfreaks", Self::ELECFREAKS),
        ("mlt-blue", Self::MLT_BLUE),
        ("adafruit-rgb", Self::ADAFRUIT_RGB),
        ("sainsmart-shield", Self::SAINSMART_SHIELD),
        ("adafruit-spi", Self::ADAFRUIT_SPI),
        ("new-liquidcrystal", Self::NEW_LIQUIDCRYSTAL),
    ];
}

impl Wiring {
    /// A wiring from the bits for DB4 to DB7, RS and E, with R/W grounded and no backlight switch.
    pub const fn new(expander: Expander, data: [u8; 4], rs: u8, e: u8) -> Self {
        Self {
            expander,
            data,
            rs,
            e,
            rw: None,
            e2: None,
            backlight_mask: 0,
            backlight_polarity: ActiveHigh,
            stray_backlight_bit: None,
        }
    }

    /// The most common wiring of an expander.
    pub const fn usual(expander: Expander) -> Self {
        match expander {
            Pcf8574 => Self::YWROBOT,
            Mcp23008 => Self::ADAFRUIT_I2C,
            Mcp23017 => Self::ADAFRUIT_RGB,
            Hc595 => Self::ADAFRUIT_SPI,
        }
    }

    /// The [`KNOWN`](Self::KNOWN) wiring of that name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::KNOWN
            .iter()
            .find(|known| known.0.eq_ignore_ascii_case(name))
            .map(|known| known.1)
    }

    /// Its name, if it is a [`KNOWN`](Self::KNOWN) one.
    pub fn name(self) -> Option<&'static str> {
        Self::KNOWN
            .iter()
            .find(|known| known.1 == self)
            .map(|known| known.0)
    }

    /// The same with R/W on a bit.
    #[must_use]
    pub const fn with_rw(self, bit: u8) -> Self {
        Self {
            rw: Some(bit),
            ..self
        }
    }

    /// The same with the second controller's E on a bit. A 40x4 on eight bits gives it the bit of
    /// R/W and grounds that pin, so naming that bit here does the same.
    #[must_use]
    pub const fn with_e2(self, bit: u8) -> Self {
        let rw = match self.rw {
            Some(rw) if rw == bit => None,
            other => other,
        };
        Self {
            e2: Some(bit),
            rw,
            ..self
        }
    }

    /// The same with one more bit that switches the backlight. All share the last polarity given.
    #[must_use]
    pub const fn with_backlight(mut self, bit: u8, polarity: Polarity) -> Self {
        match 1_u16.checked_shl(bit as u32) {
            Some(mask) => self.backlight_mask |= mask,
            None => self.stray_backlight_bit = Some(bit),
        }
        self.backlight_polarity = polarity;
        self
    }

    /// The chip.
    pub const fn expander(self) -> Expander {
        self.expander
    }

    /// The bits for DB4, DB5, DB6 and DB7.
    pub const fn data(self) -> [u8; 4] {
        self.data
    }

    /// The bit for RS.
    pub const fn rs(self) -> u8 {
        self.rs
    }

    /// The bit for E.
    pub const fn e(self) -> u8 {
        self.e
    }

    /// The bit for R/W, unless that pin is grounded.
    pub const fn rw(self) -> Option<u8> {
        self.rw
    }

    /// The bit for the second controller's E.
    pub const fn e2(self) -> Option<u8> {
        self.e2
    }

    /// The bits that switch the backlight, as a mask: zero for none, three bits for an RGB light.
    pub const fn backlight_mask(self) -> u16 {
        self.backlight_mask
    }

    /// The level on those bits that lights it.
    pub const fn backlight_polarity(self) -> Polarity {
        self.backlight_polarity
    }

    /// Checks that every bit exists on the expander and has one job.
    pub const fn validate(self) -> Result<(), WiringError> {
        let bits = self.expander.bits();
        if let Some(bit) = self.stray_backlight_bit {
            return Err(WiringError::NoSuchBit(bit));
        }
        if bits < 16 && self.backlight_mask >> bits != 0 {
            return Err(WiringError::NoSuchBit(
                15 - self.backlight_mask.leading_zeros() as u8,
            ));
        }
        let [d4, d5, d6, d7] = self.data;
        let pins = [
            Some(d4),
            Some(d5),
            Some(d6),
            Some(d7),
            Some(self.rs),
            Some(self.e),
            self.rw,
            self.e2,
        ];
        let mut used = self.backlight_mask;
        let mut rest = pins.as_slice();
        while let [pin, tail @ ..] = rest {
            rest = tail;
            let Some(bit) = *pin else { continue };
            if bit >= bits {
                return Err(WiringError::NoSuchBit(bit));
            }
            if used >> bit & 1 == 1 {
                return Err(WiringError::SharedBit(bit));
            }
            used |= 1 << bit;
        }
        Ok(())
    }
}

/// Why a [`Wiring`] cannot be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum WiringError {
    /// The expander has no bit of this number.
    NoSuchBit(u8),
    /// Two pins were given this bit.
    SharedBit(u8),
}

impl fmt::Display for WiringError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSuchBit(bit) => write!(f, "the expander has no bit {bit}"),
            Self::SharedBit(bit) => write!(f, "expander bit {bit} is wired to two pins"),
        }
    }
}

impl core::error::Error for WiringError {}
