//! What the module's registers should hold, which is all that a repair needs to know.

use textlcd_spec::{BusWidth, Direction, FontSize, Geometry, Instruction};

use super::{Batch, Chips, Op, repair::Stage};

// Function Set.
const TWO_LINES: u8 = 1 << 3;
const TALL_FONT: u8 = 1 << 2;
pub(super) const EIGHT_BITS: u8 = 1 << 4;
// Entry Mode.
const MOVES_RIGHT: u8 = 1 << 1;
const SHIFTS: u8 = 1 << 0;
// Display Control.
const DISPLAY: u8 = 1 << 2;
const UNDERLINE: u8 = 1 << 1;
const BLINK: u8 = 1 << 0;

/// Shifting this far changes nothing, in a line of 40 cells or of 80.
pub(super) const FULL_TURN: u8 = 80;

/// The modes are kept as the instructions that set them. Aligned so that a copy needs no `memcpy`.
#[derive(Clone, Copy, Debug)]
// In this order the fields pack into whole words, which makes firmware smaller.
#[repr(C)]
// LLVM relies on the alignment of a value on the stack, but on AVR it does not align the stack.
#[cfg_attr(not(target_arch = "avr"), repr(align(4)))]
pub(crate) struct State {
    pub(super) geometry: Geometry,
    pub(super) chips: Chips,
    pub(super) function: u8,
    pub(super) entry_mode: u8,
    pub(super) control: u8,
    /// Cells to the right.
    pub(super) shift: u8,
    pub(super) cursor_chip: Chips,
    pub(super) backlight: bool,
    pub(super) repair: Stage,
    /// Whether the repair that is due is a first start, which clears the display.
    pub(super) cold: bool,
    /// Whether the address counter points into CGRAM.
    pub(super) in_cgram: bool,
    pub(super) cursor: super::cursor::Cursor,
}

impl State {
    #[inline(always)]
    pub(super) fn new(geometry: Geometry, width: BusWidth, config: &crate::Config) -> Self {
        let function = Instruction::FunctionSet {
            width,
            lines: geometry.lines(),
            font: if config.tall_font {
                FontSize::Tall
            } else {
                FontSize::Normal
            },
        };
        let entry_mode = Instruction::EntryMode {
            direction: Direction::Right,
            shift: false,
        };
        let control = Instruction::DisplayControl {
            display: true,
            cursor: false,
            blink: false,
        };
        Self {
            geometry,
            chips: if geometry.chips() == 2 {
                Chips::BOTH
            } else {
                Chips::FIRST
            },
            function: function.encode(),
            entry_mode: entry_mode.encode(),
            control: control.encode(),
            shift: 0,
            cursor_chip: Chips::FIRST,
            backlight: config.backlight,
            repair: Stage::FIRST,
            cold: !config.take_over,
            in_cgram: false,
            cursor: Default::default(),
        }
    }

    /// On AVR a plain copy calls `memcpy`, which takes as long as 17 µs. Hiding one field from the
    /// optimiser makes it copy field by field, in 4 µs.
    #[inline(always)]
    pub(super) fn copy(&self) -> Self {
        if cfg!(target_arch = "avr") {
            let shift = core::hint::black_box(self.shift);
            Self { shift, ..*self }
        } else {
            *self
        }
    }

    pub const fn geometry(&self) -> Geometry {
        self.geometry
    }

    pub const fn chips(&self) -> Chips {
        self.chips
    }

    pub const fn width(&self) -> BusWidth {
        if self.function & EIGHT_BITS == 0 {
            BusWidth::Four
        } else {
            BusWidth::Eight
        }
    }

    pub const fn two_lines(&self) -> bool {
        self.function & TWO_LINES != 0
    }

    pub const fn tall_font(&self) -> bool {
        self.function & (TWO_LINES | TALL_FONT) == TALL_FONT
    }

    /// Asks for a repair as well, since an HD44780U takes N and F only while it starts.
    pub fn set_function(&mut self, two_lines: bool, tall_font: bool) {
        set(&mut self.function, TWO_LINES, two_lines);
        set(&mut self.function, TALL_FONT, tall_font);
        self.request_repair();
    }

    pub const fn moves_right(&self) -> bool {
        self.entry_mode & MOVES_RIGHT != 0
    }

    pub(super) const fn only_moves_right(&self) -> bool {
        self.entry_mode & (MOVES_RIGHT | SHIFTS) == MOVES_RIGHT
    }

    pub fn set_entry_mode(&mut self, direction: Direction, shift: bool) {
        set(
            &mut self.entry_mode,
            MOVES_RIGHT,
            direction == Direction::Right,
        );
        set(&mut self.entry_mode, SHIFTS, shift);
        self.lose_cursor();
    }

    /// Follows Clear, which also makes the counter count up.
    pub fn cleared(&mut self) {
        self.entry_mode |= MOVES_RIGHT;
        self.homed();
    }

    pub fn homed(&mut self) {
        self.shift = 0;
        self.cursor = Default::default();
        self.in_cgram = false;
    }

    pub fn shifted(&mut self, right: bool) {
        let shift = self.shift + if right { 1 } else { FULL_TURN - 1 };
        self.shift = shift.checked_sub(FULL_TURN).unwrap_or(shift);
    }

    /// Follows a write to DDRAM, which the entry mode may answer with a shift.
    #[inline]
    pub(super) fn wrote_cell(&mut self) {
        if self.entry_mode & SHIFTS != 0 {
            self.shifted(!self.moves_right());
        }
    }

    pub fn set_display(&mut self, on: bool) {
        set(&mut self.control, DISPLAY, on);
    }

    pub fn set_underline(&mut self, on: bool) {
        set(&mut self.control, UNDERLINE, on);
    }

    pub fn set_blink(&mut self, on: bool) {
        set(&mut self.control, BLINK, on);
    }

    pub const fn shows_cursor(&self) -> bool {
        self.control & (UNDERLINE | BLINK) != 0
    }

    /// Sends Display Control to each controller. Only one of them shows a cursor.
    pub fn push_control(&self, batch: &mut Batch) {
        if self.chips == Chips::BOTH {
            batch.push(self.control_without_cursor(self.chips.without(self.cursor_chip)));
        }
        batch.push(Op::encoded(self.control, self.cursor_chip));
    }

    pub(super) const fn control_without_cursor(&self, chips: Chips) -> Op {
        Op::encoded(self.control & !(UNDERLINE | BLINK), chips)
    }

    pub const fn backlight(&self) -> bool {
        self.backlight
    }

    pub fn set_backlight(&mut self, on: bool) {
        self.backlight = on;
    }
}

fn set(register: &mut u8, bit: u8, on: bool) {
    *register = if on {
        *register | bit
    } else {
        *register & !bit
    };
}
