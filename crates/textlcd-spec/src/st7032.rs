//! What the ST7032 adds to the HD44780 (Sitronix ST7032 V1.4, pages 20 to 28 and 41 to 43).
//!
//! It has no contrast pin. It makes the voltage for its glass from a booster, a follower and a
//! contrast level, and shows nothing until a second table of instructions has set them.
//!
//! ```
//! use textlcd_spec::{Supply, st7032::{Appearance, Drive, Setting}};
//!
//! let drive = Drive::usual(Supply::V3_3);
//! assert_eq!(drive.settings().map(Setting::encode), [0x14, 0x70, 0x56, 0x6C]);
//! assert_eq!(drive.appearance(Supply::V3_3), Appearance::Good);
//! assert_eq!(drive.appearance(Supply::V5), Appearance::Dark);
//! ```

use core::fmt;

use crate::Supply;

/// IS, the bit of Function Set that opens the second table until the next Function Set.
pub const SECOND_TABLE: u8 = 0x01;
/// The highest contrast level.
pub const MAX_CONTRAST: u8 = 63;
/// How long the voltage takes to settle once the follower is on.
pub const SETTLING_MS: u32 = 200;
/// The absolute maximum of the voltage across the glass.
pub const MAX_MILLIVOLTS: u32 = 7_000;

/// The follower's gain in hundredths, for each value of Rab.
const GAINS: [u32; 8] = [100, 125, 150, 180, 200, 250, 300, 375];
/// The frames in a second at 3 V, for each value of F.
const FRAME_RATES: [u32; 8] = [122, 131, 144, 161, 183, 221, 274, 347];

/// An instruction of the second table. These take the bytes of the shifts and of Set CGRAM Address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Setting {
    /// Sets the bias and the oscillator.
    Bias {
        /// BS: a bias of 1/4, and not 1/5.
        quarter: bool,
        /// F, from 0 to 7.
        frequency: u8,
    },
    /// Sends the data that follows to icon RAM, from an address of four bits.
    IconAddress(u8),
    /// Sets two switches, and the top of the contrast.
    Power {
        /// Ion.
        icons: bool,
        /// Bon, which doubles the supply.
        booster: bool,
        /// C5 and C4.
        contrast_high: u8,
    },
    /// Sets the amplifier that drives the glass.
    Follower {
        /// Fon.
        on: bool,
        /// Rab, from 0 to 7.
        gain: u8,
    },
    /// Sets C3 to C0.
    ContrastLow(u8),
}

impl Setting {
    /// The byte on DB7 to DB0.
    pub const fn encode(self) -> u8 {
        match self {
            Self::Bias { quarter, frequency } => 0x10 | (quarter as u8) << 3 | frequency & 7,
            Self::IconAddress(address) => 0x40 | address & 0x0F,
            Self::Power {
                icons,
                booster,
                contrast_high,
            } => 0x50 | (icons as u8) << 3 | (booster as u8) << 2 | contrast_high & 3,
            Self::Follower { on, gain } => 0x60 | (on as u8) << 3 | gain & 7,
            Self::ContrastLow(bits) => 0x70 | bits & 0x0F,
        }
    }

    /// What a byte means in the second table, unless it means the same in both.
    pub const fn decode(byte: u8) -> Option<Self> {
        let bit_3 = byte & 8 != 0;
        Some(match byte >> 4 {
            1 => Self::Bias {
                quarter: bit_3,
                frequency: byte & 7,
            },
            4 => Self::IconAddress(byte & 0x0F),
            5 => Self::Power {
                icons: bit_3,
                booster: byte & 4 != 0,
                contrast_high: byte & 3,
            },
            6 => Self::Follower {
                on: bit_3,
                gain: byte & 7,
            },
            7 => Self::ContrastLow(byte & 0x0F),
            _ => return None,
        })
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let switch = |flag| if flag { "on" } else { "off" };
        match *self {
            Self::Bias { quarter, frequency } => {
                let (parts, hz) = (
                    5 - u8::from(quarter),
                    FRAME_RATES[usize::from(frequency & 7)],
                );
                write!(f, "bias 1/{parts}, {hz} frames a second")
            }
            Self::IconAddress(address) => write!(f, "set icon address 0x{address:02X}"),
            Self::Power {
                icons,
                booster,
                contrast_high,
            } => {
                let (icons, booster) = (switch(icons), switch(booster));
                write!(
                    f,
                    "icons {icons}, booster {booster}, contrast's high bits {contrast_high}"
                )
            }
            Self::Follower { on, gain } => {
                let gain = GAINS[usize::from(gain & 7)];
                write!(
                    f,
                    "follower {}, gain {}.{:02}",
                    switch(on),
                    gain / 100,
                    gain % 100
                )
            }
            Self::ContrastLow(bits) => write!(f, "contrast's low bits {bits}"),
        }
    }
}

