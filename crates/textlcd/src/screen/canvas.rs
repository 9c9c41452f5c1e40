//! What the display should show. Nothing here touches a bus.

use core::{
    ops::{Bound, RangeBounds},
    ptr,
};

use textlcd_spec::{Geometry, Module, Rom};

use super::{
    Align, Area, Cell, DrawError, Glyph,
    area::Bounds,
    cell::Symbol,
    ddram::Layout,
    flush::Backlog,
    font,
    repertoire::{self, Repertoire},
    sender::Control,
    slots::{Slots, is_same},
    text,
    upkeep::Upkeep,
};
use crate::{Config, SetupError};

/// The character of pinned slot 0: the first of Unicode's private use area.
const FIRST_PINNED: u32 = 0xE000;

/// The buffer of a [`Screen`](super::Screen), which dereferences to it. Changes reach the display
/// at the next flush.
///
/// It knows no bus and no size at compile time, so drawing code needs no generics:
///
/// ```
/// use textlcd::{Canvas, screen::{Align, DrawError}};
///
/// fn draw(canvas: &mut Canvas, percent: u32) -> Result<(), DrawError> {
///     write!(canvas.row(0).align(Align::Centre), "Volume {percent}%")?;
///     canvas.row(1).horizontal_bar(percent, 100)
/// }
/// ```
#[derive(Debug)]
pub struct Canvas<Cells: ?Sized = [Cell]> {
    pub(super) layout: Layout,
    pub(super) rom: Rom,
    pub(super) repertoire: &'static Repertoire,
    pub(super) slots: Slots,
    pub(super) control: Control,
    pub(super) cursor: u8,
    pub(super) backlight_on: bool,
    pub(super) upkeep: Upkeep,
    pub(super) backlog: Backlog,
    pub(super) cells: Cells,
}

impl<const CELLS: usize> Canvas<[Cell; CELLS]> {
    #[inline(always)]
    pub(super) fn check_room(module: &Module) -> Result<(), SetupError> {
        match module.geometry().cells() {
            cells if usize::from(cells) > CELLS => Err(SetupError::BufferTooSmall { cells }),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    pub(super) fn new(module: &Module, config: &Config) -> Self {
        Self {
            layout: Layout::new(module.geometry()),
            rom: module.rom(),
            repertoire: &repertoire::ROM_ALONE,
            slots: Slots::new(config.tall_font),
            control: Control::DISPLAY,
            cursor: 0,
            backlight_on: config.backlight,
            upkeep: Upkeep::NONE,
            backlog: Backlog::NONE,
            cells: const { [Cell::BLANK; CELLS] },
        }
    }
}

/// Drawing.
impl Canvas {
    /// The size of the glass.
    pub fn geometry(&self) -> Geometry {
        self.layout.geometry
    }

    /// Blanks a row, to draw in it.
    #[inline]
    pub fn row(&mut self, row: u8) -> Area<'_> {
        let mut area = self.at(row, 0);
        area.blank();
        area
    }

    /// Blanks a rectangle, to draw in it: `area(.., ..)` is the whole glass, and `area(1..2, 8..)`
    /// the second row from its ninth column.
    pub fn area(&mut self, rows: impl RangeBounds<u8>, cols: impl RangeBounds<u8>) -> Area<'_> {
        let (top, height) = span(&rows, self.geometry().rows());
        let (left, width) = span(&cols, self.geometry().cols());
        let bounds = Bounds {
            top,
            left,
            height,
            width,
        };
        Area::new(self, bounds).align(Align::Left)
    }

    /// The rest of a row, not blanked: only the cells that are written change.
    #[inline]
    pub fn at(&mut self, row: u8, col: u8) -> Area<'_> {
        let bounds = Bounds {
            top: row,
            left: col,
            height: 1,
            width: self.geometry().cols().saturating_sub(col),
        };
        Area::new(self, bounds)
    }

    /// Blanks every cell. The display is never sent a Clear, so what is drawn again does not blink.
    pub fn clear(&mut self) {
        for cell in &mut self.cells {
            cell.symbol = Symbol::SPACE;
        }
    }

    /// The number of cells that a text takes.
    pub fn measure(&self, text: &str) -> usize {
        text.chars()
            .map(|character| self.cells_for(character))
            .sum()
    }

    /// Puts the cursor on a cell, where it shows once it has an underline or blinks. Drawing does not
    /// move it.
    pub fn set_cursor(&mut self, row: u8, col: u8) -> Result<(), DrawError> {
        self.at(row, col).check()?;
        self.cursor = self.layout.position(row, col);
        Ok(())
    }

    /// Shows or hides the line under the cursor's cell.
    pub fn set_underline(&mut self, on: bool) {
        self.control.set(Control::UNDERLINE, on);
    }

    /// Shows or hides the blinking block in the cursor's cell.
    pub fn set_blink(&mut self, on: bool) {
        self.control.set(Control::BLINK, on);
    }

    /// Switches the text on or off, without losing it.
    pub fn set_display(&mut self, on: bool) {
        self.control.set(Control::DISPLAY, on);
    }

    /// Switches the backlight, where the bus has a pin for it.
    pub fn set_backlight(&mut self, on: bool) {
        self.backlight_on = on;
    }
}

