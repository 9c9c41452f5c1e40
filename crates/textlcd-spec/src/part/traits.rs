//! What a part number says about its module, and what must be assumed where it is silent.

use crate::{BacklightColour, Controller, Geometry, Glass, Module, Port, Rom, Supply};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Font {
    Japanese,
    European,
    Cyrillic,
    /// One that is none of our ROMs, as far as is known.
    Other,
}

/// `None` stands for a code that is missing or unknown.
#[derive(Clone, Copy, Debug)]
pub(super) struct Traits {
    pub geometry: Geometry,
    pub glass: Option<Glass>,
    pub backlight: Option<Option<BacklightColour>>,
    pub font: Option<Font>,
    pub controller: Option<Controller>,
    pub port: Option<Port>,
    pub second_port: Option<Port>,
    pub supply: Option<Supply>,
    pub negative_voltage: bool,
    pub chip_on_glass: bool,
}

impl Traits {
    pub fn of(geometry: Geometry) -> Self {
        Self {
            geometry,
            glass: None,
            backlight: None,
            font: None,
            controller: None,
            port: None,
            second_port: None,
            supply: None,
            negative_voltage: false,
            chip_on_glass: false,
        }
    }

    pub fn module(self) -> Module {
        let generic = Module::generic(self.geometry);
        let glass = self.glass.unwrap_or(generic.glass());
        let usual_backlight = if glass.is_negative() {
            Some(BacklightColour::White)
        } else {
            generic.backlight()
        };
        let usual_supply = if self.has_st7032() {
            Supply::V3_3
        } else {
            generic.supply()
        };
        let module = generic
            .with_glass(glass)
            .with_backlight(self.backlight.unwrap_or(usual_backlight))
            .with_supply(self.supply.unwrap_or(usual_supply))
            .with_controller(self.controller.unwrap_or(generic.controller()))
            .with_port(self.port.unwrap_or(generic.port()));
        module.with_rom(match (self.font, module.controller()) {
            (Some(Font::European), _) => Rom::ST_0B,
            (Some(Font::Cyrillic), _) => Rom::ST_0T,
            (_, controller) => controller.usual_rom(),
        })
    }

    fn has_st7032(self) -> bool {
        self.controller == Some(Controller::St7032)
    }

    pub fn assumptions(self) -> impl Iterator<Item = &'static str> {
        let is_serial = self.port.is_some_and(|port| port != Port::Parallel);
        let has_controller = self.controller.is_some();
        those_that_apply([
            (
                self.geometry == Geometry::SIZE_16X1,
                "The 16x1 glass is of the common kind, two lines of eight side by side.",
            ),
            (self.port.is_none(), "The bus is parallel."),
            (
                !has_controller && is_serial,
                "The controller is an RW1063, as in the maker's other serial modules.",
            ),
            (
                !has_controller && !is_serial,
                "The controller behaves like an HD44780U.",
            ),
            (
                self.supply.is_none() && !self.has_st7032(),
                "The supply is 5 V.",
            ),
            (
                self.supply.is_none() && self.has_st7032(),
                "The supply is 3.3 V. On 5 V an ST7032 needs another start-up.",
            ),
            (
                self.has_st7032(),
                "The ROM is 0d, the only one that Sitronix lists.",
            ),
            (self.font.is_none(), "The font is English and Japanese."),
            (
                self.font == Some(Font::European),
                "The European font is laid out like ROM 0b.",
            ),
            (
                self.font == Some(Font::Cyrillic),
                "The Cyrillic font is laid out like ROM 0t.",
            ),
            (
                self.glass.is_none(),
                "The glass is STN positive yellow-green.",
            ),
            (
                self.backlight.is_none(),
                "The backlight has the usual colour for its glass.",
            ),
        ])
    }

    pub fn warnings(self) -> impl Iterator<Item = &'static str> {
        those_that_apply([
            (
                self.chip_on_glass && self.controller.is_none(),
                "Chip-on-glass modules can need an initialisation and row addresses of their own, so this one may stay blank.",
            ),
            (
                self.font == Some(Font::Other),
                "No ROM table is held for this font, so only ASCII is sure to show correctly.",
            ),
        ])
    }
}

fn those_that_apply<const N: usize>(
    sentences: [(bool, &'static str); N],
) -> impl Iterator<Item = &'static str> {
    sentences
        .into_iter()
        .filter_map(|(applies, sentence)| applies.then_some(sentence))
}
