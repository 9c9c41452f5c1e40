//! The blocking [`Lcd`].

use embedded_hal::delay::DelayNs;
use textlcd_spec::{Geometry, Instruction, Module, Rom, Status};

use super::{
    reads::{self, Source},
    scripts,
    text::{Codes, Text},
};
use crate::{
    Bus, Config, Error,
    bus::Read,
    engine::{Engine, Script, Wait},
};

/// A display without a buffer: each call goes straight to the module, and returns when the module
/// is ready for the next.
///
/// Text runs from row to row in reading order, and from the last cell back to the first. A call
/// that fails on the bus counts as not made: the cursor and the modes stay as they were, and the
/// next call repairs the display before it does anything else. So a failed call can be repeated.
///
/// ```
/// use textlcd::{Geometry, Lcd, Module, Pcf8574};
///
/// let module = Module::generic(Geometry::SIZE_16X2);
/// # let bench = textlcd_sim::Bench::new(module);
/// # let (i2c, delay) = (bench.pcf8574(0x27), bench.delay());
/// let mut lcd = Lcd::new(Pcf8574::new(i2c, 0x27), delay, module)?;
/// lcd.define_glyph(0, &[0b00000, 0b01010, 0b11111, 0b11111, 0b01110, 0b00100])?;
/// write!(lcd, "{}°C", 21)?;
/// lcd.write_at(1, 0, "\0 72")?;
/// # assert_eq!(bench.snapshot().codes()[0][..4], [b'2', b'1', 0xDF, b'C']);
/// # assert_eq!(bench.snapshot().codes()[1][..4], *b"\0 72");
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Lcd<B, D> {
    pub(super) engine: Engine<B, D>,
    rom: Rom,
}

impl<B: Bus, D: DelayNs> Lcd<B, D> {
    /// Starts the module from whatever state it is in, and clears it. This takes about 0.16 s,
    /// most of it in case the module has only just got power.
    ///
    /// To keep an I2C bus or a pin even if this fails, lend it: `&mut i2c` is a bus too.
    #[inline(always)]
    pub fn new(bus: B, delay: D, module: Module) -> Result<Self, Error<B::Error>> {
        Self::with_config(bus, delay, module, Config::new())
    }

    /// The same as [`new`](Self::new), with other settings.
    #[inline(always)]
    pub fn with_config(
        bus: B,
        delay: D,
        module: Module,
        config: Config,
    ) -> Result<Self, Error<B::Error>> {
        let (mut engine, _) = Engine::new(bus, delay, &module, &config)?;
        engine.wait_for_power(&config);
        // Text makes the start that is due. As a small program's only feed, it needs no vtable.
        engine.drain(&mut Text::new("", &module.rom()))?;
        let rom = module.rom();
        Ok(Self { engine, rom })
    }

    /// Writes text at the cursor, a cell for each character, encoded for the module's ROM.
    ///
    /// `\n` goes to the start of the next row and `\r` to the start of this one. `\0` to `\x07`
    /// show the custom glyphs. Combining accents are left out, and any other character that the
    /// ROM lacks shows as `?`.
    pub fn write_str(&mut self, text: &str) -> Result<(), Error<B::Error>> {
        self.engine.drain(&mut Text::new(text, &self.rom))
    }

    /// Moves the cursor and writes text, in one transfer. If that fails, the cursor is left at
    /// the start of the text.
    pub fn write_at(&mut self, row: u8, col: u8, text: &str) -> Result<(), Error<B::Error>> {
        scripts::check_cell(&self.engine.state, row, col)?;
        self.engine.state.move_cursor(row, col);
        self.write_str(text)
    }

    /// Writes character codes at the cursor, as they are. They wrap as text does.
    pub fn write_codes(&mut self, codes: &[u8]) -> Result<(), Error<B::Error>> {
        self.repair()?;
        self.engine.drain(&mut Codes(codes.iter()))
    }

    /// Moves the cursor. Rows and columns count from 0.
    pub fn set_cursor(&mut self, row: u8, col: u8) -> Result<(), Error<B::Error>> {
        self.send(scripts::set_cursor(&self.engine.state, row, col)?)
    }

    /// Blanks every cell, undoes a shift, and puts the cursor in the first cell, moving right.
    pub fn clear(&mut self) -> Result<(), Error<B::Error>> {
        self.send(scripts::clear())
    }

    /// Undoes a shift, and puts the cursor in the first cell.
    pub fn home(&mut self) -> Result<(), Error<B::Error>> {
        self.send(scripts::home())
    }

    /// Shows or hides the text, which the module keeps either way.
    pub fn set_display(&mut self, on: bool) -> Result<(), Error<B::Error>> {
        self.send(scripts::control(move |state| state.set_display(on)))
    }

    /// Shows or hides the line under the cursor's cell.
    pub fn set_underline(&mut self, on: bool) -> Result<(), Error<B::Error>> {
        self.send(scripts::control(move |state| state.set_underline(on)))
    }

    /// Starts or stops the blinking of the cursor's cell.
    pub fn set_blink(&mut self, on: bool) -> Result<(), Error<B::Error>> {
        self.send(scripts::control(move |state| state.set_blink(on)))
    }

    /// Switches the light of a backpack or a [`Backlit`](crate::Backlit) bus. Others have no switch.
    pub fn set_backlight(&mut self, on: bool) -> Result<(), Error<B::Error>> {
        self.send(scripts::backlight(on))
    }

