//! How a module is connected, and what is known about it before the first edge.

use textlcd_spec::{Expander, Module, Port, Wiring};

use crate::{Pin, Time, pins::Pins};

/// What lies between the host's wires and the controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Connection {
    /// RS, R/W, E and DB4 to DB7. A 40x4 also has E2.
    Parallel4,
    /// RS, R/W, E and DB0 to DB7. A 40x4 also has E2.
    Parallel8,
    /// The controller's SPI port: CSB, SCLK, SID and RS. An AiP31068 takes RS as a ninth bit.
    Spi,
    /// The controller's own I2C port.
    I2c {
        /// Its 7-bit address. An RW1063 can be strapped to 0x3C to 0x3F, and the others have 0x3E.
        address: u8,
    },
    /// A port expander on the parallel port. A 74HC595 takes SID and SCLK, and latches as CSB
    /// rises; the others are on I2C.
    Backpack {
        /// The chip, and which of its bits goes to which pin.
        wiring: Wiring,
        /// Its 7-bit I2C address, which a 74HC595 ignores.
        address: u8,
    },
}

impl Connection {
    /// The module's own bus, with the fewest wires or the lowest address.
    pub(crate) fn native(module: Module) -> Self {
        match module.port() {
            Port::Spi => Self::Spi,
            Port::I2c => Self::I2c {
                address: *module.controller().i2c_addresses().start(),
            },
            _ => Self::Parallel4,
        }
    }

    /// The port that the module must have.
    #[doc(hidden)]
    pub fn port(self) -> Port {
        match self {
            Self::Parallel4 | Self::Parallel8 | Self::Backpack { .. } => Port::Parallel,
            Self::Spi => Port::Spi,
            Self::I2c { .. } => Port::I2c,
        }
    }

    pub(crate) fn wires(self) -> Wires {
        match self {
            Self::Parallel4 | Self::Backpack { .. } => Wires::Four,
            Self::Parallel8 => Wires::Eight,
            Self::Spi | Self::I2c { .. } => Wires::Serial,
        }
    }

    /// The host's wires that it cannot do without.
    pub(crate) fn pins(self) -> Pins {
        use Pin::*;
        match self {
            Self::Parallel4 | Self::Parallel8 => Pins::of(&[Rs, E]) | self.wires().data(),
            Self::Spi => Pins::of(&[Csb, Sclk, Sid, Rs]),
            Self::Backpack { wiring, .. } if wiring.expander() == Expander::Hc595 => {
                Pins::of(&[Csb, Sclk, Sid])
            }
            Self::I2c { .. } | Self::Backpack { .. } => Pins::of(&[Sda, Scl]),
        }
    }
}

/// How many bits reach the controller in one strobe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wires {
    Four,
    Eight,
    Serial,
}

impl Wires {
    /// The data pins that have no wire, and read as ones.
    pub fn open_pins(self) -> u8 {
        if self == Self::Four { 0x0F } else { 0 }
    }

    pub fn data(self) -> Pins {
        match self {
            Self::Four => Pins::HIGH_NIBBLE,
            Self::Eight | Self::Serial => Pins::BYTE,
        }
    }
}

/// The state in which a host finds the parallel port: after its own reset, it cannot know which.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Start {
    /// 8-bit mode, as after power-on.
    EightBit,
    /// 4-bit mode, between two bytes.
    FourBit,
    /// 4-bit mode, holding this high nibble (0 to 15) and waiting for the low one.
    HalfByte(u8),
}

impl Start {
    /// All 18 states.
    pub fn all() -> impl Iterator<Item = Self> {
        let halves = (0..16).map(Self::HalfByte);
        [Self::EightBit, Self::FourBit].into_iter().chain(halves)
    }
}

/// The particular chip, its past, and how well its wires were observed.
///
/// The default is a typical chip that got power long ago, has not been written to, and is
/// observed exactly.
///
/// ```
/// use textlcd_sim::{Settings, Time};
///
/// let slowest_from_cold = Settings::default().with_oscillator_khz(190).with_power_on(Time::ZERO);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Settings {
    pub(crate) oscillator_khz: Option<u32>,
    pub(crate) clear_time: Option<Time>,
    pub(crate) ignore_timing: bool,
    pub(crate) power_on: Option<Time>,
    pub(crate) start: Option<Start>,
    pub(crate) mid_stream: bool,
    pub(crate) expander_in_use: bool,
    pub(crate) any_supply: bool,
    pub(crate) is_alone: bool,
    pub(crate) resolution: Time,
    pub(crate) glitch: Time,
}

impl Settings {
    /// Runs the controller's clock at `khz`, which scales its execution times and its blinking.
    pub const fn with_oscillator_khz(mut self, khz: u32) -> Self {
        self.oscillator_khz = Some(khz);
        self
    }

    /// Makes Clear Display and Return Home take this long, as on some slow clones.
    pub const fn with_clear_time(mut self, time: Time) -> Self {
        self.clear_time = Some(time);
        self
    }

    /// Executes every strobe, however early, and judges no timing.
    pub const fn with_ignore_timing(mut self, ignore: bool) -> Self {
        self.ignore_timing = ignore;
        self
    }

    /// Gives the module power at `time`, and checks that the host waits for it.
    pub const fn with_power_on(mut self, time: Time) -> Self {
        self.power_on = Some(time);
        self
    }

    /// Leaves the parallel port as an earlier run of the host might have.
    pub const fn with_start(mut self, start: Start) -> Self {
        self.start = Some(start);
        self
    }

    /// Begins in the middle of the traffic. The module is presumed to be initialised for its
    /// wires and its glass, switched on and blank, and no rule counts on what was not seen. With
    /// a [`Start::HalfByte`], the first strobe ends an unseen byte and is dropped.
    pub const fn with_mid_stream(mut self, mid_stream: bool) -> Self {
        self.mid_stream = mid_stream;
        self
    }

    /// Presumes, as a mid-stream start does, that a backpack's expander was set up unseen, even
    /// though the controller behind it starts from its reset state.
    pub const fn with_expander_in_use(mut self, in_use: bool) -> Self {
        self.expander_in_use = in_use;
        self
    }

    /// Leaves an ST7032's supply open: its glass looks as it would on the one that suits it best.
    pub const fn with_any_supply(mut self, any: bool) -> Self {
        self.any_supply = any;
        self
    }

    /// Says that the host has no other use for its I2C bus. If the display never answers, a call to
    /// any other address is then `no-ack`.
    pub const fn with_bus_to_itself(mut self, is_alone: bool) -> Self {
        self.is_alone = is_alone;
        self
    }

    /// States the time between two samples. A limit then counts as broken only if it is, wherever
    /// between their samples the edges fell.
    pub const fn with_resolution(mut self, resolution: Time) -> Self {
        self.resolution = resolution;
        self
    }

    /// Drops pulses on SDA and SCL that last no longer than `width`.
    pub const fn with_glitch_filter(mut self, width: Time) -> Self {
        self.glitch = width;
        self
    }

    /// When the module gets power, if that was stated.
    #[doc(hidden)]
    pub const fn power_on(self) -> Option<Time> {
        self.power_on
    }

    pub(crate) fn khz(self, module: Module) -> u32 {
        let typical = module.controller().oscillator().typical_khz;
        self.oscillator_khz.unwrap_or(typical).max(1)
    }
}
