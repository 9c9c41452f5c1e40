//! Limits on the edges at each port's pins.

use crate::{Controller, Supply};

/// The limits of the parallel port. Each is a minimum unless it says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct PinTiming {
    /// t_C: from one rise of E to the next.
    pub enable_cycle_ns: u16,
    /// t_PW: E high, in a write.
    pub enable_pulse_ns: u16,
    /// t_PW: E high, in a read.
    pub read_enable_pulse_ns: u16,
    /// t_AS: RS and R/W steady before E rises.
    pub address_setup_ns: u16,
    /// t_AH: RS and R/W steady after E falls.
    pub address_hold_ns: u16,
    /// t_DSW: data steady before E falls.
    pub data_setup_ns: u16,
    /// t_H: data steady after E falls.
    pub data_hold_ns: u16,
    /// t_DDR: the longest that the chip takes from E rising to valid data.
    pub read_delay_ns: u16,
}

impl PinTiming {
    /// The hardest figure for each limit over the HD44780U, ST7066U and RW1063, at either supply.
    pub const STRICTEST: Self = Self::row([1200, 460, 480, 60, 20, 195, 10, 360]);

    const fn row(ns: [u16; 8]) -> Self {
        Self {
            enable_cycle_ns: ns[0],
            enable_pulse_ns: ns[1],
            read_enable_pulse_ns: ns[2],
            address_setup_ns: ns[3],
            address_hold_ns: ns[4],
            data_setup_ns: ns[5],
            data_hold_ns: ns[6],
            read_delay_ns: ns[7],
        }
    }
}

impl Controller {
    /// The limits of the parallel port, from Hitachi ADE-207-272(Z) pages 49 and 52, and the
    /// timing sections of the WH1602A-GBB-CT#, RC1602B-BIW-ESV and MC21605G12W-VNMLR datasheets, and
    /// Sitronix ST7032 V1.4 page 44. An AiP31068 has no such port, and gets the HD44780U's.
    pub const fn pin_timing(self, supply: Supply) -> PinTiming {
        PinTiming::row(match (self, supply) {
            // Cycle, pulse, read pulse, address set-up and hold, data set-up and hold, read delay.
            (Self::Hd44780U | Self::Aip31068, Supply::V5) => [500, 230, 230, 40, 10, 80, 10, 160],
            (Self::Hd44780U | Self::Aip31068, Supply::V3_3) => {
                [1000, 450, 450, 60, 20, 195, 10, 360]
            }
            (Self::St7066U, Supply::V5) => [1200, 140, 140, 0, 10, 40, 10, 100],
            (Self::St7066U, Supply::V3_3) => [1200, 460, 480, 0, 10, 80, 10, 320],
            (Self::Rw1063, Supply::V5) => [500, 230, 230, 40, 10, 80, 10, 120],
            (Self::Rw1063, Supply::V3_3) => [1000, 450, 450, 60, 20, 195, 10, 360],
            (Self::St7032, Supply::V5) => [280, 120, 120, 20, 20, 80, 20, 400],
            (Self::St7032, Supply::V3_3) => [400, 200, 200, 20, 20, 100, 40, 500],
        })
    }

    /// The limits of the SPI port, from RockWorks RW1063 pages 38 to 40, Sitronix ST7032 V1.4 page
    /// 45 and I-CORE AIP31068L pages 7 and 8. A controller with no such port gets the RW1063's.
    pub const fn spi_timing(self, supply: Supply) -> SpiTiming {
        let ns = match (self, supply) {
            // Period, high and low; then the set-up and hold of RS, of the data and of CSB.
            (Self::St7032, Supply::V3_3) => [200, 20, 160, 10, 250, 10, 10, 20, 350],
            (Self::St7032, Supply::V5) => [100, 20, 120, 10, 150, 10, 20, 20, 200],
            (Self::Aip31068, Supply::V3_3) => [200, 20, 160, 0, 0, 10, 10, 20, 200],
            (Self::Aip31068, Supply::V5) => [100, 20, 160, 0, 0, 10, 10, 20, 350],
            (_, Supply::V3_3) => [640, 320, 320, 120, 80, 160, 80, 160, 240],
            (_, Supply::V5) => [480, 240, 240, 80, 40, 40, 40, 20, 160],
        };
        SpiTiming {
            clock_period_ns: ns[0],
            clock_pulse_ns: ns[1],
            clock_low_ns: ns[2],
            rs_setup_ns: ns[3],
            rs_hold_ns: ns[4],
            data_setup_ns: ns[5],
            data_hold_ns: ns[6],
            select_setup_ns: ns[7],
            select_hold_ns: ns[8],
        }
    }

    /// The limits of the I2C port, from the same three datasheets.
    pub const fn i2c_timing(self, supply: Supply) -> I2cTiming {
        let data_setup_ns = match (self, supply) {
            (_, Supply::V3_3) => 180,
            (Self::St7032 | Self::Aip31068, Supply::V5) => 100,
            (_, Supply::V5) => 80,
        };
        I2cTiming {
            clock_period_ns: 2500,
            data_setup_ns,
        }
    }
}

/// The minimum times of a controller's SPI port: mode 3, most significant bit first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct SpiTiming {
    /// From one rise of SCLK to the next.
    pub clock_period_ns: u16,
    /// SCLK high. On an RW1063, SCLK low is the same.
    pub clock_pulse_ns: u16,
    /// SCLK low.
    pub clock_low_ns: u16,
    /// RS steady before the eighth rise of SCLK.
    pub rs_setup_ns: u16,
    /// RS steady after the eighth rise of SCLK.
    pub rs_hold_ns: u16,
    /// SID steady before SCLK rises.
    pub data_setup_ns: u16,
    /// SID steady after SCLK rises.
    pub data_hold_ns: u16,
    /// CSB low before the first rise of SCLK.
    pub select_setup_ns: u16,
    /// CSB low after the last rise of SCLK.
    pub select_hold_ns: u16,
}

impl SpiTiming {
    /// The RW1063's limits at a supply.
    pub const fn rw1063(supply: Supply) -> Self {
        Controller::Rw1063.spi_timing(supply)
    }
}

/// The minimum times of a controller's own I2C port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct I2cTiming {
    /// From one rise of SCL to the next: 400 kHz.
    pub clock_period_ns: u16,
    /// SDA steady before SCL rises.
    pub data_setup_ns: u16,
}

impl I2cTiming {
    /// The RW1063's limits at a supply.
    pub const fn rw1063(supply: Supply) -> Self {
        Controller::Rw1063.i2c_timing(supply)
    }
}
