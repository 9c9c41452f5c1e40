//! [`AsyncLcd`]: the same feeds as [`Lcd`], on the async engine.

use core::fmt;

use embedded_hal_async::delay::DelayNs;
use textlcd_spec::{Instruction, Module, Rom, Status};

use super::{calls, format::Formatted, getters::getters, reads, text};
#[cfg(doc)]
use crate::Lcd;
use crate::{
    AsyncBus, Config, Error,
    bus::{Adjustment, Op, Read},
    engine::{Control, Engine, Feed, State, configure},
};

/// [`Lcd`] on embedded-hal-async, with the same calls and the same waveform.
///
/// Any of its futures may be dropped. That call then counts as not made, and the next one makes
/// a resync first.
///
/// ```
/// use textlcd::{AsyncLcd, Pcf8574, WH1602A_GBB_CT};
/// # let bench = textlcd_sim::Bench::new(WH1602A_GBB_CT);
/// # let (i2c, delay) = (bench.pcf8574(0x27), bench.delay());
/// # textlcd_sim::block_on(async {
///
/// let mut lcd = AsyncLcd::new(Pcf8574::new(i2c, 0x27), delay, WH1602A_GBB_CT).await?;
/// write!(lcd, "{} rpm", 1200).await?;
/// # bench.assert_rows(["1200 rpm", ""]);
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// # }).unwrap();
/// ```
#[derive(Debug)]
pub struct AsyncLcd<B, D> {
    engine: Engine<B, D>,
    rom: Rom,
}

impl<B: AsyncBus, D: DelayNs> AsyncLcd<B, D> {
    /// Starts and clears the module, as [`Lcd::new`] does.
    pub async fn new(bus: B, delay: D, module: Module) -> Result<Self, Error<B::Error>> {
        Self::with_config(bus, delay, module, Config::new()).await
    }

    /// The same as [`new`](Self::new), with other settings.
    pub async fn with_config(
        mut bus: B,
        delay: D,
        module: Module,
        config: Config,
    ) -> Result<Self, Error<B::Error>> {
        let profile = configure(&mut bus, &module, &config)?;
        let mut engine = Engine::new(bus, delay, &module, &config, profile.width);
        let rom = module.rom();
        engine.delay.delay_us(config.power_on_wait_us()).await;
        // The start-up is a resync, which any text makes first.
        engine.send_async(&mut text::text("", &rom)).await?;
        Ok(Self { engine, rom })
    }

    /// Writes text at the cursor, as [`Lcd::write_str`] does.
    pub async fn write_str(&mut self, text: &str) -> Result<(), Error<B::Error>> {
        self.engine
            .send_async(&mut text::text(text, &self.rom))
            .await
    }

