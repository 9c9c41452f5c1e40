//! Everything that is known about the module in question, for either format to print.

use anyhow::Result;
use textlcd_spec::part::{Datasheet, Field, LedFeed, Limits, PartNumber};
use textlcd_spec::{Controller, Module, Port, Rom, st7032::Drive};

use super::circuit::{Circuit, Conditions, rounded};
use textlcd_sim::choice::{ModuleName, generic};

use crate::options::{controller_of, supply_at};

const BARE_SIZE: &str = "A bare size means a 5 V HD44780U with ROM a00, or an RW1063 with ROM \
                         rw1063 when the bus is SPI or native I2C.";

pub struct Subject {
    pub name: String,
    pub module: Module,
    /// `None` for a bare size.
    pub part: Option<PartNumber>,
    /// For the modules that have a datasheet.
    pub details: Option<(&'static Datasheet, Circuit)>,
    conditions: Conditions,
}

/// A row of the datasheet's tables.
pub struct Rating {
    pub name: String,
    pub limits: Limits,
    pub unit: &'static str,
}

impl Subject {
    pub fn new(
        name: &str,
        controller: Option<&str>,
        rom: Option<Rom>,
        mut conditions: Conditions,
    ) -> Result<Self> {
        let name = name.parse().map_err(anyhow::Error::msg)?;
        let controller = controller_of(Some(&name), controller)?.unwrap_or(Controller::Hd44780U);
        let (name, mut module, part) = match name {
            ModuleName::Size(geometry) => {
                (geometry.to_string(), generic(geometry, controller), None)
            }
            ModuleName::Part(part) => (part.to_string(), part.module(), Some(*part)),
        };
        // The supply chooses an ST7032's start-up, which needs no datasheet of the module.
        if controller == Controller::St7032
            && let Some(supply) = conditions.supply.and_then(supply_at)
        {
            (module, conditions.supply) = (module.with_supply(supply), None);
        }
        Ok(Self {
            name,
            module: rom.map_or(module, |rom| module.with_rom(rom)),
            part,
            details: Datasheet::of(module)
                .map(|sheet| (sheet, Circuit::new(module, sheet, conditions))),
            conditions,
        })
    }

    pub fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        self.part.iter().flat_map(PartNumber::fields)
    }

    pub fn assumptions(&self) -> Vec<&'static str> {
        match (&self.part, self.module.controller()) {
            (Some(part), _) => part.assumptions().collect(),
            (None, Controller::Hd44780U) => vec![BARE_SIZE],
            (None, _) => {
                vec!["The bus, the supply and the ROM are the usual ones for this controller."]
            }
        }
    }

    /// The instructions that tell an ST7032 how to drive its glass, with the Function Sets around them.
    pub fn contrast_start_up(&self) -> Option<Vec<u8>> {
        let settings = Drive::usual(self.module.supply())
            .settings()
            .map(|it| it.encode());
        (self.module.controller() == Controller::St7032)
            .then(|| [&[0x39], &settings[..], &[0x38]].concat())
    }

    /// The DDRAM address at which each row begins.
    pub fn row_addresses(&self) -> Vec<u8> {
        let geometry = self.module.geometry();
        let starts = (0..geometry.rows()).filter_map(|row| geometry.locate(row, 0));
        starts.map(|start| start.address).collect()
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::from_iter(self.pin_15_warning());
        warnings.extend(
            self.part
                .iter()
                .flat_map(PartNumber::warnings)
                .map(String::from),
        );
        match &self.details {
            Some((_, circuit)) => warnings.extend(circuit.warnings.iter().cloned()),
            None if self.conditions != Conditions::default() => {
                warnings.push(
                    "The wiring cannot be worked out without this module's datasheet.".into(),
                );
            }
            None => {}
        }
        warnings
    }

    fn pin_15_warning(&self) -> Option<String> {
        const DANGER: &str = "a negative-voltage output, where a common backpack expects the LED's \
                              anode and would short it to the supply";
        let Some((sheet, _)) = self.details else {
            let is_likely = self.part.as_ref()?.has_negative_voltage_code();
            return is_likely
                .then(|| format!("Pin 15 may be {DANGER}. Look it up in the datasheet first."));
        };
        let cure = match (self.module.port(), sheet.backlight.feed) {
            (Port::Parallel, LedFeed::Pads) => {
                "Leave the backpack's pin 15 open, and feed the pads A and K."
            }
            (Port::Parallel, _) => "Leave the backpack's pin 15 open.",
            _ => "This module has no parallel port, so no backpack suits it.",
        };
        sheet
            .has_negative_rail()
            .then(|| format!("Pin 15 is {DANGER}. {cure}"))
    }
}

/// The electrical, backlight and optical tables, with logic levels on the typical supply.
pub fn ratings(module: Module, sheet: &Datasheet) -> [(&'static str, Vec<Rating>); 3] {
    let supply = f64::from(module.supply().millivolts()) / 1000.0;
    let row = |name: &str, limits, unit| Rating {
        name: name.into(),
        limits,
        unit,
    };
    let limits = |min, typical, max| Limits { min, typical, max };
    let at_least = |value| limits(Some(rounded(value)), None, None);
    let at_most = |value| limits(None, None, Some(rounded(value)));
    let (optics, led) = (sheet.optics, sheet.backlight);
    let mut electrical = vec![
        row("supply", sheet.supply_volts, "V"),
        row("supply current", sheet.supply_milliamps, "mA"),
        row("input high", at_least(sheet.input_high.volts(supply)), "V"),
        row("input low", at_most(sheet.input_low.volts(supply)), "V"),
        row(
            "output high",
            at_least(sheet.output_high.volts(supply)),
            "V",
        ),
        row("output low", at_most(sheet.output_low.volts(supply)), "V"),
    ];
    for &(celsius, volts) in sheet.lcd_volts {
        electrical.push(row(&format!("VDD - V0 at {celsius} °C"), volts, "V"));
    }
    electrical.extend([
        row("absolute VDD - V0", at_most(sheet.absolute_lcd_volts), "V"),
        row("absolute supply", at_most(sheet.absolute_supply_volts), "V"),
        row(
            "absolute input",
            at_most(supply + sheet.input_headroom_volts),
            "V",
        ),
        row("operating temperature", sheet.operating_celsius, "°C"),
        row("storage temperature", sheet.storage_celsius, "°C"),
    ]);
    let mut backlight = vec![
        row("current", led.milliamps, "mA"),
        row("voltage", led.volts, "V"),
        row("reverse voltage", at_most(led.reverse_volts), "V"),
        row("luminance", led.luminance, "cd/m²"),
        row("wavelength", led.wavelength_nm, "nm"),
        row("life", limits(None, Some(led.life_hours.into()), None), "h"),
    ];
    backlight.retain(|row| row.limits != limits(None, None, None));
    let optical = vec![
        row("contrast ratio", optics.contrast_ratio, ""),
        row("response time", optics.response_ms, "ms"),
    ];
    [
        ("Ratings", electrical),
        ("Backlight", backlight),
        ("Optics", optical),
    ]
}

/// Each measurement of the face, as width and height.
pub fn dimensions_mm(module: Module) -> [(&'static str, [f64; 2]); 7] {
    let face = module.dimensions();
    let sizes = [
        ("board", face.board),
        ("view area", face.view_area),
        ("active area", face.active_area),
        ("character", face.character),
        ("character pitch", face.character_pitch),
        ("dot", face.dot),
        ("dot pitch", face.dot_pitch),
    ];
    sizes.map(|(name, size)| {
        (
            name,
            [size.width_um, size.height_um].map(|um| f64::from(um) / 1000.0),
        )
    })
}
