//! What the module's registers should hold, which is all that a resync needs to know.

use textlcd_spec::{BusWidth, Direction, FontSize, Geometry, Instruction, Lines};

use super::{Control, Light, cursor::Cursor, resync::Stage};
use crate::{
    Config,
    bus::{Chips, Op},
    workarounds::WordAligned,
};

// The bits of Function Set.
pub(super) const EIGHT_BITS: u8 = 1 << 4;
const TWO_LINES: u8 = 1 << 3;
const TALL_FONT: u8 = 1 << 2;
// The bits of Entry Mode.
const MOVES_RIGHT: u8 = 1 << 1;
const SHIFTS: u8 = 1 << 0;

/// Shifting this far changes nothing, in a line of 40 cells or of 80.
pub(super) const FULL_TURN: u8 = 80;

#[derive(Clone, Copy, Debug)]
pub(crate) struct State {
    pub geometry: Geometry,
    pub chips: Chips,
    /// Function Set and Entry Mode, as they are sent.
    pub(super) function: u8,
    pub(super) entry_mode: u8,
    /// The display's shift, in cells to the right.
    pub(super) shift: u8,
    pub control: Control,
    pub light: Light,
    pub(super) cursor: Cursor,
    pub(super) resync: Stage,
    /// Whether the resync that is due is the first start-up, which clears the display.
    pub(super) is_first_start: bool,
    _alignment: WordAligned,
}

impl State {
    #[inline]
    pub(super) fn new(geometry: Geometry, width: BusWidth, config: &Config) -> Self {
        let (lines, direction, shift) = (geometry.lines(), Direction::Right, false);
        let font = match config.tall_font {
            true => FontSize::Tall,
            false => FontSize::Normal,
        };
        Self {
            geometry,
            chips: Chips::all(geometry.chips()),
            function: Instruction::FunctionSet { width, lines, font }.encode(),
            entry_mode: Instruction::EntryMode { direction, shift }.encode(),
            shift: 0,
            control: Control::DISPLAY,
            light: Light::new(config.backlight),
            cursor: Cursor::new(geometry.cols()),
            resync: Stage::Reset,
            is_first_start: !config.take_over,
            _alignment: [],
        }
    }

    pub fn width(&self) -> BusWidth {
        match self.function & EIGHT_BITS {
            0 => BusWidth::Four,
            _ => BusWidth::Eight,
        }
    }

    pub fn direction(&self) -> Direction {
        match self.entry_mode & MOVES_RIGHT {
            0 => Direction::Left,
            _ => Direction::Right,
        }
    }

    pub fn has_two_lines(&self) -> bool {
        self.function & TWO_LINES != 0
    }

    pub fn has_tall_font(&self) -> bool {
        self.function & (TWO_LINES | TALL_FONT) == TALL_FONT
    }

    /// Asks for a resync as well, since an HD44780U takes N and F only while it starts.
    pub fn set_function(&mut self, lines: Lines, font: FontSize) {
        let width = self.width();
        self.function = Instruction::FunctionSet { width, lines, font }.encode();
        self.request_resync();
    }

    pub fn set_entry_mode(&mut self, direction: Direction, shift: bool) {
        self.entry_mode = Instruction::EntryMode { direction, shift }.encode();
        self.cursor.has_wrapped = false;
    }

    /// Clear also makes the counter count up.
    pub fn clear(&mut self) -> Op {
        self.entry_mode |= MOVES_RIGHT;
        self.home();
        Op::instruction(Instruction::ClearDisplay, self.chips)
    }

    pub fn home(&mut self) -> Op {
        self.shift = 0;
        self.move_cursor(0, 0);
        self.forget_counter();
        Op::instruction(Instruction::ReturnHome, self.chips)
    }

    pub fn follow_shift(&mut self, direction: Direction) {
        let shift = match direction {
            Direction::Right => self.shift + 1,
            Direction::Left => self.shift + FULL_TURN - 1,
        };
        self.shift = shift.checked_sub(FULL_TURN).unwrap_or(shift);
    }

    /// Follows a write to DDRAM, which the entry mode may answer with a shift against the text.
    pub(super) fn follow_write(&mut self) {
        if self.entry_mode & SHIFTS != 0 {
            self.follow_shift(match self.direction() {
                Direction::Right => Direction::Left,
                Direction::Left => Direction::Right,
            });
        }
    }
}