/// Glyphs.
impl Canvas {
    /// Draws characters that the ROM lacks from the built-in font, eight different ones at a time.
    /// Firmware that does not call this does not link the font.
    pub fn enable_fallback_font(&mut self) {
        self.repertoire = &repertoire::FONT;
    }

    /// Keeps a glyph in a slot until it is unpinned, and returns a character that shows it in text.
    /// So does its slot's number, `'\0'` to `'\x07'`, as on an [`Lcd`](crate::Lcd).
    ///
    /// The same shape gives the same character again, and one `unpin` gives that up for all.
    pub fn pin(&mut self, glyph: Glyph) -> Result<char, DrawError> {
        let slot = self.slot_for(&glyph);
        self.pin_at(slot.ok_or(DrawError::NoFreeSlot)?, glyph)
    }

    /// Pins a glyph in slot 0 to 7, in place of what was there. Cells that hold the slot's
    /// character or code change with it, which animates them; letters move to another slot.
    pub fn pin_at(&mut self, slot: u8, glyph: Glyph) -> Result<char, DrawError> {
        let character = char::from_u32(FIRST_PINNED + u32::from(slot)).filter(|_| slot < 8);
        let character = character.ok_or(DrawError::NoSuchSlot { slot })?;
        self.enable_glyphs();
        self.slots.define(slot, &glyph);
        self.slots.pinned.add(slot);
        Ok(character)
    }

    /// Gives up a pinned character. Its slot is free once no cell shows it.
    pub fn unpin(&mut self, character: char) {
        if let Some(slot) = self.pinned_slot(character) {
            self.slots.pinned.remove(slot);
        }
    }
}

/// What the last flush left on the display.
impl Canvas {
    /// The character code in each cell, row by row.
    pub fn codes(&self) -> impl Iterator<Item = u8> {
        let (layout, geometry) = (self.layout, self.geometry());
        (0..geometry.rows())
            .flat_map(move |row| (0..geometry.cols()).map(move |col| layout.index(row, col)))
            .filter_map(|index| Some(self.cells.get(index)?.shown()))
    }

    /// The shape in each slot.
    pub fn glyphs(&self) -> [Glyph; 8] {
        self.slots.shapes()
    }

    /// The character of each cell that shows a stand-in, such as `e` for `ę` or `?` for `你`.
    /// One beyond U+FFFF comes back as U+FFFD.
    pub fn stand_ins(&self) -> impl Iterator<Item = char> {
        let symbols = self.cells.iter().map(|cell| cell.symbol);
        symbols.filter_map(|symbol| {
            symbol
                .character()
                .filter(|_| self.loaded_code(symbol).is_none())
        })
    }

    /// The character that a shape of the font or the widgets stands for. Where two share it, such
    /// as Greek `Π` and Cyrillic `П`, it is the one that is drawn.
    pub fn identify(&self, glyph: Glyph) -> Option<char> {
        let mut drawn = self.cells.iter().filter_map(|cell| cell.symbol.character());
        let matches = |&character: &char| {
            self.shape(character)
                .is_some_and(|shape| is_same(&shape, &glyph))
        };
        drawn
            .find(matches)
            .or_else(|| font::identify(glyph, self.rom))
    }
}

impl Canvas {
    pub(super) fn enable_glyphs(&mut self) {
        if ptr::eq(self.repertoire, &repertoire::ROM_ALONE) {
            self.repertoire = &repertoire::GLYPHS;
        }
    }

    pub(super) fn shape(&self, character: char) -> Option<Glyph> {
        (self.repertoire.shape)(character, self.rom)
    }

    pub(super) fn cells_for(&self, character: char) -> usize {
        match self.rom.encode(character) {
            Some(_) => 1,
            None => text::spell(character, self.rom).iter().flatten().count(),
        }
    }

    pub(super) fn symbol(&self, character: char) -> Symbol {
        let code = self.rom.encode(character);
        match code.or_else(|| self.pinned_slot(character)) {
            Some(code) => Symbol::from_code(code),
            None => Symbol::from_character(character),
        }
    }

    fn pinned_slot(&self, character: char) -> Option<u8> {
        let slot = u32::from(character);
        let slot = slot.checked_sub(FIRST_PINNED).unwrap_or(slot);
        u8::try_from(slot)
            .ok()
            .filter(|&slot| self.slots.pinned.has(slot))
    }
}

/// The start and length of a range that is open up to `size`.
fn span(range: &impl RangeBounds<u8>, size: u8) -> (u8, u8) {
    let start = match range.start_bound() {
        Bound::Included(&start) => start,
        Bound::Excluded(&start) => start.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let end = match range.end_bound() {
        Bound::Included(&end) => end.saturating_add(1),
        Bound::Excluded(&end) => end,
        Bound::Unbounded => size,
    };
    (start, end.saturating_sub(start))
}
