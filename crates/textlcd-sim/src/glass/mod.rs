//! What the glass shows, worked out from the controllers' registers.

mod text;

use std::fmt;

pub(crate) use text::printable;
use textlcd_spec::{
    Lines, Location, Module, Rom, Supply,
    st7032::{Appearance, Drive},
};

use crate::controller::{Registers, SECOND_LINE, SPACE};

const FULL_ROW: u8 = 0x1F;
const HEIGHT: usize = 8;
const TALL_HEIGHT: usize = 11;
/// Codes below this show CGRAM.
const FIRST_ROM_CODE: u8 = 0x10;

/// The module at one moment: its text, its dots and its memories.
///
/// Positions are `(row, col)`, from 0. It prints as its rows in a frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Snapshot {
    module: Module,
    chips: Vec<Registers>,
    cells: Vec<Cell>,
    backlight: bool,
    light_levels: Option<[u8; 3]>,
    blink_lit: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Cell {
    chip: u8,
    code: u8,
    driven: bool,
    /// The display is on, and the address counter points here.
    pointed_at: bool,
    dots: [u8; TALL_HEIGHT],
}

impl Snapshot {
    pub(crate) fn new(
        module: Module,
        chips: Vec<Registers>,
        backlight: bool,
        blink_lit: bool,
    ) -> Self {
        let mut snapshot = Self {
            module,
            chips,
            cells: Vec::new(),
            backlight,
            light_levels: None,
            blink_lit,
        };
        let geometry = module.geometry();
        snapshot.cells = (0..geometry.rows())
            .flat_map(|row| (0..geometry.cols()).filter_map(move |col| geometry.locate(row, col)))
            .map(|location| snapshot.draw(location))
            .collect();
        snapshot
    }

    #[must_use]
    pub(crate) fn with_light_levels(self, light_levels: Option<[u8; 3]>) -> Self {
        let backlight = self.backlight && light_levels != Some([0; 3]);
        Self {
            backlight,
            light_levels,
            ..self
        }
    }

    /// The module that this is a snapshot of.
    pub fn module(&self) -> Module {
        self.module
    }

    /// The text of each row, trailing spaces included, whether or not the display is on.
    ///
    /// Where a code stands for look-alikes, its neighbours decide: `Привет` has no Latin letters,
    /// and `21°C` has a degree sign.
    ///
    /// A custom glyph that looks like a character of the ROM or a plain block is given as that
    /// character, and any other as the number of its slot, `⓪` to `⑦`. A ROM symbol that Unicode
    /// lacks is `�`.
    pub fn rows(&self) -> Vec<String> {
        self.rows_with(|_| None)
    }

    /// Like [`rows`](Self::rows), but `name` is asked first what each custom glyph stands for. It
    /// gets the glyph's eight rows from the top, with bit 4 on the left.
    pub fn rows_with(&self, name: impl Fn(&[u8; 8]) -> Option<char>) -> Vec<String> {
        let read = |cells| {
            self.read_row(cells, &name)
                .into_iter()
                .map(|cell| cell.text)
        };
        self.cell_rows().map(|row| read(row).collect()).collect()
    }

    /// The character codes in each row, with the shift applied, whether or not the display is on.
    /// A cell that is not driven, or was never seen, holds 32.
    pub fn codes(&self) -> Vec<Vec<u8>> {
        self.cell_rows()
            .map(|row| row.iter().map(|cell| cell.code).collect())
            .collect()
    }

    /// The dots that a cell shows, cursor and blink included: a byte for each row from the top,
    /// with bit 4 on the left. There are eight rows, or eleven with the tall font on one-line
    /// glass, and none for a position off the glass.
    pub fn dots(&self, row: u8, col: u8) -> &[u8] {
        let tall = self.chips[0].is_tall() && self.module.geometry().lines() == Lines::One;
        let height = if tall { TALL_HEIGHT } else { HEIGHT };
        self.cell(row, col).map_or(&[], |cell| &cell.dots[..height])
    }

