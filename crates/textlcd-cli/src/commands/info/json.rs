//! `info` for scripts.

use serde_json::{Map, Value, json};
use textlcd_spec::part::Datasheet;
use textlcd_spec::{Controller, Module, Port};

use super::subject::{Rating, Subject, dimensions_mm, ratings};

pub fn object(subject: &Subject, with_chart: bool) -> Value {
    let module = subject.module;
    let fields = subject
        .fields()
        .map(|field| json!({"name": field.name, "code": field.code, "meaning": field.meaning}));
    let mut object = json!({
        "part": subject.name,
        "cols": module.geometry().cols(),
        "rows": module.geometry().rows(),
        "rom": module.rom().name(),
        "bus": module.port().name(),
        "controller": controller(module),
        "addresses": (module.port() == Port::I2c).then(|| Vec::from_iter(module.controller().i2c_addresses())),
        "contrast_start_up": subject.contrast_start_up(),
        "light_chip": module.light_chip().map(|chip| json!({"name": chip.name(), "address": chip.address()})),
        "supply_volts": f64::from(module.supply().millivolts()) / 1000.0,
        "row_addresses": subject.row_addresses(),
        "fields": Vec::from_iter(fields),
        "assumptions": subject.assumptions(),
        "warnings": subject.warnings(),
        "datasheet": subject.details.as_ref().map(|(sheet, _)| datasheet(module, sheet)),
        "wiring": subject.details.as_ref().map(|(_, circuit)| circuit),
    });
    if with_chart {
        object["chart"] = (0..=u8::MAX)
            .map(|code| json!(module.rom().decode(code)))
            .collect();
    }
    object
}

/// As `--controller` takes it. The three oldest were released here in capitals, and stay so.
fn controller(module: Module) -> String {
    match module.controller() {
        chip @ (Controller::Hd44780U | Controller::St7066U | Controller::Rw1063) => {
            chip.name().into()
        }
        chip => chip.name().to_lowercase(),
    }
}

fn datasheet(module: Module, sheet: &Datasheet) -> Value {
    let pins = (1..)
        .zip(sheet.pins)
        .map(|(number, pin)| json!({"number": number, "name": pin.name, "function": pin.function}));
    let dimensions =
        dimensions_mm(module).map(|(name, size)| (name.replace(' ', "_"), json!(size)));
    let mut object = json!({
        "pins": Vec::from_iter(pins),
        "dimensions_mm": Map::from_iter(dimensions),
        "thickness_mm": sheet.thickness_mm,
        "view_oclock": sheet.optics.view_oclock,
        "viewing_angles": sheet.optics.viewing_angles,
    });
    for (title, rows) in ratings(module, sheet) {
        object[title.to_lowercase()] = rows.iter().map(rating).collect();
    }
    object
}

fn rating(Rating { name, limits, unit }: &Rating) -> Value {
    json!({"name": name, "min": limits.min, "typical": limits.typical, "max": limits.max, "unit": unit})
}
