//! Finds displays on an I2C bus. The driver never does this by itself, as other chips live at the
//! same addresses.
//!
//! ```
//! use textlcd::{Backpack, Geometry, Lcd, Module, detect};
//!
//! let module = Module::generic(Geometry::SIZE_16X2);
//! # let bench = textlcd_sim::Bench::new(module);
//! # let (mut i2c, delay) = (bench.backpack(textlcd::Wiring::MJKDZ, 0x20), bench.delay());
//! let address = detect::scan(&mut i2c)?.next().ok_or("no display")?;
//! let wiring = detect::identify(&mut i2c, address)?.wiring().ok_or("not a backpack")?;
//! let mut lcd = Lcd::new(Backpack::new(i2c, address, wiring), delay, module)?;
//! lcd.write_str("Found you")?;
//! # bench.assert_rows(["Found you", ""]);
//! # Ok::<(), Box<dyn core::error::Error>>(())
//! ```

use embedded_hal::i2c::{ErrorKind, I2c};
use textlcd_spec::{Expander, Port, Wiring};

use crate::{Error, SetupError, bus::i2c_error};

/// The addresses that answered a [`scan`], in rising order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Addresses {
    /// Bit 0 stands for [`FIRST_ADDRESS`].
    found: u32,
}

const FIRST_ADDRESS: u8 = 0x20;

impl Iterator for Addresses {
    type Item = u8;

    fn next(&mut self) -> Option<u8> {
        let offset = self.found.trailing_zeros() as u8;
        self.found &= self.found.checked_sub(1)?;
        Some(FIRST_ADDRESS + offset)
    }
}

/// A byte that suits both chips at 0x3C to 0x3F: a control byte with nothing after it, or a
/// PCF8574A's port with E low in every known wiring. Several HALs cannot send an address alone.
const KNOCK: u8 = 0x80;

/// Tries the addresses that displays use, 0x20 to 0x27 and 0x38 to 0x3F.
///
/// It reads one byte from each. A read can lock up a controller with an I2C port of its own, so at
/// 0x3C to 0x3F it writes one instead, which may switch a backpack's light until the display is
/// started.
///
/// An error of the kind [`ErrorKind::Other`] counts as no answer, since that is how a Raspberry
/// Pi's missing acknowledge reaches linux-embedded-hal. Any other error ends the scan.
pub fn scan<I: I2c>(i2c: &mut I) -> Result<Addresses, Error<I::Error>> {
    let mut found = 0;
    for address in (FIRST_ADDRESS..=0x3F).filter(|&address| Expander::Pcf8574.has_address(address))
    {
        let answers = answered(if Port::I2C_ADDRESSES.contains(&address) {
            write_from_ram(i2c, address, [KNOCK])
        } else {
            i2c.read(address, &mut [0])
        })?;
        found |= u32::from(answers) << (address - FIRST_ADDRESS);
    }
    Ok(Addresses { found })
}

/// Takes the bytes by value: a constant slice would be in flash, which an nRF's DMA cannot read.
fn write_from_ram<I: I2c, const N: usize>(
    i2c: &mut I,
    address: u8,
    bytes: [u8; N],
) -> Result<(), I::Error> {
    i2c.write(address, &bytes)
}

fn answered<E: embedded_hal::i2c::Error>(result: Result<(), E>) -> Result<bool, Error<E>> {
    match result {
        Ok(()) => Ok(true),
        Err(cause) if matches!(cause.kind(), ErrorKind::NoAcknowledge(_) | ErrorKind::Other) => {
            Ok(false)
        }
        Err(cause) => Err(Error::Bus(cause)),
    }
}

/// What [`identify`] found at an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Identity {
    /// A controller with an I2C port of its own, for [`NativeI2c`](crate::NativeI2c).
    Native,
    /// A backpack through which a module answered with this wiring. The backlight's polarity is
    /// judged from the load on its pin, which some boards get wrong.
    Backpack(Wiring),
    /// An expander of this kind, with its likeliest wiring. No module could be read through it.
    /// [`Wiring::JEELABS`] cannot be told from [`Wiring::ADAFRUIT_I2C`] this way.
    Guess(Wiring),
}

impl Identity {
    /// The wiring for a [`Backpack`](crate::Backpack), whether it is proven or guessed.
    pub const fn wiring(self) -> Option<Wiring> {
        match self {
            Self::Native => None,
            Self::Backpack(wiring) | Self::Guess(wiring) => Some(wiring),
        }
    }
}

/// Works out what is at an address, and which of the [known](Wiring::KNOWN) wirings it has.
///
/// This writes to the chip and toggles its pins, so use it only where you know that a display is.
/// It can garble the text: start the display afterwards. It also reads, which is reported to lock
/// up some modules with an I2C port of their own, such as Grove's at 0x3E, until their power is cut.
pub fn identify<I: I2c>(i2c: &mut I, address: u8) -> Result<Identity, Error<I::Error>> {
    if !Expander::Pcf8574.has_address(address) {
        return Err(SetupError::Address(address).into());
    }
    let mut chip = Chip { i2c, address };
    if Port::I2C_ADDRESSES.contains(&address) && chip.is_native()? {
        return Ok(Identity::Native);
    }
    match chip.expander()? {
        Expander::Pcf8574 => chip.pcf8574_wiring(),
        Expander::Mcp23008 => chip.mcp23008_wiring().map(Identity::Guess),
        other => Ok(Identity::Guess(Wiring::usual(other))),
    }
}

