//! The blocking [`Lcd`].

use embedded_hal::delay::DelayNs;
use textlcd_spec::{Instruction, Module, Rom, Status};

use super::{calls, getters::getters, reads, text};
use crate::{
    Bus, Config, Error,
    bus::{Adjustment, Op, Read, Wait},
    engine::{Control, Engine, Feed, State, configure},
};

/// A display without a buffer: each call goes straight to the module, and returns when the module
/// is ready for the next.
///
/// Text runs from row to row in reading order, and from the last cell back to the first. A call
/// that fails on the bus counts as not made: the cursor and the modes stay as they were, and the
/// next call makes a [`resync`](Self::resync) first. So a failed call can be repeated.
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
    #[inline]
    pub fn new(bus: B, delay: D, module: Module) -> Result<Self, Error<B::Error>> {
        Self::with_config(bus, delay, module, Config::new())
    }

    /// The same as [`new`](Self::new), with other settings.
    #[inline]
    pub fn with_config(
        mut bus: B,
        delay: D,
        module: Module,
        config: Config,
    ) -> Result<Self, Error<B::Error>> {
        let profile = configure(&mut bus, &module, &config)?;
        let mut engine = Engine::new(bus, delay, &module, &config, profile.width);
        let rom = module.rom();
        engine.delay.delay_us(config.power_on_wait_us());
        // The start-up is a resync, which any text makes first.
        engine.send(&mut text::text("", &rom))?;
        Ok(Self { engine, rom })
    }

    /// Writes text at the cursor, a cell for each character, encoded for the module's ROM.
    ///
    /// `\n` goes to the start of the next row and `\r` to the start of this one. `\0` to `\x07`
    /// show the custom glyphs. Combining accents are left out, and any other character that the
    /// ROM lacks shows as `?`.
    pub fn write_str(&mut self, text: &str) -> Result<(), Error<B::Error>> {
        self.engine.send(&mut text::text(text, &self.rom))
    }

    /// Moves the cursor and writes text, in one transfer. If that fails, the cursor is left at
    /// the start of the text.
    pub fn write_at(&mut self, row: u8, col: u8, text: &str) -> Result<(), Error<B::Error>> {
        calls::check_cell(&self.engine.state, row, col)?;
        self.engine.state.move_cursor(row, col);
        self.write_str(text)
    }

    /// Writes character codes at the cursor, as they are. They wrap as text does.
    pub fn write_codes(&mut self, codes: &[u8]) -> Result<(), Error<B::Error>> {
        self.send(text::codes(codes))
    }

    /// Moves the cursor. Rows and columns count from 0.
    pub fn set_cursor(&mut self, row: u8, col: u8) -> Result<(), Error<B::Error>> {
        calls::check_cell(&self.engine.state, row, col)?;
        self.send(calls::set_cursor(row, col))
    }

    /// Blanks every cell, undoes a shift, and puts the cursor in the first cell, moving right.
    pub fn clear(&mut self) -> Result<(), Error<B::Error>> {
        self.send(calls::clear())
    }

    /// Undoes a shift, and puts the cursor in the first cell.
    pub fn home(&mut self) -> Result<(), Error<B::Error>> {
        self.send(calls::home())
    }

    /// Shows or hides the text, which the module keeps either way.
    pub fn set_display(&mut self, on: bool) -> Result<(), Error<B::Error>> {
        self.send(calls::switch(Control::DISPLAY, on))
    }

    /// Shows or hides the line under the cursor's cell.
    pub fn set_underline(&mut self, on: bool) -> Result<(), Error<B::Error>> {
        self.send(calls::switch(Control::UNDERLINE, on))
    }

    /// Starts or stops the blinking of the cursor's cell.
    pub fn set_blink(&mut self, on: bool) -> Result<(), Error<B::Error>> {
        self.send(calls::switch(Control::BLINK, on))
    }

    /// Switches the light of a backpack, a light chip or a [`Backlit`](crate::Backlit) bus. Others
    /// have no switch.
    pub fn set_backlight(&mut self, on: bool) -> Result<(), Error<B::Error>> {
        self.send(calls::light(move |light| light.on = on))
    }

    /// Sets how bright the backlight is while it is on, up to 255, which is how it starts. That
    /// takes a light chip or a [`Dimmer`](crate::Dimmer): any other light is dark at 0, and else
    /// fully lit.
    pub fn set_brightness(&mut self, brightness: u8) -> Result<(), Error<B::Error>> {
        self.send(calls::light(move |light| light.brightness = brightness))
    }

    /// Sets an [`St7032`](crate::St7032)'s contrast, from 0 to 63. More is darker, and counts as 63
    /// beyond that. It starts at 32 on a supply of 3.3 V, and at 9 on 5 V.
    pub fn set_contrast(&mut self, level: u8) -> Result<(), Error<B::Error>> {
        let feed = self.engine.adjust(Adjustment::Contrast(level))?;
        self.send(feed)
    }

    /// Sets the red, green and blue of an RGB backlight, which starts white. The brightness scales
    /// all three.
    pub fn set_colour(&mut self, colour: [u8; 3]) -> Result<(), Error<B::Error>> {
        let feed = self.engine.adjust(Adjustment::Colour(colour))?;
        self.send(feed)
    }

    /// Sets the dots that the code `slot`, 0 to 7, shows. The cursor stays where it is.
    ///
    /// Rows go from the top down, with bit 4 on the left; those left out are blank. In the tall
    /// font a glyph has 11 rows, and each odd slot is the same glyph as the even one before it.
    pub fn define_glyph(&mut self, slot: u8, rows: &[u8]) -> Result<(), Error<B::Error>> {
        self.send(calls::glyph(&self.engine.state, slot, rows)?)
    }

    /// Carries out any instruction of the datasheet, and remembers its effect for resyncs.
    ///
    /// A shift of the cursor follows reading order. A Function Set goes by way of the start-up
    /// sequence, since an HD44780U ignores it at other times. On a 40x4 a DDRAM address goes to
    /// the controller that has the cursor, and everything else to both.
    ///
    /// Text goes on from a DDRAM address. Off the glass it stays in that line, to be shifted into
    /// view, until a newline, the line's end or a call moves the cursor.
    pub fn execute(&mut self, instruction: Instruction) -> Result<(), Error<B::Error>> {
        self.send(calls::execute(&self.engine.state, instruction)?)
    }

    /// Writes bytes wherever [`execute`](Self::execute) has set the address: CGRAM, or DDRAM in
    /// the controller's own order, off the glass too. The cursor does not follow them, and text
    /// goes on from its last cell on the glass. After a bus error, this and
    /// [`read_data`](Self::read_data) need the address set again.
    pub fn write_data(&mut self, bytes: &[u8]) -> Result<(), Error<B::Error>> {
        calls::check_address(&self.engine.state)?;
        self.send(calls::data(bytes.iter().copied()))
    }

    /// Restores the nibble phase, modes, shift, cursor and backlight after noise or a power cut,
    /// without a read, a Clear or switching the display off. Text and glyphs are not kept here:
    /// write them again, or use a [`Screen`](crate::Screen).
    pub fn resync(&mut self) -> Result<(), Error<B::Error>> {
        self.engine.state.request_resync();
        self.send(State::next_op_to_cursor)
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
        let addresses = reads::cells(&self.engine.state, row, col, codes.len())?;
        self.read_each(addresses, codes)
    }

    /// Reads the rows of a custom glyph, from the top.
    pub fn read_glyph(&mut self, slot: u8, rows: &mut [u8]) -> Result<(), Error<B::Error>> {
        self.read_each(reads::glyph(&self.engine.state, slot, rows.len())?, rows)
    }

    /// Reads bytes from the address that [`execute`](Self::execute) has just set. After a write,
    /// with no new address, the module's first answer is stale.
    pub fn read_data(&mut self, bytes: &mut [u8]) -> Result<(), Error<B::Error>> {
        calls::check_address(&self.engine.state)?;
        reads::check(&self.engine.bus)?;
        self.engine.state.lend_counter();
        let read = Read::data(self.engine.state.cursor_chip());
        for byte in bytes {
            *byte = self.engine.read(read)?;
        }
        Ok(())
    }

    /// Sends Return Home, and tells whether the module is still busy `micros` later, or as soon
    /// after that as the bus allows: on I2C that is sooner if the driver is told the clock. Home
    /// takes 410 clocks, so bisecting measures the oscillator.
    pub fn busy_after_home(&mut self, micros: u16) -> Result<bool, Error<B::Error>> {
        self.begin_reading()?;
        self.send(calls::unfinished_home())?;
        let waits = self.engine.bus.read_waits();
        Wait::Micros(micros.saturating_sub(waits.lead)).pass(&mut self.engine.delay);
        let busy = self.read_status()?.busy;
        Wait::Micros(waits.long).pass(&mut self.engine.delay);
        Ok(busy)
    }

    getters!();

    /// Gives back the bus and the delay. The display keeps what it shows.
    pub fn release(self) -> (B, D) {
        (self.engine.bus, self.engine.delay)
    }

    /// Sends a feed, after any resync that is due.
    fn send(&mut self, mut feed: impl Feed) -> Result<(), Error<B::Error>> {
        self.catch_up()?;
        self.engine.send(&mut feed)
    }

    /// Makes the resync that is due, if one is, as any text does first.
    fn catch_up(&mut self) -> Result<(), Error<B::Error>> {
        if self.engine.state.needs_resync() {
            self.write_str("")?;
        }
        Ok(())
    }

    fn begin_reading(&mut self) -> Result<(), Error<B::Error>> {
        reads::check(&self.engine.bus)?;
        self.catch_up()
    }

    fn read_status(&mut self) -> Result<Status, Error<B::Error>> {
        let read = Read::status(self.engine.state.cursor_chip());
        self.engine.read(read).map(Status::decode)
    }

    fn read_each(
        &mut self,
        addresses: impl Iterator<Item = Op>,
        bytes: &mut [u8],
    ) -> Result<(), Error<B::Error>> {
        self.begin_reading()?;
        for (byte, address) in bytes.iter_mut().zip(addresses) {
            self.send(reads::seek(address))?;
            *byte = self.engine.read(Read::data(address.chips))?;
        }
        self.send(State::next_op_to_cursor)
    }
}