    /// Whether the controller drives a cell. In one-line mode the second line is left out, and
    /// does not even show the faint dots of an empty cell.
    pub fn is_driven(&self, row: u8, col: u8) -> bool {
        self.cell(row, col).is_some_and(|cell| cell.driven)
    }

    /// Whether the display is switched on: on a 40x4, either half.
    pub fn display_on(&self) -> bool {
        self.chips.iter().any(|chip| chip.display)
    }

    /// Whether the backlight is switched on. Without a switch, it is.
    pub fn backlight(&self) -> bool {
        self.backlight
    }

    /// The red, green and blue that a [light chip](Module::light_chip) gives, from 0 to 255. For a
    /// light of one colour, all three are its brightness.
    pub fn light_levels(&self) -> Option<[u8; 3]> {
        self.light_levels
    }

    /// How an ST7032 drives its glass, and the supply that it does so from.
    pub fn drive(&self) -> Option<(Drive, Supply)> {
        let extras = self.chips[0].extras?;
        Some((extras.drive, extras.likeliest_supply()))
    }

    /// How that makes the glass look. Where a trimmer sets the contrast, it is taken to be good.
    pub fn appearance(&self) -> Appearance {
        self.chips[0]
            .extras
            .map_or(Appearance::Good, |extras| extras.appearance())
    }

    /// An ST7032's icon RAM: five segments to a byte, of which bit 4 is the first. They show while
    /// [`Drive::icons`] is on.
    pub fn icons(&self) -> Option<[u8; 16]> {
        Some(self.chips[0].extras?.icons)
    }

    /// Whether an ST7032 draws its first row over both rows of the glass.
    pub fn is_double_height(&self) -> bool {
        self.chips[0].is_double_height()
    }

    /// The cell that the cursor underlines, if one is in view.
    pub fn underline(&self) -> Option<(u8, u8)> {
        self.pointed_at(|chip| chip.cursor)
    }

    /// The cell that blinks, if one is in view.
    pub fn blink(&self) -> Option<(u8, u8)> {
        self.pointed_at(|chip| chip.blink)
    }

    /// Whether a blinking cell is in the phase in which all its dots are on.
    pub fn blink_lit(&self) -> bool {
        self.blink_lit
    }

    /// The custom glyphs, eight bytes each: on a 40x4, those of the upper half.
    pub fn cgram(&self) -> &[u8; 64] {
        self.chip_cgram(0)
    }

    /// The custom glyphs of a controller: 0, or 1 for the lower half of a 40x4.
    ///
    /// # Panics
    ///
    /// If the module has no such controller.
    #[track_caller]
    pub fn chip_cgram(&self, chip: u8) -> &[u8; 64] {
        &self.chips[usize::from(chip)].cgram
    }

    /// A controller's DDRAM by address, with what is off the glass. Addresses that do not exist
    /// hold 32.
    ///
    /// # Panics
    ///
    /// If the module has no such controller.
    #[track_caller]
    pub fn ddram(&self, chip: u8) -> &[u8; 128] {
        &self.chips[usize::from(chip)].ddram
    }

    /// Where a controller's next data byte will go.
    ///
    /// # Panics
    ///
    /// If the module has no such controller.
    #[track_caller]
    pub fn address_counter(&self, chip: u8) -> crate::Address {
        self.chips[usize::from(chip)].counter
    }

    /// Whether a controller is switched off with text in its cells.
    pub(crate) fn hides_text(&self, chip: usize) -> bool {
        let has_text = |cell: &Cell| usize::from(cell.chip) == chip && cell.code != SPACE;
        !self.chips[chip].display && self.cells.iter().any(has_text)
    }

    fn cell_rows(&self) -> impl Iterator<Item = &[Cell]> {
        self.cells.chunks(self.module.geometry().cols().into())
    }

    fn cell(&self, row: u8, col: u8) -> Option<&Cell> {
        self.cell_rows().nth(row.into())?.get(usize::from(col))
    }

