//! The list that says which channel is which pin, as `--pins` takes it.

use std::str::FromStr;

use textlcd_sim::Pin;
use textlcd_spec::{Expander, Polarity, Wiring};

use super::{device::Device, names};

/// What is known of the wiring. Whatever it leaves out is inferred, and the default leaves out all.
///
/// As text it is a list of `KEY=VALUE`, in any letter case:
///
/// | Key | Value |
/// |---|---|
/// | `RS`, `RW`, `E`, `E2`, `D0` to `D7`, `BL`, `SDA`, `SCL`, `CSB`, `SCLK`, `SID` | A channel's name, `#` and its index from 0, an expander's output such as `P4`, or `none` |
/// | `DATA` | A vector of four or eight bits |
/// | `bus` | `parallel4`, `parallel8`, `spi`, `i2c`, `pcf8574`, `mcp23008`, `mcp23017` or `74hc595` |
/// | `address` | An I2C address, in hexadecimal |
/// | `wiring` | The name of a [known backpack](Wiring::KNOWN) |
/// | `polarity` | `high` or `low`: the level that lights a backpack's backlight |
///
/// ```
/// use textlcd_capture::Pins;
///
/// let pins: Pins = "sda=Channel 0, scl=#1, address=0x27".parse()?;
/// # Ok::<(), textlcd_capture::PinsError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pins {
    pub(super) wires: Vec<(Pin, String)>,
    pub(super) data: Option<String>,
    pub(super) device: Option<Device>,
    pub(super) address: Option<u8>,
    pub(super) wiring: Option<Wiring>,
    pub(super) polarity: Option<Polarity>,
}

/// A list of [`Pins`] that cannot be understood, or does not suit the capture.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct PinsError(pub(super) String);

const EXPANDERS: [Expander; 4] = [
    Expander::Pcf8574,
    Expander::Mcp23008,
    Expander::Mcp23017,
    Expander::Hc595,
];

impl FromStr for Pins {
    type Err = PinsError;

    fn from_str(list: &str) -> Result<Self, PinsError> {
        let mut pins = Self::default();
        for (key, value) in entries(list)? {
            pins.set(key, value)
                .map_err(|cause| PinsError(format!("{key}={value}: {cause}")))?;
        }
        Ok(pins)
    }
}

impl Pins {
    fn set(&mut self, key: &str, value: &str) -> Result<(), String> {
        let word = value.to_ascii_lowercase();
        let is_new = match key.to_ascii_lowercase().as_str() {
            _ if value.is_empty() => return Err("the value is missing".into()),
            "bus" => self.device.replace(device(&word)?).is_none(),
            "address" | "addr" => self.address.replace(address(&word)?).is_none(),
            "wiring" => self.wiring.replace(wiring(&word)?).is_none(),
            "polarity" => self.polarity.replace(polarity(&word)?).is_none(),
            _ if names::is_data_bus(key) => self.data.replace(value.into()).is_none(),
            _ => {
                let pin = names::pin_named(key).ok_or(
                    "the keys are RS, RW, E, E2, D0 to D7, DATA, BL, SDA, SCL, CSB, SCLK, SID, \
                     bus, address, wiring and polarity",
                )?;
                let is_new = self.wires.iter().all(|wire| wire.0 != pin);
                self.wires.push((pin, value.into()));
                is_new
            }
        };
        is_new
            .then_some(())
            .ok_or_else(|| format!("{key} is given twice"))
    }
}

/// Splits at the last separator before each `=`, so that a name may hold spaces and commas.
fn entries(list: &str) -> Result<Vec<(&str, &str)>, PinsError> {
    let is_separator = |c: char| c == ',' || c == ';' || c.is_whitespace();
    let tidy = |text| str::trim_matches(str::trim_matches(text, is_separator), ['"', '\'']);
    let malformed = |text: &str| {
        PinsError(format!(
            "{text}: write KEY=VALUE with commas between, such as RS=D0,E=D1"
        ))
    };
    let mut pieces = list.split('=').peekable();
    let mut key = tidy(pieces.next().unwrap_or_default());
    if pieces.peek().is_none() && !key.is_empty() {
        return Err(malformed(key));
    }
    let mut entries = Vec::new();
    while let Some(piece) = pieces.next() {
        let (value, next_key) = match pieces.peek() {
            Some(_) => piece
                .trim_end()
                .rsplit_once(is_separator)
                .ok_or_else(|| malformed(list))?,
            None => (piece, ""),
        };
        entries.push((std::mem::replace(&mut key, next_key), tidy(value)));
    }
    Ok(entries)
}

fn device(name: &str) -> Result<Device, String> {
    let plain = [
        Device::Parallel4,
        Device::Parallel8,
        Device::Spi,
        Device::NativeI2c,
    ];
    let all = plain.into_iter().chain(EXPANDERS.map(Device::Backpack));
    all.clone()
        .find(|device| device.name() == name)
        .ok_or_else(|| {
            let names: Vec<_> = all.map(Device::name).collect();
            format!("the buses are {}", names.join(", "))
        })
}

fn address(text: &str) -> Result<u8, String> {
    match u8::from_str_radix(text.trim_start_matches("0x").trim_end_matches('h'), 16) {
        Ok(address @ ..=0x7F) => Ok(address),
        _ => Err("give a 7-bit address in hexadecimal, such as 0x27".into()),
    }
}

fn wiring(name: &str) -> Result<Wiring, String> {
    Wiring::named(name).ok_or_else(|| {
        let names: Vec<_> = Wiring::KNOWN.iter().map(|known| known.0).collect();
        format!("the known wirings are {}", names.join(", "))
    })
}

fn polarity(name: &str) -> Result<Polarity, String> {
    match name {
        "high" => Ok(Polarity::ActiveHigh),
        "low" => Ok(Polarity::ActiveLow),
        _ => Err("give the level that lights the backlight, high or low".into()),
    }
}
