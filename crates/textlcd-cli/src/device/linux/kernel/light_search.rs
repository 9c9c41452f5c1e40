//! Finding the chip that drives a module's backlight.

use std::path::Path;

use anyhow::Result;
use textlcd_spec::{LightChip, Module, modules};

use super::i2c::{self, Fallback};
use crate::{device::linux::presence::Presence, output};

/// Modules that are sold under one name, and differ only in that chip.
const VERSIONS: [[Module; 2]; 2] = [
    [modules::GROVE_LCD_RGB_V4, modules::GROVE_LCD_RGB_V5],
    [modules::DFR0464_V1, modules::DFR0464_V2],
];

/// Whether something answers at a chip's address. It is sent no data.
pub fn has_light(bus: &Path, chip: LightChip) -> Result<bool> {
    Ok(i2c::ask(bus, chip.address(), Fallback::Refrain)? == Presence::Answers)
}

/// A module with the chip of whichever of its versions answers. With none, it can still show text.
pub fn version_of(module: Module, bus: &Path) -> Result<Module> {
    let Some(own) = module.light_chip() else {
        return Ok(module);
    };
    let is_this = |version: &Module| version.part_number() == module.part_number();
    let versions = VERSIONS
        .iter()
        .filter(|versions| versions.iter().any(is_this))
        .flatten();
    for chip in [own]
        .into_iter()
        .chain(versions.filter_map(|version| version.light_chip()))
    {
        let presence = i2c::ask(bus, chip.address(), Fallback::Refrain)?;
        if matches!(presence, Presence::Answers | Presence::NotAsked) {
            return Ok(module.with_light_chip(Some(chip)));
        }
    }
    output::warning(format_args!(
        "the {module} has a {} for its light, which cannot be reached at {:#04x}; the light is left as it is",
        own.name(),
        own.address()
    ));
    Ok(module.with_light_chip(None))
}