    fn pointed_at(&self, enabled: impl Fn(&Registers) -> bool) -> Option<(u8, u8)> {
        let marked = |cell: &Cell| cell.pointed_at && enabled(&self.chips[usize::from(cell.chip)]);
        let index = self.cells.iter().position(marked)? as u8;
        let cols = self.module.geometry().cols();
        Some((index / cols, index % cols))
    }

    fn draw(&self, location: Location) -> Cell {
        let mut cell = match self.is_double_height() {
            true => self.draw_half(location),
            false => self.draw_whole(location),
        };
        if self.appearance() == Appearance::Blank {
            (cell.driven, cell.dots) = (false, [0; TALL_HEIGHT]);
        }
        cell
    }

    /// The datasheet does not show the tall shapes. Each row of dots is assumed to be drawn twice.
    fn draw_half(&self, location: Location) -> Cell {
        let (address, is_lower) = (
            location.address % SECOND_LINE,
            location.address >= SECOND_LINE,
        );
        let mut cell = self.draw_whole(Location {
            address,
            ..location
        });
        let (whole, top) = (cell.dots, if is_lower { HEIGHT } else { 0 });
        cell.dots[..HEIGHT].copy_from_slice(&std::array::from_fn::<_, HEIGHT, _>(|row| {
            whole[(top + row) / 2]
        }));
        if is_lower {
            (cell.code, cell.pointed_at) = (SPACE, false);
        }
        cell
    }

    fn draw_whole(&self, Location { chip, address }: Location) -> Cell {
        let registers = &self.chips[usize::from(chip)];
        let mut cell = Cell {
            chip,
            code: SPACE,
            driven: false,
            pointed_at: false,
            dots: [0; TALL_HEIGHT],
        };
        let Some(shown) = registers.shown_at(address) else {
            if registers.is_tall() {
                // The tall font's last three rows use the first commons of the second line.
                let address = address - SECOND_LINE;
                let above = self.draw_whole(Location { chip, address }).dots;
                cell.dots[..TALL_HEIGHT - HEIGHT].copy_from_slice(&above[HEIGHT..]);
            }
            return cell;
        };
        cell.code = registers.ddram[usize::from(shown)];
        cell.driven = true;
        cell.pointed_at = registers.display && registers.counter.counter() == shown;

        let height = if registers.is_tall() {
            TALL_HEIGHT
        } else {
            HEIGHT
        };
        let dots = &mut cell.dots[..height];
        // Contrast that is set for two lines overdrives the one line of the reset state.
        if !registers.configured || (cell.pointed_at && registers.blink && self.blink_lit) {
            dots.fill(FULL_ROW);
        } else if registers.display {
            dots.copy_from_slice(&pattern(registers, self.module.rom(), cell.code)[..height]);
            if cell.pointed_at && registers.cursor {
                dots[height - 1] = FULL_ROW;
            }
        }
        cell
    }
}

/// Where a custom glyph begins in CGRAM. Bit 3 of the code has no effect, nor bit 0 when tall.
fn first_row(registers: &Registers, code: u8) -> usize {
    let slot_bits = if registers.is_tall() { 0b110 } else { 0b111 };
    usize::from(code & slot_bits) * HEIGHT
}

/// Eleven rows, of which the 5x8 font shows the first eight.
fn pattern(registers: &Registers, rom: Rom, code: u8) -> [u8; TALL_HEIGHT] {
    if code >= FIRST_ROM_CODE {
        return rom.dots(code);
    }
    let rows = &registers.cgram[first_row(registers, code)..];
    std::array::from_fn(|row| rows.get(row).map_or(0, |dots| dots & FULL_ROW))
}

impl fmt::Display for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&frame(&self.rows(), self.module.geometry().cols().into()))
    }
}

/// Rows of text in a box that is `cols` wide.
pub(crate) fn frame(rows: &[String], cols: usize) -> String {
    let line = "─".repeat(cols);
    let body: String = rows.iter().map(|row| format!("│{row:cols$}│\n")).collect();
    format!("┌{line}┐\n{body}└{line}┘")
}
