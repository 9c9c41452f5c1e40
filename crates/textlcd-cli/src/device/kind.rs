//! The kinds of bus, real or emulated, that `--device` names.

use anyhow::{Result, bail, ensure};
use textlcd_spec::{Expander, Geometry, Module, Port, Wiring};

/// How a display is connected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Backpack(Wiring),
    I2c,
    Spi,
    Parallel4,
    Parallel8,
}

impl Kind {
    pub const ALL: [Self; 8] = [
        Self::Backpack(Wiring::usual(Expander::Pcf8574)),
        Self::Backpack(Wiring::usual(Expander::Mcp23008)),
        Self::Backpack(Wiring::usual(Expander::Mcp23017)),
        Self::Backpack(Wiring::usual(Expander::Hc595)),
        Self::I2c,
        Self::Spi,
        Self::Parallel4,
        Self::Parallel8,
    ];

    /// In any letter case. A backpack gets its usual wiring.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|kind| kind.name().eq_ignore_ascii_case(name.trim()))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Backpack(wiring) => wiring.expander().name(),
            Self::I2c => "i2c",
            Self::Spi => "spi",
            Self::Parallel4 => "parallel4",
            Self::Parallel8 => "parallel8",
        }
    }

    /// The port of the module that it leads to.
    pub fn port(self) -> Port {
        match self {
            Self::I2c => Port::I2c,
            Self::Spi => Port::Spi,
            _ => Port::Parallel,
        }
    }

    /// The port of the host that it starts from.
    pub fn host_port(self) -> Port {
        match self {
            Self::Backpack(wiring) if wiring.expander() == Expander::Hc595 => Port::Spi,
            Self::Backpack(_) => Port::I2c,
            _ => self.port(),
        }
    }

    pub fn has_address(self, address: u8) -> bool {
        match self {
            Self::Backpack(wiring) => wiring.expander().has_address(address),
            _ => self == Self::I2c && Port::I2C_ADDRESSES.contains(&address),
        }
    }

    /// Where a module on this kind is as it comes from the shop, the likeliest first.
    pub fn usual_addresses(self, module: Module) -> Vec<u8> {
        match self {
            Self::Backpack(wiring) if wiring.expander() == Expander::Pcf8574 => vec![0x27, 0x3F],
            Self::Backpack(_) => vec![0x20],
            _ => module.controller().i2c_addresses().collect(),
        }
    }

    /// Refuses a module that cannot be on it, or not at that address.
    pub fn require_port(self, module: Module, address: Option<u8>) -> Result<()> {
        if module.port() != self.port() {
            let fitting = match module.port() {
                Port::Parallel => "parallel4, parallel8 or a backpack such as pcf8574",
                serial => serial.name(),
            };
            bail!(
                "{module} has no {} port, so it cannot be on {}: its pins take {fitting}\n\
             For any module on {1}, give a size, such as --module {}",
                self.port().name(),
                self.name(),
                module.geometry(),
            );
        }
        let chip = module.controller();
        ensure!(
            self != Kind::I2c
                || address.is_none_or(|address| chip.i2c_addresses().contains(&address)),
            "an {chip} is always at {:#04x}; leave `address` out",
            Port::FIXED_I2C_ADDRESS
        );
        Ok(())
    }

    /// Glass with two controllers needs a second E. Unless that is given, a backpack has it on the
    /// bit of R/W.
    pub fn for_glass(self, geometry: Geometry) -> Self {
        match self {
            Self::Backpack(wiring) if geometry.chips() > 1 && wiring.e2().is_none() => {
                Self::Backpack(wiring.rw().map_or(wiring, |rw| wiring.with_e2(rw)))
            }
            _ => self,
        }
    }
}
