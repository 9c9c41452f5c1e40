//! The instruction set, which all the controllers share.

use core::fmt;

use crate::Execution;

/// A byte written with RS low. The other three rows of the instruction table are reading the
/// [`Status`], and writing and reading data with RS high.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Instruction {
    /// Fills DDRAM with spaces, goes to address 0, undoes the shift and makes the counter count up.
    ClearDisplay,
    /// Goes to address 0 and undoes the shift.
    ReturnHome,
    /// Sets what follows each data read or write.
    EntryMode {
        /// I/D: the way that the cursor moves. Right counts up.
        direction: Direction,
        /// S: a write to DDRAM also shifts the display, so that the cursor seems to stand still.
        shift: bool,
    },
    /// Sets what is visible.
    DisplayControl {
        /// D: the text.
        display: bool,
        /// C: the line under the cursor's cell.
        cursor: bool,
        /// B: the blinking block in the cursor's cell.
        blink: bool,
    },
    /// Moves the cursor by one cell.
    ShiftCursor(Direction),
    /// Moves the text by one cell, and leaves the address counter alone.
    ShiftDisplay(Direction),
    /// Sets the width of the bus and how the glass is driven.
    FunctionSet {
        /// DL.
        width: BusWidth,
        /// N.
        lines: Lines,
        /// F, which has no effect with two lines.
        font: FontSize,
    },
    /// Points the address counter at a row of a custom glyph. Six bits count.
    SetCgramAddress(u8),
    /// Points the address counter at a character cell. Seven bits count.
    SetDdramAddress(u8),
}

/// A way along the row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Direction {
    /// Towards column 0.
    Left = 0,
    /// Away from column 0.
    Right = 1,
}

/// How many data lines carry a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum BusWidth {
    /// DB7 to DB4, high nibble first.
    Four = 0,
    /// All eight. The serial ports need this setting too.
    Eight = 1,
}

/// How many lines the controller drives. Four-row glass folds two lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Lines {
    /// 80 cells, at addresses 00 to 4F.
    One = 0,
    /// 40 cells each, at addresses 00 to 27 and 40 to 67.
    Two = 1,
}

/// The height of a character cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum FontSize {
    /// 5x8 dots, the cursor's row included.
    Normal = 0,
    /// 5x11 dots, the cursor's row included; Hitachi calls it 5x10. For one line only.
    Tall = 1,
}

impl Instruction {
    /// The byte on DB7 to DB0, with zeros for the bits that do not matter.
    #[inline]
    pub const fn encode(self) -> u8 {
        match self {
            Self::ClearDisplay => 0x01,
            Self::ReturnHome => 0x02,
            Self::EntryMode { direction, shift } => 0x04 | (direction as u8) << 1 | shift as u8,
            Self::DisplayControl {
                display,
                cursor,
                blink,
            } => 0x08 | (display as u8) << 2 | (cursor as u8) << 1 | blink as u8,
            Self::ShiftCursor(direction) => 0x10 | (direction as u8) << 2,
            Self::ShiftDisplay(direction) => 0x18 | (direction as u8) << 2,
            Self::FunctionSet { width, lines, font } => {
                0x20 | (width as u8) << 4 | (lines as u8) << 3 | (font as u8) << 2
            }
            Self::SetCgramAddress(address) => 0x40 | address & 0x3F,
            Self::SetDdramAddress(address) => 0x80 | address,
        }
    }

    /// What a byte means. Zero is no instruction.
    pub const fn decode(byte: u8) -> Option<Self> {
        const fn bit(byte: u8, n: u8) -> bool {
            byte >> n & 1 == 1
        }
        const fn direction(byte: u8, n: u8) -> Direction {
            if bit(byte, n) {
                Direction::Right
            } else {
                Direction::Left
            }
        }
        Some(match byte {
            0x00 => return None,
            0x01 => Self::ClearDisplay,
            0x02..=0x03 => Self::ReturnHome,
            0x04..=0x07 => Self::EntryMode {
                direction: direction(byte, 1),
                shift: bit(byte, 0),
            },
            0x08..=0x0F => Self::DisplayControl {
                display: bit(byte, 2),
                cursor: bit(byte, 1),
                blink: bit(byte, 0),
            },
            0x10..=0x17 => Self::ShiftCursor(direction(byte, 2)),
            0x18..=0x1F => Self::ShiftDisplay(direction(byte, 2)),
            0x20..=0x3F => Self::FunctionSet {
                width: if bit(byte, 4) {
                    BusWidth::Eight
                } else {
                    BusWidth::Four
                },
                lines: if bit(byte, 3) { Lines::Two } else { Lines::One },
                font: if bit(byte, 2) {
                    FontSize::Tall
                } else {
                    FontSize::Normal
                },
            },
            0x40..=0x7F => Self::SetCgramAddress(byte & 0x3F),
            0x80..=0xFF => Self::SetDdramAddress(byte & 0x7F),
        })
    }

    /// Which of the two execution times it takes.
    #[inline]
    pub const fn execution(self) -> Execution {
        match self {
            Self::ClearDisplay | Self::ReturnHome => Execution::Long,
            _ => Execution::Short,
        }
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let on = |flag| if flag { "on" } else { "off" };
        let way = |direction| match direction {
            Direction::Left => "left",
            Direction::Right => "right",
        };
        match *self {
            Self::ClearDisplay => f.write_str("clear display"),
            Self::ReturnHome => f.write_str("return home"),
            Self::EntryMode { direction, shift } => {
                write!(
                    f,
                    "entry mode: move {}, shift {}",
                    way(direction),
                    on(shift)
                )
            }
            Self::DisplayControl {
                display,
                cursor,
                blink,
            } => {
                write!(
                    f,
                    "display {}, cursor {}, blink {}",
                    on(display),
                    on(cursor),
                    on(blink)
                )
            }
            Self::ShiftCursor(direction) => write!(f, "shift cursor {}", way(direction)),
            Self::ShiftDisplay(direction) => write!(f, "shift display {}", way(direction)),
            Self::FunctionSet { width, lines, font } => {
                let bits = if width == BusWidth::Eight { 8 } else { 4 };
                let lines = if lines == Lines::Two {
                    "2 lines"
                } else {
                    "1 line"
                };
                let height = if font == FontSize::Tall { 11 } else { 8 };
                write!(f, "function set: {bits}-bit, {lines}, 5x{height}")
            }
            Self::SetCgramAddress(address) => write!(f, "set CGRAM address 0x{address:02X}"),
            Self::SetDdramAddress(address) => write!(f, "set DDRAM address 0x{address:02X}"),
        }
    }
}

/// The byte read with RS low.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Status {
    /// BF: the controller will not accept a write.
    pub busy: bool,
    /// AC: the address counter, seven bits.
    pub address: u8,
}

impl Status {
    /// The byte on DB7 to DB0.
    pub const fn encode(self) -> u8 {
        (self.busy as u8) << 7 | self.address & 0x7F
    }

    /// What a byte means.
    pub const fn decode(byte: u8) -> Self {
        Self {
            busy: byte & 0x80 != 0,
            address: byte & 0x7F,
        }
    }
}
