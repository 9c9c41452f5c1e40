//! The character ROMs. Dots are traced from the makers' figures; meanings are model-labelled.

mod chart;
mod dots;
mod index;

mod a00;
mod a02;
mod rw1063;
mod st0a;
mod st0b;
mod st0d;
mod st0t;

use core::{fmt, hash, str::FromStr};

use crate::{FlashTable, flash_table};

/// Codes below this show CGRAM.
const FIRST_CODE: u8 = 0x10;
const CODES: usize = 256 - FIRST_CODE as usize;

/// A controller's built-in character set.
///
/// Firmware that only encodes links one ROM's index, a few hundred bytes, and none of the dots.
#[derive(Clone, Copy)]
pub struct Rom {
    id: Id,
    index: FlashTable,
}

/// A whole word, as a `Result` of a driver keeps its tag here. With the tag in a byte, the rest is
/// moved out unaligned, for which a Cortex-M0 links 330 bytes of `memcpy`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(usize)]
enum Id {
    A00,
    St0A,
    Rw1063,
    A02,
    St0B,
    St0T,
    St0D,
}

macro_rules! index_of {
    ($chart:expr) => {
        flash_table!(index::pack::<{ index::packed_len(&$chart) }>(&$chart))
    };
}

const JAPANESE_INDEX: FlashTable = index_of!(a00::CHART);

impl Rom {
    /// `a00`: Hitachi's English and Japanese, which most unbranded modules have.
    pub const A00: Self = Self {
        id: Id::A00,
        index: JAPANESE_INDEX,
    };
    /// `0a`: Sitronix's English and Japanese.
    pub const ST_0A: Self = Self {
        id: Id::St0A,
        index: JAPANESE_INDEX,
    };
    /// `rw1063`: RockWorks' English and Japanese.
    pub const RW1063: Self = Self {
        id: Id::Rw1063,
        index: JAPANESE_INDEX,
    };
    /// `a02`: Hitachi's European, with Latin-1 and Cyrillic capitals.
    pub const A02: Self = Self {
        id: Id::A02,
        index: index_of!(a02::CHART),
    };
    /// `0b`: Sitronix's English and European, with Greek.
    pub const ST_0B: Self = Self {
        id: Id::St0B,
        index: index_of!(st0b::CHART),
    };
    /// `0t`: Sitronix's English and Cyrillic.
    pub const ST_0T: Self = Self {
        id: Id::St0T,
        index: index_of!(st0t::CHART),
    };

    /// `0d`: the ST7032's English, Japanese and European, which has no full block.
    pub const ST_0D: Self = Self {
        id: Id::St0D,
        index: index_of!(st0d::CHART),
    };

    /// Every ROM above.
    pub const KNOWN: &'static [Self] = &[
        Self::A00,
        Self::ST_0A,
        Self::RW1063,
        Self::A02,
        Self::ST_0B,
        Self::ST_0T,
        Self::ST_0D,
    ];

    /// Its short name, which [`FromStr`] reads in any letter case.
    pub const fn name(self) -> &'static str {
        match self.id {
            Id::A00 => "a00",
            Id::St0A => "0a",
            Id::Rw1063 => "rw1063",
            Id::A02 => "a02",
            Id::St0B => "0b",
            Id::St0T => "0t",
            Id::St0D => "0d",
        }
    }

    /// The code that shows a character or its look-alike, such as Latin `P` for Cyrillic `Р`.
    #[inline]
    pub fn encode(self, character: char) -> Option<u8> {
        if index::is_in_every_rom(character) {
            Some(character as u8)
        } else {
            index::search(self.index, character)
        }
    }

    /// What a code means: one character, or two for `x̄` and `⁻¹`. `None` for the CGRAM codes 0
    /// to 15, for blanks other than the space, and for symbols that Unicode lacks.
    pub fn decode(self, code: u8) -> Option<&'static str> {
        let chart: &'static chart::Chart = match self.id {
            Id::A00 | Id::St0A | Id::Rw1063 => &a00::CHART,
            Id::A02 => &a02::CHART,
            Id::St0B => &st0b::CHART,
            Id::St0T => &st0t::CHART,
            Id::St0D => &st0d::CHART,
        };
        let meaning = chart
            .meanings
            .get(usize::from(code.checked_sub(FIRST_CODE)?))?;
        Some(*meaning).filter(|meaning| !meaning.is_empty())
    }

    /// The dots of a code, from the top row down, with bit 4 on the left. The 5x8 font shows the
    /// first eight rows and the tall font all eleven. The CGRAM codes have none.
    pub fn dots(self, code: u8) -> [u8; 11] {
        match self.id {
            Id::A00 => &a00::DOTS,
            Id::St0A => &st0a::DOTS,
            Id::Rw1063 => &rw1063::DOTS,
            Id::A02 => &a02::DOTS,
            Id::St0B => &st0b::DOTS,
            Id::St0T => &st0t::DOTS,
            Id::St0D => return st0d::dots(code),
        }
        .rows(code)
    }
}

impl PartialEq for Rom {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for Rom {}

impl hash::Hash for Rom {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl fmt::Debug for Rom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Rom").field(&self.name()).finish()
    }
}

impl fmt::Display for Rom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Rom {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Rom({=str})", self.name());
    }
}

impl FromStr for Rom {
    type Err = ParseRomError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let named = |rom: &Self| rom.name().eq_ignore_ascii_case(name.trim());
        Self::KNOWN.iter().copied().find(named).ok_or(ParseRomError)
    }
}

/// A text is not the name of a [`Rom`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct ParseRomError;

impl fmt::Display for ParseRomError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("no ROM has that name; choose from")?;
        let mut separator = "";
        for rom in Rom::KNOWN {
            write!(f, "{separator} {rom}")?;
            separator = ",";
        }
        Ok(())
    }
}

impl core::error::Error for ParseRomError {}
