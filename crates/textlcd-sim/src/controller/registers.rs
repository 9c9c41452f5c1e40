//! The controller's registers and RAMs, and what each instruction does to them. Nothing here
//! knows about time or pins.

use textlcd_spec::{
    Direction, FontSize, Instruction, Lines,
    st7032::{SECOND_TABLE, Setting},
};

use super::Extras;
use crate::{Address, Word};

pub(crate) const SPACE: u8 = 0x20;
/// The first address of the second line.
pub(crate) const SECOND_LINE: u8 = 0x40;
/// The cells of DDRAM: one line of 80, or two of 40.
const CELLS: u8 = 80;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Registers {
    /// By address. The addresses that do not exist stay spaces.
    pub ddram: [u8; 128],
    pub cgram: [u8; 64],
    /// A bit for each byte of CGRAM that has been written.
    pub cgram_written: u64,
    pub counter: Address,
    /// False from the middle of a stream until its first address.
    pub counter_known: bool,
    /// DR: what the next data read returns.
    pub data: u8,
    /// Whether DR holds the byte that the counter points at.
    pub data_fresh: bool,
    pub direction: Direction,
    pub entry_shift: bool,
    /// How many cells the text has moved to the left.
    pub shift: u8,
    pub display: bool,
    pub cursor: bool,
    pub blink: bool,
    pub lines: Lines,
    pub font: FontSize,
    /// Whether the host has chosen the lines or switched the display since the reset.
    pub configured: bool,
    pub extras: Option<Extras>,
}

impl Registers {
    /// As the internal reset circuit leaves them. Real CGRAM holds noise.
    pub const RESET: Self = Self {
        ddram: [SPACE; 128],
        cgram: [0; 64],
        cgram_written: 0,
        counter: Address::Ddram(0),
        counter_known: true,
        data: 0,
        data_fresh: false,
        direction: Direction::Right,
        entry_shift: false,
        shift: 0,
        display: false,
        cursor: false,
        blink: false,
        lines: Lines::One,
        font: FontSize::Normal,
        configured: false,
        extras: None,
    };

    /// The likeliest state of a module that is already in use.
    pub fn mid_stream(lines: Lines, extras: Option<Extras>) -> Self {
        Self {
            extras: extras.map(Extras::in_use),
            counter_known: false,
            data_fresh: true,
            display: true,
            lines,
            configured: true,
            ..Self::RESET
        }
    }

    /// What a byte with RS low means to an ST7032 whose second table is open.
    pub fn setting(&self, byte: u8) -> Option<Setting> {
        self.extras
            .filter(|extras| extras.is_open)
            .and(Setting::decode(byte))
    }

    /// Whether data goes to an ST7032's icon RAM.
    pub fn is_at_icons(&self) -> bool {
        self.extras
            .is_some_and(|extras| extras.icon_address.is_some())
    }

    /// Executes a byte with RS low.
    pub fn obey(&mut self, byte: u8) {
        match (
            self.setting(byte),
            &mut self.extras,
            Instruction::decode(byte),
        ) {
            (Some(setting), Some(extras), _) => extras.apply(setting),
            (_, extras, Some(instruction)) => {
                if let (Some(extras), Instruction::FunctionSet { .. }) = (extras, instruction) {
                    extras.is_open = byte & SECOND_TABLE != 0;
                }
                self.execute(instruction);
            }
            (_, _, None) => {}
        }
    }

    fn execute(&mut self, instruction: Instruction) {
        match instruction {
            Instruction::ClearDisplay => {
                self.ddram.fill(SPACE);
                self.direction = Direction::Right;
                self.execute(Instruction::ReturnHome);
            }
            Instruction::ReturnHome => {
                self.shift = 0;
                self.point_at(Address::Ddram(0));
            }
            Instruction::EntryMode { direction, shift } => {
                (self.direction, self.entry_shift) = (direction, shift);
            }
            Instruction::DisplayControl {
                display,
                cursor,
                blink,
            } => {
                (self.display, self.cursor, self.blink) = (display, cursor, blink);
                self.configured = true;
            }
            Instruction::ShiftCursor(direction) => {
                self.step(direction);
                match self.counter {
                    Address::Ddram(_) => self.fetch(),
                    Address::Cgram(_) => self.data_fresh = false,
                }
            }
            Instruction::ShiftDisplay(direction) => self.shift_display(direction),
            Instruction::FunctionSet { lines, font, .. } => {
                (self.lines, self.font) = (lines, font);
                self.configured = true;
            }
            Instruction::SetCgramAddress(address) => self.point_at(Address::Cgram(address)),
            Instruction::SetDdramAddress(address) => self.point_at(Address::Ddram(address)),
            _ => {}
        }
    }

