//! The sizes of glass, and which DDRAM address each cell shows.

use core::{fmt, str::FromStr};

use crate::Lines;

/// The first address of a controller's second line.
const SECOND_LINE: u8 = 0x40;
/// The cells in each of a controller's two lines.
const LINE_LENGTH: u8 = 40;
/// The cells in each half of a split 16x1.
const HALF: u8 = 8;

/// The size of the glass in characters, and how it is wired to its controllers.
///
/// As text it is `COLSxROWS`, and `16x1-linear` for the rarer kind of 16x1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Geometry {
    cols: u8,
    layout: Layout,
}

/// The low three bits are the number of rows. A geometry of two bytes travels in two registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Layout {
    OneRow = 1,
    TwoRows = 2,
    FourRows = 4,
    SplitRow = 8 | 1,
}

/// Where a cell's character code is kept while the display is not shifted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Location {
    /// 0, or 1 for the controller behind E2, which drives the lower half of a 40x4.
    pub chip: u8,
    /// The address in that controller's DDRAM.
    pub address: u8,
}

impl Geometry {
    /// 8 columns, 1 row.
    pub const SIZE_8X1: Self = Self::plain(8, 1);
    /// 8 columns, 2 rows.
    pub const SIZE_8X2: Self = Self::plain(8, 2);
    /// 12 columns, 2 rows.
    pub const SIZE_12X2: Self = Self::plain(12, 2);
    /// 16 columns, 1 row, of the common kind: two lines of eight, side by side.
    pub const SIZE_16X1: Self = Self {
        cols: 16,
        layout: Layout::SplitRow,
    };
    /// 16 columns, 1 row, driven as one line.
    pub const SIZE_16X1_LINEAR: Self = Self::plain(16, 1);
    /// 16 columns, 2 rows.
    pub const SIZE_16X2: Self = Self::plain(16, 2);
    /// 16 columns, 4 rows.
    pub const SIZE_16X4: Self = Self::plain(16, 4);
    /// 20 columns, 2 rows.
    pub const SIZE_20X2: Self = Self::plain(20, 2);
    /// 20 columns, 4 rows.
    pub const SIZE_20X4: Self = Self::plain(20, 4);
    /// 24 columns, 2 rows.
    pub const SIZE_24X2: Self = Self::plain(24, 2);
    /// 40 columns, 2 rows.
    pub const SIZE_40X2: Self = Self::plain(40, 2);
    /// 40 columns, 4 rows, on two controllers with an E pin each.
    pub const SIZE_40X4: Self = Self::plain(40, 4);

    const fn plain(cols: u8, rows: u8) -> Self {
        let layout = match rows {
            1 => Layout::OneRow,
            2 => Layout::TwoRows,
            _ => Layout::FourRows,
        };
        Self { cols, layout }
    }

    /// Whether it is the 16x1 whose halves are the two lines of its controller.
    pub const fn is_split(self) -> bool {
        matches!(self.layout, Layout::SplitRow)
    }

    /// Glass of 1 to 40 columns and 1, 2 or 4 rows. 16x1 is the split kind.
    pub const fn new(cols: u8, rows: u8) -> Option<Self> {
        match (cols, rows) {
            (16, 1) => Some(Self::SIZE_16X1),
            (1..=LINE_LENGTH, 1 | 2 | 4) => Some(Self::plain(cols, rows)),
            _ => None,
        }
    }

    /// The characters in a row.
    pub const fn cols(self) -> u8 {
        self.cols
    }

    /// The rows of characters.
    pub const fn rows(self) -> u8 {
        self.layout as u8 & 7
    }

    /// Columns times rows: at most 160.
    pub const fn cells(self) -> u8 {
        self.cols * self.rows()
    }

    /// The N bit that this glass needs.
    pub const fn lines(self) -> Lines {
        if matches!(self.layout, Layout::OneRow) {
            Lines::One
        } else {
            Lines::Two
        }
    }

    /// The number of controllers: two where the glass has more than the 80 cells of one.
    pub const fn chips(self) -> u8 {
        if self.cells() > 2 * LINE_LENGTH { 2 } else { 1 }
    }

    /// Where a cell is kept, or `None` if it is off the glass.
    pub const fn locate(self, row: u8, col: u8) -> Option<Location> {
        if row >= self.rows() || col >= self.cols {
            return None;
        }
        let (mut chip, mut address) = (0, col);
        if row & 1 == 1 {
            address += SECOND_LINE;
        }
        if self.is_split() && col >= HALF {
            address += SECOND_LINE - HALF;
        }
        if row >= 2 {
            if self.chips() == 2 {
                chip = 1;
            } else {
                address += self.cols;
            }
        }
        Some(Location { chip, address })
    }

    /// The `(row, col)` that shows a location, or `None` if no cell does.
    pub const fn position(self, location: Location) -> Option<(u8, u8)> {
        if location.chip >= self.chips() || location.address >= 2 * SECOND_LINE {
            return None;
        }
        let line = location.address / SECOND_LINE;
        let offset = location.address % SECOND_LINE;
        let (row, col) = if self.is_split() {
            if offset >= HALF {
                return None;
            }
            (0, line * HALF + offset)
        } else if offset >= self.cols && self.chips() == 1 {
            (line + 2, offset - self.cols)
        } else {
            (line + 2 * location.chip, offset)
        };
        if row < self.rows() && col < self.cols {
            Some((row, col))
        } else {
            None
        }
    }
}

impl fmt::Display for Geometry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if *self == Self::SIZE_16X1_LINEAR {
            "-linear"
        } else {
            ""
        };
        write!(f, "{}x{}{kind}", self.cols, self.rows())
    }
}

impl FromStr for Geometry {
    type Err = ParseGeometryError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim();
        if text.eq_ignore_ascii_case("16x1-linear") {
            return Ok(Self::SIZE_16X1_LINEAR);
        }
        if text.eq_ignore_ascii_case("16x1-split") {
            return Ok(Self::SIZE_16X1);
        }
        let number = |digits: &str| match digits.trim() {
            digits if digits.is_empty() || !digits.bytes().all(|b| b.is_ascii_digit()) => {
                Err(ParseGeometryError::NotASize)
            }
            digits => digits.parse().map_err(|_| ParseGeometryError::NoSuchGlass),
        };
        let (cols, rows) = text
            .split_once(['x', 'X', '×', '*'])
            .ok_or(ParseGeometryError::NotASize)?;
        Self::new(number(cols)?, number(rows)?).ok_or(ParseGeometryError::NoSuchGlass)
    }
}

/// Why a text does not name a [`Geometry`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ParseGeometryError {
    /// It is not of the form `COLSxROWS`.
    NotASize,
    /// These controllers cannot drive glass of that size.
    NoSuchGlass,
}

impl fmt::Display for ParseGeometryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotASize => "a size is written COLSxROWS, such as 16x2",
            Self::NoSuchGlass => "a size is 1 to 40 columns by 1, 2 or 4 rows, such as 16x2",
        })
    }
}

impl core::error::Error for ParseGeometryError {}