    /// What `write!` calls. The text is formatted at once, and more than 192 bytes of it is
    /// [`Error::Format`].
    pub fn write_fmt<'a>(
        &'a mut self,
        arguments: fmt::Arguments<'_>,
    ) -> impl Future<Output = Result<(), Error<B::Error>>> + use<'a, B, D> {
        let mut text = Formatted::new();
        let formatted = fmt::write(&mut text, arguments);
        async move {
            formatted.map_err(|fmt::Error| Error::Format)?;
            self.write_str(&text).await
        }
    }

    /// Moves the cursor and writes text, in one transfer. If that fails, the cursor is left at
    /// the start of the text.
    pub async fn write_at(&mut self, row: u8, col: u8, text: &str) -> Result<(), Error<B::Error>> {
        calls::check_cell(&self.engine.state, row, col)?;
        self.engine.state.move_cursor(row, col);
        self.write_str(text).await
    }

    /// Writes character codes at the cursor, as they are. They wrap as text does.
    pub async fn write_codes(&mut self, codes: &[u8]) -> Result<(), Error<B::Error>> {
        self.send(text::codes(codes)).await
    }

    /// Moves the cursor. Rows and columns count from 0.
    pub async fn set_cursor(&mut self, row: u8, col: u8) -> Result<(), Error<B::Error>> {
        calls::check_cell(&self.engine.state, row, col)?;
        self.send(calls::set_cursor(row, col)).await
    }

    /// Blanks every cell, as [`Lcd::clear`] does.
    pub async fn clear(&mut self) -> Result<(), Error<B::Error>> {
        self.send(calls::clear()).await
    }

    /// Undoes a shift, and puts the cursor in the first cell.
    pub async fn home(&mut self) -> Result<(), Error<B::Error>> {
        self.send(calls::home()).await
    }

    /// Shows or hides the text, which the module keeps either way.
    pub async fn set_display(&mut self, on: bool) -> Result<(), Error<B::Error>> {
        self.send(calls::switch(Control::DISPLAY, on)).await
    }

    /// Shows or hides the line under the cursor's cell.
    pub async fn set_underline(&mut self, on: bool) -> Result<(), Error<B::Error>> {
        self.send(calls::switch(Control::UNDERLINE, on)).await
    }

    /// Starts or stops the blinking of the cursor's cell.
    pub async fn set_blink(&mut self, on: bool) -> Result<(), Error<B::Error>> {
        self.send(calls::switch(Control::BLINK, on)).await
    }

    /// Switches the backlight, as [`Lcd::set_backlight`] does.
    pub async fn set_backlight(&mut self, on: bool) -> Result<(), Error<B::Error>> {
        self.send(calls::light(move |light| light.on = on)).await
    }

    /// Dims the backlight, as [`Lcd::set_brightness`] does.
    pub async fn set_brightness(&mut self, brightness: u8) -> Result<(), Error<B::Error>> {
        self.send(calls::light(move |light| light.brightness = brightness))
            .await
    }

    /// Sets an ST7032's contrast, as [`Lcd::set_contrast`] does.
    pub async fn set_contrast(&mut self, level: u8) -> Result<(), Error<B::Error>> {
        let feed = self.engine.adjust(Adjustment::Contrast(level))?;
        self.send(feed).await
    }

    /// Sets the colour of an RGB backlight, as [`Lcd::set_colour`] does.
    pub async fn set_colour(&mut self, colour: [u8; 3]) -> Result<(), Error<B::Error>> {
        let feed = self.engine.adjust(Adjustment::Colour(colour))?;
        self.send(feed).await
    }

    /// Sets the dots of a custom glyph, as [`Lcd::define_glyph`] does.
    pub async fn define_glyph(&mut self, slot: u8, rows: &[u8]) -> Result<(), Error<B::Error>> {
        self.send(calls::glyph(&self.engine.state, slot, rows)?)
            .await
    }

    /// Carries out any instruction of the datasheet, as [`Lcd::execute`] does.
    pub async fn execute(&mut self, instruction: Instruction) -> Result<(), Error<B::Error>> {
        self.send(calls::execute(&self.engine.state, instruction)?)
            .await
    }

    /// Writes bytes at the address that was last set, as [`Lcd::write_data`] does.
    pub async fn write_data(&mut self, bytes: &[u8]) -> Result<(), Error<B::Error>> {
        calls::check_address(&self.engine.state)?;
        self.send(calls::data(bytes.iter().copied())).await
    }

    /// Restores the nibble phase, modes, shift, cursor and backlight, as [`Lcd::resync`] does.
    pub async fn resync(&mut self) -> Result<(), Error<B::Error>> {
        self.engine.state.request_resync();
        self.send(State::next_op_to_cursor).await
    }

    /// Reads the address counter.
    pub async fn read_address(&mut self) -> Result<u8, Error<B::Error>> {
        self.begin_reading().await?;
        let read = Read::status(self.engine.state.cursor_chip());
        Ok(Status::decode(self.engine.read_async(read).await?).address)
    }

    /// Reads the codes of a row's cells, from a column on.
    pub async fn read_codes(
        &mut self,
        row: u8,
        col: u8,
        codes: &mut [u8],
    ) -> Result<(), Error<B::Error>> {
        let addresses = reads::cells(&self.engine.state, row, col, codes.len())?;
        self.read_each(addresses, codes).await
    }

    /// Reads the rows of a custom glyph, from the top.
    pub async fn read_glyph(&mut self, slot: u8, rows: &mut [u8]) -> Result<(), Error<B::Error>> {
        let addresses = reads::glyph(&self.engine.state, slot, rows.len())?;
        self.read_each(addresses, rows).await
    }

    /// Reads bytes from the address that was last set, as [`Lcd::read_data`] does.
    pub async fn read_data(&mut self, bytes: &mut [u8]) -> Result<(), Error<B::Error>> {
        calls::check_address(&self.engine.state)?;
        reads::check(&self.engine.bus)?;
        self.engine.state.lend_counter();
        let read = Read::data(self.engine.state.cursor_chip());
        for byte in bytes {
            *byte = self.engine.read_async(read).await?;
        }
        Ok(())
    }

    getters!();

    /// Gives back the bus and the delay. The display keeps what it shows.
    pub fn release(self) -> (B, D) {
        (self.engine.bus, self.engine.delay)
    }

    /// Sends a feed, after any resync that is due.
    async fn send(&mut self, mut feed: impl Feed) -> Result<(), Error<B::Error>> {
        self.catch_up().await?;
        self.engine.send_async(&mut feed).await
    }

    /// Makes the resync that is due, if one is, as any text does first.
    async fn catch_up(&mut self) -> Result<(), Error<B::Error>> {
        if self.engine.state.needs_resync() {
            self.write_str("").await?;
        }
        Ok(())
    }

    async fn begin_reading(&mut self) -> Result<(), Error<B::Error>> {
        reads::check(&self.engine.bus)?;
        self.catch_up().await
    }

    async fn read_each(
        &mut self,
        addresses: impl Iterator<Item = Op>,
        bytes: &mut [u8],
    ) -> Result<(), Error<B::Error>> {
        self.begin_reading().await?;
        for (byte, address) in bytes.iter_mut().zip(addresses) {
            self.send(reads::seek(address)).await?;
            *byte = self.engine.read_async(Read::data(address.chips)).await?;
        }
        self.send(State::next_op_to_cursor).await
    }
}
