//! What the page offers to choose from, and the choices that come back.

use serde::Deserialize;
use serde_json::json;
use textlcd_sim::choice::ModuleChoice;
use textlcd_sketch::UnoPin;
use textlcd_spec::{Expander, Geometry, Module, Rom, Wiring, modules};
use wasm_bindgen::prelude::*;

const SIZES: [Geometry; 11] = [
    Geometry::SIZE_16X2,
    Geometry::SIZE_20X4,
    Geometry::SIZE_8X1,
    Geometry::SIZE_8X2,
    Geometry::SIZE_12X2,
    Geometry::SIZE_16X1,
    Geometry::SIZE_16X4,
    Geometry::SIZE_20X2,
    Geometry::SIZE_24X2,
    Geometry::SIZE_40X2,
    Geometry::SIZE_40X4,
];

#[wasm_bindgen]
pub fn catalogue() -> String {
    let parts = Module::KNOWN
        .iter()
        .chain(modules::ALL)
        .map(Module::to_string);
    let on_i2c = Wiring::KNOWN
        .iter()
        .filter(|known| known.1.expander() != Expander::Hc595);
    let backpacks = on_i2c.map(
        |(name, wiring)| json!({ "name": name, "chip": wiring.expander().name().to_uppercase() }),
    );
    json!({
        "sizes": SIZES.map(|size| size.to_string()),
        "parts": Vec::from_iter(parts),
        "roms": Vec::from_iter(Rom::KNOWN.iter().map(|rom| rom.name())),
        "backpacks": Vec::from_iter(backpacks),
        "pins": Vec::from_iter(UnoPin::all().map(|pin| pin.to_string())),
    })
    .to_string()
}

/// What is empty is left to the bus.
#[derive(Deserialize)]
pub struct Chosen {
    module: String,
    rom: String,
}

impl Chosen {
    pub fn parse(&self) -> Result<ModuleChoice, JsError> {
        let given = |text: &String| Some(text.clone()).filter(|text| !text.is_empty());
        Ok(ModuleChoice {
            name: given(&self.module)
                .map(|name| name.parse())
                .transpose()
                .map_err(|cause: String| JsError::new(&cause))?,
            rom: given(&self.rom).map(|name| name.parse()).transpose()?,
            ..ModuleChoice::default()
        })
    }
}
