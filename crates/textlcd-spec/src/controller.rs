//! The controller chips, their clocks and how long they take.

use core::{fmt, ops::RangeInclusive, str::FromStr};

use crate::{Port, Rom};

/// The chip on the back of a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Controller {
    /// Hitachi HD44780U, which also stands for its unnamed clones.
    Hd44780U,
    /// Sitronix ST7066U.
    St7066U,
    /// RockWorks RW1063: twice as fast, and with SPI and I2C ports of its own.
    Rw1063,
    /// Sitronix ST7032 or ST7032i, which makes the voltage for its glass: see [`st7032`](crate::st7032).
    St7032,
    /// Wuxi I-CORE AiP31068L, which has an I2C port, a 9-bit SPI port and no parallel one.
    Aip31068,
}

/// The logic supply, which selects a column of the timing tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Supply {
    /// 3.3 V: the datasheets' limits for supplies below 4.5 V.
    V3_3,
    /// 5 V: their limits for 4.5 to 5.5 V.
    V5,
}

/// The spread of a controller's RC oscillator from chip to chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Oscillator {
    /// The slowest chip that the maker allows.
    pub min_khz: u32,
    /// The clock for which the instruction table gives its times.
    pub typical_khz: u32,
    /// The fastest chip that the maker allows.
    pub max_khz: u32,
}

/// The two execution times of the instruction table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Execution {
    /// A data read or write, and most instructions.
    Short,
    /// Clear Display and Return Home.
    Long,
}

/// A controller's row of figures. Times are at the typical clock.
struct Figures {
    name: &'static str,
    /// The slowest, the typical and the fastest oscillator.
    khz: [u32; 3],
    instruction_ns: u32,
    write_ns: u32,
    clear_ns: u32,
    /// Waits that are counted in halves of a clock.
    counter_delay: u32,
    after_busy: u32,
    blink_us_times_khz: u32,
    reset_ms: u32,
    /// At 3.3 V and at 5 V.
    power_on_wait_ms: [u32; 2],
}

/// Hitachi ADE-207-272(Z).
const HD44780U: Figures = Figures {
    name: "HD44780U",
    khz: [190, 270, 350],
    instruction_ns: 37_000,
    write_ns: 37_000,
    clear_ns: 1_520_000,
    counter_delay: 3,
    after_busy: 0,
    blink_us_times_khz: 409_600 * 250,
    reset_ms: 10,
    power_on_wait_ms: [40, 15],
};

const ST7066U: Figures = Figures {
    name: "ST7066U",
    counter_delay: 0,
    reset_ms: 40,
    power_on_wait_ms: [40, 40],
    ..HD44780U
};

const RW1063: Figures = Figures {
    name: "RW1063",
    khz: [380, 540, 700],
    instruction_ns: 18_500,
    write_ns: 18_500,
    clear_ns: 760_000,
    after_busy: 1,
    blink_us_times_khz: 185_000 * 540,
    ..ST7066U
};

/// Sitronix ST7032 V1.4, pages 20, 22 and 28.
const ST7032: Figures = Figures {
    name: "ST7032",
    after_busy: 0,
    blink_us_times_khz: 350_000 * 540,
    ..RW1063
};

/// Wuxi I-CORE AIP31068L 2012-03-A1, pages 6, 18 and 20. It gives no wait for 3.3 V.
const AIP31068: Figures = Figures {
    name: "AiP31068",
    instruction_ns: 39_000,
    write_ns: 43_000,
    clear_ns: 1_530_000,
    reset_ms: 15,
    power_on_wait_ms: [15, 15],
    ..ST7066U
};