/// All that the second table sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Drive {
    /// BS: a bias of 1/4, and not 1/5.
    pub quarter_bias: bool,
    /// F, from 0 to 7. The instruction table's times are for 4.
    pub frequency: u8,
    /// Whether the icons show.
    pub icons: bool,
    /// Whether the supply is doubled for the glass. It is for supplies of 2.7 to 3.5 V.
    pub booster: bool,
    /// Whether the glass is driven at all.
    pub follower: bool,
    /// Rab, from 0 to 7, for a gain of 1 to 3.75.
    pub gain: u8,
    /// From 0 to [`MAX_CONTRAST`]. More is darker.
    pub contrast: u8,
}

impl Drive {
    /// As a reset leaves it.
    pub const RESET: Self = Self {
        quarter_bias: false,
        frequency: 4,
        icons: false,
        booster: false,
        follower: false,
        gain: 2,
        contrast: 32,
    };

    /// The settings that put 4.5 V across the glass: Akizuki's for 3.3 V, and Midas's for 5 V.
    pub const fn usual(supply: Supply) -> Self {
        let (booster, contrast) = match supply {
            Supply::V3_3 => (true, 32),
            Supply::V5 => (false, 9),
        };
        Self {
            booster,
            contrast,
            follower: true,
            gain: 4,
            ..Self::RESET
        }
    }

    /// The instructions that set it, in the order of Sitronix's chart.
    pub const fn settings(self) -> [Setting; 4] {
        let Self {
            frequency,
            icons,
            booster,
            gain,
            ..
        } = self;
        [
            Setting::Bias {
                quarter: self.quarter_bias,
                frequency,
            },
            Setting::ContrastLow(self.contrast & 0x0F),
            Setting::Power {
                icons,
                booster,
                contrast_high: self.contrast >> 4,
            },
            Setting::Follower {
                on: self.follower,
                gain,
            },
        ]
    }

    /// Carries out an instruction.
    pub const fn apply(&mut self, setting: Setting) {
        match setting {
            Setting::Bias { quarter, frequency } => {
                (self.quarter_bias, self.frequency) = (quarter, frequency)
            }
            Setting::IconAddress(_) => {}
            Setting::Power {
                icons,
                booster,
                contrast_high,
            } => {
                (self.icons, self.booster) = (icons, booster);
                self.contrast = (contrast_high & 3) << 4 | self.contrast & 0x0F;
            }
            Setting::Follower { on, gain } => (self.follower, self.gain) = (on, gain),
            Setting::ContrastLow(bits) => self.contrast = self.contrast & 0x30 | bits & 0x0F,
        }
    }

    /// The frames in a second.
    pub const fn frame_rate(self) -> u32 {
        FRAME_RATES[(self.frequency & 7) as usize]
    }

    /// V0, the voltage across the glass.
    pub fn millivolts(self, supply: Supply) -> u32 {
        let vdd = u32::from(supply.millivolts());
        let reference = vdd * (u32::from(self.contrast) + 36) / 100;
        let wanted = reference * GAINS[usize::from(self.gain & 7)] / 100;
        let available = if self.booster { 2 * vdd } else { vdd };
        wanted.min(available) * u32::from(self.follower)
    }

    /// How typical glass looks at that voltage. The bounds are our assumption, as glass varies.
    pub fn appearance(self, supply: Supply) -> Appearance {
        match self.millivolts(supply) {
            ..3_000 => Appearance::Blank,
            3_000..4_000 => Appearance::Faint,
            4_000..=6_500 => Appearance::Good,
            _ => Appearance::Dark,
        }
    }
}

/// How the glass looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Appearance {
    /// Nothing shows.
    Blank,
    /// The text can hardly be seen.
    Faint,
    /// The text is clear.
    Good,
    /// The dots that are off show almost as much as the text.
    Dark,
}

impl Appearance {
    /// `blank`, `faint`, `good` or `dark`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Blank => "blank",
            Self::Faint => "faint",
            Self::Good => "good",
            Self::Dark => "dark",
        }
    }
}
