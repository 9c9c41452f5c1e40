//! The controller chips, their clocks and how long they take.

use core::fmt;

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

impl Controller {
    /// The maker's name for the chip.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Hd44780U => "HD44780U",
            Self::St7066U => "ST7066U",
            Self::Rw1063 => "RW1063",
        }
    }

    /// The range of its oscillator. The ST7066U's is taken from its forerunner, the ST7066.
    pub const fn oscillator(self) -> Oscillator {
        let (min_khz, typical_khz, max_khz) = match self {
            Self::Hd44780U | Self::St7066U => (190, 270, 350),
            Self::Rw1063 => (380, 540, 700),
        };
        Oscillator {
            min_khz,
            typical_khz,
            max_khz,
        }
    }

    /// How long the chip is busy with its oscillator at `khz`: the instruction table's time,
    /// scaled and rounded up. A clock of zero counts as 1 kHz.
    pub const fn execution_ns(self, execution: Execution, khz: u32) -> u32 {
        let typical_ns = match (self, execution) {
            (Self::Hd44780U | Self::St7066U, Execution::Short) => 37_000,
            (Self::Hd44780U | Self::St7066U, Execution::Long) => 1_520_000,
            (Self::Rw1063, Execution::Short) => 18_500,
            (Self::Rw1063, Execution::Long) => 760_000,
        };
        (typical_ns * self.oscillator().typical_khz).div_ceil(running(khz))
    }

    /// How long after the busy flag clears the address counter moves: the HD44780U's t_ADD of one
    /// and a half clocks. The other two makers state none.
    pub const fn counter_delay_ns(self, khz: u32) -> u32 {
        match self {
            Self::Hd44780U => 1_500_000_u32.div_ceil(running(khz)),
            Self::St7066U | Self::Rw1063 => 0,
        }
    }

    /// How long a host that polls must wait after the busy flag clears: half a clock on the RW1063.
    pub const fn after_busy_ns(self, khz: u32) -> u32 {
        match self {
            Self::Hd44780U | Self::St7066U => 0,
            Self::Rw1063 => 500_000_u32.div_ceil(running(khz)),
        }
    }

    /// How long each phase of the blinking cursor lasts. The ST7066U is assumed to match Hitachi.
    pub const fn blink_phase_us(self, khz: u32) -> u32 {
        let us_times_khz = match self {
            Self::Hd44780U | Self::St7066U => 409_600 * 250,
            Self::Rw1063 => 185_000 * 540,
        };
        us_times_khz / running(khz)
    }

    /// How long the reset at power-on keeps the chip busy. Only Hitachi states it; for the others
    /// it is taken to be the wait of their initialisation charts.
    pub const fn reset_ms(self) -> u32 {
        match self {
            Self::Hd44780U => 10,
            Self::St7066U | Self::Rw1063 => 40,
        }
    }

    /// The wait from power-on to the first write that the initialisation chart asks for.
    pub const fn power_on_wait_ms(self, supply: Supply) -> u32 {
        match (self, supply) {
            (Self::Hd44780U, Supply::V5) => 15,
            _ => 40,
        }
    }
}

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