// Registers of an MCP23008.
const IODIR: u8 = 0x00;
const GPPU: u8 = 0x06;
/// Read-only on an MCP23008. On an MCP23017 it is DEFVALB, which only matters to interrupts.
const INTF: u8 = 0x07;
const GPIO: u8 = 0x09;

struct Chip<'a, I> {
    i2c: &'a mut I,
    address: u8,
}

impl<I: I2c> Chip<'_, I> {
    fn write<const N: usize>(&mut self, bytes: [u8; N]) -> Result<(), Error<I::Error>> {
        write_from_ram(self.i2c, self.address, bytes).map_err(i2c_error(self.address))
    }

    /// Writes a PCF8574's port, or an MCP230xx's register pointer, and reads.
    fn exchange(&mut self, byte: u8) -> Result<u8, Error<I::Error>> {
        self.write([byte])?;
        let mut answer = [0];
        self.i2c
            .read(self.address, &mut answer)
            .map_err(i2c_error(self.address))?;
        Ok(answer[0])
    }

    /// A native port refuses a read or leaves the bus high, where a PCF8574A reads its low pins.
    fn is_native(&mut self) -> Result<bool, Error<I::Error>> {
        self.write([KNOCK])?;
        let mut port = [0];
        let can_be_read = answered(self.i2c.read(self.address, &mut port))?;
        Ok(!can_be_read || port[0] & !KNOCK != 0)
    }

    fn expander(&mut self) -> Result<Expander, Error<I::Error>> {
        if !Expander::Mcp23008.has_address(self.address) {
            return Ok(Expander::Pcf8574);
        }
        // A PCF8574 takes the register's number for its port, and then reads all low.
        self.write([IODIR, u8::MAX])?;
        if self.exchange(IODIR)? != u8::MAX {
            return Ok(Expander::Pcf8574);
        }
        self.write([INTF, u8::MAX])?;
        let keeps_it = self.exchange(INTF)? == u8::MAX;
        self.write([INTF, 0])?;
        Ok(if keeps_it {
            Expander::Mcp23017
        } else {
            Expander::Mcp23008
        })
    }

    fn pcf8574_wiring(&mut self) -> Result<Identity, Error<I::Error>> {
        let idle = self.exchange(u8::MAX)?;
        let mut answers = None;
        for wiring in known(Expander::Pcf8574) {
            if self.module_answers(wiring)? {
                let high_lights = wiring.backlight_polarity() == textlcd_spec::Polarity::ActiveHigh;
                if high_lights == is_loaded(wiring, idle) {
                    return Ok(Identity::Backpack(wiring));
                }
                answers = answers.or(Some(wiring));
            }
        }
        Ok(answers.map_or(
            Identity::Guess(Wiring::usual(Expander::Pcf8574)),
            Identity::Backpack,
        ))
    }

    /// Reads the status as this wiring would. If it is right, the data lines float high while E is
    /// low, and the clear busy flag pulls DB7 down in one of the two halves.
    fn module_answers(&mut self, wiring: Wiring) -> Result<bool, Error<I::Error>> {
        let data = wiring.data().iter().fold(0, |mask, bit| mask | 1 << bit);
        let [.., db7] = wiring.data();
        let (e, status) = (1 << wiring.e(), !(1 << wiring.rs()));
        if self.exchange(!e)? & data != data {
            return Ok(false);
        }
        let mut ready = false;
        self.write([status & !e])?;
        for _ in 0..2 {
            ready |= self.exchange(status)? & 1 << db7 == 0;
            self.write([status & !e])?;
        }
        Ok(ready)
    }

    fn mcp23008_wiring(&mut self) -> Result<Wiring, Error<I::Error>> {
        self.write([GPPU, u8::MAX])?;
        let idle = self.exchange(GPIO)?;
        self.write([GPPU, 0])?;
        let loaded = known(Expander::Mcp23008).find(|&wiring| is_loaded(wiring, idle));
        Ok(loaded.unwrap_or(Wiring::usual(Expander::Mcp23008)))
    }
}

fn known(expander: Expander) -> impl Iterator<Item = Wiring> {
    let wirings = Wiring::KNOWN.iter().map(|&(_, wiring)| wiring);
    wirings.filter(move |wiring| wiring.expander() == expander)
}

/// The base of the NPN transistor that switches an active-high light holds a weak pull-up down.
fn is_loaded(wiring: Wiring, levels: u8) -> bool {
    wiring.backlight_mask() & u16::from(levels) == 0
}
