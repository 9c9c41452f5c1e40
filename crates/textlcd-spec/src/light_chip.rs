//! The chips that drive the backlight of some I2C modules, on the same bus as the controller.
//!
//! The PCA9633 is from NXP's datasheet, Rev. 05. The others, and the order of the colours, are as
//! the module makers' own drivers use them.

/// An LED driver, at the address and in the wiring that modules give it. A write to one is a
/// register's number, and then its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum LightChip {
    /// NXP PCA9632 at 0x62, on Grove's RGB module up to V4.
    Pca9632,
    /// NXP PCA9633 at 0x60, on Waveshare's RGB module and DFRobot's V1.0.
    Pca9633,
    /// SG Micro SGM31323 at 0x30, on Grove's V5.
    Sgm31323,
    /// Si-En SN3193 at 0x6B, on Waveshare's module of one colour and DFRobot's V1.1.
    Sn3193,
    /// The unnamed chip at 0x2D on DFRobot's V2.0.
    DfrobotV2,
}

/// A register and its value.
type Write = [u8; 2];

struct Row {
    name: &'static str,
    address: u8,
    levels: [u8; 3],
    full: u8,
    start_up: &'static [Write],
    latch: Option<u8>,
}

const PCA9633: Row = Row {
    name: "PCA9633",
    address: 0x60,
    levels: [0x04, 0x03, 0x02],
    full: 255,
    // Awake, each output on its own duty and the group's, and the group always on.
    start_up: &[
        [0x00, 0x00],
        [0x08, 0xFF],
        [0x01, 0x20],
        [0x06, 0xFF],
        [0x07, 0x00],
    ],
    latch: None,
};

const PCA9632: Row = Row {
    name: "PCA9632",
    address: 0x62,
    ..PCA9633
};

const SGM31323: Row = Row {
    name: "SGM31323",
    address: 0x30,
    levels: [0x06, 0x07, 0x08],
    full: 192,
    // All three outputs steadily on.
    start_up: &[[0x04, 0x15]],
    latch: None,
};

const SN3193: Row = Row {
    name: "SN3193",
    address: 0x6B,
    levels: [0x06, 0x05, 0x04],
    full: 255,
    // Awake, steady, and at the usual current.
    start_up: &[[0x00, 0x20], [0x02, 0x00], [0x03, 0x00]],
    latch: Some(0x07),
};

const DFROBOT_V2: Row = Row {
    name: "DFRobot V2 LED driver",
    address: 0x2D,
    levels: [0x01, 0x02, 0x03],
    full: 255,
    start_up: &[],
    latch: None,
};

impl LightChip {
    /// Every chip.
    pub const KNOWN: &'static [Self] = &[
        Self::Pca9632,
        Self::Pca9633,
        Self::Sgm31323,
        Self::Sn3193,
        Self::DfrobotV2,
    ];

    const fn row(self) -> Row {
        match self {
            Self::Pca9632 => PCA9632,
            Self::Pca9633 => PCA9633,
            Self::Sgm31323 => SGM31323,
            Self::Sn3193 => SN3193,
            Self::DfrobotV2 => DFROBOT_V2,
        }
    }

    /// The chip that modules have at an address.
    pub fn at(address: u8) -> Option<Self> {
        Self::KNOWN
            .iter()
            .copied()
            .find(|chip| chip.address() == address)
    }

    /// The maker's name for it.
    pub const fn name(self) -> &'static str {
        self.row().name
    }

    /// Its 7-bit address.
    pub const fn address(self) -> u8 {
        self.row().address
    }

    /// The registers for red, green and blue. A light of one colour is on the last.
    pub const fn level_registers(self) -> [u8; 3] {
        self.row().levels
    }

    /// The value of those registers that gives full brightness.
    pub const fn full_level(self) -> u8 {
        self.row().full
    }

    /// The write that resets it, where its maker's driver sends one. It then needs 200 µs.
    pub const fn reset(self) -> Option<[u8; 2]> {
        match self {
            Self::Sgm31323 => Some([0x00, 0x07]),
            _ => None,
        }
    }

    /// The writes that make its outputs follow the levels.
    pub const fn start_up(self) -> &'static [[u8; 2]] {
        self.row().start_up
    }

    /// The register that must be written for new levels to take effect, if it has one.
    pub const fn latch_register(self) -> Option<u8> {
        self.row().latch
    }
}
