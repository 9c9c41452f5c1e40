//! Reports and pictures, with the driver's own glyphs named as the program names them.

use textlcd::screen::identify;
use textlcd_capture::{Capture, Replay, Report};
use textlcd_report::Checked;
use textlcd_sim::{Snapshot, picture::Picture};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(getter_with_clone)]
pub struct Written {
    pub json: String,
    /// Those of the JSON's notes that a reader needs.
    pub notes: Vec<String>,
    pub html: Option<String>,
}

/// A bench's recording has `remarks`. A page is written only if there is a `replay` for it.
pub fn write(
    capture: &Capture,
    report: &Report,
    remarks: Option<&[String]>,
    replay: Option<Replay>,
) -> Result<Written, JsError> {
    let rom = report.snapshot.module().rom();
    let names = |glyph: &[u8; 8]| identify(*glyph, rom);
    let checked = Checked::new(capture, report).with_glyph_names(&names);
    let checked = remarks.map_or(checked, |remarks| checked.of_bench(remarks));
    let mut json = Vec::new();
    checked.write_json(&mut json)?;
    Ok(Written {
        json: String::from_utf8(json)?,
        notes: checked.notes().map(String::from).collect(),
        html: replay.map(|replay| checked.html(replay)).transpose()?,
    })
}

#[derive(serde::Serialize)]
pub struct Glass {
    svg: String,
    rows: Vec<String>,
}

impl Glass {
    pub fn of(snapshot: &Snapshot) -> Self {
        let names = |glyph: &[u8; 8]| identify(*glyph, snapshot.module().rom());
        Self {
            svg: Picture::new(snapshot).with_glyph_names(&names).svg(),
            rows: snapshot.rows_with(names),
        }
    }
}
