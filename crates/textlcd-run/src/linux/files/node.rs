//! The device files.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    I2c,
    Spi,
    Gpio,
}

impl Family {
    /// Those that a Raspberry Pi has.
    pub fn usual_names(self) -> &'static [&'static str] {
        match self {
            Self::I2c => &["i2c-1"],
            Self::Spi => &["spidev0.0", "spidev0.1"],
            Self::Gpio => &["gpiochip0"],
        }
    }

    /// The kernel chooses GPIO's at boot, so that one is from the range for local use.
    pub fn major(self) -> u32 {
        match self {
            Self::I2c => 89,
            Self::Spi => 153,
            Self::Gpio => 120,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    pub family: Family,
    pub minor: u32,
}

impl Node {
    /// By its name within `/dev`.
    pub fn named(name: &str) -> Option<Self> {
        let number = |text: &str| text.parse::<u32>().ok().filter(|_| !text.starts_with('+'));
        let (family, minor) =
            if let Some(bus) = name.strip_prefix("i2c-").or(name.strip_prefix("i2c/")) {
                (Family::I2c, number(bus)?)
            } else if let Some(device) = name.strip_prefix("spidev") {
                let (bus, select) = device.split_once('.')?;
                (
                    Family::Spi,
                    number(bus)?.wrapping_mul(16).wrapping_add(number(select)?),
                )
            } else {
                (Family::Gpio, number(name.strip_prefix("gpiochip")?)?)
            };
        Some(Self { family, minor })
    }

    pub fn exists(self) -> bool {
        self.family != Family::Gpio || self.minor == 0
    }
}
