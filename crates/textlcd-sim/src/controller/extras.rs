//! The registers that only an ST7032 has.

use textlcd_spec::{
    Supply,
    st7032::{Appearance, Drive, Setting},
};

const ICON_BYTES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Extras {
    /// IS: whether the second instruction table is open.
    pub is_open: bool,
    pub drive: Drive,
    pub icons: [u8; ICON_BYTES],
    /// Where data goes, from Set Icon Address until another address is set.
    pub icon_address: Option<u8>,
    /// `None` if it may be either.
    pub supply: Option<Supply>,
}

impl Extras {
    pub fn reset(supply: Option<Supply>) -> Self {
        Self {
            is_open: false,
            drive: Drive::RESET,
            icons: [0; ICON_BYTES],
            icon_address: None,
            supply,
        }
    }

    /// As the usual start-up leaves them.
    #[must_use]
    pub fn in_use(self) -> Self {
        let drive = Drive::usual(self.supply.unwrap_or(Supply::V3_3));
        Self { drive, ..self }
    }

    pub fn apply(&mut self, setting: Setting) {
        self.drive.apply(setting);
        if let Setting::IconAddress(address) = setting {
            self.icon_address = Some(address);
        }
    }

    /// The datasheet does not say what follows the last address. It is assumed to be the first.
    pub fn write_icon(&mut self, address: u8, byte: u8, counts_up: bool) {
        self.icons[usize::from(address)] = byte & 0x1F;
        let step = if counts_up { 1 } else { ICON_BYTES as u8 - 1 };
        self.icon_address = Some((address + step) % ICON_BYTES as u8);
    }

    /// The supply, or else the one on which the glass would look best.
    pub fn likeliest_supply(&self) -> Supply {
        let badness = |&supply: &Supply| {
            let of_looks = match self.drive.appearance(supply) {
                Appearance::Good => 0,
                Appearance::Faint | Appearance::Dark => 1,
                Appearance::Blank => 2,
            };
            (of_looks, self.drive.booster != (supply == Supply::V3_3))
        };
        (self.supply).unwrap_or(std::cmp::min_by_key(Supply::V3_3, Supply::V5, badness))
    }

    pub fn appearance(&self) -> Appearance {
        self.drive.appearance(self.likeliest_supply())
    }
}
