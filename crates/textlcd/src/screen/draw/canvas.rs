//! What the display should show.

use textlcd_spec::{Geometry, Module};

use super::{spelling, upkeep::Upkeep};
use crate::{
    Config, SetupError,
    engine::{Control, Light},
    screen::{
        Cell, DrawError, Glyph,
        cell::Symbol,
        frame::Frame,
        glyphs::{FIRST_PINNED, FONT, Glyphs, font, is_same},
    },
};

/// The buffer of a [`Screen`](crate::Screen), which dereferences to it. Changes reach the display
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
    pub(crate) glyphs: Glyphs,
    pub(crate) control: Control,
    /// The cursor's position.
    pub(crate) cursor: u8,
    pub(crate) light: Light,
    pub(crate) upkeep: Upkeep,
    pub(crate) frame: Frame<Cells>,
}

impl<const CELLS: usize> Canvas<[Cell; CELLS]> {
    pub(crate) fn check_room(module: &Module) -> Result<(), SetupError> {
        match module.geometry().cells() {
            cells if usize::from(cells) > CELLS => Err(SetupError::BufferTooSmall { cells }),
            _ => Ok(()),
        }
    }

    #[inline]
    pub(crate) fn new(module: &Module, config: &Config) -> Self {
        Self {
            glyphs: Glyphs::new(module.rom(), config.tall_font),
            control: Control::DISPLAY,
            cursor: 0,
            light: Light::new(config.backlight),
            upkeep: Upkeep::new(),
            frame: Frame::new(module.geometry()),
        }
    }
}

/// Drawing.
impl Canvas {
    /// The size of the glass.
    pub fn geometry(&self) -> Geometry {
        self.frame.geometry
    }

    /// Blanks every cell. The display is never sent a Clear, so what is drawn again does not blink.
    pub fn clear(&mut self) {
        for cell in self.frame.stretch(0, self.geometry().cells()) {
            cell.symbol = Symbol::SPACE;
        }
    }

    /// The number of cells that a text takes.
    pub fn measure(&self, text: &str) -> usize {
        text.chars().map(|it| self.cells_for(it)).sum()
    }

    pub(super) fn cells_for(&self, character: char) -> usize {
        let rom = self.glyphs.rom;
        let spelt = || spelling::spell(character, rom).iter().flatten().count();
        rom.encode(character).map_or_else(spelt, |_| 1)
    }
}

/// The cursor and the switches.
impl Canvas {
    /// Puts the cursor on a cell, where it shows once it has an underline or blinks. Drawing does not
    /// move it.
    pub fn set_cursor(&mut self, row: u8, col: u8) -> Result<(), DrawError> {
        self.at(row, col).check()?;
        self.cursor = self.frame.position_of(self.frame.index(row, col));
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
        self.light.on = on;
    }

    /// Dims the backlight, as [`Lcd::set_brightness`](crate::Lcd::set_brightness) does.
    pub fn set_brightness(&mut self, brightness: u8) {
        self.light.brightness = brightness;
    }

    /// Whether there is a line under the cursor's cell.
    pub fn underline(&self) -> bool {
        self.control.has(Control::UNDERLINE)
    }

    /// Whether the cursor's cell blinks.
    pub fn blink(&self) -> bool {
        self.control.has(Control::BLINK)
    }

    /// Whether the text is shown.
    pub fn display(&self) -> bool {
        self.control.has(Control::DISPLAY)
    }

    /// Whether the backlight is switched on.
    pub fn backlight(&self) -> bool {
        self.light.on
    }

    /// The brightness that the backlight has while it is on.
    pub fn brightness(&self) -> u8 {
        self.light.brightness
    }
}

/// Glyphs.
impl Canvas {
    /// Draws characters that the ROM lacks from the built-in font, eight different ones at a time.
    /// Firmware that does not call this does not link the font.
    pub fn enable_fallback_font(&mut self) {
        self.glyphs.repertoire = &FONT;
        self.frame.mark_all_drawn();
    }

    /// Keeps a glyph in a slot until it is unpinned, and returns a character that shows it in text.
    /// So does its slot's number, `'\0'` to `'\x07'`, as on an [`Lcd`](crate::Lcd).
    ///
    /// The same shape gives the same character again, and one `unpin` gives that up for all.
    pub fn pin(&mut self, glyph: Glyph) -> Result<char, DrawError> {
        let slot = self.glyphs.slot_for(&glyph, &self.frame.cells);
        self.pin_at(slot.ok_or(DrawError::NoFreeSlot)?, glyph)
    }

    /// Pins a glyph in slot 0 to 7, in place of what was there. Cells that hold the slot's
    /// character or code change with it, which animates them; letters move to another slot.
    pub fn pin_at(&mut self, slot: u8, glyph: Glyph) -> Result<char, DrawError> {
        let character = char::from_u32(FIRST_PINNED + u32::from(slot)).filter(|_| slot < 8);
        let character = character.ok_or(DrawError::NoSuchSlot { slot })?;
        self.glyphs.enable_slots();
        self.glyphs.slots.define(slot, &glyph);
        self.glyphs.slots.pinned.add(slot);
        self.frame.mark_all_drawn();
        Ok(character)
    }

    /// Gives up a pinned character. Its slot is free once no cell shows it.
    pub fn unpin(&mut self, character: char) {
        if let Some(slot) = self.glyphs.pinned_slot(character) {
            self.glyphs.slots.pinned.remove(slot);
            self.frame.mark_all_drawn();
        }
    }
}

/// What the last flush left on the display.
impl Canvas {
    /// The character code in each cell, row by row.
    pub fn codes(&self) -> impl Iterator<Item = u8> {
        let (frame, geometry) = (&self.frame, self.geometry());
        (0..geometry.rows())
            .flat_map(move |row| (0..geometry.cols()).map(move |col| frame.index(row, col)))
            .filter_map(|index| Some(frame.cells.get(usize::from(index))?.shown()))
    }

    /// The shape in each slot.
    pub fn glyphs(&self) -> [Glyph; 8] {
        self.glyphs.slots.shapes()
    }

    /// The character of each cell that shows a stand-in, such as `e` for `ę` or `?` for `你`.
    /// One beyond U+FFFF comes back as U+FFFD.
    pub fn stand_ins(&self) -> impl Iterator<Item = char> {
        let symbols = self.frame.cells.iter().map(|cell| cell.symbol);
        let unloaded = symbols.filter(|&symbol| self.glyphs.loaded_code(symbol).is_none());
        unloaded.filter_map(|symbol| symbol.character())
    }

    /// The character that a shape of the font or the widgets stands for. Where two share it, such
    /// as Greek `Π` and Cyrillic `П`, it is the one that is drawn.
    pub fn identify(&self, glyph: Glyph) -> Option<char> {
        let cells = self.frame.cells.iter();
        let mut drawn = cells.filter_map(|cell| cell.symbol.character());
        let has_it = |&it: &char| self.glyphs.shape(it).is_some_and(|it| is_same(&it, &glyph));
        let in_the_font = || font::identify(glyph, self.glyphs.rom);
        drawn.find(has_it).or_else(in_the_font)
    }
}