impl Controller {
    /// Every controller.
    pub const KNOWN: &'static [Self] = &[
        Self::Hd44780U,
        Self::St7066U,
        Self::Rw1063,
        Self::St7032,
        Self::Aip31068,
    ];

    const fn figures(self) -> Figures {
        match self {
            Self::Hd44780U => HD44780U,
            Self::St7066U => ST7066U,
            Self::Rw1063 => RW1063,
            Self::St7032 => ST7032,
            Self::Aip31068 => AIP31068,
        }
    }

    /// The maker's name for the chip, which [`FromStr`] reads in any letter case.
    pub const fn name(self) -> &'static str {
        self.figures().name
    }

    /// Whether it can be had with a port.
    pub const fn has_port(self, port: Port) -> bool {
        match self {
            Self::Hd44780U | Self::St7066U => matches!(port, Port::Parallel),
            Self::Rw1063 | Self::St7032 => true,
            Self::Aip31068 => !matches!(port, Port::Parallel),
        }
    }

    /// Whether its serial ports take a Function Set with DL=0. For the ST7032 that is assumed.
    pub const fn ignores_serial_width(self) -> bool {
        matches!(self, Self::St7032 | Self::Aip31068)
    }

    /// The addresses that its I2C port can have. Only an RW1063 has pins to choose one.
    pub const fn i2c_addresses(self) -> RangeInclusive<u8> {
        match self {
            Self::St7032 | Self::Aip31068 => Port::FIXED_I2C_ADDRESS..=Port::FIXED_I2C_ADDRESS,
            _ => Port::I2C_ADDRESSES,
        }
    }

    /// The ROM that it has unless another was ordered.
    pub const fn usual_rom(self) -> Rom {
        match self {
            Self::Hd44780U => Rom::A00,
            Self::St7066U | Self::Aip31068 => Rom::ST_0A,
            Self::Rw1063 => Rom::RW1063,
            Self::St7032 => Rom::ST_0D,
        }
    }

    /// The range of its oscillator. The ST7066U's is taken from its forerunner, the ST7066.
    pub const fn oscillator(self) -> Oscillator {
        let [min_khz, typical_khz, max_khz] = self.figures().khz;
        Oscillator {
            min_khz,
            typical_khz,
            max_khz,
        }
    }

    /// How long the chip is busy with its oscillator at `khz`: the instruction table's time,
    /// scaled and rounded up. A clock of zero counts as 1 kHz.
    pub const fn execution_ns(self, execution: Execution, khz: u32) -> u32 {
        let typical_ns = match execution {
            Execution::Short => self.figures().instruction_ns,
            Execution::Long => self.figures().clear_ns,
        };
        (typical_ns * self.oscillator().typical_khz).div_ceil(running(khz))
    }

    /// The same after a data write, which on an AiP31068 takes longer than an instruction.
    pub const fn write_ns(self, khz: u32) -> u32 {
        (self.figures().write_ns * self.oscillator().typical_khz).div_ceil(running(khz))
    }

    /// How long after the busy flag clears the address counter moves: the HD44780U's t_ADD of one
    /// and a half clocks. The other makers state none.
    pub const fn counter_delay_ns(self, khz: u32) -> u32 {
        (self.figures().counter_delay * HALF_CLOCK_NS_AT_1_KHZ).div_ceil(running(khz))
    }

    /// How long a host that polls must wait after the busy flag clears: half a clock on the RW1063.
    pub const fn after_busy_ns(self, khz: u32) -> u32 {
        (self.figures().after_busy * HALF_CLOCK_NS_AT_1_KHZ).div_ceil(running(khz))
    }

    /// How long each phase of the blinking cursor lasts. The ST7066U and the AiP31068 are assumed
    /// to match Hitachi.
    pub const fn blink_phase_us(self, khz: u32) -> u32 {
        self.figures().blink_us_times_khz / running(khz)
    }

    /// How long the reset at power-on keeps the chip busy. Where the maker does not state it, it
    /// is taken to be the wait of the initialisation chart.
    pub const fn reset_ms(self) -> u32 {
        self.figures().reset_ms
    }

    /// The wait from power-on to the first write that the initialisation chart asks for.
    pub const fn power_on_wait_ms(self, supply: Supply) -> u32 {
        self.figures().power_on_wait_ms[supply as usize]
    }

    /// The wait that the chart for four wires asks for after its first nibble.
    pub const fn wake_up_us(self) -> u32 {
        match self {
            Self::St7032 => 1_600,
            _ => 4_100,
        }
    }
}

const HALF_CLOCK_NS_AT_1_KHZ: u32 = 500_000;

const fn running(khz: u32) -> u32 {
    if khz == 0 { 1 } else { khz }
}

impl Supply {
    /// The nominal voltage.
    pub const fn millivolts(self) -> u16 {
        match self {
            Self::V3_3 => 3300,
            Self::V5 => 5000,
        }
    }
}

impl fmt::Display for Controller {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for Supply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::V3_3 => "3.3 V",
            Self::V5 => "5 V",
        })
    }
}

/// The letter after the number may be left out or added, as in `hd44780` and `ST7032i`.
impl FromStr for Controller {
    type Err = ParseControllerError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        fn stem(name: &str) -> &str {
            name.trim().trim_end_matches(['u', 'U', 'i', 'I', 'l', 'L'])
        }
        let is_named = |chip: &Self| stem(chip.name()).eq_ignore_ascii_case(stem(name));
        Self::KNOWN
            .iter()
            .copied()
            .find(is_named)
            .ok_or(ParseControllerError)
    }
}

/// A text is not the name of a [`Controller`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct ParseControllerError;

impl fmt::Display for ParseControllerError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the controllers are hd44780u, st7066u, rw1063, st7032 and aip31068")
    }
}

impl core::error::Error for ParseControllerError {}
