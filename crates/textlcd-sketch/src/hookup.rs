//! How a display is wired to the Uno.

use std::fmt;

use textlcd_sim::{Connection, Pin, list};
use textlcd_spec::{Expander, LightChip, Port, Wiring};

use crate::UnoPin;

/// How a display is wired to the Uno.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hookup {
    pub(crate) connection: Connection,
    /// In the order of [`Pin::ALL`]. There are none on I2C.
    pub(crate) wires: Vec<(Pin, UnoPin)>,
    pub(crate) light_chip: Option<LightChip>,
}

/// Why no display can be wired so.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum HookupError {
    /// Two of the display's pins were given one of the Uno's.
    #[error("{0} and {1} are both on pin {2}; give each its own")]
    Shared(Pin, Pin, UnoPin),
    /// One that it needs has no wire.
    #[error("say which pin {0} is on")]
    Missing(Pin),
    /// The chip cannot have that address.
    #[error("{0} cannot be at address {1:#04x}")]
    Address(String, u8),
}

impl Hookup {
    /// The display's parallel port, straight on the Uno's pins. R/W is grounded unless it is given.
    ///
    /// # Errors
    ///
    /// If a pin is missing, or two share a wire.
    pub fn on_pins(wires: &[(Pin, UnoPin)]) -> Result<Self, HookupError> {
        for (index, &(pin, on)) in wires.iter().enumerate() {
            if let Some(&(other, _)) = wires[..index].iter().find(|other| other.1 == on) {
                return Err(HookupError::Shared(other, pin, on));
            }
        }
        let has = |pin: &Pin| wires.iter().any(|wire| wire.0 == *pin);
        let (connection, data) = match Pin::DATA[..4].iter().any(has) {
            true => (Connection::Parallel8, &Pin::DATA[..]),
            false => (Connection::Parallel4, &Pin::DATA[4..]),
        };
        match [Pin::Rs, Pin::E].iter().chain(data).find(|pin| !has(pin)) {
            Some(&pin) => Err(HookupError::Missing(pin)),
            None => Ok(Self::new(connection, wires.to_vec())),
        }
    }

    /// A backpack on the I2C bus, or with no `backpack` a module that has I2C built in.
    ///
    /// # Errors
    ///
    /// If no such chip can have that address.
    pub fn on_i2c(backpack: Option<Wiring>, address: u8) -> Result<Self, HookupError> {
        let (connection, is_possible) = match backpack {
            Some(wiring) => (
                Connection::Backpack { wiring, address },
                wiring.expander().has_address(address),
            ),
            None => (
                Connection::I2c { address },
                Port::I2C_ADDRESSES.contains(&address),
            ),
        };
        let hookup = Self::new(connection, Vec::new());
        match is_possible {
            true => Ok(hookup),
            false => Err(HookupError::Address(hookup.hardware(), address)),
        }
    }

    pub(crate) fn new(connection: Connection, mut wires: Vec<(Pin, UnoPin)>) -> Self {
        wires.sort_by_key(|wire| Pin::ALL.iter().position(|&pin| pin == wire.0));
        Self {
            connection,
            wires,
            light_chip: None,
        }
    }

    /// What lies between the Uno and the display's controller.
    pub fn connection(&self) -> Connection {
        self.connection
    }

    /// Each of the display's pins that is on one of the Uno's.
    pub fn wires(&self) -> &[(Pin, UnoPin)] {
        &self.wires
    }

    /// Its address, if it is on the I2C bus.
    pub fn address(&self) -> Option<u8> {
        match self.connection {
            Connection::Backpack { wiring, .. } if wiring.expander() == Expander::Hc595 => None,
            Connection::Backpack { address, .. } | Connection::I2c { address } => Some(address),
            _ => None,
        }
    }

    pub(crate) fn wire(&self, pin: Pin) -> Option<UnoPin> {
        self.wires
            .iter()
            .find(|wire| wire.0 == pin)
            .map(|wire| wire.1)
    }

    fn hardware(&self) -> String {
        match self.connection {
            Connection::Backpack { wiring, .. } => {
                let unusual = wiring
                    .name()
                    .filter(|_| wiring != Wiring::usual(wiring.expander()));
                let name = unusual.map(|name| format!(" ({name})")).unwrap_or_default();
                format!(
                    "a backpack with the {}{name}",
                    wiring.expander().name().to_uppercase()
                )
            }
            Connection::I2c { .. } => "a module with I2C built in".into(),
            Connection::Spi => "a module with SPI built in".into(),
            _ => "a display".into(),
        }
    }
}

/// Such as `a display with RS on pin 12, E on 11` and so on.
impl fmt::Display for Hookup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.address() {
            Some(address) => write!(f, "{} at address {address:#04x}", self.hardware()),
            None => write!(
                f,
                "{} that has {}",
                self.hardware(),
                places(self.wires.iter().map(|&(pin, on)| (pin, Some(on))))
            ),
        }
    }
}

/// Such as `RS on pin 12, E on 11 and RW on no pin`.
pub(crate) fn places(wires: impl Iterator<Item = (Pin, Option<UnoPin>)>) -> String {
    let place = |(index, (pin, on))| match on {
        Some(on) if index == 0 => format!("{pin} on pin {on}"),
        Some(on) => format!("{pin} on {on}"),
        None => format!("{pin} on no pin"),
    };
    list(wires.enumerate().map(place))
}