    /// Sets the dots that the code `slot`, 0 to 7, shows. The cursor stays where it is.
    ///
    /// Rows go from the top down, with bit 4 on the left; those left out are blank. In the tall
    /// font a glyph has 11 rows, and each odd slot is the same glyph as the even one before it.
    pub fn define_glyph(&mut self, slot: u8, rows: &[u8]) -> Result<(), Error<B::Error>> {
        self.send(scripts::glyph(&self.engine.state, slot, rows)?)
    }

    /// Carries out any instruction of the datasheet, and remembers its effect for repairs.
    ///
    /// A shift of the cursor follows reading order. A Function Set goes by way of the start-up
    /// sequence, since an HD44780U ignores it at other times. On a 40x4 a DDRAM address goes to
    /// the controller that has the cursor, and everything else to both.
    pub fn execute(&mut self, instruction: Instruction) -> Result<(), Error<B::Error>> {
        self.send(scripts::instruction(&self.engine.state, instruction)?)?;
        self.repair()
    }

    /// Writes bytes wherever [`execute`](Self::execute) has set the address: CGRAM, or DDRAM in
    /// the controller's own order, off the glass too. The cursor does not follow them.
    /// After a bus error, this and [`read_data`](Self::read_data) need the address set again.
    pub fn write_data(&mut self, bytes: &[u8]) -> Result<(), Error<B::Error>> {
        scripts::require_address(&self.engine.state)?;
        self.send(scripts::data(bytes))
    }

    /// Restores the nibble phase, modes, shift, cursor and backlight after noise or a power cut,
    /// without a read, a Clear or switching the display off. Text and glyphs are not kept here:
    /// write them again, or use a [`Screen`](crate::Screen).
    pub fn resync(&mut self) -> Result<(), Error<B::Error>> {
        self.engine.state.request_repair();
        self.send(scripts::return_to_cursor())
    }

    /// Reads the address counter.
    pub fn read_address(&mut self) -> Result<u8, Error<B::Error>> {
        self.begin_reading()?;
        self.read_status().map(|status| status.address)
    }

    /// Reads the codes of a row's cells, from a column on.
    pub fn read_codes(
        &mut self,
        row: u8,
        col: u8,
        codes: &mut [u8],
    ) -> Result<(), Error<B::Error>> {
        self.read_each(
            reads::cells(&self.engine.state, row, col, codes.len())?,
            codes,
        )
    }

    /// Reads the rows of a custom glyph, from the top.
    pub fn read_glyph(&mut self, slot: u8, rows: &mut [u8]) -> Result<(), Error<B::Error>> {
        self.read_each(reads::glyph(&self.engine.state, slot, rows.len())?, rows)
    }

    /// Reads bytes from the address that [`execute`](Self::execute) has just set. After a write,
    /// with no new address, the module's first answer is stale.
    pub fn read_data(&mut self, bytes: &mut [u8]) -> Result<(), Error<B::Error>> {
        scripts::require_address(&self.engine.state)?;
        self.begin_reading()?;
        self.engine.state.lose_cursor();
        for byte in bytes {
            *byte = self
                .engine
                .read(Read::data(self.engine.state.cursor_chip()))?;
        }
        Ok(())
    }

    /// Sends Return Home, and tells whether the module is still busy `micros` later, or as soon
    /// after that as the bus allows: on I2C that is sooner if the driver is told the clock. Home
    /// takes 410 clocks, so bisecting measures the oscillator.
    pub fn busy_after_home(&mut self, micros: u16) -> Result<bool, Error<B::Error>> {
        self.begin_reading()?;
        self.engine.run(&mut scripts::unfinished_home())?;
        let waits = self.engine.read_waits();
        self.engine
            .wait(Wait::Micros(micros.saturating_sub(waits.lead)));
        let busy = self.read_status()?.busy;
        self.engine.wait(Wait::Micros(waits.long));
        Ok(busy)
    }

    /// Whether the bus can read. If not, the reading calls return [`Error::WriteOnly`].
    pub fn can_read(&self) -> bool {
        self.engine.can_read()
    }

    /// The size of the glass.
    pub fn geometry(&self) -> Geometry {
        self.engine.state.geometry()
    }

    /// The `(row, col)` that the next character goes to.
    pub fn cursor(&self) -> (u8, u8) {
        self.engine.state.cell()
    }

    /// Gives back the bus and the delay. The display keeps what it shows.
    pub fn release(self) -> (B, D) {
        self.engine.release()
    }

    fn send(&mut self, mut script: impl Script) -> Result<(), Error<B::Error>> {
        self.repair()?;
        self.engine.run(&mut script)
    }

    /// Repairs the display if that is due, as any text does first.
    fn repair(&mut self) -> Result<(), Error<B::Error>> {
        if self.engine.state.needs_repair() {
            self.write_str("")?;
        }
        Ok(())
    }

    fn begin_reading(&mut self) -> Result<(), Error<B::Error>> {
        reads::check(&self.engine)?;
        self.repair()
    }

    fn read_status(&mut self) -> Result<Status, Error<B::Error>> {
        let read = Read::status(self.engine.state.cursor_chip());
        self.engine.read(read).map(Status::decode)
    }

    fn read_each(
        &mut self,
        sources: impl Iterator<Item = Source>,
        bytes: &mut [u8],
    ) -> Result<(), Error<B::Error>> {
        self.begin_reading()?;
        for (byte, source) in bytes.iter_mut().zip(sources) {
            self.engine.run(&mut source.seek())?;
            *byte = self.engine.read(source.read())?;
        }
        self.engine.run(&mut scripts::return_to_cursor())
    }
}