    /// Executes a whole byte, whatever its kind.
    pub fn take(&mut self, word: Word) {
        match (word.rs(), word.is_read()) {
            (true, false) => self.write(word.byte()),
            (true, true) => self.finish_read(),
            (false, false) => self.obey(word.byte()),
            (false, true) => {}
        }
    }

    pub fn write(&mut self, byte: u8) {
        if let Some(extras) = &mut self.extras
            && let Some(address) = extras.icon_address
        {
            return extras.write_icon(address, byte, self.direction == Direction::Right);
        }
        self.store(self.counter, byte);
        (self.data, self.data_fresh) = (byte, false);
        if self.entry_shift && matches!(self.counter, Address::Ddram(_)) {
            self.shift_display(match self.direction {
                Direction::Right => Direction::Left,
                Direction::Left => Direction::Right,
            });
        }
        self.step(self.direction);
    }

    /// Ends a data read: the host has had DR, and the next byte is fetched into it.
    pub fn finish_read(&mut self) {
        self.step(self.direction);
        self.fetch();
    }

    pub fn load(&self, address: Address) -> u8 {
        let index = usize::from(address.counter());
        match address {
            Address::Ddram(_) => self.ddram[index],
            Address::Cgram(_) => self.cgram[index],
        }
    }

    /// What happens to a byte for a cell that does not exist is undefined; here it is lost.
    pub fn store(&mut self, address: Address, byte: u8) {
        let index = address.counter();
        match address {
            Address::Ddram(_) if self.has_cell(index) => self.ddram[usize::from(index)] = byte,
            Address::Ddram(_) => {}
            Address::Cgram(_) => {
                self.cgram[usize::from(index)] = byte;
                self.cgram_written |= 1 << index;
            }
        }
    }

    pub fn has_cell(&self, address: u8) -> bool {
        match self.lines {
            Lines::One => address < self.single_line(),
            Lines::Two => address % SECOND_LINE < CELLS / 2,
        }
    }

    /// The address on show in the cell that shows `home` unshifted, if that cell is driven.
    pub fn shown_at(&self, home: u8) -> Option<u8> {
        let (line, offset) = (home & SECOND_LINE, home % SECOND_LINE);
        match self.lines {
            Lines::One => (line == 0).then_some((offset + self.shift) % self.single_line()),
            Lines::Two => Some(line + (offset + self.shift) % (CELLS / 2)),
        }
    }

    /// F has no effect with two lines.
    pub fn is_tall(&self) -> bool {
        (self.font, self.lines) == (FontSize::Tall, Lines::One) && self.extras.is_none()
    }

    /// On an ST7032 the same bit is DH, and draws one line over two rows.
    pub fn is_double_height(&self) -> bool {
        (self.font, self.lines) == (FontSize::Tall, Lines::One) && self.extras.is_some()
    }

    /// The cells of the line, where there is only one.
    fn single_line(&self) -> u8 {
        if self.is_double_height() {
            CELLS / 2
        } else {
            CELLS
        }
    }

    fn point_at(&mut self, address: Address) {
        if !self.counter_known {
            // What came before the first address went to cells that we cannot name.
            self.ddram.fill(SPACE);
            self.counter_known = true;
        }
        if let Some(extras) = &mut self.extras {
            extras.icon_address = None;
        }
        self.counter = address;
        self.fetch();
    }

    fn fetch(&mut self) {
        (self.data, self.data_fresh) = (self.load(self.counter), true);
    }

    fn shift_display(&mut self, direction: Direction) {
        let cells_left = match direction {
            Direction::Left => 1,
            Direction::Right => CELLS - 1,
        };
        self.shift = (self.shift + cells_left) % CELLS;
    }

    fn step(&mut self, direction: Direction) {
        use Direction::{Left, Right};
        let here = self.counter.counter();
        let next = match direction {
            Right => here + 1,
            Left => here.wrapping_sub(1),
        };
        self.counter = match self.counter {
            Address::Cgram(_) => Address::Cgram(next & 0x3F),
            Address::Ddram(_) => Address::Ddram(match (self.lines, direction, here) {
                (Lines::Two, Right, 0x27) => 0x40,
                (Lines::Two, Right, 0x67) => 0x00,
                (Lines::One, Right, _) if next == self.single_line() => 0x00,
                (Lines::Two, Left, 0x40) => 0x27,
                (Lines::Two, Left, 0x00) => 0x67,
                (Lines::One, Left, 0x00) => self.single_line() - 1,
                _ => next & 0x7F,
            }),
        };
    }
}
